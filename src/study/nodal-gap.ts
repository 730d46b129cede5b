import type { Problem } from "../../generator/problem/problem.js";
import type { Scalars } from "../../numerics/arithmetic.js";
import { COMPARED_NODES, solutionGap, thinned } from "../../numerics/checks/compare.js";
import type { Solution } from "../../numerics/outcome.js";
import type { Real } from "../compile/solver.js";

/** The largest gap between two solutions at the first one's nodes, and the first one's size there. */
export function nodalGap(
  real: Scalars<Real>,
  { unknowns }: Pick<Problem, "unknowns">,
  one: Solution<Real>,
  other = one,
): { gap: number; size: number } {
  const names = unknowns.map(({ name }) => name);
  return solutionGap(real, [one, other], names, thinned(one.nodes(), COMPARED_NODES));
}
