// solve --all: every solution that a search of stated effort finds.
import { InputError, counted } from "../../../generator/input-error.js";
import type { Problem } from "../../../generator/problem/problem.js";
import { isLinear, writtenOf } from "../../../generator/problem/structure.js";
import type { Solution } from "../../../numerics/outcome.js";
import type { Real, Solver } from "../../compile/solver.js";
import { type Block, paragraph } from "../../document/document.js";
import { problemStatement } from "../../document/statement.js";
import { DEFAULT_FAMILY, deriveScheme, loadMethod, loadProblemTo } from "../../input/load.js";
import type { Source } from "../../input/text-file.js";
import type { Report } from "../../report.js";
import { withRemedy } from "../../study/checked-solve.js";
import { accepted, compileDrivers } from "../../study/drivers.js";
import { widened } from "../../study/enough-digits.js";
import { type SolveOptions, pointsOf, prepare } from "../../study/prepare.js";
import { overlays } from "./overlay.js";
import { type NotSolved, type Solved, tabulate } from "./result.js";
import { checkOptions, errorsAgainstExact } from "./solve.js";

export interface SolveAllOptions extends Omit<SolveOptions, "n" | "continue"> {
  /** A multiple of the usual number of starts. */
  readonly effort?: number;
}

export interface SolutionsFound {
  readonly status: "solved";
  /** There may be others. */
  readonly solutions: readonly Solved[];
  /** How many starts were tried, and how many had been when the last new solution came. */
  readonly starts: number;
  readonly lastFound: number;
  readonly warnings: readonly string[];
}

export type SolveAllResult = SolutionsFound | (NotSolved & { readonly solutions: readonly [] });

/** The search itself is in float64, which is hundreds of times faster, and needs no finer tolerance than this. */
const SEARCH_TOLERANCE = 1e-8;
/** From such a start, more digits take a few of the usual limits on the work. */
const WIDENING_EFFORT = 4;

export function solveAllReport(
  source: Source,
  options: SolveAllOptions & Partial<SolveOptions> = {},
): Report<SolveAllResult> {
  checkOptions(options);
  if (options.n !== undefined || options.continue)
    throw new InputError(
      "--all chooses its own meshes and starts, so it takes neither --n nor --continue.",
    );
  const { tol, derivatives, effort, digits, at } = options;
  const problem = loadProblemTo("all", source, options.parameters);
  const { solver } = prepare(problem, options);
  // Bad points show before anything is solved.
  if (at) pointsOf(at, problem, solver);
  const scheme = deriveScheme(
    loadMethod(options.scheme ?? DEFAULT_FAMILY),
    options.set ?? {},
    problem,
  );
  const request = digits
    ? { tol: Math.max(tol ?? 0, SEARCH_TOLERANCE), effort }
    : { tol, derivatives, effort };
  const search = accepted(compileDrivers(scheme, problem).solveAll(request));
  const outcomes = (search.status === "failed" ? [search] : search.solutions).map((found) =>
    digits && found.status === "solved"
      ? accepted(
          solver.solve({
            tol,
            derivatives,
            effort: WIDENING_EFFORT,
            start: widened(found, solver),
          }),
        )
      : found,
  );
  const solutions = outcomes.filter((outcome) => outcome.status === "solved");
  const failures = outcomes.filter((outcome) => outcome.status === "failed");
  const common = { title: problem.name ?? "Solutions", statement: () => problemStatement(problem) };
  if (search.status === "failed" || solutions.length === 0) {
    const { status, cause, reason } =
      failures[0].cause === "precision" ? withRemedy(failures[0], problem) : failures[0];
    const blocks = (): Block[] => [paragraph(`Not solved: ${reason}`, "bad")];
    return { ...common, result: { status, cause, reason, solutions: [] }, ok: false, blocks };
  }
  const result: SolutionsFound = {
    status: "solved",
    solutions: solutions.map((solution) => {
      const x = at ? pointsOf(at, problem, solver, solution) : solution.nodes();
      const errors = errorsAgainstExact(solution, solver, problem, x);
      return { ...tabulate(solution, solver, problem, x, derivatives), errors };
    }),
    starts: search.starts,
    lastFound: search.lastFound,
    warnings: failures.map(
      ({ reason }) => `One more solution was seen, but is left out. ${reason}`,
    ),
  };
  const own = result.solutions.flatMap(({ warnings }, i) =>
    warnings.map((text) => `Solution ${i + 1}: ${text}`),
  );
  const messages = [...result.warnings, ...own].map((warning) => `Warning: ${warning}`);
  return {
    ...common,
    result,
    ok: true,
    messages,
    blocks: () => allBlocks(result, solutions, problem, solver),
  };
}

function allBlocks(
  { solutions: tables, starts, lastFound }: SolutionsFound,
  solutions: readonly Solution<Real>[],
  problem: Problem,
  solver: Solver,
): Block[] {
  const effort = isLinear(problem)
    ? ". The problem is linear, so no search was needed."
    : ` from ${counted(starts, "start")}; the last new one came from start ${lastFound}. There may be others, and a greater --effort searches longer.`;
  const names = Object.keys(tables[0].values);
  return [
    paragraph(`Found ${counted(tables.length, "solution")}${effort}`, "good"),
    ...tables.map(({ intervals, errorEstimate, parameters }, i) => {
      const found = Object.entries(parameters).map(([name, value]) => `${name} = ${value}, `);
      return paragraph(
        `Solution ${i + 1}: ${found.join("")}n = ${intervals}, estimated error ${errorEstimate}.`,
      );
    }),
    ...overlays(
      "The solutions.",
      solutions.map((solution, i) => [`${i + 1}`, solution]),
      problem,
      solver,
    ),
    {
      kind: "table",
      columns: ["solution", writtenOf(problem).variable, ...names],
      rows: tables.flatMap(({ x, values }, i) =>
        x.map((point, row) => [`${i + 1}`, point, ...names.map((name) => values[name][row])]),
      ),
    },
  ];
}
