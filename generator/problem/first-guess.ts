import { ONE, ZERO, add, div, mul, num, sub, substitute, symbol } from "../expression/build.js";
import { derivativeAlong, isolate } from "../expression/derivative.js";
import { type Expr, findAll } from "../expression/tree.js";
import { approximate } from "./constants.js";
import { ENDS, type End, type Problem } from "./problem.js";
import { conditionsAt, isVariable, pinnedBy } from "./structure.js";

/** Where a fixed-mesh method starts: the user's guess, or else the straight line between the given values. */
export function firstGuess(problem: Problem, name: string, derivative = 0): Expr {
  const guess = problem.guess.get(name);
  if (guess) return derivativeAlong(guess, problem.variable, derivative);
  const line = givenLine(problem, name, derivative);
  return (
    line ?? (derivative === 0 && isUndefinedAtZero(problem) ? restingLevel(problem, name) : ZERO)
  );
}

function givenLine(problem: Problem, name: string, derivative: number): Expr | undefined {
  const [a, b] = problem.interval;
  const valueAt = (end: End): Expr | undefined =>
    conditionsAt(problem, end)
      .map(pinnedBy)
      .find((pinned) => pinned?.sample.name === name && pinned.sample.order === derivative)?.value;
  const [left, right] = ENDS.map(valueAt);
  if (!left || !right) return left ?? right;
  return add(left, mul(div(sub(right, left), sub(b, a)), sub(symbol(problem.variable), a)));
}

/** Whether the equations have no value in the middle of the interval, if each unknown with no given value is 0. */
function isUndefinedAtZero(problem: Problem): boolean {
  const { generic, interval, guess, equations, parameters } = problem;
  const atStart = (root: Expr): Expr =>
    substitute(root, (e) => {
      if (isVariable(problem, e)) return div(add(...interval), num(2));
      if (e.kind !== "unknown") return undefined;
      return atStart(
        (e.order === 0 && (guess.get(e.name) ?? givenLine(problem, e.name, 0))) || symbol("a zero"),
      );
    });
  // As a number, 0 would fold 0/0 away.
  const constants = [{ name: "a zero", value: ZERO }, ...parameters];
  return (
    !generic &&
    equations.some(({ residual }) => !Number.isFinite(approximate(constants, atStart(residual))))
  );
}

/** The value that a condition gives a flat solution, as the ambient one in u'(1) = k (c − u(1)); or else 1. */
function restingLevel({ conditions }: Problem, name: string): Expr {
  const levels = conditions.flatMap(({ residual }) => {
    const flat = substitute(residual, (e) =>
      e.kind === "sample" && e.order > 0 ? ZERO : undefined,
    );
    const isOwn = findAll("sample", flat).every((e) => e.name === name);
    return (isOwn && isolate(flat, (e) => e.kind === "sample")) || [];
  });
  return levels.find((level) => level !== ZERO) ?? ONE;
}
