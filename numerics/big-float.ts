import { decimalText } from "./decimal.js";

/**
 * mantissa × 2^exponent. Operations take the precision in bits and round to nearest. There are
 * no infinities: overflow, division by zero and domain errors all give an undefined value.
 */
export class BigFloat {
  readonly mantissa: bigint;
  /** NaN marks an undefined value. */
  readonly exponent: number;
  /** The value lies in [2^(top − 1), 2^top) in magnitude; −Infinity for zero. */
  readonly top: number;

  constructor(mantissa: bigint, exponent: number, length: number = bitLength(mantissa)) {
    this.mantissa = mantissa;
    this.exponent = exponent;
    this.top = exponent + (length === 0 ? -Infinity : length);
  }

  get isUndefined(): boolean {
    return Number.isNaN(this.exponent);
  }

  toNumber(): number {
    if (this.isUndefined) return NaN;
    const { mantissa, exponent } = rounded(this.mantissa, this.exponent, 53);
    // Two factors, since 2^exponent alone may underflow.
    const half = Math.trunc(exponent / 2);
    return Number(mantissa) * 2 ** half * 2 ** (exponent - half);
  }

  /** By default, all the digits that the mantissa supports, and no fewer than a double has. */
  toString(
    digits: number = Math.max(17, Math.floor((this.top - this.exponent) * Math.log10(2))),
  ): string {
    return this.isUndefined ? "NaN" : decimalText(this.mantissa, this.exponent, this.top, digits);
  }

  toJSON(): string {
    return this.toString();
  }
}

export const BIG_ZERO = new BigFloat(0n, 0, 0);
export const BIG_ONE = new BigFloat(1n, 0, 1);
export const BIG_NAN = new BigFloat(0n, NaN, 0);

/** Beyond 2^±this a value overflows or underflows, which keeps printing and shifting cheap. */
export const BIG_EXPONENT_LIMIT = 2 ** 20;

export function bitLength(value: bigint): number {
  let size = value < 0n ? -value : value;
  let skipped = 0;
  let near = Number(size);
  for (; near === Infinity; near = Number(size), skipped += 1000) size >>= 1000n;
  if (near === 0) return 0;
  // Next to a power of two, the conversion and the logarithm may each have rounded up.
  const length = Math.floor(Math.log2(near)) + 1;
  return skipped + (size >> BigInt(length - 1) === 0n ? length - 1 : length);
}

/** Rounds to nearest, ties away from zero. */
export function rounded(mantissa: bigint, exponent: number, bits: number): BigFloat {
  if (Number.isNaN(exponent)) return BIG_NAN;
  const length = bitLength(mantissa);
  if (length === 0 || exponent + length < -BIG_EXPONENT_LIMIT) return BIG_ZERO;
  if (exponent + length > BIG_EXPONENT_LIMIT) return BIG_NAN;
  const excess = length - bits;
  if (excess <= 0) return new BigFloat(mantissa, exponent, length);
  const negative = mantissa < 0n;
  const size = (((negative ? -mantissa : mantissa) >> BigInt(excess - 1)) + 1n) >> 1n;
  const carried = size >> BigInt(bits) !== 0n;
  return new BigFloat(negative ? -size : size, exponent + excess, carried ? bits + 1 : bits);
}

export function bigInteger(value: number | bigint): BigFloat {
  return new BigFloat(BigInt(value), 0);
}

/** The double's exact binary value. */
export function bigFromDouble(value: number): BigFloat {
  if (!Number.isFinite(value)) return BIG_NAN;
  let exponent = 0;
  for (; !Number.isInteger(value); exponent -= 32) value *= 2 ** 32;
  return new BigFloat(BigInt(value), exponent);
}

export function bigNeg(a: BigFloat): BigFloat {
  return a.mantissa === 0n ? a : new BigFloat(-a.mantissa, a.exponent, a.top - a.exponent);
}

export function bigAbs(a: BigFloat): BigFloat {
  return a.mantissa < 0n ? bigNeg(a) : a;
}

/** a × 2^power */
export function bigShift(a: BigFloat, power: number): BigFloat {
  return a.mantissa === 0n ? a : new BigFloat(a.mantissa, a.exponent + power, a.top - a.exponent);
}

export function bigAdd(a: BigFloat, b: BigFloat, bits: number): BigFloat {
  if (a.isUndefined || b.isUndefined) return BIG_NAN;
  if (b.mantissa === 0n || a.top - b.top > bits + 2) return a;
  if (a.mantissa === 0n || b.top - a.top > bits + 2) return b;
  const gap = a.exponent - b.exponent;
  return gap >= 0
    ? rounded((a.mantissa << BigInt(gap)) + b.mantissa, b.exponent, bits)
    : rounded(a.mantissa + (b.mantissa << BigInt(-gap)), a.exponent, bits);
}

export function bigSub(a: BigFloat, b: BigFloat, bits: number): BigFloat {
  return bigAdd(a, bigNeg(b), bits);
}

export function bigMul(a: BigFloat, b: BigFloat, bits: number): BigFloat {
  return rounded(a.mantissa * b.mantissa, a.exponent + b.exponent, bits);
}

export function bigDiv(a: BigFloat, b: BigFloat, bits: number): BigFloat {
  if (b.mantissa === 0n) return BIG_NAN;
  if (a.mantissa === 0n) return a;
  const shift = Math.max(0, bits + 2 + (b.top - b.exponent) - (a.top - a.exponent));
  return rounded((a.mantissa << BigInt(shift)) / b.mantissa, a.exponent - b.exponent - shift, bits);
}

export function bigCompare(a: BigFloat, b: BigFloat): number {
  const difference = bigSub(a, b, 2);
  return difference.isUndefined ? NaN : Math.sign(Number(difference.mantissa));
}

/** The nearest whole number. */
export function bigRound({ mantissa, exponent }: BigFloat): bigint {
  return exponent >= 0
    ? mantissa << BigInt(exponent)
    : ((mantissa >> BigInt(-exponent - 1)) + 1n) >> 1n;
}

/** The double nearest to a quotient of integers of any size. */
export function quotientAsNumber(numerator: bigint, denominator: bigint): number {
  return bigDiv(bigInteger(numerator), bigInteger(denominator), 53).toNumber();
}
