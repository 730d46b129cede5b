import type { Elementary, FunctionName } from "./arithmetic.js";
import {
  BIG_NAN,
  BIG_ONE,
  BIG_ZERO,
  type BigFloat,
  bigAbs,
  bigAdd,
  bigCompare,
  bigDiv,
  bigFromDouble,
  bigInteger,
  bigMul,
  bigNeg,
  bigShift,
  bigSub,
  rounded,
} from "./big-float.js";
import {
  bigAtan,
  bigErf,
  bigErfc,
  bigExp,
  bigExpm1,
  bigLog,
  bigLog1p,
  bigPi,
  bigPow,
  bigSine,
  bigSqrt,
} from "./big-functions.js";
import { bigMatrix } from "./big-matrix.js";
import { decimalQuotient } from "./decimal.js";

/** Carried beyond the digits asked for. At 300 digits, epsilon is still a normal double. */
const SPARE_BITS = 16;
/** Added inside a function, so that its result is right to the last bit or so. */
const GUARD_BITS = 40;

/** Binary floating point that carries at least so many decimal digits. */
export function bigArithmetic(digits: number): Elementary<BigFloat> {
  const bits = Math.ceil(digits * Math.log2(10)) + SPARE_BITS;
  const narrowed = (a: BigFloat): BigFloat => rounded(a.mantissa, a.exponent, bits);
  const ratio = (numerator: bigint, denominator: bigint): BigFloat =>
    bigDiv(bigInteger(numerator), bigInteger(denominator), bits);
  const functions = Object.entries(guardedFunctions(bits + GUARD_BITS)).map(([name, compute]) => [
    name,
    (a: BigFloat) => narrowed(compute(a)),
  ]);
  return {
    ...(Object.fromEntries(functions) as ReturnType<typeof guardedFunctions>),
    name: `${digits}-digit arithmetic`,
    bits,
    epsilon: 2 ** (1 - bits),
    zero: BIG_ZERO,
    one: BIG_ONE,
    get pi() {
      return bigPi(bits);
    },
    from(value) {
      if (typeof value === "object") return narrowed(value);
      if (Number.isSafeInteger(value)) return bigInteger(value as number);
      const quotient = decimalQuotient(String(value));
      return quotient ? ratio(...quotient) : BIG_NAN;
    },
    fromDouble: bigFromDouble,
    ratio,
    toNumber: (a) => a.toNumber(),
    format: (a) => a.toString(digits),
    add: (a, b) => bigAdd(a, b, bits),
    sub: (a, b) => bigSub(a, b, bits),
    mul: (a, b) => bigMul(a, b, bits),
    div: (a, b) => bigDiv(a, b, bits),
    neg: bigNeg,
    compare: bigCompare,
    pow: (base, exponent) => narrowed(bigPow(base, exponent, bits + GUARD_BITS)),
    vector: (length) => new Array<BigFloat>(length).fill(BIG_ZERO),
    addScaled(target, a, scale, b) {
      const factor = bigFromDouble(scale);
      for (let i = 0; i < target.length; i++)
        target[i] = bigAdd(a[i], bigMul(factor, b[i], bits), bits);
    },
    maxAbs(v, from, to, stride) {
      let largest = 0;
      for (let i = from; i < to; i += stride)
        largest = Math.max(largest, Math.abs(v[i].toNumber()));
      return largest;
    },
    matrix: (profile) => bigMatrix(profile, bits),
  };
}

type BigFunctions = Pick<Elementary<BigFloat>, FunctionName>;

/** Each formula is the one that does not cancel. */
function guardedFunctions(bits: number): BigFunctions {
  const plus = (a: BigFloat, b: BigFloat): BigFloat => bigAdd(a, b, bits);
  const minus = (a: BigFloat, b: BigFloat): BigFloat => bigSub(a, b, bits);
  const over = (a: BigFloat, b: BigFloat): BigFloat => bigDiv(a, b, bits);
  const rootOfProduct = (a: BigFloat, b: BigFloat): BigFloat => bigSqrt(bigMul(a, b, bits), bits);
  const odd = (f: (a: BigFloat) => BigFloat) => (a: BigFloat) =>
    a.mantissa < 0n ? bigNeg(f(bigNeg(a))) : f(a);
  const asin = (a: BigFloat): BigFloat => {
    const cosine = rootOfProduct(minus(BIG_ONE, a), plus(BIG_ONE, a));
    return bigShift(bigAtan(over(a, plus(BIG_ONE, cosine)), bits), 1);
  };
  return {
    abs: bigAbs,
    sqrt: (a) => bigSqrt(a, bits),
    exp: (a) => bigExp(a, bits),
    log: (a) => bigLog(a, bits),
    erf: (a) => bigErf(a, bits),
    erfc: (a) => bigErfc(a, bits),
    expm1: (a) => (a.toNumber() < -1 ? minus(bigExp(a, bits), BIG_ONE) : bigExpm1(a, bits)),
    log1p: (a) => bigLog1p(a, bits),
    cbrt: odd((a) => bigPow(a, over(BIG_ONE, bigInteger(3)), bits)),
    sin: (a) => bigSine(a, 0, bits),
    cos: (a) => bigSine(a, 1, bits),
    tan: (a) => over(bigSine(a, 0, bits), bigSine(a, 1, bits)),
    asin,
    acos: (a) => bigShift(asin(bigSqrt(bigShift(minus(BIG_ONE, a), -1), bits)), 1),
    atan: (a) => bigAtan(a, bits),
    sinh: odd((a) => {
      const grown = bigExpm1(a, bits);
      return bigShift(plus(grown, over(grown, plus(grown, BIG_ONE))), -1);
    }),
    cosh: (a) => bigShift(plus(bigExp(a, bits), bigExp(bigNeg(a), bits)), -1),
    tanh: odd((a) => {
      if (a.toNumber() > bits) return BIG_ONE;
      const grown = bigExpm1(bigShift(a, 1), bits);
      return over(grown, plus(grown, bigInteger(2)));
    }),
    asinh: odd((a) => {
      const square = bigMul(a, a, bits);
      return bigLog1p(
        plus(a, over(square, plus(BIG_ONE, bigSqrt(plus(square, BIG_ONE), bits)))),
        bits,
      );
    }),
    acosh: (a) => {
      const excess = minus(a, BIG_ONE);
      return bigLog1p(plus(excess, rootOfProduct(excess, plus(a, BIG_ONE))), bits);
    },
    atanh: odd((a) => bigShift(bigLog1p(over(bigShift(a, 1), minus(BIG_ONE, a)), bits), -1)),
  };
}
