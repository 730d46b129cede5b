// The functions whose names are reserved, and those that are choices between formulas.
import { FUNCTION_NAMES } from "../../numerics/arithmetic.js";
import { ONE, PI, ZERO, add, call, choice, div, mul, neg, num, pow, sub } from "./build.js";
import type { Comparison, Expr, ExprOf, FunctionName } from "./tree.js";

const ALIASES: ReadonlyMap<string, string> = new Map([
  ["ln", "log"],
  ...["sin", "cos", "tan", "sinh", "cosh", "tanh"].flatMap((name) =>
    [`arc${name}`, `ar${name}`].map((alias) => [alias, `a${name}`] as const),
  ),
]);
const RECIPROCALS: ReadonlyMap<string, FunctionName> = new Map([
  ["cot", "tan"],
  ["sec", "cos"],
  ["csc", "sin"],
  ["coth", "tanh"],
  ["sech", "cosh"],
  ["csch", "sinh"],
]);

export const FUNCTIONS: readonly string[] = [
  ...FUNCTION_NAMES,
  ...RECIPROCALS.keys(),
  ...ALIASES.keys(),
];

/** One of `FUNCTIONS`, not folded. */
export function applyFunction(written: string, argument: Expr): Expr {
  const name = ALIASES.get(written) ?? written;
  const reciprocal = RECIPROCALS.get(name);
  const applied: Expr = { kind: "call", name: reciprocal ?? (name as FunctionName), argument };
  return reciprocal ? { kind: "binary", operator: "/", left: ONE, right: applied } : applied;
}

/** The least of the items for "<", and the greatest for ">". */
export function extreme(comparison: Comparison, items: readonly Expr[]): Expr {
  return items.reduce((left, right) => ({
    kind: "choice",
    comparison,
    left,
    right,
    then: left,
    otherwise: right,
  }));
}

export function isExtreme({ left, right, then, otherwise }: ExprOf<"choice">): boolean {
  return [left, right].every((side) => side === then || side === otherwise);
}

export function signOf(a: Expr): Expr {
  return choice(a, "<", ZERO, num(-1), choice(a, ">", ZERO, ONE, ZERO));
}

/** atan2(y, x), by half angles: each formula holds well beyond its own side of the y axis. */
export function angleOf(y: Expr, x: Expr): Expr {
  const radius = call("sqrt", add(pow(x, num(2)), pow(y, num(2))));
  const twice = (below: Expr): Expr => mul(num(2), call("atan", div(y, below)));
  const behind = sub(choice(y, "<", ZERO, neg(PI), PI), twice(sub(radius, x)));
  return choice(x, "<", ZERO, behind, twice(add(radius, x)));
}
