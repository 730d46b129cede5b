import { mul, sample, sub, sum, symbol, unknown } from "../expression/build.js";
import { derivativeName, toText } from "../expression/print.js";
import type { Expr } from "../expression/tree.js";
import { range } from "../lists.js";
import { ENDS, type Problem, type ProblemClass } from "./problem.js";

/** A whole class as one problem: its equation is a callback, and its data are parameters. */
export function genericProblem(generic: ProblemClass, operator?: readonly Expr[]): Problem {
  const interval = [symbol("a"), symbol("b")] as const;
  const names = generic.uses.map((order) => derivativeName("u", order));
  const f: Expr = {
    kind: "callback",
    args: [symbol("x"), ...generic.uses.map((order) => unknown("u", order))],
  };
  const left = operator ? applied(operator, "u") : unknown("u", generic.order);
  return {
    generic,
    variable: "x",
    interval,
    parameters: [],
    unknownParameters: [],
    unknowns: [{ name: "u", order: generic.order }],
    equations: [
      {
        residual: sub(left, f),
        place: { text: `${toText(left)} = f(${["x", ...names].join(", ")})` },
      },
    ],
    conditions: ENDS.flatMap((end, side) =>
      generic[end].map((order, i) => ({
        residual: sub(sample("u", order, interval[side]), symbol(`${end}[${i}]`)),
        place: { text: `${derivativeName("u", order)}(${"ab"[side]}) = ${end}[${i}]` },
      })),
    ),
    guess: new Map(),
    exact: new Map(),
    coincidences: [],
  };
}

/** Σ operator[d] × u^(d) */
export function applied(operator: readonly Expr[], name: string): Expr {
  return sum(operator.map((coefficient, d) => mul(coefficient, unknown(name, d))).reverse());
}

/** The lowest derivatives at both ends, with one more at the left if the order is odd. */
export function clampedClass(order: number, uses: readonly number[] = [0]): ProblemClass {
  return {
    order,
    uses,
    left: range(0, Math.ceil(order / 2) - 1),
    right: range(0, Math.floor(order / 2) - 1),
  };
}

/** u, u'', u^(4), … at both ends. */
export function evenClass(order: number, uses: readonly number[] = [0]): ProblemClass {
  const even = range(0, order / 2 - 1).map((r) => 2 * r);
  return { order, uses, left: even, right: even };
}
