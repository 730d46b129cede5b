// Formulas near an end, for any relation between u and u^(m), on knots or midpoints.
import type { GridKind } from "../../numerics/stencil/mesh.js";
import { range } from "../lists.js";
import { MOMENT, type Relation, mapTerms, term } from "./relation.js";
import { type Determined, annihilator, complete } from "./undetermined.js";

export interface Closure {
  /** The order of the equation. */
  readonly m: number;
  /** The order of accuracy. */
  readonly p: number;
  readonly grid: GridKind;
}

/** The first nodes from the left end: 0, 1, 2, … or 0, 1/2, 3/2, … */
export function firstNodes(grid: GridKind, count: number): number[] {
  return range(0, count - 1).map((i) => (grid === "midpoints" ? Math.max(0, i - 0.5) : i));
}

/** h^d u^(d)[at] from u at the m nodes and u^(m) at the p nodes given: exact for degree m + p − 1. */
export function derivativeFormula(
  d: number,
  at: number,
  uNodes: readonly number[],
  fNodes: readonly number[],
): Determined {
  const m = uNodes.length;
  return complete(
    { left: [{ ...term(1, d, at), stage: d >= m ? MOMENT : undefined }], right: [] },
    { side: "right", derivative: 0, at: uNodes, name: "a" },
    { side: "right", derivative: m, at: fNodes, name: "b" },
  );
}

/** For u^(d) at the node so far from the left end. */
export function derivativeRow({ m, p, grid }: Closure, d: number, node = 0): Determined {
  const at = firstNodes(grid, node + 1)[node];
  return derivativeFormula(d, at, firstNodes(grid, m), firstNodes(grid, p));
}

/** The m-th difference of u from that node on. */
export function differenceRow({ m, p, grid }: Closure, node: number): Determined {
  return complete(annihilator(firstNodes(grid, node + m + 1).slice(node)), {
    side: "right",
    derivative: m,
    at: firstNodes(grid, p),
    name: "b",
  });
}

/** A difference of u^(d) alone from that node on, so high that any smooth error in it passes. */
export function extrapolationRow({ m, p, grid }: Closure, d: number, node = 0): Determined {
  const [last, ...others] = firstNodes(grid, node + Math.max(2, m + p - d + 1))
    .slice(node)
    .reverse();
  const row = complete(
    { left: [term(1, d, last)], right: [] },
    { side: "left", derivative: d, at: others.reverse(), name: "a" },
  );
  const marked = (relation: Relation): Relation =>
    mapTerms(relation, (item) => ({ ...item, stage: d >= m ? MOMENT : undefined }));
  return {
    ...marked(row),
    derivation: { ...row.derivation, ansatz: marked(row.derivation.ansatz) },
  };
}

/** On midpoints, u at the left end from the values inside. It needs no f at the end, where f may be singular. */
export function endValueRow({ m, p }: Closure): Determined {
  return complete(annihilator(firstNodes("midpoints", m + 1)), {
    side: "right",
    derivative: m,
    at: firstNodes("midpoints", p + 1).slice(1),
    name: "b",
  });
}
