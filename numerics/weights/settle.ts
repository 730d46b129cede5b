// Raises the precision until the weights are known.
import { BALL_ZERO, type Ball, ballMul, ballSub, exactBall, isClearOfZero } from "./ball.js";
import type { Precision } from "./ball-tape.js";

export interface WideTask {
  evaluate(inputs: readonly Ball[], precision: Precision): readonly Ball[] | WeightFault;
  /** The bits of the module's arithmetic. */
  readonly bits: number;
  /** A weight below 2^this need only be as accurate as one of that size. */
  readonly negligible: number;
  /** A weight above 2^this is tested for a pole. */
  readonly suspicious: number;
}

/** Why a weight, given by its number, has no value. */
export interface WeightFault {
  readonly cause: "undefined" | "unsettled" | "pole" | "contradiction";
  readonly weight: number;
}

/** The first precision leaves so many bits for cancellation. */
const FIRST_SPARE_BITS = 192;
/** A weight is known to so many bits more than it is rounded to. */
export const SETTLED_SPARE_BITS = 8;
/** Enough for the twelfth power of the least double, or of the stand-in for 0, to cancel. */
const mostWideBits = (bits: number): number => 14_000 + 26 * bits;
/** exp(−this) is below round-off, even when it is multiplied by θ¹⁰ at θ = 1e8. */
const saturatedExponent = (bits: number): number => 200 + bits;
/** Exponentials that are left alone may come to this power in a weight. */
const UNTAMED_POWER = 4;
/** The second taming leaves arguments larger by this factor. */
const SECOND_TAMING = 1.25;

export function isWeightFault(result: readonly unknown[] | WeightFault): result is WeightFault {
  return "cause" in result;
}

export function settledBalls(task: WideTask, inputs: readonly Ball[]): Ball[] | WeightFault {
  const exponents: number[] = [];
  const noted = (argument: Ball): Ball => {
    exponents.push(Math.abs(argument.value.toNumber()));
    return argument;
  };
  const bits = task.bits + FIRST_SPARE_BITS;
  const first = settledAt(task, inputs, { bits, tame: noted });
  if (!isWeightFault(first)) return first;
  return (
    withTamedExponents(task, inputs, exponents) ??
    settledFrom(task, inputs, { bits: 2 * bits, tame: (argument) => argument })
  );
}

function settledFrom(
  task: WideTask,
  inputs: readonly Ball[],
  { bits, tame }: Precision,
): Ball[] | WeightFault {
  const most = mostWideBits(task.bits);
  for (; ; bits = Math.min(2 * bits, most)) {
    const found = settledAt(task, inputs, { bits, tame });
    if (!isWeightFault(found) || found.cause !== "unsettled" || bits >= most) return found;
  }
}

function settledAt(
  task: WideTask,
  inputs: readonly Ball[],
  precision: Precision,
): Ball[] | WeightFault {
  const weights = task.evaluate(inputs, precision);
  if (isWeightFault(weights)) return weights;
  const missing = weights.findIndex(({ value }) => value.isUndefined);
  if (missing >= 0) return { cause: "undefined", weight: missing };
  const vague = weights.findIndex(
    ({ value, error }) =>
      !(error <= Math.max(value.top, task.negligible) - task.bits - SETTLED_SPARE_BITS),
  );
  if (vague >= 0) return { cause: "unsettled", weight: vague };
  return weights.map((weight) => (isClearOfZero(weight) ? weight : BALL_ZERO));
}

/**
 * Where terms in exp θ cancel, as in a spline under tension, θ = 1e8 would need 1e8 bits. But the
 * weights then depend on exp θ only by its being huge. So all huge arguments are scaled down by one
 * factor, which keeps exp(a + b) = exp a exp b, and a second factor must give the same weights.
 */
function withTamedExponents(
  task: WideTask,
  inputs: readonly Ball[],
  exponents: readonly number[],
): Ball[] | undefined {
  const sizes = [0, ...exponents.filter(Number.isFinite)].sort((a, b) => a - b);
  const targetAbove = (size: number): number => saturatedExponent(task.bits) + UNTAMED_POWER * size;
  const gap = sizes.findIndex((size, i) => sizes[i + 1] > SECOND_TAMING * targetAbove(size));
  if (gap < 0) return undefined;
  const [leastHuge, target] = [sizes[gap + 1], targetAbove(sizes[gap])];
  const tamedTo = (size: number): Ball[] | WeightFault => {
    const factor = exactBall(size / leastHuge);
    const tame = (argument: Ball): Ball =>
      Math.abs(argument.value.toNumber()) < leastHuge
        ? argument
        : ballMul(argument, factor, mostWideBits(task.bits));
    return settledFrom(task, inputs, { bits: 4 * (task.bits + FIRST_SPARE_BITS), tame });
  };
  const first = tamedTo(target);
  if (isWeightFault(first)) return undefined;
  const second = tamedTo(SECOND_TAMING * target);
  if (isWeightFault(second)) return undefined;
  const weights = second.map((weight, i) => {
    const [before, after] = [first[i].value.top, weight.value.top];
    if (after < Math.min(before, -task.bits) - SETTLED_SPARE_BITS) return BALL_ZERO;
    const change = ballSub(weight, first[i], 2 * task.bits).value.top;
    return change <= after - task.bits ? weight : undefined;
  });
  return weights.includes(undefined) ? undefined : (weights as Ball[]);
}
