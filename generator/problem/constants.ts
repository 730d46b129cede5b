import type { Elementary } from "../../numerics/arithmetic.js";
import { bigArithmetic } from "../../numerics/big-arithmetic.js";
import type { BigFloat } from "../../numerics/big-float.js";
import { elementaryFloat64 } from "../../numerics/float64-functions.js";
import { Rational } from "../algebra/rational.js";
import { simplify, sub, substituteSymbols } from "../expression/build.js";
import { evaluate } from "../expression/evaluate.js";
import { INFINITY, parseExpression, withPlace } from "../expression/parse.js";
import { type Expr, findAll } from "../expression/tree.js";
import type { Snippet } from "../input-error.js";
import type { Definition, Problem } from "./problem.js";

/** Looks parameters up, computing each only when it is first needed. */
export function parameterValues<T>(
  parameters: readonly Definition[],
  real: Elementary<T>,
): (name: string) => T {
  const known = new Map<string, T>();
  const valueOf = (name: string): T => {
    const definition = parameters.find((parameter) => parameter.name === name);
    if (!definition) return real.from(name === INFINITY ? Infinity : NaN);
    if (!known.has(name)) known.set(name, evaluate(definition.value, real, valueOf));
    return known.get(name) as T;
  };
  return valueOf;
}

export function approximate(parameters: readonly Definition[], e: Expr): number {
  return evaluate(e, elementaryFloat64, parameterValues(parameters, elementaryFloat64));
}

/** With each unknown parameter at its start value. */
export function atStartValues(
  { unknownParameters }: Pick<Problem, "unknownParameters">,
  e: Expr,
): Expr {
  return unknownParameters.reduceRight(
    (root, { name, value }) => substituteSymbols(root, new Map([[name, value]])),
    e,
  );
}

/** Each try has so many digits beyond those wanted. The last settles what still looks like 0. */
const EXTRA_DIGITS = [30, 100, 900];

/** From the last try but one to the last, round-off shrinks by far more than this, and a true value not at all. */
const NOISE_SHRINKAGE = 1e100;

/** A constant's value to so many digits, however much it cancels. Undefined if it has none. */
export function accurateValue(
  parameters: readonly Definition[],
  e: Expr,
  digits: number,
): Rational | undefined {
  let before: BigFloat | undefined;
  for (const extra of EXTRA_DIGITS) {
    const real = bigArithmetic(digits + extra);
    const value = evaluate(e, real, parameterValues(parameters, real));
    const change = before && real.div(real.sub(value, before), value).toNumber();
    const settled = change !== undefined && Math.abs(change) < 10 ** -digits;
    if (settled || extra === EXTRA_DIGITS.at(-1)) {
      if (value.isUndefined) return undefined;
      // What shrinks with every further digit is the round-off of 0.
      const isNoise =
        !settled && before?.mantissa !== 0n && Math.abs(change ?? 0) > NOISE_SHRINKAGE;
      return isNoise ? Rational.ZERO : Rational.ofDecimal(value.toString(digits));
    }
    before = value;
  }
  return undefined;
}

/** Constants that differ by more than this share in float64 are surely not the same. */
const SURELY_APART = 1e-9;

export function sameValue(parameters: readonly Definition[], a: Expr, b: Expr): boolean {
  const [p, q] = [approximate(parameters, a), approximate(parameters, b)];
  if (!(Math.abs(p - q) <= SURELY_APART * Math.max(1, Math.abs(p)))) return false;
  return accurateValue(parameters, sub(a, b), 1)?.isZero ?? false;
}

/** The parameters that these expressions need, directly or through others, in their order. */
export function parametersNeeded(
  parameters: readonly Definition[],
  roots: readonly Expr[],
): Definition[] {
  const needed = new Set(findAll("symbol", ...roots).map(({ name }) => name));
  for (const { name, value } of parameters.toReversed()) {
    if (needed.has(name)) for (const used of findAll("symbol", value)) needed.add(used.name);
  }
  return parameters.filter(({ name }) => needed.has(name));
}

/** A constant expression such as pi/4, which may use the parameters. */
export function readConstant(snippet: Snippet, parameters: readonly Definition[] = []): Expr {
  const written = parseExpression(snippet, { values: parameters.map(({ name }) => name) });
  return withPlace(snippet, () => simplify(written));
}
