// A table's cells, computed with enough digits that round-off plays no part.
import { InputError } from "../../../generator/input-error.js";
import { LIMITS } from "../../../generator/limits.js";
import { range } from "../../../generator/lists.js";
import { toText } from "../../../generator/expression/print.js";
import type { Problem } from "../../../generator/problem/problem.js";
import { reportedNames, writtenOf } from "../../../generator/problem/structure.js";
import type { Scheme } from "../../../generator/scheme/scheme.js";
import type { Outcome, Solution } from "../../../numerics/outcome.js";
import { type Real, type Solver, compileSolver } from "../../compile/solver.js";
import { deriveScheme, loadMethod, loadProblem } from "../../input/load.js";
import { ExactSolution } from "../../study/exact.js";
import { nodalGap } from "../../study/nodal-gap.js";
import { pointsOf } from "../../study/prepare.js";
import type { Paper, PrintedCell } from "./paper.js";
import { significantDigits } from "./printed-digits.js";

export interface Computed {
  readonly value: number;
  readonly text: string;
  /** That of the solution. */
  readonly size: number;
}

export type Recomputed = Computed | { readonly reason: string };

const LEAST_DIGITS = 60;
/** For the conditioning of the equations, and so that an error has digits of its own. */
const SPARE_DIGITS = 30;
const ERROR_DIGITS = 10;
const VALUE_DIGITS = 20;
/** Beyond those printed, so that our own rounding does not decide the last of them. */
const GUARD_DIGITS = 5;

/** The cells of a paper that share a problem, its parameters and a method. */
export class Recomputation {
  readonly problem: Problem;
  readonly scheme: Scheme;
  private readonly digits: number;
  private readonly solvers = new Map<
    number,
    { solver: Solver; exact: ExactSolution; outcomes: Map<number, Outcome<Real>> }
  >();

  constructor(paper: Paper, cells: readonly PrintedCell[]) {
    const [first] = cells;
    this.problem = loadProblem(paper.problemPath(first), first.parameters);
    this.scheme = deriveScheme(loadMethod(paper.scheme(first)), first.set, this.problem);
    const smallest = Math.min(...cells.map(({ printed }) => Math.abs(Number(printed)) || 1));
    const longest = Math.max(...cells.map(({ printed }) => significantDigits(printed)));
    this.digits = Math.min(
      LIMITS.digits,
      Math.max(
        LEAST_DIGITS,
        SPARE_DIGITS + longest,
        Math.ceil(SPARE_DIGITS + GUARD_DIGITS - Math.log10(smallest)),
      ),
    );
  }

  /** An error at the level of round-off is computed again with more digits; if it stays there, it is 0. */
  cell(cell: PrintedCell): Recomputed {
    let result = this.at(cell, this.digits);
    if (cell.measure === "value-at") return result;
    const isNoise = (digits: number): boolean =>
      "value" in result && result.value < result.size * 10 ** (SPARE_DIGITS - digits);
    if (!isNoise(this.digits)) return result;
    const more = Math.min(LIMITS.digits, Math.ceil(2.5 * this.digits));
    result = this.at(cell, more);
    return isNoise(more) ? { ...result, value: 0, text: "0" } : result;
  }

  private at(cell: PrintedCell, digits: number): Recomputed {
    const { problem, scheme } = this;
    const { unknown, derivative, n } = cell;
    if (!reportedNames(problem).includes(unknown))
      throw new InputError(`${cell.problem} has no unknown "${unknown}".`);
    const known = this.solvers.get(digits) ?? {
      solver: compileSolver(scheme, problem, digits),
      exact: new ExactSolution(problem, digits),
      outcomes: new Map(),
    };
    this.solvers.set(digits, known);
    const { solver, exact, outcomes } = known;
    const outcome: Outcome<Real> = outcomes.get(n) ?? solver.solve({ n });
    outcomes.set(n, outcome);
    if (outcome.status === "failed") return { reason: outcome.reason };

    const points = this.pointsOf(cell, solver, outcome);
    const { size } = nodalGap(solver.real, problem, outcome);
    if (cell.measure === "value-at") {
      const value = outcome.evaluate(unknown, points[0], derivative);
      const shown = Math.max(VALUE_DIGITS, significantDigits(cell.printed) + GUARD_DIGITS);
      return { value: solver.real.toNumber(value), text: value.toString(shown), size };
    }
    const value = exact.largestError(outcome, unknown, points, derivative);
    return value === undefined
      ? { reason: `${cell.problem} gives no exact solution to measure the error by.` }
      : { value, text: value.toExponential(ERROR_DIGITS - 1), size };
  }

  private pointsOf(
    { x, grid, derivative }: PrintedCell,
    solver: Solver,
    solution: Solution<Real>,
  ): Real[] {
    if (x === undefined && grid === undefined) return solution.nodes(derivative);
    const [a, b] = writtenOf(this.problem).interval.map((end) => `(${toText(end)})`);
    const texts =
      x === undefined
        ? range(0, (grid ?? 0) - 1).map((j) => `${a} + (${b} - ${a})*${j}/(${grid} - 1)`)
        : [x];
    return pointsOf(texts, this.problem, solver, solution);
  }
}
