// The order that a stencil scheme's rows promise, if the scheme is stable.
import {
  type Form,
  type Relation,
  type Term,
  collected,
  highestDerivative,
  leftMinusRight,
  scaled,
  term,
  withValues,
} from "../derive/relation.js";
import { leadingError } from "../derive/taylor.js";
import { groupBy, range } from "../lists.js";
import { ENDS, type End, type Problem } from "../problem/problem.js";
import { type Column, type Layer, RowCombination, layerAt } from "./end-layer.js";
import { type Recurrence, recurrencesOf } from "./recurrence.js";
import { type Row, type StencilRows, type ThetaWeights, seriesOfWeights } from "./stencil.js";

export interface RowOrder {
  /** Of the global error that this row causes. */
  readonly order: number;
  /** Whether the estimates of lower derivatives set it, and not the relation itself. */
  readonly byEstimates: boolean;
}

/** For each row of the scheme. An interior row with error h^q for u^(m) costs order q − m. */
export function rowOrders(scheme: StencilRows, problem: Problem): RowOrder[] {
  const orders = new Map<Row, RowOrder>();
  for (const recurrence of recurrencesOf(scheme, problem)) {
    const interior = withLoss(recurrence.interior.form, recurrence.top, scheme.theta);
    orders.set(recurrence.interior, interior);
    for (const end of ENDS)
      endOrders(recurrence, end, scheme, interior.order).forEach((order, i) =>
        orders.set(recurrence.ends[end].rows[i], order),
      );
  }
  return scheme.rows.map((row) => {
    if (row.kind === "relation") return orders.get(row) as RowOrder;
    const carrier = { ...term(1, 0, row.at), estimates: row.estimates };
    return { order: estimatesPower([carrier]), byEstimates: true };
  });
}

function withLoss(written: Form, lost: number, theta?: ThetaWeights): RowOrder {
  const form = withValues(written, seriesOfWeights(theta));
  const [own, estimated] = [taylorPower(form), estimatesPower(form)];
  return { order: Math.min(own, estimated) - lost, byEstimates: estimated < own };
}

/**
 * An end row's error h^q goes into the layer at that end. If it reaches the datum h^d u^(d) of a
 * condition, it costs order q − d; if it reaches only values, order q.
 */
function endOrders(
  recurrence: Recurrence,
  end: End,
  scheme: StencilRows,
  interiorOrder: number,
): RowOrder[] {
  const { base, top } = recurrence;
  const { rows, named, derivatives } = recurrence.ends[end];
  // A layer in the values enters F through the lower derivatives, and so every datum.
  const estimated = scheme.rows.flatMap((row) => (row.kind === "equation" ? row.estimates : []));
  const lostInValues = Math.max(
    base,
    ...estimated.map(({ derivative }) => derivative + Math.max(...named) - top),
  );
  const lostAtWorst = Math.max(lostInValues, ...named.filter((d) => d < top));
  const worst = rows.map(({ form }) => withLoss(form, lostAtWorst, scheme.theta));
  const matters =
    worst.some(({ order }) => order < interiorOrder) &&
    rows.every(({ form }) => form.every(({ estimates }) => !estimates));
  const layer = matters && layerAt(recurrence, end, scheme);
  if (!layer) return worst;

  const forms = rows.map(({ form }) => withValues(form, seriesOfWeights(scheme.theta)));
  const costs = [
    ...layer.derivatives.flatMap((column, i) =>
      named.includes(derivatives[i]) ? [{ column, lost: derivatives[i] }] : [],
    ),
    ...[...layer.nodes, ...layer.parasitic].map((column) => ({ column, lost: lostInValues })),
  ].map(({ column, lost }) => powersReaching(column, layer, forms).map((power) => power - lost));
  return worst.map((row, i) => ({ ...row, order: Math.min(...costs.map((cost) => cost[i])) }));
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

/**
 * Errors e_j in the estimates enter a row as Σ w_j g(x_j) e_j, where g = ∂F/∂u^(d) is any smooth
 * function. So each moment Σ w_j j^r e_j counts, with a factor h^r.
 */
function estimatesPower(form: Form): number {
  const uses = form.flatMap((carrier) =>
    (carrier.estimates ?? []).map((estimate) => ({ carrier, estimate })),
  );
  const groups = groupBy(uses, ({ estimate }) => `${estimate.unknown} ${estimate.derivative}`);
  const powers = [...groups.values()].flatMap((group) =>
    range(0, Math.min(group.length - 1, 2)).map((r) => {
      const moment = group.flatMap(({ carrier, estimate }): Form => {
        const exact: Term = term(-1, estimate.derivative, carrier.at);
        return scaled([...estimate.form, exact], carrier.weight.mul(carrier.at.pow(r)));
      });
      const [{ carrier, estimate }] = group;
      return (
        r +
        carrier.derivative -
        estimate.derivative +
        Math.min(taylorPower(moment), estimatesPower(moment))
      );
    }),
  );
  return Math.min(...powers);
}

/** The order of an interior relation by itself. */
export function relationOrder(relation: Relation, theta?: ThetaWeights): number {
  const form = withValues(leftMinusRight(relation), seriesOfWeights(theta));
  return taylorPower(form) - highestDerivative(form);
}
