// The text of an equation or a condition, as residuals.
import { simplify, sub } from "../expression/build.js";
import { parseSides, withPlace } from "../expression/parse.js";
import type { Scope } from "../expression/scope.js";
import { type Expr, findAll, nodesOf, walk } from "../expression/tree.js";
import { InputError, type Snippet } from "../input-error.js";
import type { Equation, Problem } from "../problem/problem.js";

/** a = b = c gives a = c and b = c. */
export function readEquations(
  snippet: Snippet,
  scope: Scope,
  kind: "equation" | "condition",
): Equation[] {
  const sides = parseSides(snippet, { ...scope, condition: kind === "condition" });
  if (sides.length < 2)
    throw new InputError(`This ${kind} has no "=".`, snippet, snippet.text.length);
  for (const side of sides)
    (kind === "equation" ? checkEquationSide : checkConditionSide)(side, snippet, scope);
  const last = sides[sides.length - 1];
  return sides.slice(0, -1).map((side) => ({
    residual: withPlace(snippet, () => sub(simplify(side), simplify(last))),
    place: snippet,
  }));
}

export function checkEquationSide(side: Expr, snippet: Snippet): void {
  for (const e of nodesOf(side)) {
    if (e.kind === "integral")
      throw new InputError("An integral can stand only in a condition.", snippet, e.offset);
    if (e.kind === "sample") {
      throw new InputError(
        `An equation cannot hold a value at another point. For a product, write ${e.name}*(…).`,
        snippet,
        e.offset,
      );
    }
  }
}

export function checkConditionSide(side: Expr, snippet: Snippet, { variable }: Scope): void {
  for (const e of nodesOf(...findAll("integral", side).map(({ operand }) => operand))) {
    if (e.kind !== "sample" && e.kind !== "integral") continue;
    throw new InputError(
      "An integrand cannot hold a value at a point, or another integral.",
      snippet,
      e.offset,
    );
  }
  walk(side, (e) => {
    if (e.kind === "unknown")
      throw new InputError(
        e.offset === undefined
          ? `A definition here reads ${e.name}, and so needs its point, as in (…)(0).`
          : `In a condition, ${e.name} needs its point, as in ${e.name}(0).`,
        snippet,
        e.offset,
      );
    if (e.kind === "symbol" && e.name === variable)
      throw new InputError(
        `A condition holds at a point. Put the point in place of ${variable}.`,
        snippet,
        e.offset,
      );
    return e.kind !== "integral";
  });
}

/** More conditions than the problem needs, for a method that can impose them. */
export function withExtraConditions(problem: Problem, snippets: readonly Snippet[]): Problem {
  const scope = {
    values: problem.parameters.map(({ name }) => name),
    unknowns: problem.unknowns.map(({ name }) => name),
    variable: problem.variable,
  };
  return {
    ...problem,
    conditions: [
      ...problem.conditions,
      ...snippets.flatMap((snippet) => readEquations(snippet, scope, "condition")),
    ],
  };
}
