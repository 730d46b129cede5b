import { derivativeName } from "../../generator/expression/print.js";
import { InputError } from "../../generator/input-error.js";
import { LIMITS } from "../../generator/limits.js";
import { range } from "../../generator/lists.js";
import type { Problem } from "../../generator/problem/problem.js";
import { reportedNames, writtenOf } from "../../generator/problem/structure.js";
import { thinned } from "../../numerics/checks/compare.js";
import type { FailureCause, Solution } from "../../numerics/outcome.js";
import { BadRequest } from "../../numerics/request.js";
import type { Real, Solver } from "../compile/solver.js";
import { checkDigits, checkWhole, loadProblem } from "../input/load.js";
import type { Source } from "../input/text-file.js";
import { type Report, scientific } from "../report.js";
import { solveWithEnoughDigits } from "../study/enough-digits.js";
import { ExactSolution } from "../study/exact.js";
import type { SolveOptions } from "../study/prepare.js";
import { solutionBlocks } from "./solve-document.js";

export type { SolveOptions };

export interface Solved {
  readonly status: "solved";
  readonly intervals: number;
  readonly errorEstimate: string;
  /** The like for each derivative that was asked for. */
  readonly derivativeErrorEstimates: Readonly<Record<string, string>>;
  /** The unknown parameters. */
  readonly parameters: Readonly<Record<string, string>>;
  readonly x: readonly string[];
  readonly values: Readonly<Record<string, readonly string[]>>;
  /** The largest errors at these points, where the problem has an exact solution. */
  readonly errors: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
}

export interface NotSolved {
  readonly status: "failed";
  readonly cause: FailureCause;
  readonly reason: string;
}

export type SolveResult = Solved | NotSolved;

const MEASURED_POINTS = 2000;
const FEW_POINTS = 20;

export function solveReport(source: Source, options: SolveOptions = {}): Report<SolveResult> {
  checkOptions(options);
  const problem = loadProblem(source, options.parameters);
  const title = problem.name ?? "Solution";
  const { outcome, scheme, solver, points } = solveWithEnoughDigits(problem, options);
  if (outcome.status === "failed") {
    const { status, cause, reason } = outcome;
    return {
      result: { status, cause, reason },
      ok: false,
      title,
      blocks: () => [{ kind: "paragraph", text: `Not solved: ${reason}`, mark: "bad" }],
    };
  }
  const x = points ?? outcome.nodes();
  const table = tabulate(outcome, solver, problem, x, options.derivatives);
  // More digits for the exact values would take longer than the solve, on all but a few points.
  const exact = new ExactSolution(
    problem,
    solver.digits,
    x.length > FEW_POINTS && !solver.digits ? solver.real : undefined,
  );
  const errors = reportedNames(problem).flatMap((name) => {
    const error = exact.largestError(outcome, name, thinned(x, MEASURED_POINTS));
    return error === undefined ? [] : [[name, scientific(error)]];
  });
  const result = { ...table, errors: Object.fromEntries(errors) };
  const messages = [...scheme.notes, ...result.warnings.map((warning) => `Warning: ${warning}`)];
  return {
    result,
    ok: true,
    title,
    messages,
    blocks: () => solutionBlocks(result, outcome, problem, scheme, solver),
  };
}

export function checkOptions(options: SolveOptions): void {
  checkDigits(options.digits);
  checkWhole("--derivatives", options.derivatives, 0, LIMITS.derivativeOrder);
}

/** The unknowns with their derivatives, and then the definitions. */
export function columnsOf(problem: Problem, derivatives = 0): [name: string, derivative: number][] {
  const { definitions } = writtenOf(problem);
  return reportedNames(problem).flatMap((name) =>
    range(0, definitions.includes(name) ? 0 : derivatives).map((d): [string, number] => [name, d]),
  );
}

export function tabulate(
  solution: Solution<Real>,
  { real }: Solver,
  problem: Problem,
  x: readonly Real[],
  derivatives = 0,
): Omit<Solved, "errors"> {
  const column = (name: string, derivative: number): string[] => {
    try {
      return x.map((point) => real.format(solution.evaluate(name, point, derivative)));
    } catch (error) {
      throw error instanceof BadRequest ? new InputError(`--at: ${error.message}`) : error;
    }
  };
  const values = columnsOf(problem, derivatives).map(([name, d]) => [
    derivativeName(name, d),
    column(name, d),
  ]);
  return {
    status: "solved",
    intervals: solution.intervals,
    errorEstimate: scientific(solution.errorEstimate ?? NaN, 2),
    derivativeErrorEstimates: Object.fromEntries(
      Object.entries(solution.derivativeErrors ?? {}).flatMap(([name, errors]) =>
        errors.map((error, lower) => [derivativeName(name, lower + 1), scientific(error, 2)]),
      ),
    ),
    parameters: Object.fromEntries(
      Object.entries(solution.parameters).map(([name, value]) => [name, real.format(value)]),
    ),
    x: x.map(real.format),
    values: Object.fromEntries(values),
    warnings: solution.warnings,
  };
}
