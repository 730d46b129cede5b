// One run of neighbouring values, each solved from the solution before it.
import { num } from "../../../generator/expression/build.js";
import { Rational } from "../../../generator/algebra/rational.js";
import { InputError } from "../../../generator/input-error.js";
import type { Problem } from "../../../generator/problem/problem.js";
import { isLinear } from "../../../generator/problem/structure.js";
import { isAdaptive } from "../../../generator/scheme/scheme.js";
import { type Outcome, type Solution, failed } from "../../../numerics/outcome.js";
import type { Real } from "../../compile/solver.js";
import { loadProblem } from "../../input/load.js";
import type { Source } from "../../input/text-file.js";
import { checkedSolve, requestFor } from "../../study/checked-solve.js";
import { type SolveOptions, pointsOf, prepare } from "../../study/prepare.js";
import { BranchFollower, type BranchPoint } from "../../study/same-branch.js";
import { type NotSolved, type Tabulated, tabulate } from "../solve/result.js";

export type SweepRow = { readonly value: string } & (SolvedRow | NotSolved);

interface SolvedRow extends Tabulated {
  /** Whether no branch joins it to the row before. */
  readonly jumped: boolean;
}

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
  /** The value before them, which is solved only to compare with. */
  readonly lead?: string;
  /** Each row goes out as soon as it is known. */
  readonly port: { postMessage(row: SweepRow): void; close(): void };
}

/** A step along a branch is easy, so one that takes more of the usual work than this has left it. */
const STEP_EFFORT = 0.05;
const JUMPED =
  "This solution is on another branch than the row before, which may end at a fold in between.";

/** A worker serves one sweep, and so compiles once. */
let prepared: (ReturnType<typeof prepare> & { problem: Problem }) | undefined;

export default function solveRun({
  job: { options, parameter, origin, ...job },
  values,
  lead,
  port,
}: SweepTask): void {
  if (!prepared) {
    const problem = loadProblem(job.problem, { ...options.parameters, [parameter]: origin });
    prepared = { problem, ...prepare(problem, options) };
  }
  const { problem, scheme, solver } = prepared;
  const request = requestFor(scheme, problem, options);
  const solve = (value: string, hints: object): Outcome<Real> =>
    orFailure(() =>
      checkedSolve(solver, scheme, withValue(problem, parameter, value), {
        ...request,
        ...hints,
        parameters: { [parameter]: value },
      }),
    );
  const follows = isAdaptive(scheme) && request.n === undefined;
  const from = (start: Solution<Real>): object => ({ start, continue: undefined });
  // A fixed mesh takes no start, but its rows are compared all the same.
  const follower = new BranchFollower(solver, problem, (value, start) =>
    solve(String(value), follows ? { ...from(start), derivatives: 0, effort: STEP_EFFORT } : {}),
  );
  /** The solved rows since the last jump or failure, the latest first. */
  let branch: BranchPoint[] = [];
  for (const [i, value] of (lead === undefined ? values : [lead, ...values]).entries()) {
    const hints = branch[0]
      ? from(branch[0].solution)
      : i === 0 && { continue: { parameter, from: Number(origin) } };
    const warm = follows && hints && value !== origin ? solve(value, hints) : undefined;
    const outcome = warm?.status === "solved" ? warm : solve(value, {});
    const point =
      outcome.status === "solved" ? { value: Number(value), solution: outcome } : undefined;
    const jumped =
      point !== undefined &&
      branch.length > 0 &&
      !isLinear(problem) &&
      !follower.joins(branch[1], branch[0], point);
    branch = point ? [point, ...branch.slice(0, jumped ? 0 : 1)] : [];
    if (i === 0 && lead !== undefined) continue;

    const moved = withValue(problem, parameter, value);
    const row =
      outcome.status === "failed"
        ? outcome
        : orFailure(() =>
            tabulate(
              outcome,
              solver,
              moved,
              pointsOf(options.at, moved, solver, outcome),
              options.derivatives,
            ),
          );
    port.postMessage(
      (row.status === "failed"
        ? { value, status: row.status, cause: row.cause, reason: row.reason }
        : {
            value,
            ...row,
            jumped,
            warnings: jumped ? [JUMPED, ...row.warnings] : row.warnings,
          }) satisfies SweepRow,
    );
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
