// What makes determined rows no scheme.
import { Polynomial } from "../algebra/polynomial.js";
import { type Relation, collected, leftMinusRight } from "../derive/relation.js";
import { THETA } from "../derive/taylor.js";
import { estimatesOf } from "../derive/where-lines.js";
import { derivativeName } from "../expression/print.js";
import { InputError, type Snippet } from "../input-error.js";
import { characteristicOf, differencesIn, interiorRowsOf } from "../scheme/characteristic.js";
import { promisedOrder } from "../scheme/stencil-order.js";
import type { Stencil } from "../scheme/stencil.js";
import { errorPower, limitOf, seriesForm } from "../weights/limit.js";
import { type Context, namesOf } from "../weights/rule.js";
import type { Ansatz } from "./ansatz.js";
import type { SchemeFile } from "./read.js";

/** The file can be read, but its rows make no scheme. To an audit that is a finding, not bad input. */
export class UnsoundScheme extends InputError {}

export function checkRow(
  row: Relation,
  { place, reader }: Ansatz,
  { unknowns }: SchemeFile,
  context: Context,
): void {
  for (const { stage, formula } of estimatesOf(row)) {
    const [value] = formula.left;
    if (errorPower(formula, context, { grading: "rough" }) > value.derivative) continue;
    throw new UnsoundScheme(
      `This value is inconsistent: as h tends to 0, it does not tend to ${derivativeName("u", value.derivative)} at its point${row.frame ? " on every mesh" : ""}. Check the fixed weights, or give it coefficients.`,
      reader.placeOf(value, stage.name) ?? place,
    );
  }
  const form = collected(leftMinusRight(row));
  const isFree = (name: string): boolean =>
    !row.rules?.some((rule) => namesOf(rule).includes(name));
  if (
    form.every(({ weight }) =>
      weight.monomials.every(({ powers }) => powers.some(([name]) => isFree(name))),
    )
  ) {
    throw new UnsoundScheme(
      "This row is all zero: nothing fixes its scale, so zero weights cancel every term. Set one weight to 1.",
      place,
    );
  }
  const holdsValues =
    unknowns.length > 1 || limitOf(row, context).some(({ derivative }) => derivative === 0);
  const isPlain = !row.rules?.length && !context.functions;
  if (
    !holdsValues ||
    (isPlain && (row.derivation?.degree ?? Infinity) < Math.min(context.m - 1, 1))
  )
    throw contradiction(row, place, context);
}

export function checkInterior(stencil: Stencil, file: SchemeFile, order?: number): void {
  const { context, interior } = stencil;
  const { place } = file.spline ?? file.interior[0];
  const rows = interiorRowsOf(stencil);
  const only = interior.length === 1 && seriesForm(interior[0], context);
  if (only) {
    const onEquation = only.flatMap(({ derivative, weight }) =>
      derivative === context.m ? [weight] : [],
    );
    if (Polynomial.sum(onEquation).coefficient(THETA, 0).isZero)
      throw new UnsoundScheme(
        `This row is contradictory: its weights on f add up to zero, so it says nothing about ${derivativeName("u", context.m)} = f.`,
        place,
      );
  }
  const { determinant, parasitic } = characteristicOf(rows);
  if (interior.length > 1 && parasitic && differencesIn(determinant) !== context.m)
    throw new UnsoundScheme(
      `As h tends to 0, these rows do not determine the unknowns of an equation of order ${context.m}: one repeats another, is inconsistent, or leaves an unknown out. Replace a row.`,
      place,
    );
  const p = promisedOrder(rows);
  if (p < 1) throw contradiction(interior[0], place, context);
  if (order !== undefined && p < order)
    throw new UnsoundScheme(
      `This row reaches order ${p}, not ${order}. Give it more coefficients, or ask for less.`,
      place,
    );
}

/** A function that no formula is exact for would be ignored in silence. */
export function checkFitted(
  rows: readonly Relation[],
  { exactFor = [], spline }: SchemeFile,
): void {
  const formulas = rows.flatMap((row) => [row, ...estimatesOf(row).map(({ formula }) => formula)]);
  const reached = Math.max(...formulas.map(({ derivation }) => (derivation?.degree ?? -1) + 1));
  if (spline || reached >= exactFor.length) return;
  throw new UnsoundScheme(
    "This function cannot be fitted: no row or estimate has a coefficient left for it, after the functions before it. Leave it out, or add coefficients.",
    exactFor[reached],
  );
}

function contradiction(
  { derivation }: Relation,
  place: Snippet,
  { functions, mesh }: Context,
): UnsoundScheme {
  const failed = (derivation?.degree ?? -1) + 1;
  const fault = functions
    ? 'no choice of its coefficients fits enough of the functions of "exact-for" to make it consistent'
    : `no choice of its coefficients makes it exact for polynomials of degree ${failed}`;
  const remedy = mesh
    ? "On a graded mesh its weights depend on the steps: give them as coefficients, as in u[1] + A*u[0] + B*u[-1]."
    : "Check the fixed weights, or add a point.";
  return new UnsoundScheme(`This row is contradictory: ${fault}. ${remedy}`, place);
}
