// Big floats that carry a bound on their error, so that one evaluation shows whether its precision
// was enough. Their exponents are not limited as a BigFloat's are: exp(1e8) is an ordinary number.
import {
  BIG_NAN,
  BIG_ONE,
  BIG_ZERO,
  type BigFloat,
  bigAdd,
  bigDiv,
  bigFromDouble,
  bigInteger,
  bigNeg,
  bigShift,
  rounded,
} from "../big-float.js";

export interface Ball {
  readonly value: BigFloat;
  /** log₂ of the bound: −Infinity if the value is exact, Infinity if nothing is known. */
  readonly error: number;
}

export const BALL_ZERO: Ball = { value: BIG_ZERO, error: -Infinity };
export const BALL_ONE: Ball = { value: BIG_ONE, error: -Infinity };
/** More precision may tell. */
export const BALL_UNKNOWN: Ball = { value: BIG_ZERO, error: Infinity };
/** No precision will help. */
export const BALL_UNDEFINED: Ball = { value: BIG_NAN, error: Infinity };

/** The bounds are of first order, which holds for a value with so many right bits. */
export const BALL_CLEAR_BITS = 8;

export function exactBall(value: BigFloat | number): Ball {
  const big = typeof value === "number" ? bigFromDouble(value) : value;
  return big.isUndefined ? BALL_UNDEFINED : { value: big, error: -Infinity };
}

/** A number of the module's arithmetic. */
export function ballOf<T>(value: T): Ball {
  return exactBall(value as number | BigFloat);
}

export function ballRatio(numerator: bigint, denominator: bigint, bits: number): Ball {
  const [above, below] = [bigInteger(numerator), bigInteger(denominator)];
  const isPowerOfTwo = denominator > 0n && (denominator & (denominator - 1n)) === 0n;
  return isPowerOfTwo
    ? exactBall(bigShift(above, 1 - below.top))
    : ballDiv(exactBall(above), exactBall(below), bits);
}

export function isExactlyZero(a: Ball): boolean {
  return a.error === -Infinity && a.value.mantissa === 0n;
}

export function isClearOfZero(a: Ball): boolean {
  return a.value.top > a.error + BALL_CLEAR_BITS;
}

/** log₂(2^a + 2^b) */
export function sumOfBounds(a: number, b: number): number {
  const larger = Math.max(a, b);
  return Number.isFinite(larger) ? larger + Math.log2(1 + 2 ** -Math.abs(a - b)) : larger;
}

export function ballNeg(a: Ball): Ball {
  return { value: bigNeg(a.value), error: a.error };
}

/** a × 2^power */
export function ballShift(a: Ball, power: number): Ball {
  return { value: bigShift(a.value, power), error: a.error + power };
}

export function ballAdd(a: Ball, b: Ball, bits: number): Ball {
  const [x, y] = [a.value, b.value];
  if (x.isUndefined || y.isUndefined) return BALL_UNDEFINED;
  const error = sumOfBounds(a.error, b.error);
  if (x.mantissa === 0n || y.mantissa === 0n) return { value: x.mantissa === 0n ? y : x, error };
  const top = Math.max(x.top, y.top);
  const value = bigShift(bigAdd(bigShift(x, -top), bigShift(y, -top), bits), top);
  const fits = top - Math.min(x.exponent, y.exponent) < bits;
  return { value, error: fits ? error : sumOfBounds(error, value.top - bits) };
}

export function ballSub(a: Ball, b: Ball, bits: number): Ball {
  return ballAdd(a, ballNeg(b), bits);
}

export function ballMul(a: Ball, b: Ball, bits: number): Ball {
  const [x, y] = [a.value, b.value];
  if (x.isUndefined || y.isUndefined) return BALL_UNDEFINED;
  if (a.error === Infinity || b.error === Infinity) return BALL_UNKNOWN;
  const product = rounded(x.mantissa * y.mantissa, 0, bits);
  const value = bigShift(product, x.exponent + y.exponent);
  const error = sumOfBounds(a.error + sumOfBounds(y.top, b.error), b.error + x.top);
  return { value, error: product.exponent === 0 ? error : sumOfBounds(error, value.top - bits) };
}

export function ballDiv(a: Ball, b: Ball, bits: number): Ball {
  const [x, y] = [a.value, b.value];
  if (x.isUndefined || y.isUndefined || isExactlyZero(b)) return BALL_UNDEFINED;
  if (!isClearOfZero(b)) return BALL_UNKNOWN;
  const quotient = bigDiv(bigShift(x, -x.exponent), bigShift(y, -y.exponent), bits);
  const value = bigShift(quotient, x.exponent - y.exponent);
  const error = sumOfBounds(a.error, value.top + b.error) - (y.top - 1);
  return { value, error: sumOfBounds(error, value.top + 1 - bits) };
}

export function ballPower(base: Ball, power: number, bits: number): Ball {
  if (power < 0) return ballDiv(BALL_ONE, ballPower(base, -power, bits), bits);
  if (power <= 1) return power === 1 ? base : BALL_ONE;
  const root = ballPower(base, Math.floor(power / 2), bits);
  const square = ballMul(root, root, bits);
  return power % 2 === 0 ? square : ballMul(square, base, bits);
}

/** log₂ of the largest value. */
export function largestBits(balls: readonly Ball[]): number {
  return Math.max(...balls.map(({ value }) => value.top));
}
