// The functions from which all others follow. Each keeps its relative accuracy for small
// arguments, and may be wrong in the last few bits: callers add guard bits.
import {
  BIG_EXPONENT_LIMIT,
  BIG_NAN,
  BIG_ONE,
  BIG_ZERO,
  BigFloat,
  bigAdd,
  bigDiv,
  bigFromDouble,
  bigInteger,
  bigMul,
  bigNeg,
  bigRound,
  bigShift,
  bigSub,
  bitLength,
  rounded,
} from "./big-float.js";

/** Σ t_n with t_0 = first and t_n = t_(n−1) × ratio / divisor(n). */
function ratioSeries(
  first: BigFloat,
  ratio: BigFloat,
  divisor: (n: number) => number,
  bits: number,
): BigFloat {
  let sum = first;
  for (let n = 1, term = first; term.top > sum.top - bits; n++) {
    term = bigDiv(bigMul(term, ratio, bits), bigInteger(divisor(n)), bits);
    sum = bigAdd(sum, term, bits);
  }
  return sum;
}

/** How often to halve an argument before summing its series; √bits balances the two costs. */
function halvings(x: BigFloat, bits: number): number {
  return Math.max(0, x.top + Math.ceil(Math.sqrt(bits) / 2));
}

export function bigSqrt(x: BigFloat, bits: number): BigFloat {
  if (x.mantissa <= 0n) return x.mantissa === 0n ? x : BIG_NAN;
  const shift = 2 * bits + (x.exponent & 1);
  const square = x.mantissa << BigInt(shift);
  let root = 1n << BigInt(Math.ceil(bitLength(square) / 2));
  for (let next; (next = (root + square / root) >> 1n) < root;) root = next;
  return rounded(root, (x.exponent - shift) / 2, bits);
}

/** exp(x) − 1, for x ≥ −1. */
export function bigExpm1(x: BigFloat, bits: number): BigFloat {
  if (x.mantissa === 0n) return x;
  if (x.top > Math.log2(BIG_EXPONENT_LIMIT)) return BIG_NAN;
  const count = halvings(x, bits);
  const wide = bits + Math.max(0, x.top);
  const small = bigShift(x, -count);
  let y = ratioSeries(small, small, (n) => n + 1, wide);
  for (let i = 0; i < count; i++) y = bigMul(y, bigAdd(y, bigInteger(2), wide), wide);
  return y;
}

export function bigExp(x: BigFloat, bits: number): BigFloat {
  if (x.mantissa >= 0n) return bigAdd(bigExpm1(x, bits), BIG_ONE, bits);
  const reciprocal = bigExp(bigNeg(x), bits);
  return reciprocal.isUndefined ? BIG_ZERO : bigDiv(BIG_ONE, reciprocal, bits);
}

/** log(1 + x), for |x| ≤ 1/2, by Newton's method on expm1. */
function logNearOne(x: BigFloat, bits: number): BigFloat {
  let y = x.top < -50 ? x : bigFromDouble(Math.log1p(x.toNumber()));
  for (let correct = 48; correct < bits; correct *= 2) {
    const grown = bigExpm1(y, bits);
    y = bigAdd(y, bigDiv(bigSub(x, grown, bits), bigAdd(grown, BIG_ONE, bits), bits), bits);
  }
  return y;
}

export function bigLog(x: BigFloat, bits: number): BigFloat {
  if (x.mantissa <= 0n) return BIG_NAN;
  // x = 2^power × (a factor in [2/3, 4/3])
  const power = bigShift(x, -x.top).toNumber() < 2 / 3 ? x.top - 1 : x.top;
  const rest = logNearOne(bigSub(bigShift(x, -power), BIG_ONE, bits), bits);
  if (power === 0) return rest;
  const logHalf = remembered("log 1/2", bits, (wide) => logNearOne(new BigFloat(-1n, -1), wide));
  return bigSub(rest, bigMul(bigInteger(power), logHalf, bits), bits);
}

export function bigLog1p(x: BigFloat, bits: number): BigFloat {
  return x.top < 0 ? logNearOne(x, bits) : bigLog(bigAdd(x, BIG_ONE, bits), bits);
}

