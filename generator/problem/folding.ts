// Constants that cancel, such as 1 − erf(6), are computed in wide arithmetic and rounded once.
import { ZERO, num, rebuild, symbol } from "../expression/build.js";
import { roundingBounds } from "../expression/rounding.js";
import { type Expr, children, contains, memoised } from "../expression/tree.js";
import { accurateValue, approximate } from "./constants.js";
import type { Problem } from "./problem.js";
import { isVariable } from "./structure.js";

/** The symbol that is positive if a request gives other parameters than the problem's own. */
export const OVERRIDDEN = "the count of overrides";

/** A constant that loses fewer units of round-off than this stays as it was written, which reads better. */
const TOLERATED_UNITS = 16;
/** Beyond a double's digits, or those of a big float with its spare bits. */
const FOLDED_DIGITS = { float64: 20, spare: 8 };

function isFolded(e: Expr): boolean {
  return e.kind === "choice" && e.left.kind === "symbol" && e.left.name === OVERRIDDEN;
}

/** Whether a node is made of numbers and of these names alone. */
function madeOf(names: readonly string[]): (e: Expr) => boolean {
  return memoised<boolean>((e, recur) => {
    if (e.kind === "symbol") return names.includes(e.name);
    if (e.kind === "root")
      return !contains(
        e,
        (part) => part.kind === "symbol" && ![e.name, ...names].includes(part.name),
      );
    return (
      !["unknown", "sample", "integral", "callback"].includes(e.kind) && children(e).every(recur)
    );
  });
}

/** A value that depends on parameters holds only while no request overrides any. */
export function constantFolder(problem: Problem, digits: number | undefined): (e: Expr) => Expr {
  const { parameters } = problem;
  const [isConstant, isNumber] = [madeOf(parameters.map(({ name }) => name)), madeOf([])];
  const boundOf = roundingBounds({ resolve: () => undefined, isPositive: () => false });
  return memoised<Expr>((e, recur) => {
    if (isFolded(e)) return e;
    if (!isConstant(e))
      return children(e).every((child) => recur(child) === child)
        ? e
        : rebuild(e, children(e).map(recur));
    const bound = boundOf(e);
    if (
      !bound ||
      approximate(parameters, bound) <= TOLERATED_UNITS * Math.abs(approximate(parameters, e))
    )
      return e;
    const value = accurateValue(
      parameters,
      e,
      digits === undefined ? FOLDED_DIGITS.float64 : digits + FOLDED_DIGITS.spare,
    );
    if (!value || !Number.isFinite(value.toNumber())) return e;
    return isNumber(e)
      ? num(value)
      : {
          kind: "choice",
          comparison: ">",
          left: symbol(OVERRIDDEN),
          right: ZERO,
          then: e,
          otherwise: num(value),
        };
  });
}

/** Bounds on the rounding errors of a problem's terms, as `roundingBounds` gives them, once they are folded. */
export function termBounds(
  problem: Problem,
  folded: (e: Expr) => Expr,
): (e: Expr) => Expr | undefined {
  const isNumber = madeOf([]);
  const [start] = problem.interval;
  const boundOf = roundingBounds({
    resolve(e) {
      const definition =
        e.kind === "symbol" && problem.parameters.find(({ name }) => name === e.name);
      return definition ? folded(definition.value) : isNumber(e) ? null : undefined;
    },
    isPositive: (e) => isVariable(problem, e) && isNumber(start) && approximate([], start) >= 0,
  });
  return (e) => boundOf(folded(e));
}
