import { Rational } from "../algebra/rational.js";
import { ONE, ZERO, add, div, isZero, mul, num, sub, substitute } from "../expression/build.js";
import { isUnknown, partialInUnknown } from "../expression/derivative.js";
import { type Expr, contains } from "../expression/tree.js";
import { approximate } from "./constants.js";
import type { Equation, Problem } from "./problem.js";
import {
  endOf,
  isHalfLine,
  isVariable,
  isVarying,
  orderOfUnknown,
  ordersNamedAt,
  pinnedBy,
} from "./structure.js";

/** How far inside an end the equation is read, relative to the interval. Next to 0, doubles are dense. */
const INSET = { atZero: Rational.of(10).pow(-40), elsewhere: Rational.of(10).pow(-13) };

/**
 * At an end where u'' + γ u'/x = … with γ ≥ 1, one solution is unbounded, so boundedness is a
 * condition already and a given value of u is one too many. Returns what boundedness demands, the
 * equation's own limit, to be solved with in place of that value, which is then checked.
 */
export function boundednessInPlaceOf(problem: Problem, condition: Equation): Expr | undefined {
  const [pinned, end] = [pinnedBy(condition)?.sample, endOf(problem, condition)];
  if (!pinned || !end || pinned.order !== 0 || orderOfUnknown(problem, pinned.name) !== 2)
    return undefined;
  if (end === "right" && isHalfLine(problem)) return undefined;
  // A condition on the slope states boundedness already, so the value picks among the bounded solutions.
  if (ordersNamedAt(problem, end, pinned.name).includes(1)) return undefined;
  const equation =
    problem.equations.find(({ residual }) =>
      contains(residual, (e) => isUnknown(e, pinned.name, 2)),
    )?.residual ?? ZERO;
  const [a, b] = problem.interval;
  const inset = mul(
    num(isZero(pinned.at) ? INSET.atZero : INSET.elsewhere),
    isHalfLine(problem) ? ONE : end === "left" ? sub(b, a) : sub(a, b),
  );
  const inside = (root: Expr): Expr =>
    substitute(root, (e) => (isVariable(problem, e) ? add(pinned.at, inset) : undefined));
  const [byValue, bySlope, byCurvature] = [0, 1, 2].map((order) =>
    inside(partialInUnknown(equation, pinned.name, order)),
  );
  const sizeOf = (e: Expr): number =>
    contains(e, (part) => isVarying(problem, part)) ? NaN : approximate(problem.parameters, e);
  const gamma = sizeOf(mul(inset, div(bySlope, byCurvature)));
  // With a term in u/x², the value is fixed by the equation, and the exponents are others.
  if (
    !(gamma > 0.99 && gamma < 100) ||
    Math.abs(sizeOf(mul(mul(inset, inset), div(byValue, byCurvature)))) > 1e-3
  )
    return undefined;
  const isHighest = (e: Expr): boolean =>
    e.kind === "unknown" && e.order === orderOfUnknown(problem, e.name);
  return substitute(inside(equation), (e) =>
    isHighest(e)
      ? ZERO
      : e.kind === "unknown"
        ? { ...pinned, name: e.name, order: e.order }
        : undefined,
  );
}
