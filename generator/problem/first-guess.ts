import { ZERO, add, div, mul, sub, symbol } from "../expression/build.js";
import { derivativeAlong } from "../expression/derivative.js";
import type { Expr } from "../expression/tree.js";
import { ENDS, type Problem } from "./problem.js";
import { conditionsAt, pinnedBy } from "./structure.js";

/** Where a fixed-mesh method starts: the user's guess, or else the straight line between the given values. */
export function firstGuess(problem: Problem, name: string, derivative = 0): Expr {
  const guess = problem.guess.get(name);
  if (guess) return derivativeAlong(guess, problem.variable, derivative);
  const [a, b] = problem.interval;
  const [left, right] = ENDS.map(
    (end) =>
      conditionsAt(problem, end)
        .map(pinnedBy)
        .find((pinned) => pinned?.sample.name === name && pinned.sample.order === derivative)
        ?.value,
  );
  const slope = left && right ? div(sub(right, left), sub(b, a)) : ZERO;
  return add(left ?? right ?? ZERO, mul(slope, sub(symbol(problem.variable), a)));
}
