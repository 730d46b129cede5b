// What solve returns: a solution's values at some points, as text with all their digits.
import { derivativeName } from "../../../generator/expression/print.js";
import { InputError } from "../../../generator/input-error.js";
import { range } from "../../../generator/lists.js";
import type { Problem } from "../../../generator/problem/problem.js";
import { reportedNames, writtenOf } from "../../../generator/problem/structure.js";
import type { FailureCause, Solution } from "../../../numerics/outcome.js";
import { BadRequest } from "../../../numerics/request.js";
import type { Real, Solver } from "../../compile/solver.js";
import { type Sequence, mapped } from "../../document/sequence.js";
import { scientific } from "../../report.js";

export interface Solved<Column = readonly string[]> {
  readonly status: "solved";
  readonly intervals: number;
  readonly errorEstimate: string;
  /** The like for each derivative that was asked for. */
  readonly derivativeErrorEstimates: Readonly<Record<string, string>>;
  /** The unknown parameters. */
  readonly parameters: Readonly<Record<string, string>>;
  readonly x: Column;
  readonly values: Readonly<Record<string, Column>>;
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

export type Tabulated<Column = readonly string[]> = Omit<Solved<Column>, "errors">;

/** The unknowns with their derivatives, and then the definitions. */
export function columnsOf(problem: Problem, derivatives = 0): [name: string, derivative: number][] {
  const { definitions } = writtenOf(problem);
  return reportedNames(problem).flatMap((name) =>
    range(0, definitions.includes(name) ? 0 : derivatives).map((d): [string, number] => [name, d]),
  );
}

/** The columns are computed as they are read: as text, a fine mesh takes more room than its solve. */
export function tabulateLazily(
  solution: Solution<Real>,
  { real }: Pick<Solver, "real">,
  problem: Problem,
  x: readonly Real[],
  derivatives = 0,
): Tabulated<Sequence<string>> {
  const column = (name: string, derivative: number): Sequence<string> =>
    mapped(x, (point) => {
      try {
        return real.format(solution.evaluate(name, point, derivative));
      } catch (error) {
        throw error instanceof BadRequest ? new InputError(`--at: ${error.message}`) : error;
      }
    });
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
    x: mapped(x, real.format),
    values: Object.fromEntries(values),
    warnings: solution.warnings,
  };
}

export function inArrays(table: Tabulated<Sequence<string>>): Tabulated {
  const values = Object.entries(table.values).map(([name, column]) => [name, [...column]]);
  return { ...table, x: [...table.x], values: Object.fromEntries(values) };
}

export function tabulate(...request: Parameters<typeof tabulateLazily>): Tabulated {
  return inArrays(tabulateLazily(...request));
}
