// One solve, with an error estimate whichever kind of scheme it is.
import { leastSize } from "../../generator/emit/module.js";
import { InputError } from "../../generator/input-error.js";
import type { Problem } from "../../generator/problem/problem.js";
import { type Scheme, isAdaptive } from "../../generator/scheme/scheme.js";
import { type Failure, type Outcome, failed } from "../../numerics/outcome.js";
import type { Real, Solver } from "../compile/solver.js";
import { scientific } from "../report.js";
import { ROUND_OFF_LEVEL, finerSize } from "./convergence.js";
import { derivativeEstimates } from "./derivative-estimates.js";
import { difference } from "./exact.js";
import { poleAlong } from "./poles.js";

export interface MeshOptions {
  /** A fixed number of intervals, or the size of a basis. */
  readonly n?: number;
  /** For a scheme that chooses its own mesh; 1e-8 by default. */
  readonly tol?: number;
  /** The highest derivative to report, with an estimate of its error. */
  readonly derivatives?: number;
  /** A parameter, and a value at which the problem is easy, to continue from. */
  readonly continue?: { readonly parameter: string; readonly from: number };
}

export function requestFor(
  scheme: Scheme,
  problem: Problem,
  { n, tol, derivatives, continue: path }: MeshOptions,
): MeshOptions {
  if (n !== undefined && tol !== undefined)
    throw new InputError("Give either --n or --tol, not both.");
  if (n === undefined && !isAdaptive(scheme)) {
    throw new InputError(
      `This scheme works on a fixed mesh: give --n (${leastSize(scheme, problem)} or more). To solve to a tolerance, leave out --scheme.`,
    );
  }
  if (path && n !== undefined)
    throw new InputError(
      "--continue works with --tol and the default scheme, not with a fixed mesh.",
    );
  return { n, tol, derivatives, continue: path };
}

/** Beyond this size, the second mesh is coarser and not finer, which costs a quarter as much. */
const LARGE_MESH = 4096;

/** A fixed mesh gives no estimate by itself, so the solution is compared with that on another. */
export function checkedSolve(
  solver: Solver,
  scheme: Scheme,
  problem: Problem,
  request: MeshOptions & { readonly parameters?: object; readonly effort?: number },
): Outcome<Real> {
  const outcome = solver.solve(request);
  if (outcome.status === "failed" && outcome.cause === "bad-input")
    throw new InputError(outcome.reason);
  const { n } = request;
  if (outcome.status === "failed") return n === undefined ? withRemedy(outcome, problem) : outcome;
  if (n === undefined) return outcome;
  const pole = poleAlong(solver, problem, outcome);
  if (pole) return pole;

  const [finer, coarser] = [
    finerSize(scheme, n),
    scheme.order === undefined ? n - 2 : Math.ceil(n / 2),
  ];
  const cheap = n > 8 * LARGE_MESH ? [LARGE_MESH] : [];
  for (const size of n > LARGE_MESH ? [...cheap, coarser, finer] : [finer, coarser]) {
    const other = solver.solve({ ...request, n: size });
    if (other.status === "failed" && other.cause === "no-convergence" && size > n) {
      return failed(
        other.cause,
        `The equations have a solution for n = ${n}, but none was found for n = ${size}, so it may be spurious. ${other.reason}`,
      );
    }
    if (other.status === "failed") continue;
    const { gap, size: magnitude } = difference(solver.real, problem, outcome, other, true);
    // A far coarser mesh tells enough only if the two agree to round-off.
    if (cheap.includes(size) && gap > ROUND_OFF_LEVEL * solver.real.epsilon * magnitude) continue;
    if (gap > (size > n ? magnitude : magnitude / 2)) {
      return failed(
        "unresolved",
        `No digit is reliable: from n = ${n} to ${size} the solution changes by ${scientific(gap, 2)}, which is about its size or more. The mesh is too coarse, or the problem has no solution.`,
      );
    }
    // The finer solution's own error is 2^−order of this one's.
    const estimate = size > n ? gap / (1 - 2 ** -(scheme.order ?? Infinity)) : gap;
    return {
      ...outcome,
      errorEstimate: Math.max(estimate, solver.real.epsilon * magnitude),
      ...derivativeEstimates(solver, problem, [outcome, other], request.derivatives),
    };
  }
  return {
    ...outcome,
    errorEstimate: Infinity,
    warnings: [...outcome.warnings, "No other mesh could be solved, so the error is unknown."],
  };
}

/** A module does not know the command's flags. */
export function withRemedy(failure: Failure, { parameters }: Problem): Failure {
  const remedy =
    failure.cause === "precision"
      ? " Loosen the tolerance, or use more digits (--digits)."
      : failure.cause === "no-convergence" && parameters.length > 0
        ? " --continue NAME=START follows the solution from another value of a parameter."
        : "";
  return { ...failure, reason: failure.reason + remedy };
}
