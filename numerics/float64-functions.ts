import { type Elementary, FUNCTION_NAMES } from "./arithmetic.js";
import { quotientAsNumber } from "./big-float.js";
import { float64 } from "./float64.js";

/** From here on the continued fraction reaches full precision at the depth below. */
const ERF_SERIES_LIMIT = 2;
const ERF_FRACTION_DEPTH = 60;

export function erf(x: number): number {
  const size = Math.abs(x);
  const bell = Math.exp(-x * x) / Math.sqrt(Math.PI);
  if (size < ERF_SERIES_LIMIT) {
    // erf x = 2 exp(-x²)/√π Σ 2ⁿ x²ⁿ⁺¹/(2n + 1)!!, whose terms all have one sign.
    let sum = 0;
    for (let term = x, n = 3; sum + term !== sum; term *= (2 * x * x) / n, n += 2) sum += term;
    return 2 * bell * sum;
  }
  let fraction = size;
  for (let n = ERF_FRACTION_DEPTH; n > 0; n--) fraction = size + n / 2 / fraction;
  return Math.sign(x) * (1 - bell / fraction);
}

export const elementaryFloat64: Elementary<number> = {
  ...float64,
  ...(Object.fromEntries(
    FUNCTION_NAMES.map((name) => [name, name === "erf" ? erf : Math[name]]),
  ) as Record<(typeof FUNCTION_NAMES)[number], (a: number) => number>),
  pi: Math.PI,
  pow: Math.pow,
  ratio: quotientAsNumber,
};
