import { LIMITS } from "../../../generator/limits.js";
import type { Problem } from "../../../generator/problem/problem.js";
import { reportedNames } from "../../../generator/problem/structure.js";
import { thinned } from "../../../numerics/checks/compare.js";
import type { Solution } from "../../../numerics/outcome.js";
import type { Real, Solver } from "../../compile/solver.js";
import type { Block } from "../../document/document.js";
import { problemStatement } from "../../document/statement.js";
import { checkDigits, checkWhole, loadProblem } from "../../input/load.js";
import type { Source } from "../../input/text-file.js";
import { type Report, scientific } from "../../report.js";
import { solveWithEnoughDigits } from "../../study/enough-digits.js";
import { ExactSolution } from "../../study/exact.js";
import type { SolveOptions } from "../../study/prepare.js";
import { solutionBlocks } from "./document.js";
import { type SolveResult, inArrays, tabulateLazily } from "./result.js";

export type { SolveOptions, SolveResult };

const MEASURED_POINTS = 2000;
const FEW_POINTS = 20;

export function solveReport(source: Source, options: SolveOptions = {}): Report<SolveResult> {
  checkOptions(options);
  const problem = loadProblem(source, options.parameters);
  const title = problem.name ?? "Solution";
  const statement = (): Block[] => problemStatement(problem);
  const { outcome, scheme, solver, points } = solveWithEnoughDigits(problem, options);
  if (outcome.status === "failed") {
    const { status, cause, reason } = outcome;
    return {
      result: { status, cause, reason },
      ok: false,
      title,
      statement,
      blocks: () => [{ kind: "paragraph", text: `Not solved: ${reason}`, mark: "bad" }],
    };
  }
  const x = points ?? outcome.nodes();
  const lazy = tabulateLazily(outcome, solver, problem, x, options.derivatives);
  // A point of the user's may be refused, which must show before anything is printed.
  const table = points ? inArrays(lazy) : lazy;
  const result = { ...table, errors: errorsAgainstExact(outcome, solver, problem, x) };
  const messages = [...scheme.notes, ...result.warnings.map((warning) => `Warning: ${warning}`)];
  return {
    get result() {
      return { ...inArrays(table), errors: result.errors };
    },
    lazyResult: result,
    ok: true,
    title,
    statement,
    messages,
    blocks: () => solutionBlocks(result, outcome, problem, scheme, solver),
  };
}

/** The largest at these points, for each name that has an exact solution. */
export function errorsAgainstExact(
  solution: Solution<Real>,
  { real, digits }: Solver,
  problem: Problem,
  x: readonly Real[],
): Record<string, string> {
  // More digits for the exact values would take longer than the solve, on all but a few points.
  const exact = new ExactSolution(
    problem,
    digits,
    x.length > FEW_POINTS && !digits ? real : undefined,
  );
  const errors = reportedNames(problem).flatMap((name) => {
    const error = exact.largestError(solution, name, thinned(x, MEASURED_POINTS));
    return error === undefined ? [] : [[name, scientific(error)]];
  });
  return Object.fromEntries(errors);
}

export function checkOptions(options: SolveOptions): void {
  checkDigits(options.digits);
  checkWhole("--derivatives", options.derivatives, 0, LIMITS.derivativeOrder);
}
