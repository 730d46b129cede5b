import { DEFAULT_TOLERANCE } from "../../numerics/collocation/solver.js";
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
}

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
/** The tightest tolerance that float64 meets on a well-conditioned problem. */
const FLOAT64_TOLERANCE = 1e-14;
const FLOAT64_DIGITS = 16;
const RESCUE_DIGITS = 32;
/** Of a big-float module's usual limit: a few seconds' work. */
const BRIEF_EFFORT = 0.05;
/** Where float64 has found a solution, the work is not in vain. */
const LONG_EFFORT = 4;
const SCOUTING_TOLERANCE = 1e-6;

interface Attempt extends Report<SolveResult> {
  /** Present if round-off may be why it failed, or kept a reported value from the tolerance, by this factor. */
  readonly shortfall?: number;
}

export function solveReport(source: Source, options: SolveOptions = {}): Report<SolveResult> {
  checkOptions(options);
  const problem = loadProblem(source, options.parameters);
  const report = solveAt(problem, options, effortFor(problem, options));
  const digits = digitsToRetry(report, options);
  if (digits === undefined) return report;
  const wider = solveAt(problem, { ...options, digits }, BRIEF_EFFORT);
  const { result } = wider;
  if (result.status === "failed") {
    // More digits may show that there is no solution to be precise about.
    const isTruer = result.cause === "singular" && report.result.status === "failed";
    return isTruer ? wider : report;
  }
  const note = `float64 cannot meet the tolerance on this problem, so it was solved as with --digits ${digits}.`;
  return {
    ...wider,
    result: { ...result, warnings: [note, ...result.warnings] },
    messages: [`Warning: ${note}`, ...(wider.messages ?? [])],
  };
}

/** With many digits a vain search takes minutes, so float64 looks first whether there is a solution. */
function effortFor(problem: Problem, options: SolveOptions): number | undefined {
  if (options.digits === undefined || options.n !== undefined) return undefined;
  const scout = {
    ...options,
    digits: undefined,
    tol: SCOUTING_TOLERANCE,
    at: undefined,
    derivatives: 0,
  };
  const { result } = solveAt(problem, scout);
  return result.status === "solved"
    ? LONG_EFFORT
    : result.cause === "precision"
      ? undefined
      : BRIEF_EFFORT;
}

/** Where the tolerance suits float64, but this problem's scale or conditioning does not. */
function digitsToRetry(
  { result, shortfall }: Attempt,
  { tol = DEFAULT_TOLERANCE, digits, n }: SolveOptions,
): number | undefined {
  if (digits !== undefined || n !== undefined || tol < FLOAT64_TOLERANCE || shortfall === undefined)
    return undefined;
  const lost = result.status === "solved" ? Math.ceil(Math.log10(shortfall)) : 0;
  return Math.min(LIMITS.digits, Math.max(RESCUE_DIGITS, FLOAT64_DIGITS + lost));
}

function solveAt(problem: Problem, options: SolveOptions, effort?: number): Attempt {
  const { solver, scheme } = prepare(problem, options);
  const title = problem.name ?? "Solution";
  const points = options.at && pointsOf(options.at, problem, solver);
  const outcome = checkedSolve(solver, scheme, problem, {
    ...requestFor(scheme, problem, options),
    effort,
  });
  if (outcome.status === "failed") {
    const { status, cause, reason } = outcome;
    return {
      result: { status, cause, reason },
      ok: false,
      shortfall:
        cause === "precision" || (cause === "singular" && outcome.near === undefined)
          ? Infinity
          : undefined,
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
    shortfall: floorReached(outcome, solver, x),
    title,
    messages,
    blocks: () => solutionBlocks(result, outcome, problem, scheme, solver),
  };
}

/** The highest raised floor that one of the reported values lies below. */
function floorReached(
  solution: Solution<Real>,
  { real }: Solver,
  x: readonly Real[],
): number | undefined {
  const reached = Object.entries(solution.floors ?? {}).flatMap(([name, floor = 1]) => {
    const isBelow = (point: Real): boolean => {
      const size = Math.abs(real.toNumber(solution.evaluate(name, point)));
      // An exact 0 is one that a condition gives.
      return size > 0 && size < floor;
    };
    return floor > 1 && x.some(isBelow) ? [floor] : [];
  });
  return reached.length > 0 ? Math.max(...reached) : undefined;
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
