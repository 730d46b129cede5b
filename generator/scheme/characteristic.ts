// The interior rows as h → 0: a recurrence, whose solutions z^j are the roots of a determinant.
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { circleCounts, rootGroups } from "../algebra/roots.js";
import type { Univariate } from "../algebra/univariate.js";
import { onDifferences } from "../derive/node-weights.js";
import { type Form, termsRead } from "../derive/relation.js";
import { rationalOf } from "../derive/undetermined.js";
import { range } from "../lists.js";
import { limitOf } from "../weights/limit.js";
import { insetOf, marginsOf } from "./grid.js";
import type { Component, Margins, Stencil } from "./stencil.js";

export type InteriorRows = Pick<Component, "context" | "unknowns" | "interior" | "margins">;

export function interiorRowsOf({ context, unknowns, interior, margins }: Stencil): InteriorRows {
  return {
    context,
    unknowns,
    interior,
    margins: interior.map((row) => marginsOf(termsRead(row), margins)),
  };
}

/** One step to the right. No coefficient can have this name. */
export const SHIFT = "the shift";

export interface Characteristic {
  /** Zero if the rows are dependent. */
  readonly determinant: Polynomial;
  /** At each end, how many values no interior row determines, even given all the others. */
  readonly loose: Margins;
  /** How many roots there are besides the m at 1, which the equation needs. */
  readonly spare: number;
  /** The polynomial of those: each root z lets an error z^j through. Undefined while a weight is free. */
  readonly parasitic: Univariate | undefined;
}

/** By row and by unknown. Each row starts with z⁰ at its left margin. */
export function recurrenceMatrix({
  context,
  unknowns,
  interior,
  margins,
}: InteriorRows): Polynomial[][] {
  return interior.map((row, i) =>
    unknowns.map((d) => onUnknown(limitOf(row, context), d, margins[i][0])),
  );
}

/** A form's weights on one derivative, as a polynomial in the shift, moved so many steps. */
export function onUnknown(form: Form, derivative: number, by: number): Polynomial {
  return Polynomial.sum(
    form
      .filter((item) => item.derivative === derivative)
      .map(({ weight, at }) => weight.mul(Polynomial.symbol(SHIFT, at.toNumber() + by))),
  );
}

export function cofactor(
  matrix: readonly (readonly Polynomial[])[],
  row: number,
  column: number,
): Polynomial {
  const minor = matrix.toSpliced(row, 1).map((entries) => entries.toSpliced(column, 1));
  return determinantOf(minor).mul((row + column) % 2 === 0 ? 1 : -1);
}

function determinantOf(matrix: readonly (readonly Polynomial[])[]): Polynomial {
  if (matrix.length === 0) return Polynomial.ONE;
  return Polynomial.sum(
    matrix[0].map((entry, column) =>
      entry.isZero ? entry : entry.mul(cofactor(matrix, 0, column)),
    ),
  );
}

export function characteristicOf(rows: InteriorRows): Characteristic {
  const { context, unknowns, margins } = rows;
  const determinant = determinantOf(recurrenceMatrix(rows));
  const powers = determinant.powersOf(SHIFT);
  const [lowest = 0, highest = 0] = [powers[0], powers.at(-1)];
  const width = margins.flat().reduce((total, margin) => total + margin);
  const atEnds = insetOf(context.grid) * unknowns.length;
  const isKnown = determinant.symbols.every((name) => name === SHIFT);
  let parasitic = isKnown
    ? range(lowest, highest).map((power) => rationalOf(determinant.coefficient(SHIFT, power)))
    : undefined;
  while (parasitic && parasitic.length > 1 && Rational.sum(parasitic).isZero)
    parasitic = onDifferences(parasitic);
  return {
    determinant,
    loose: [lowest + atEnds, width - highest + atEnds],
    spare: highest - lowest - context.m,
    parasitic,
  };
}

/**
 * How many rows each end needs besides those that bring in its derivatives. Each parasitic root
 * inside the unit circle takes a row at the left, and each one outside a row at the right. Roots on
 * the circle, or not yet known, even out the two ends.
 */
export function closingRowCounts(rows: InteriorRows): Margins {
  const { loose, spare, parasitic } = characteristicOf(rows);
  const { inside, outside } = circleCounts(rootGroups(parasitic ?? []));
  const atLeft = Math.max(inside, Math.min(Math.floor(spare / 2), spare - outside));
  return [loose[0] + atLeft, loose[1] + spare - atLeft];
}

/** How often a polynomial in the shift vanishes at 1: the number of differences that it takes. */
export function differencesIn(value: Polynomial): number {
  const quotient = value.isZero ? undefined : value.dividedBy(Polynomial.symbol(SHIFT).sub(1));
  return quotient ? 1 + differencesIn(quotient) : 0;
}
