// A scalar problem in the terms that COLNEW and SciPy take: F, its partials, and the given values.
import { derivativeAlong, partialInUnknown } from "../generator/expression/derivative.js";
import { type Expr, nodesOf } from "../generator/expression/tree.js";
import { range } from "../generator/lists.js";
import { approximate } from "../generator/problem/constants.js";
import { firstGuess } from "../generator/problem/first-guess.js";
import type { Problem } from "../generator/problem/problem.js";
import { explicitForm, isLinear, isVariable, pinnedBy } from "../generator/problem/structure.js";

export interface ForeignProblem {
  readonly order: number;
  readonly linear: boolean;
  /** In x and z[0], z[1], …, in the notation that C and NumPy share. */
  readonly f: string;
  readonly partials: readonly string[];
  /** The straight line between the given values: its value and its slope. */
  readonly start: readonly [string, string];
  /** By rising point. */
  readonly given: readonly {
    readonly at: number;
    readonly order: number;
    readonly value: number;
  }[];
}

export function foreignProblem(problem: Problem): ForeignProblem {
  const [{ name, order }] = problem.unknowns;
  const constant = (e: Expr): number => approximate(problem.parameters, e);
  const print = (e: Expr): string => {
    if (!nodesOf(e).some((part) => part.kind === "unknown" || isVariable(problem, part)))
      return `(${constant(e).toExponential()})`;
    if (e.kind === "negate") return `(-${print(e.operand)})`;
    if (e.kind === "call") return `${e.name}(${print(e.argument)})`;
    if (e.kind !== "binary") return e.kind === "unknown" ? `z[${e.order}]` : "x";
    if (e.operator !== "^") return `(${print(e.left)} ${e.operator} ${print(e.right)})`;
    const exponent = constant(e.right);
    return Number.isInteger(exponent) && exponent > 0
      ? `(${range(1, exponent)
          .map(() => print(e.left))
          .join(" * ")})`
      : `pow(${print(e.left)}, ${print(e.right)})`;
  };
  const [f] = explicitForm(problem) ?? [];
  const line = firstGuess(problem, name);
  const given = problem.conditions.flatMap((condition) => pinnedBy(condition) ?? []);
  return {
    order,
    linear: isLinear(problem),
    f: print(f),
    partials: range(0, order - 1).map((d) => print(partialInUnknown(f, name, d))),
    start: [print(line), print(derivativeAlong(line, problem.variable))],
    given: given
      .map(({ sample, value }) => ({
        at: constant(sample.at),
        order: sample.order,
        value: constant(value),
      }))
      .sort((p, q) => p.at - q.at),
  };
}
