// Discrete equations may have a solution that approximates nothing. These checks make "solved" true.
import type { Scalars } from "../arithmetic.js";
import { type Outcome, type Solution, failed } from "../outcome.js";
import { ROUND_OFF_LEVEL, comparedPoints, solutionGap } from "./compare.js";
import { derivativeEstimates } from "./derivative-estimates.js";
import type { CheckedRequest, MeshChecks, MeshSolver, Posed } from "./model.js";
import { poleAlong } from "./poles.js";
import { onSecondMesh } from "./second-mesh.js";

/** Beyond this size, the second mesh is coarser and not finer, which costs a quarter as much. */
const LARGE_MESH = 4096;
/** A mesh this many times as large is first compared with one of that size, at next to no cost. */
const FAR_LARGER = 8;
/** What a spectral basis grows or shrinks by, for its error to change by much. */
const BASIS_STEP = { up: 4, down: 2 };
const MOST_ESTIMATED_DERIVATIVES = 100;

/** Solves on the requested mesh, looks for poles, and estimates the error on a second mesh. */
export function solveChecked<T, P extends Posed<T>, Unknown extends string>(
  real: Scalars<T>,
  checks: MeshChecks<T, P, Unknown>,
  p: P,
  request: CheckedRequest<T>,
  solveOn: MeshSolver<T, Unknown>,
): Outcome<T, Unknown> {
  const { check = true, derivatives = 0 } = request;
  if (!(derivatives >= 0 && derivatives <= MOST_ESTIMATED_DERIVATIVES))
    return failed("bad-input", `"derivatives" goes from 0 to ${MOST_ESTIMATED_DERIVATIVES}.`);
  // The driver refuses a request that has no size.
  const outcome = solveOn(request as { n: number });
  if (outcome.status === "failed" || !check) return outcome;
  return (
    poleAlong(real, checks, p, outcome) ?? withEstimate(real, checks, request, outcome, solveOn)
  );
}

/** The solution with an estimate of its error, unless a second mesh belies it. */
export function withEstimate<T, P, Unknown extends string>(
  real: Scalars<T>,
  checks: MeshChecks<T, P, Unknown>,
  request: CheckedRequest<T>,
  solution: Solution<T, Unknown>,
  solveOn: MeshSolver<T, Unknown>,
): Outcome<T, Unknown> {
  const { order, unknowns } = checks;
  const { n = solution.intervals, derivatives = 0 } = request;
  const points = comparedPoints(real, solution.nodes());
  for (const target of secondSizes(n, order)) {
    const second = onSecondMesh(real, checks, { ...request, n }, target, solveOn);
    if (!second) continue;
    const { size, outcome: other } = second;
    if (other.status === "failed" && other.cause === "no-convergence" && size > n) {
      return failed(
        other.cause,
        `The equations have a solution for n = ${n}, but none was found for n = ${size}, so it may be spurious. ${other.reason}`,
      );
    }
    if (other.status === "failed") continue;
    const { gap, size: magnitude } = solutionGap(real, [solution, other], unknowns, points);
    // A far coarser mesh tells enough only if the two agree to round-off.
    if (FAR_LARGER * target < n && gap > ROUND_OFF_LEVEL * real.epsilon * magnitude) continue;
    if (gap > (size > n ? magnitude : magnitude / 2)) {
      return failed(
        "unresolved",
        `No digit is reliable: from n = ${n} to ${size} the solution changes by ${gap.toPrecision(2)}, which is about its size or more. The mesh is too coarse, or the problem has no solution.`,
      );
    }
    // The finer solution's own error is at most 2^−order of this one's.
    const estimate = size > n ? gap / (1 - 2 ** -(order ?? Infinity)) : gap;
    return {
      ...solution,
      errorEstimate: Math.max(estimate, real.epsilon * magnitude),
      ...(derivatives > 0 &&
        derivativeEstimates(real, checks, [solution, other], points, derivatives)),
    };
  }
  return {
    ...solution,
    errorEstimate: Infinity,
    warnings: [...solution.warnings, "No other mesh could be solved, so the error is unknown."],
  };
}

/** Roughly, and in the order in which they are tried. */
function secondSizes(n: number, order: number | undefined): number[] {
  if (order === undefined) return [n + BASIS_STEP.up, n - BASIS_STEP.down];
  const [finer, coarser] = [2 * n, Math.ceil(n / 2)];
  if (n <= LARGE_MESH) return [finer, coarser];
  return [...(n > FAR_LARGER * LARGE_MESH ? [LARGE_MESH] : []), coarser, finer];
}
