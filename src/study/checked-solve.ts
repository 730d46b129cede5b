// One solve, with an error estimate whichever kind of scheme it is.
import { checkFacts } from "../../generator/emit/checks.js";
import { leastSize } from "../../generator/emit/module.js";
import { InputError } from "../../generator/input-error.js";
import type { Problem } from "../../generator/problem/problem.js";
import { type Scheme, isAdaptive } from "../../generator/scheme/scheme.js";
import type { CheckedRequest } from "../../numerics/checks/model.js";
import { withEstimate } from "../../numerics/checks/solve.js";
import type { Failure, Outcome } from "../../numerics/outcome.js";
import type { Real, Solver } from "../compile/solver.js";
import { heldAtEnds } from "./solutions.js";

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

/** With the checks that a module makes by default, and that a study leaves out. */
export function checkedSolve(
  solver: Solver,
  scheme: Scheme,
  problem: Problem,
  request: MeshOptions & { readonly parameters?: object; readonly effort?: number },
): Outcome<Real> {
  const outcome = estimatedSolve(solver, scheme, problem, { ...request, check: true });
  if (outcome.status === "solved") return outcome;
  if (outcome.cause === "bad-input") throw new InputError(outcome.reason);
  return request.n === undefined ? withRemedy(outcome, problem) : outcome;
}

/** Adds the second mesh for an element module that is given n, and carries no code for one. */
export function estimatedSolve(
  { real, solve }: Solver,
  scheme: Scheme,
  problem: Problem,
  request: CheckedRequest<Real>,
): Outcome<Real> {
  const found = solve(request);
  if (found.status === "failed" || request.n === undefined || found.errorEstimate !== undefined)
    return found;
  return withEstimate(real, checkFacts(scheme, problem), request, found, ({ n }) =>
    heldAtEnds(real, solve({ ...request, n })),
  );
}

/** A module does not know the command's flags. */
export function withRemedy(failure: Failure, { parameters }: Problem): Failure {
  const remedy =
    failure.cause === "precision"
      ? " Loosen the tolerance, or use more digits (--digits)."
      : failure.cause === "no-convergence" && parameters.length > 0
        ? ' --continue NAME=START follows the solution from another value of a parameter, and "branch" follows it round a fold.'
        : "";
  return { ...failure, reason: failure.reason + remedy };
}
