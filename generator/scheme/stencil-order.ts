// The order that a stencil scheme's rows promise, if the scheme is stable.
import type { Polynomial } from "../algebra/polynomial.js";
import {
  type Form,
  type Relation,
  collected,
  hasEstimates,
  leftMinusRight,
  scaled,
  shifted,
  withExactValues,
} from "../derive/relation.js";
import { leadingError } from "../derive/taylor.js";
import { ENDS, type End } from "../problem/problem.js";
import type { Role } from "../weights/frame.js";
import { type Circumstances, errorPower, limitOf, seriesForm } from "../weights/limit.js";
import type { Grading } from "../weights/probe.js";
import {
  type InteriorRows,
  SHIFT,
  cofactor,
  differencesIn,
  onUnknown,
  recurrenceMatrix,
} from "./characteristic.js";
import { type Column, type Layer, RowCombination, endDerivatives, layerAt } from "./end-layer.js";
import type { Component } from "./stencil.js";

export interface RowOrder {
  readonly role: Role;
  /** Among the rows of an end. The interior rows count as one. */
  readonly index: number;
  /** Of the global error that this row causes. */
  readonly order: number;
  /** Whether the estimates of f's arguments set it, and not the relation itself. */
  readonly byEstimates: boolean;
}

/** What the interior rows suggest for u, were all their values exact. */
export function promisedOrder(rows: InteriorRows, grading?: Grading): number {
  return fieldOrders({ ...rows, interior: rows.interior.map(withExactValues) }, { grading })[0];
}

/**
 * For each unknown at the nodes. By Cramer's rule its error is that of one combination of the rows,
 * summed m times. So a row with error h^q costs h^d u^(d) the order q − m, plus one for each
 * difference in its cofactor. On a uniform mesh the rows' errors may also cancel.
 */
export function fieldOrders(rows: InteriorRows, circumstances: Circumstances = {}): number[] {
  const { context, unknowns, interior, margins } = rows;
  if (interior.length === 1) return [errorPower(interior[0], context, circumstances) - context.m];
  const matrix = recurrenceMatrix(rows);
  const forms = interior.map((row) => seriesForm(row, context));
  return unknowns.map((d, column) => {
    const cofactors = interior.map((_, row) => cofactor(matrix, row, column));
    if (!forms.every((form) => form !== undefined)) {
      const powers = interior.map((row, i) =>
        cofactors[i].isZero
          ? Infinity
          : errorPower(row, context, circumstances) + differencesIn(cofactors[i]),
      );
      return Math.min(...powers) - context.m - d;
    }
    const combined = combination(
      cofactors,
      forms.map((form, i) => shifted(form, margins[i][0])),
    );
    return errorPower(combined, context, circumstances) - context.m - d;
  });
}

export function rowOrders(component: Component, grading: Grading = "smooth"): RowOrder[] {
  const { unknowns, slopes, named, system, context } = component;
  const circumstances = { grading, system };
  // The error of another unknown reaches u through f, or through a condition.
  const felt = [0, ...slopes, ...named.left, ...named.right];
  const orderOf = (rows: InteriorRows): number =>
    Math.min(...fieldOrders(rows, circumstances).filter((_, i) => felt.includes(unknowns[i])));
  const order = orderOf(component);
  const exact = component.interior.map(withExactValues);
  const isEstimated = component.interior.map(leftMinusRight).some(hasEstimates);
  const byEstimates = isEstimated && orderOf({ ...component, interior: exact }) > order;
  return [
    { role: "interior", index: 0, order, byEstimates },
    ...ENDS.flatMap((end) =>
      endOrders(component, end, circumstances, order).map((own, index): RowOrder => {
        const [row, plain] = [component[end][index], withExactValues(component[end][index])];
        const byEstimates =
          hasEstimates(leftMinusRight(row)) &&
          errorPower(row, context, circumstances) < errorPower(plain, context, circumstances);
        return { role: end, index, order: own, byEstimates };
      }),
    ),
  ];
}

/**
 * An end row's error h^q goes into the layer at that end. If it reaches the datum h^d u^(d) of a
 * condition, it costs order q − d; if it reaches only values, order q.
 */