export function bigAtan(x: BigFloat, bits: number): BigFloat {
  if (x.mantissa === 0n) return x;
  let count = 0;
  for (; x.top > -5; count++) {
    const hypotenuse = bigSqrt(bigAdd(bigMul(x, x, bits), BIG_ONE, bits), bits);
    x = bigDiv(x, bigAdd(hypotenuse, BIG_ONE, bits), bits);
  }
  const ratio = bigNeg(bigMul(x, x, bits));
  let sum = x;
  for (let n = 3, power = x; power.top > sum.top - bits; n += 2) {
    power = bigMul(power, ratio, bits);
    sum = bigAdd(sum, bigDiv(power, bigInteger(n), bits), bits);
  }
  return bigShift(sum, count);
}

const rememberedConstants = new Map<string, { bits: number; value: BigFloat }>();

function remembered(name: string, bits: number, compute: (bits: number) => BigFloat): BigFloat {
  let known = rememberedConstants.get(name);
  if (!known || known.bits < bits) {
    known = { bits: bits + 64, value: compute(bits + 96) };
    rememberedConstants.set(name, known);
  }
  return rounded(known.value.mantissa, known.value.exponent, bits);
}

export function bigPi(bits: number): BigFloat {
  return remembered("pi", bits, (wide) => bigShift(bigAtan(BIG_ONE, wide), 2));
}

/** Reducing a larger angle would need π to more digits than is worth computing. */
const ANGLE_BITS_LIMIT = 4096;

/** sin(x + quarterTurns × π/2) */
export function bigSine(x: BigFloat, quarterTurns: number, bits: number): BigFloat {
  if (x.isUndefined || x.top > ANGLE_BITS_LIMIT) return BIG_NAN;
  // Next to a zero of the function, the reduction cancels as many bits as x has.
  const wide = 2 * bits + Math.max(0, x.top);
  const quarter = bigShift(bigPi(wide), -1);
  const turns = bigRound(bigDiv(x, quarter, wide));
  const rest = bigSub(x, bigMul(bigInteger(turns), quarter, wide), wide);
  const quadrant = Number((turns + BigInt(quarterTurns)) & 3n);
  const ratio = bigNeg(bigMul(rest, rest, bits));
  const value =
    quadrant % 2 === 0
      ? ratioSeries(rest, ratio, (n) => 2 * n * (2 * n + 1), bits)
      : ratioSeries(BIG_ONE, ratio, (n) => 2 * n * (2 * n - 1), bits);
  return quadrant < 2 ? value : bigNeg(value);
}

export function bigErf(x: BigFloat, bits: number): BigFloat {
  if (x.mantissa === 0n) return x;
  if (x.toNumber() ** 2 > bits * Math.LN2) return bigInteger(x.mantissa < 0n ? -1 : 1);
  const square = bigMul(x, x, bits);
  const sum = ratioSeries(x, bigShift(square, 1), (n) => 2 * n + 1, bits);
  return bigDiv(
    bigShift(sum, 1),
    bigMul(bigExp(square, bits), bigSqrt(bigPi(bits), bits), bits),
    bits,
  );
}

export function bigErfc(x: BigFloat, bits: number): BigFloat {
  if (x.isUndefined) return x;
  const size = x.toNumber();
  if (size < 0 || size ** 2 <= bits * Math.LN2) {
    // 1 − erf x cancels x²/log 2 bits.
    const wide = bits + Math.ceil(Math.max(0, size) ** 2 / Math.LN2);
    return bigSub(BIG_ONE, bigErf(x, wide), bits);
  }
  // Laplace's continued fraction. From here on, each level gains more than a bit.
  let fraction = x;
  for (let n = bits; n > 0; n--)
    fraction = bigAdd(x, bigDiv(bigShift(bigInteger(n), -1), fraction, bits), bits);
  const bell = bigExp(bigNeg(bigMul(x, x, 2 * bits)), bits);
  return bigDiv(bell, bigMul(fraction, bigSqrt(bigPi(bits), bits), bits), bits);
}

export function bigPow(base: BigFloat, exponent: BigFloat, bits: number): BigFloat {
  if (base.isUndefined || exponent.isUndefined) return BIG_NAN;
  const whole = exponent.top <= 32 ? bigRound(exponent) : undefined;
  if (whole === undefined || bigSub(exponent, bigInteger(whole), bits).mantissa !== 0n) {
    if (base.mantissa === 0n) return exponent.mantissa > 0n ? BIG_ZERO : BIG_NAN;
    return bigExp(bigMul(exponent, bigLog(base, bits), bits), bits);
  }
  let power = BIG_ONE;
  for (const bit of (whole < 0n ? -whole : whole).toString(2)) {
    power = bigMul(power, power, bits);
    if (bit === "1") power = bigMul(power, base, bits);
  }
  return whole < 0n ? bigDiv(BIG_ONE, power, bits) : power;
}
