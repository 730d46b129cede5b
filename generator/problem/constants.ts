import type { Elementary } from "../../numerics/arithmetic.js";
import { bigArithmetic } from "../../numerics/big-arithmetic.js";
import { elementaryFloat64 } from "../../numerics/float64-functions.js";
import { simplify } from "../expression/build.js";
import { evaluate } from "../expression/evaluate.js";
import { INFINITY, parseExpression, withPlace } from "../expression/parse.js";
import { type Expr, findAll } from "../expression/tree.js";
import type { Snippet } from "../input-error.js";
import type { Definition } from "./problem.js";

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

/** Two constants that agree to this many digits are taken to be the same number. */
const IDENTITY_DIGITS = 40;

export function sameValue(parameters: readonly Definition[], a: Expr, b: Expr): boolean {
  const [p, q] = [approximate(parameters, a), approximate(parameters, b)];
  if (!(Math.abs(p - q) <= 1e-9 * Math.max(1, Math.abs(p)))) return false;
  const real = bigArithmetic(IDENTITY_DIGITS + 10);
  const valueOf = parameterValues(parameters, real);
  const gap = real.sub(evaluate(a, real, valueOf), evaluate(b, real, valueOf));
  return (
    Math.abs(gap.toNumber()) <= 10 ** -IDENTITY_DIGITS * (Math.max(Math.abs(p), Math.abs(q)) || 1)
  );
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
