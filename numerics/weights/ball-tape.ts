// Replays a tape in balls.
import type { Elementary } from "../arithmetic.js";
import { bigArithmetic } from "../big-arithmetic.js";
import {
  BIG_ZERO,
  type BigFloat,
  bigAbs,
  bigInteger,
  bigMul,
  bigRound,
  bigShift,
  bigSub,
} from "../big-float.js";
import { bigLog, bigPi } from "../big-functions.js";
import {
  BALL_CLEAR_BITS,
  BALL_ONE,
  BALL_UNDEFINED,
  BALL_UNKNOWN,
  type Ball,
  ballAdd,
  ballDiv,
  ballMul,
  ballNeg,
  ballPower,
  ballRatio,
  ballShift,
  ballSub,
  exactBall,
  isClearOfZero,
  isExactlyZero,
  sumOfBounds,
} from "./ball.js";
import type { Tape, TapeFunction, TapeStep } from "./tape.js";

/** Exponents are doubles. Those of exp(2^this) and its first few powers are still exact. */
const EXP_ARGUMENT_BITS = 48;
/** From 2^this on, sinh and cosh are made of exp, since they no longer cancel and may overflow. */
const HYPERBOLIC_ARGUMENT_BITS = 4;

export interface Precision {
  readonly bits: number;
  /** Every argument of an exponential or hyperbolic function passes through this. */
  readonly tame: (argument: Ball) => Ball;
}

export function replayInBalls(
  tape: Tape,
  inputs: readonly Ball[],
  { bits, tame }: Precision,
): Ball[] {
  const balls = [...inputs];
  for (const step of tape.steps.slice(inputs.length)) {
    const isExponential = ["exp", "sinh", "cosh", "tanh"].includes(step.operation);
    const a = isExponential ? tame(balls[step.a]) : balls[step.a];
    balls.push(ballStep(step, a, balls[step.b], bits));
  }
  return tape.outputs.map((index) => balls[index]);
}

function ballStep({ operation, constant }: TapeStep, a: Ball, b: Ball, bits: number): Ball {
  if (constant) return ballRatio(...constant, bits);
  switch (operation) {
    case "pi":
      return { value: bigPi(bits), error: 2 - bits };
    case "neg":
      return ballNeg(a);
    case "add":
      return ballAdd(a, b, bits);
    case "sub":
      return ballSub(a, b, bits);
    case "mul":
      return ballMul(a, b, bits);
    case "div":
      return ballDiv(a, b, bits);
    case "pow":
      return ballPow(a, b, bits);
    default:
      return ballFunction(operation as TapeFunction, a, bits);
  }
}

function ballPow(base: Ball, exponent: Ball, bits: number): Ball {
  if (base.value.isUndefined || exponent.value.isUndefined) return BALL_UNDEFINED;
  const power = exponent.value.toNumber();
  if (Number.isSafeInteger(power) && isExactlyZero(ballSub(exponent, exactBall(power), bits)))
    return ballPower(base, power, bits);
  if (!isClearOfZero(base) && isClearOfZero(exponent) && power > 0)
    return { value: BIG_ZERO, error: (sumOfBounds(base.value.top, base.error) + 1) * power };
  return ballFunction("exp", ballMul(exponent, ballFunction("log", base, bits), bits), bits);
}

