// Takes limits, at an input of 0 or at a singular point, and tells a pole from a weight that is merely large.
import {
  BALL_ONE,
  BALL_UNDEFINED,
  BALL_ZERO,
  type Ball,
  ballAdd,
  ballMul,
  ballShift,
  ballSub,
  exactBall,
  isExactlyZero,
} from "./ball.js";
import type { Precision } from "./ball-tape.js";
import {
  SETTLED_SPARE_BITS,
  type WeightFault,
  type WideTask,
  isWeightFault,
  settledBalls,
} from "./settle.js";

/** Inputs within 2^this units of round-off of a pole lie at the pole. */
const POLE_REACH_BITS = 6;
/** The second stand-in for 0 is smaller than the first by so many bits. */
const LIMIT_STEP_BITS = 32;

/** A limit beside a point is found if the values approach it like this root of the distance, or faster. */
const SLOWEST_APPROACH = 8;

/** Numbers in [1, 2) with no simple ratios, so that inputs moved by them part from each other. */
export function unevenFactor(i: number): number {
  return 1 + ((i * Math.SQRT2) % 1);
}

export function weightsOrLimits(task: WideTask, inputs: readonly Ball[]): Ball[] | WeightFault {
  if (inputs.some(isExactlyZero)) {
    const limits = limitsAtZero(task, inputs);
    // A power such as x^(2 − α) of a negative x has a value at α = 0 only.
    if (!isWeightFault(limits) || limits.cause !== "undefined") return limits;
  }
  return weightsOffPoles(task, inputs);
}

function limitsAtZero(task: WideTask, inputs: readonly Ball[]): Ball[] | WeightFault {
  // The square root of a stand-in is still below round-off.
  const standIns = (further: number): Ball[] =>
    inputs.map((input, i) =>
      isExactlyZero(input)
        ? ballShift(exactBall(unevenFactor(i)), -2 * (task.bits + SETTLED_SPARE_BITS) - further)
        : input,
    );
  const near = weightsOffPoles(task, standIns(0));
  if (isWeightFault(near)) return near;
  const nearer = settledBalls(task, standIns(LIMIT_STEP_BITS));
  if (isWeightFault(nearer)) return nearer;
  const limits = nearer.map((weight, i) => {
    if (weight.value.top < Math.max(near[i].value.top - 1, task.negligible)) return BALL_ZERO;
    const change = ballSub(weight, near[i], task.bits).value;
    return change.top < weight.value.top - task.bits / 2 ? weight : undefined;
  });
  const weight = limits.indexOf(undefined);
  return weight < 0 ? (limits as Ball[]) : { cause: "pole", weight };
}

/**
 * At a singular point an operator is 0 × ∞ on a function that it maps to a finite value. These are
 * its values just beside the point, towards `step`, or undefined where they have not settled.
 */
export function limitsBeside(
  point: Ball,
  step: Ball,
  valuesAt: (x: Ball, precision: Precision) => Ball[],
  precision: Precision,
  roundedBits: number,
): Ball[] {
  const distance = SLOWEST_APPROACH * (roundedBits + SETTLED_SPARE_BITS);
  // Terms as large as the distance's inverse square may cancel.
  const bits = precision.bits + 3 * (distance + LIMIT_STEP_BITS);
  const [near, nearer] = [distance, distance + LIMIT_STEP_BITS].map((halvings) =>
    valuesAt(ballAdd(point, ballShift(step, -halvings), bits), { ...precision, bits }),
  );
  return nearer.map((value, i) => {
    const change = ballSub(value, near[i], bits).value;
    return change.top <= Math.max(value.value.top, 0) - roundedBits ? value : BALL_UNDEFINED;
  });
}

/** At a pole, a weight falls to a fraction when round-off moves the inputs either way. */
function weightsOffPoles(task: WideTask, inputs: readonly Ball[]): Ball[] | WeightFault {
  const weights = settledBalls(task, inputs);
  if (isWeightFault(weights)) return weights;
  let suspects = [...weights.keys()].filter((i) => weights[i].value.top > task.suspicious);
  for (const direction of [1, -1]) {
    if (suspects.length === 0) return weights;
    const moved = settledBalls(task, shakenBalls(inputs, direction, task.bits));
    if (isWeightFault(moved)) return weights;
    suspects = suspects.filter((i) => moved[i].value.top < weights[i].value.top - 1);
  }
  return suspects.length === 0 ? weights : { cause: "pole", weight: suspects[0] };
}

export function shakenBalls(inputs: readonly Ball[], direction: number, bits: number): Ball[] {
  return inputs.map((input, i) => {
    const change = ballShift(exactBall(direction * unevenFactor(i * i)), POLE_REACH_BITS - bits);
    return exactBall(ballMul(input, ballAdd(BALL_ONE, change, 2 * bits), 2 * bits).value);
  });
}
