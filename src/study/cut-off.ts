// An infinite interval has no fixed mesh. A scheme's order is measured on a long piece of it instead.
import { Rational } from "../../generator/algebra/rational.js";
import { add, num, substitute, symbol } from "../../generator/expression/build.js";
import { type Expr, findAll } from "../../generator/expression/tree.js";
import { InputError } from "../../generator/input-error.js";
import { range } from "../../generator/lists.js";
import { approximate } from "../../generator/problem/constants.js";
import type { Problem } from "../../generator/problem/problem.js";
import { isInfinite } from "../../generator/problem/structure.js";
import type { Solution } from "../../numerics/outcome.js";
import type { Real } from "../compile/solver.js";
import { prepare } from "./prepare.js";

const CUT_TOLERANCE = 1e-6;
/** A derivative has settled within this share of its range from its limit. A longer piece would need finer meshes. */
const SETTLED = 1e-4;
/** Of the tables that hold the solution on the whole interval, as a guess for the piece. */
const GUESS_ROWS = 400;

/** The problem with its conditions at infinity moved to the end of such a piece, and a sentence that says so. */
export function cutOff(problem: Problem): { problem: Problem; note: string } {
  const outcome = prepare(problem, {}).solver.solve({ tol: CUT_TOLERANCE });
  if (outcome.status === "failed")
    throw new InputError(
      `An infinite interval is cut off where its solution has settled, but none was found. ${outcome.reason}`,
    );
  const solution = outcome.restated ?? outcome;
  const length = settledLength(problem, solution);
  const end = add(problem.interval[0], num(length));
  const conditions = problem.conditions.map((condition) => ({
    ...condition,
    residual: substitute(condition.residual, (e) =>
      e.kind === "sample" && isInfinite(e.at) ? { ...e, at: end } : undefined,
    ),
  }));
  const start = Number(solution.nodes()[0]);
  const points = range(0, GUESS_ROWS).map((i) => start + (length.toNumber() * i) / GUESS_ROWS);
  const guesses = problem.unknowns.map(({ name }, j): [string, Expr] => {
    const rows = points.map((x) => [`${x}`, `${solution.evaluate(name, x)}`] as const);
    // No name of the user's starts so.
    const table = { name: `_guess${j}`, interpolation: "cubic", rows } as const;
    return [name, { kind: "table", table, derivative: 0, argument: symbol(problem.variable) }];
  });
  const piece: Problem = {
    ...problem,
    interval: [problem.interval[0], end],
    conditions,
    unknownParameters: problem.unknownParameters.map(({ name }) => ({
      name,
      value: num(Rational.ofDecimal(`${solution.parameters[name]}`)),
    })),
    guess: new Map(guesses),
    // It is not that of the piece.
    exact: new Map(),
  };
  const note = `Each infinite part of the interval was cut off after a length of ${length.toNumber()}.`;
  return { problem: piece, note };
}

/** A power of 2, which lets simple breakpoints be nodes. */
function settledLength(problem: Problem, solution: Solution<Real>): Rational {
  const nodes = solution.nodes().map(Number);
  const unsettled = problem.unknowns.map(({ name, order }) => {
    const values = nodes.map((x) => Number(solution.evaluate(name, x, order)));
    const gaps = values.map((value) => Math.abs(value - values[values.length - 1]));
    const largest = gaps.reduce((most, gap) => Math.max(most, gap));
    return nodes[
      1 +
        Math.max(
          0,
          gaps.findLastIndex((gap) => gap > SETTLED * largest),
        )
    ];
  });
  const named = findAll("sample", ...problem.conditions.map(({ residual }) => residual))
    .map(({ at }) => approximate(problem.parameters, at))
    .filter(Number.isFinite);
  const furthest = Math.max(...unsettled, ...named) - nodes[0];
  return Rational.of(2).pow(Math.floor(Math.log2(furthest)) + 1);
}
