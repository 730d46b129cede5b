// The span of the functions that a formula is fitted to.
import { num, pow, symbol } from "../expression/build.js";
import { type Expr, sameExpr } from "../expression/tree.js";
import { range } from "../lists.js";
import { derivativeInX } from "./context.js";
import { Probe, placeFor } from "./probe.js";
import type { Context } from "./rule.js";
import { WideSystem } from "./wide-system.js";

function powerOfX(degree: number): Expr {
  return pow(symbol("x"), num(degree));
}

/** Whether these are 1, x, x², … in this order. */
export function arePowers(functions: readonly Expr[]): boolean {
  return functions.every((each, degree) => sameExpr(each, powerOfX(degree)));
}

/** Takes up to so many functions in turn, and says whether each is independent of those before it. */
export function independence(context: Context, most: number): (candidate: Expr) => boolean {
  const probe = new Probe(context, {}, placeFor(context, most, 8, "rough"));
  const { real } = probe;
  const points = range(0, most).map((j) =>
    real.mul(probe.valueOf("x"), real.add(real.one, real.ratio(BigInt(j), BigInt(4 * most)))),
  );
  const system = new WideSystem(real, probe.noise);
  return (candidate) =>
    system.add([...points.map((x) => probe.evaluate(candidate, x)), real.zero]) === "added";
}

/** The context's functions, and then the lowest powers of x that they lack, up to a count. */
export function functionsUpTo(count: number, context: Context): readonly Expr[] | undefined {
  const { functions } = context;
  if (!functions || functions.length >= count) return functions?.slice(0, count);
  return [...functions, ...range(0, count - 1).map(powerOfX)]
    .filter(independence(context, 2 * count))
    .slice(0, count);
}

/** A span that holds its derivatives is the same about every point, and so are the weights. */
export function isShiftInvariant(functions: readonly Expr[], context: Context): boolean {
  const isNew = independence(context, functions.length + 1);
  functions.forEach(isNew);
  return !functions.some((each) => isNew(derivativeInX(each, 1)));
}
