import { evaluate } from "../../../generator/expression/evaluate.js";
import { plainName } from "../../../generator/expression/greek.js";
import { parameterValues, readConstant } from "../../../generator/problem/constants.js";
import type { Problem } from "../../../generator/problem/problem.js";
import type { BranchOutcome, Solution } from "../../../numerics/index.js";
import type { Real } from "../../compile/solver.js";
import { problemStatement } from "../../document/statement.js";
import {
  DEFAULT_FAMILY,
  type ParameterValues,
  checkDigits,
  deriveScheme,
  loadMethod,
  loadProblem,
  loadProblemTo,
} from "../../input/load.js";
import { type Source, readOnce, tableReader } from "../../input/text-file.js";
import type { Report } from "../../report.js";
import { type Driven, accepted, compileDrivers } from "../../study/drivers.js";
import { solveWithEnoughDigits } from "../../study/enough-digits.js";
import { measureOf, readEnding, readMeasure, usualMeasure } from "../../study/measure.js";
import { converted } from "../../study/solutions.js";
import { branchBlocks } from "./document.js";
import { type BranchResult, branchResult } from "./result.js";

export type { BranchResult };

export interface BranchOptions {
  readonly parameter: string;
  /** Constant expressions. The branch sets out from one towards the other, and ends where it leaves their range. */
  readonly from: string | number;
  readonly to: string | number;
  /** As one side of a condition, such as "u(0)". By default the root of the integral of the first unknown's square. */
  readonly measure?: string;
  /** Where else it ends, as in "u(0) = 20". */
  readonly until?: string;
  /** Also follow the branches that cross it. */
  readonly sides?: boolean;
  /** Of folds, branch points and ends. By default 1e-10, or eight digits less than `digits`. */
  readonly tol?: number;
  readonly parameters?: ParameterValues;
  readonly digits?: number;
  /** A multiple of the usual limits on the points and the work. */
  readonly effort?: number;
}

export function branchReport(source: Source, options: BranchOptions): Report<BranchResult> {
  const { sides, tol, effort, digits } = options;
  checkDigits(digits);
  const parameter = plainName(options.parameter);
  const others = Object.fromEntries(
    Object.entries(options.parameters ?? {}).filter(([name]) => plainName(name) !== parameter),
  );
  const [text, tables] = [readOnce(source), tableReader(source)];
  const freed = loadProblemTo({ branch: parameter }, text, others, tables);
  const problem = loadProblem(text, { ...others, [parameter]: options.from }, tables);
  const label = options.measure ?? usualMeasure(problem);
  const [measure, ending] = [
    readMeasure(label, problem),
    options.until && readEnding(options.until, problem),
  ];
  const scheme = deriveScheme(loadMethod(DEFAULT_FAMILY), {}, freed, digits);
  const driver = compileDrivers(scheme, freed, digits);
  const { real } = driver;
  const [from, to] = [options.from, options.to].map((text) => {
    const value = readConstant(
      { text: String(text), origin: `--param ${parameter}` },
      problem.parameters,
    );
    return evaluate(value, real, parameterValues(problem.parameters, real));
  });
  const outcome: BranchOutcome<Real> = accepted(
    driver.branch({
      ...{ from, to, sides, tol, effort },
      measure: measureOf(measure, problem, driver),
      until: ending ? { value: 0, measure: measureOf(ending, problem, driver) } : undefined,
      start: firstSolution(problem, driver),
    }),
  );
  const result = branchResult(outcome, driver);
  return {
    result,
    ok: [result, ...result.sides].every(({ status }) => status === "solved"),
    title: problem.name ?? "Branch",
    messages: result.warnings.map((warning) => `Warning: ${warning}`),
    statement: () => problemStatement(problem, { varied: parameter }),
    blocks: () => branchBlocks(result, outcome, problem, driver, { parameter, measure: label }),
  };
}

/** The one that `solve` gives. If that finds none, the module searches by itself, and says why it fails. */
function firstSolution(problem: Problem, { real }: Driven): Solution<Real> | undefined {
  const { outcome, solver } = solveWithEnoughDigits(problem, {});
  if (outcome.status === "failed") return undefined;
  return converted(
    outcome,
    (value) => real.fromDouble(solver.real.toNumber(value)),
    (x) => real.toNumber(real.from(x)),
  );
}
