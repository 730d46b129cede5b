import { type Elementary, FUNCTION_NAMES, type FunctionName, SPECIAL_NAMES } from "./arithmetic.js";
import { quotientAsNumber } from "./big-float.js";
import { float64 } from "./float64.js";

/** From each limit on, the continued fraction reaches full precision at the depth beside it. */
const ERF_FRACTION = { limit: 2, depth: 60 };
const ERFC_FRACTION = { limit: 0.8, depth: 320 };

export function erf(x: number): number {
  const size = Math.abs(x);
  const bell = Math.exp(-x * x) / Math.sqrt(Math.PI);
  if (size < ERF_FRACTION.limit) {
    // erf x = 2 exp(-x²)/√π Σ 2ⁿ x²ⁿ⁺¹/(2n + 1)!!, whose terms all have one sign.
    let sum = 0;
    for (let term = x, n = 3; sum + term !== sum; term *= (2 * x * x) / n, n += 2) sum += term;
    return 2 * bell * sum;
  }
  return Math.sign(x) * (1 - bell / laplaceFraction(size, ERF_FRACTION.depth));
}

export function erfc(x: number): number {
  if (!(x >= ERFC_FRACTION.limit)) return 1 - erf(x);
  // The square of the head is exact, so exp does not magnify its rounding.
  const head = Math.fround(x);
  const bell = Math.exp(-head * head) * Math.exp((head - x) * (head + x)) || 0;
  const { depth } = x < ERF_FRACTION.limit ? ERFC_FRACTION : ERF_FRACTION;
  return bell / Math.sqrt(Math.PI) / laplaceFraction(x, depth);
}

/** exp(−x²)/(√π erfc x) */
function laplaceFraction(x: number, depth: number): number {
  let fraction = x;
  for (let n = depth; n > 0; n--) fraction = x + n / 2 / fraction;
  return fraction;
}

export const elementaryFloat64: Elementary<number> = {
  ...float64,
  ...(Object.fromEntries(
    [...FUNCTION_NAMES, ...SPECIAL_NAMES].map((name) => [
      name,
      name === "erf" ? erf : name === "erfc" ? erfc : Math[name],
    ]),
  ) as Record<FunctionName, (a: number) => number>),
  pi: Math.PI,
  pow: Math.pow,
  ratio: quotientAsNumber,
};
