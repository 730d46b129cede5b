// End conditions for any relation between u and u^(m), on knots or midpoints.
import { circleCounts, rootGroups } from "../algebra/roots.js";
import { range } from "../lists.js";
import { parasiticFactor, valueTerms } from "./parasitic.js";
import { type Form, type Relation, extentOf, leftMinusRight, term } from "./relation.js";
import { annihilator, complete } from "./undetermined.js";

export interface Closure {
  /** The order of the equation. */
  readonly m: number;
  /** The order of accuracy. */
  readonly p: number;
  readonly grid: "knots" | "midpoints";
}

/** The first nodes from the left end: 0, 1, 2, … or 0, 1/2, 3/2, … */
export function firstNodes(grid: Closure["grid"], count: number): number[] {
  return range(0, count - 1).map((i) => (grid === "knots" ? i : Math.max(0, i - 0.5)));
}

/** h^d u^(d)[at] from u at the m nodes and u^(m) at the p nodes given: exact for degree m + p − 1. */
export function derivativeFormula(
  d: number,
  at: number,
  uNodes: readonly number[],
  fNodes: readonly number[],
): Relation {
  return complete(
    { left: [term(1, d, at)], right: [] },
    { side: "right", derivative: 0, at: uNodes, name: "a" },
    { side: "right", derivative: uNodes.length, at: fNodes, name: "b" },
  );
}

/**
 * How many rows each end needs besides those that bring in its derivatives. `limit` is the interior
 * row as h → 0. Each parasitic root inside the unit circle takes a row at the left, and each one
 * outside a row at the right. Roots on the circle, or not yet known, even out the two ends.
 */
export function closingRowCounts(
  interior: Relation,
  limit: Form,
  { m, grid }: Closure,
): [left: number, right: number] {
  const [first, last] = extentOf(leftMinusRight(interior));
  const [uFirst, uLast] = extentOf(valueTerms(limit));
  const spare = uLast - uFirst - m;
  const { inside, outside } = circleCounts(rootGroups(parasiticFactor(limit) ?? []));
  const atLeft = Math.max(inside, Math.min(Math.floor(spare / 2), spare - outside));
  const ends = grid === "midpoints" ? 1 : 0;
  return [uFirst - first + atLeft + ends, last - uLast + spare - atLeft + ends];
}

/** The rows of a left end: one for each derivative that its conditions name, then `closing` more. */
export function endRows(
  { m, p, grid }: Closure,
  derivatives: readonly number[],
  closing: number,
): Relation[] {
  const fNodes = firstNodes(grid, p);
  return [
    ...derivatives
      .filter((d) => d > 0 && d < m)
      .map((d) => derivativeFormula(d, 0, firstNodes(grid, m), fNodes)),
    ...range(0, closing - 1).map((i) =>
      complete(annihilator(firstNodes(grid, i + m + 1).slice(i)), {
        side: "right",
        derivative: m,
        at: fNodes,
        name: "b",
      }),
    ),
  ];
}

/** On midpoints, u at the left end from the values inside. It needs no f at the end, where f may be singular. */
export function endValueRow({ m, p }: Closure): Relation {
  return complete(annihilator(firstNodes("midpoints", m + 1)), {
    side: "right",
    derivative: m,
    at: firstNodes("midpoints", p + 1).slice(1),
    name: "b",
  });
}
