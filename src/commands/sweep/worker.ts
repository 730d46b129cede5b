// One run of neighbouring values, each solved from the solution before it.
import { num } from "../../../generator/expression/build.js";
import { Rational } from "../../../generator/algebra/rational.js";
import { InputError } from "../../../generator/input-error.js";
import type { Problem } from "../../../generator/problem/problem.js";
import { isAdaptive } from "../../../generator/scheme/scheme.js";
import { type Outcome, type Solution, failed } from "../../../numerics/outcome.js";
import type { Real } from "../../compile/solver.js";
import { loadProblem } from "../../input/load.js";
import type { Source } from "../../input/text-file.js";
import { checkedSolve, requestFor } from "../../study/checked-solve.js";
import {
  type NotSolved,
  type SolveOptions,
  type Solved,
  pointsOf,
  prepare,
  tabulate,
} from "../solve.js";

export type SweepRow = { readonly value: string } & (Omit<Solved, "errors"> | NotSolved);

export interface SweepJob {
  readonly problem: Source;
  readonly options: SolveOptions & { readonly at: readonly (string | number)[] };
  readonly parameter: string;
  /** The sweep's first value. A run is reached from there, so that all runs follow one branch. */
  readonly origin: string;
}

export interface SweepTask {
  readonly job: SweepJob;
  readonly values: readonly string[];
  /** Each row goes out as soon as it is known. */
  readonly port: { postMessage(row: SweepRow): void; close(): void };
}

/** A worker serves one sweep, and so compiles once. */
let prepared: (ReturnType<typeof prepare> & { problem: Problem }) | undefined;

export default function solveRun({
  job: { options, parameter, origin, ...job },
  values,
  port,
}: SweepTask): void {
  if (!prepared) {
    const problem = loadProblem(job.problem, { ...options.parameters, [parameter]: origin });
    prepared = { problem, ...prepare(problem, options) };
  }
  const { problem, scheme, solver } = prepared;
  const request = requestFor(scheme, problem, options);
  let before: Solution<Real> | undefined;
  for (const [i, value] of values.entries()) {
    const moved = withValue(problem, parameter, value);
    const solve = (hints: object): Outcome<Real> =>
      checkedSolve(solver, scheme, moved, {
        ...request,
        ...hints,
        parameters: { [parameter]: value },
      });
    const canFollow = isAdaptive(scheme) && request.n === undefined && value !== origin;
    const hints = before
      ? { start: before, continue: undefined }
      : i === 0 && { continue: { parameter, from: Number(origin) } };
    const warm = canFollow && hints ? orFailure(() => solve(hints)) : undefined;
    const outcome = warm?.status === "solved" ? warm : orFailure(() => solve({}));
    before = outcome.status === "solved" ? outcome : undefined;
    const row =
      outcome.status === "failed"
        ? outcome
        : orFailure(() =>
            tabulate(
              outcome,
              solver,
              moved,
              pointsOf(options.at, moved, solver),
              options.derivatives,
            ),
          );
    const { status } = row;
    port.postMessage({
      value,
      ...(status === "failed" ? { status, cause: row.cause, reason: row.reason } : row),
    } satisfies SweepRow);
  }
}

/** A value at which the problem makes no sense is a failed row, not the end of the sweep. */
function orFailure<Result>(attempt: () => Result): Result | NotSolved {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof InputError) return failed("bad-input", error.reason);
    throw error;
  }
}

function withValue(problem: Problem, parameter: string, decimal: string): Problem {
  const value = num(Rational.ofDecimal(decimal));
  return {
    ...problem,
    parameters: problem.parameters.map((definition) =>
      definition.name === parameter ? { ...definition, value } : definition,
    ),
  };
}