function endOrders(
  component: Component,
  end: End,
  circumstances: Circumstances,
  inInterior: number,
): number[] {
  const { context, slopes } = component;
  const [rows, named] = [component[end], component.named[end]];
  // A layer in the values enters F through the lower derivatives, and so every datum.
  const lostInValues = Math.max(0, ...slopes.map((d) => d + Math.max(...named) - context.m));
  const lostAtWorst = Math.max(lostInValues, ...named.filter((d) => d < context.m));
  const worst = rows.map((row) => powerInLayer(row, component, circumstances) - lostAtWorst);
  if (worst.every((order) => order >= inInterior)) return worst;
  const forms = rows.map((row) => seriesForm(row, context));
  if (!forms.every((form) => form !== undefined) || forms.some(hasEstimates)) return worst;
  const layer = layerAt(component, end);
  if (!layer) return worst;

  const derivatives = endDerivatives(component, end);
  const costs = [
    ...layer.derivatives.flatMap((column, i) =>
      named.includes(derivatives[i]) ? [{ column, lost: derivatives[i] }] : [],
    ),
    ...[...layer.nodes, ...layer.parasitic].map((column) => ({ column, lost: lostInValues })),
  ].map(({ column, lost }) => powersReaching(column, layer, forms).map((power) => power - lost));
  return worst.map((_, i) => Math.min(...costs.map((cost) => cost[i])));
}

/**
 * What an end row leaves for the layer to make up. The other unknowns have smooth errors of their
 * own, which the row may share or contradict. Eliminating them by interior rows takes those out.
 */
function powerInLayer(row: Relation, rows: InteriorRows, circumstances: Circumstances): number {
  const { context, unknowns, interior } = rows;
  const own = errorPower(row, context, circumstances);
  if (unknowns.length === 1) return own;
  const limit = limitOf(row, context);
  const [form, ...forms] = [row, ...interior].map((each) => seriesForm(each, context));
  const first = Math.min(0, ...limit.map(({ at }) => at.toNumber()));
  const isOnNodes = limit.every(({ at }) => at.sub(first).isInteger);
  const matrix = recurrenceMatrix(rows);
  // With the end row in its place, one interior row is spare.
  const spare = matrix.findIndex(
    (_, i) => !cofactor(matrix, i, 0).substitute(new Map([[SHIFT, 1]])).isZero,
  );
  if (!form || spare < 0 || !isOnNodes || !forms.every((each) => each !== undefined)) {
    const orders = fieldOrders(rows, circumstances);
    return Math.min(
      own,
      ...unknowns.flatMap((d, i) =>
        d > 0 && limit.some(({ derivative }) => derivative === d) ? [orders[i] + d] : [],
      ),
    );
  }
  const replaced = matrix.with(
    spare,
    unknowns.map((d) => onUnknown(limit, d, -first)),
  );
  const combined = combination(
    replaced.map((_, i) => cofactor(replaced, i, 0)),
    forms.map((each, i) =>
      i === spare ? shifted(form, -first) : shifted(each, rows.margins[i][0]),
    ),
  );
  return errorPower(combined, context, circumstances);
}

/** Σ factor × form, where the factors are polynomials in the shift. */
function combination(factors: readonly Polynomial[], forms: readonly Form[]): Relation {
  const left = factors.flatMap((factor, i) =>
    factor
      .powersOf(SHIFT)
      .flatMap((power) => shifted(scaled(forms[i], factor.coefficient(SHIFT, power)), power)),
  );
  return { left, right: [] };
}

/**
 * The power of h with which each row's error reaches one part of the layer. That part equals a
 * combination of the rows, in which errors may cancel. Where its weights are not rational, every
 * row counts that is not proved to stay out.
 */
function powersReaching(part: Column, layer: Layer, forms: readonly Form[]): number[] {
  const combination = new RowCombination(forms.length);
  const isolates = (columns: readonly Column[]): boolean =>
    columns.every((column) => combination.require(column, column === part ? 1 : 0));
  if (!isolates([...layer.derivatives, ...layer.nodes])) return forms.map(taylorPower);
  const partial = combination.weights;
  const isExact = isolates(layer.parasitic) && combination.weights.every(Boolean);
  const weights = isExact ? combination.weights : partial;
  const combined = isExact
    ? taylorPower(collected(forms.flatMap((form, i) => scaled(form, weights[i] ?? 0))))
    : -Infinity;
  return forms.map((form, i) =>
    weights[i]?.isZero ? Infinity : Math.max(taylorPower(form), combined),
  );
}

function taylorPower(form: Form): number {
  return leadingError(form)?.power ?? Infinity;
}