function ballFunction(name: TapeFunction, a: Ball, bits: number): Ball {
  if (a.value.isUndefined || a.error === Infinity) return a;
  if (name === "abs") return { value: bigAbs(a.value), error: a.error };
  if (name === "sqrt") return ballSqrt(a, bits);
  if (name === "log") {
    if (!isClearOfZero(a)) return isExactlyZero(a) ? BALL_UNDEFINED : BALL_UNKNOWN;
    return computedBall(bigFunctionsAt(bits).log(a.value), a.error - a.value.top + 2, bits);
  }
  if (name === "exp") return ballExp(a, bits);
  if ((name === "sinh" || name === "cosh") && a.value.top > HYPERBOLIC_ARGUMENT_BITS) {
    const grown = ballExp({ value: bigAbs(a.value), error: a.error }, bits);
    const join = name === "sinh" ? ballSub : ballAdd;
    const size = ballShift(join(grown, ballDiv(BALL_ONE, grown, bits), bits), -1);
    return name === "sinh" && a.value.mantissa < 0n ? ballNeg(size) : size;
  }
  // An argument that a BigFloat cannot hold is as good as 0 with an error.
  if (a.value.mantissa !== 0n && bigFunctionsAt(bits).from(a.value).mantissa === 0n) {
    if (a.value.top > 0) return BALL_UNDEFINED;
    a = { value: BIG_ZERO, error: sumOfBounds(a.error, a.value.top) };
  }
  const value = bigFunctionsAt(bits)[name](a.value);
  if (a.error === -Infinity) return computedBall(value, a.error, bits);
  const slope = slopeBits(name, a, value, bits);
  return a.error + slope / 2 < -BALL_CLEAR_BITS || slope === 0
    ? computedBall(value, a.error + slope + 1, bits)
    : BALL_UNKNOWN;
}

/** log₂ of a bound on the derivative. */
function slopeBits(name: TapeFunction, a: Ball, value: BigFloat, bits: number): number {
  if (name === "sinh" || name === "cosh") return Math.max(0, value.top) + 1;
  if (name === "tan") return 2 * Math.max(0, value.top) + 1;
  if (!["asin", "acos", "acosh", "atanh"].includes(name)) return 0;
  const toBranchPoint = ballSub(BALL_ONE, ballMul(a, a, bits), bits);
  return isClearOfZero(toBranchPoint) ? Math.max(1, 1 - toBranchPoint.value.top) : Infinity;
}

function ballSqrt(a: Ball, bits: number): Ball {
  if (!isClearOfZero(a))
    return { value: BIG_ZERO, error: sumOfBounds(a.value.top, a.error) / 2 + 1 };
  const half = Math.floor(a.value.top / 2);
  const root = bigShift(bigFunctionsAt(bits).sqrt(bigShift(a.value, -2 * half)), half);
  return computedBall(root, a.error - half + 1, bits);
}

/** exp a = 2^n exp(a − n log 2) */
function ballExp(a: Ball, bits: number): Ball {
  const { value: x, error } = a;
  if (error > -BALL_CLEAR_BITS) return BALL_UNKNOWN;
  if (x.top > EXP_ARGUMENT_BITS)
    return x.mantissa > 0n ? BALL_UNDEFINED : { value: BIG_ZERO, error: -(2 ** EXP_ARGUMENT_BITS) };
  if (x.top < -bits) return { value: BALL_ONE.value, error: sumOfBounds(error, x.top) + 1 };
  const wide = bits + 2 * EXP_ARGUMENT_BITS;
  const n = bigRound(exactBall(x.toNumber() / Math.LN2).value);
  const rest = bigSub(x, bigMul(bigInteger(n), bigLog(bigInteger(2), wide), wide), wide);
  const value = bigShift(bigFunctionsAt(bits).exp(rest), Number(n));
  return computedBall(value, error + value.top + 1, bits);
}

/** A function's value, with the error that its argument passed on and that of its rounding. */
function computedBall(value: BigFloat, inherited: number, bits: number): Ball {
  if (value.isUndefined) return BALL_UNDEFINED;
  return { value, error: sumOfBounds(inherited, value.top - bits) };
}

const bigFunctionsByBits = new Map<number, Elementary<BigFloat>>();

function bigFunctionsAt(bits: number): Elementary<BigFloat> {
  const functions = bigFunctionsByBits.get(bits) ?? bigArithmetic(Math.ceil(bits * Math.log10(2)));
  bigFunctionsByBits.set(bits, functions);
  return functions;
}
