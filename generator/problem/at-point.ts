import { Rational } from "../algebra/rational.js";
import { ONE, add, call, mul, num, rebuild, sub, substituteSymbols } from "../expression/build.js";
import { multipliedOut } from "../expression/derivative.js";
import { INFINITY } from "../expression/parse.js";
import type { Point } from "../expression/scope.js";
import { type Expr, children, memoised, sameExpr } from "../expression/tree.js";
import type { Problem } from "./problem.js";
import { isInfinite } from "./structure.js";

/** A test is read this far to one side of a point, relative to its size and the interval's: clear of their rounding. */
const TEST_INSET = Rational.of(2).pow(-46);
/** Where a coefficient is read for its limit at infinity. */
const FAR = num(Rational.of(10).pow(30));

export function finitePoint(at: Expr): Expr {
  return substituteSymbols(at, new Map([[INFINITY, FAR]]));
}

/** A term in the variable and the unknowns, at a point. At an end, or on a given side, that is its limit. */
export function termAt(
  { variable, interval }: Pick<Problem, "variable" | "interval">,
  term: Expr,
  point: Point,
): Expr {
  const end = interval.findIndex((e) => sameExpr(e, point.at));
  const side = end < 0 ? point.side : end === 0 ? "+" : "-";
  const x = finitePoint(point.at);
  const length = interval.some(isInfinite) ? ONE : sub(interval[1], interval[0]);
  const inset = mul(num(TEST_INSET), add(call("abs", x), length));
  const beside = side ? (side === "+" ? add : sub)(x, inset) : x;
  const reader = (place: Expr): ((e: Expr) => Expr) =>
    memoised<Expr>((e, recur) => {
      if (e.kind === "unknown") return { kind: "sample", name: e.name, order: e.order, ...point };
      if (e.kind === "symbol" && e.name === variable) return place;
      const partOf = (part: Expr, i: number): Expr =>
        (e.kind === "choice" && i < 2 ? inTest : recur)(part);
      return rebuild(e, children(e).map(partOf));
    });
  const inTest = reader(beside);
  return reader(x)(multipliedOut(term, variable));
}
