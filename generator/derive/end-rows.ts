// End conditions for any relation between u and u^(m), on knots or midpoints.
import { range } from "../lists.js";
import { type Relation, extentOf, leftMinusRight, term } from "./relation.js";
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

/** How many rows each end needs besides those that bring in its derivatives. */
export function closingRowCounts(
  interior: Relation,
  { m, grid }: Closure,
): [left: number, right: number] {
  const form = leftMinusRight(interior);
  const [first, last] = extentOf(form);
  const [uFirst, uLast] = extentOf(form.filter(({ derivative }) => derivative === 0));
  // The left side is Δ^m times a factor whose roots, if it is stable, lie half inside the unit circle.
  const spare = (uLast - uFirst - m) / 2;
  const ends = grid === "midpoints" ? 1 : 0;
  return [uFirst - first + Math.floor(spare) + ends, last - uLast + Math.ceil(spare) + ends];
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
