import type { Problem } from "../../generator/problem/problem.js";
import { nodalUnknowns } from "../../generator/problem/structure.js";
import type { Scalars } from "../../numerics/arithmetic.js";
import { COMPARED_NODES, solutionGap, thinned } from "../../numerics/checks/compare.js";
import type { Solution } from "../../numerics/outcome.js";
import type { Real } from "../compile/solver.js";
import { heldAtEnds } from "./solutions.js";

/** The largest gap between two solutions at the first one's nodes, and the first one's size there. */
export function nodalGap(
  real: Scalars<Real>,
  problem: Problem,
  one: Solution<Real>,
  other = one,
): { gap: number; size: number } {
  const points = thinned(one.nodes(), COMPARED_NODES);
  return solutionGap(real, [one, heldAtEnds(real, other)], nodalUnknowns(problem), points);
}
