import { DEFAULT_TOLERANCE } from "../../numerics/collocation/solve.js";
import { evaluate } from "../../generator/expression/evaluate.js";
import { derivativeName } from "../../generator/expression/print.js";
import type { Settings } from "../../generator/families/options.js";
import { InputError } from "../../generator/input-error.js";
import { LIMITS } from "../../generator/limits.js";
import { range } from "../../generator/lists.js";
import { parameterValues, readConstant } from "../../generator/problem/constants.js";
import type { Problem } from "../../generator/problem/problem.js";
import type { Scheme } from "../../generator/scheme/scheme.js";
import type { FailureCause, Solution } from "../../numerics/outcome.js";
import { BadRequest } from "../../numerics/request.js";
import { type Real, type Solver, compileSolver } from "../compile/solver.js";
import {
  DEFAULT_FAMILY,
  type ParameterValues,
  checkDigits,
  checkWhole,
  deriveScheme,
  loadMethod,
  loadProblem,
} from "../input/load.js";
import type { Source } from "../input/text-file.js";
import { type Report, scientific } from "../report.js";
import { type MeshOptions, checkedSolve, requestFor } from "../study/checked-solve.js";
import { ExactSolution, thinned } from "../study/exact.js";
import { solutionBlocks } from "./solve-document.js";

export interface SolveOptions extends MeshOptions {
  /** By default gauss-collocation. */
  readonly scheme?: Source;
  readonly set?: Settings;
  readonly parameters?: ParameterValues;
  /** By default float64. */
  readonly digits?: number;
  /** Constant expressions such as "1/3"; by default the scheme's own points. */
  readonly at?: readonly (string | number)[];
  /** The highest derivative to report. */
  readonly derivatives?: number;
}

export interface Solved {
  readonly status: "solved";
  readonly intervals: number;
  readonly errorEstimate: string;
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
/** The tightest tolerance that float64 meets on a well-conditioned problem. */
const FLOAT64_TOLERANCE = 1e-14;
const RESCUE_DIGITS = 32;

export function solveReport(source: Source, options: SolveOptions = {}): Report<SolveResult> {
  checkOptions(options);
  const problem = loadProblem(source, options.parameters);
  const report = solveAt(problem, options);
  const { result } = report;
  const { tol = DEFAULT_TOLERANCE, digits, n } = options;
  const outOfReach =
    result.status === "failed" &&
    result.cause === "precision" &&
    digits === undefined &&
    n === undefined;
  if (!outOfReach || tol < FLOAT64_TOLERANCE) return report;
  // The tolerance suits float64, but this problem's scale or conditioning does not.
  const wider = solveAt(problem, { ...options, digits: RESCUE_DIGITS });
  if (wider.result.status === "failed") return report;
  const note = `float64 cannot meet the tolerance on this problem, so it was solved as with --digits ${RESCUE_DIGITS}.`;
  return {
    ...wider,
    result: { ...wider.result, warnings: [note, ...wider.result.warnings] },
    messages: [`Warning: ${note}`, ...(wider.messages ?? [])],
  };
}

function solveAt(problem: Problem, options: SolveOptions): Report<SolveResult> {
  const { solver, scheme } = prepare(problem, options);
  const title = problem.name ?? "Solution";
  const points = options.at && pointsOf(options.at, problem, solver);
  const outcome = checkedSolve(solver, scheme, problem, requestFor(scheme, problem, options));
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
  const errors = problem.unknowns.flatMap(({ name }) => {
    const error = exact.largestError(outcome, name, thinned(x, MEASURED_POINTS));
    return error === undefined ? [] : [[name, scientific(error)]];
  });
  const result = {
    ...table,
    errors: Object.fromEntries(errors),
  };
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

export function prepare(
  problem: Problem,
  options: SolveOptions,
): { scheme: Scheme; solver: Solver } {
  const scheme = deriveScheme(
    loadMethod(options.scheme ?? DEFAULT_FAMILY),
    options.set ?? {},
    problem,
    options.digits,
  );
  // Beyond this, what the scheme knows of a derivative has no accuracy at all.
  const highest =
    Math.min(...problem.unknowns.map(({ order }) => order)) +
    (scheme.order ?? LIMITS.derivativeOrder) -
    1;
  if ((options.derivatives ?? 0) > highest)
    throw new InputError(
      `This scheme gives derivatives up to order ${highest}. Ask for fewer, or raise its order.`,
    );
  return { scheme, solver: compileSolver(scheme, problem, options.digits) };
}

export function pointsOf(
  at: readonly (string | number)[],
  problem: Problem,
  { real }: Solver,
): Real[] {
  const valueOf = parameterValues(problem.parameters, real);
  return at.map((text) =>
    evaluate(
      readConstant({ text: String(text), origin: "--at" }, problem.parameters),
      real,
      valueOf,
    ),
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
  const values = problem.unknowns.flatMap(({ name }) =>
    range(0, derivatives).map((d) => [derivativeName(name, d), column(name, d)]),
  );
  return {
    status: "solved",
    intervals: solution.intervals,
    errorEstimate: scientific(solution.errorEstimate ?? NaN, 2),
    parameters: Object.fromEntries(
      Object.entries(solution.parameters).map(([name, value]) => [name, real.format(value)]),
    ),
    x: x.map(real.format),
    values: Object.fromEntries(values),
    warnings: solution.warnings,
  };
}
