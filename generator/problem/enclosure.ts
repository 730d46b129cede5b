// Terms in the variable alone, in interval arithmetic.
import { type Span, spans } from "../../numerics/spans.js";
import type { Enclosure } from "../../numerics/zeros.js";
import { sub } from "../expression/build.js";
import { derivativeAlong } from "../expression/derivative.js";
import { methodFor } from "../expression/evaluate.js";
import { type Expr, children, findAll, interner, memoised } from "../expression/tree.js";
import { range, uniqueBy } from "../lists.js";
import { approximate } from "./constants.js";
import type { Problem } from "./problem.js";
import { isInVariableAlone, isVariable } from "./structure.js";

/** What an `Enclosure` lists: the term and its first two derivatives, as far as wanted, then their tests. */
export function enclosedTerms(problem: Problem, term: Expr, highest: 1 | 2): Expr[] {
  const derivatives = range(0, 2).map((d) =>
    derivativeAlong(term, problem.variable, Math.min(d, highest)),
  );
  const tests = findAll("choice", ...derivatives).map(({ left, right }) => sub(left, right));
  return [
    ...derivatives,
    ...uniqueBy(
      tests.filter((test) => isInVariableAlone(problem, test)),
      interner(),
    ),
  ];
}

/** Translates terms into operations of `spans`, for whatever values stand for spans. */
export function inSpans<Value>(
  problem: Problem,
  x: Value,
  constant: (e: Expr) => Value,
  apply: (operation: keyof typeof spans, operands: Value[]) => Value,
): (term: Expr) => Value {
  const intern = interner();
  const varies = memoised<boolean>((e, recur) => isVariable(problem, e) || children(e).some(recur));
  const translate = memoised<Value>((e, recur) => {
    if (!varies(e)) return constant(e);
    switch (e.kind) {
      case "negate":
        return apply("neg", [recur(e.operand)]);
      case "binary":
        return apply(methodFor(e.operator), [recur(e.left), recur(e.right)]);
      case "call":
        return apply(e.name, [recur(e.argument)]);
      case "choice": {
        const branches = e.comparison.startsWith("<")
          ? [e.then, e.otherwise]
          : [e.otherwise, e.then];
        return apply("choose", [intern(sub(e.left, e.right)), ...branches].map(recur));
      }
      default:
        return x;
    }
  });
  return (term) => translate(intern(term));
}

/** For the parameters' own values. */
export function enclosureOf(problem: Problem, terms: readonly Expr[]): Enclosure {
  const translate = inSpans<(x: Span) => Span>(
    problem,
    (x) => x,
    (e) => {
      const value = spans.of(approximate(problem.parameters, e));
      return () => value;
    },
    (operation, operands) => {
      let [at, value]: (Span | undefined)[] = [];
      // A shared subterm is computed once for each range.
      return (x) => {
        if (x !== at)
          [at, value] = [
            x,
            (spans[operation] as (...args: Span[]) => Span)(...operands.map((f) => f(x))),
          ];
        return value as Span;
      };
    },
  );
  const functions = terms.map(translate);
  return (x) => functions.map((f) => f(x));
}
