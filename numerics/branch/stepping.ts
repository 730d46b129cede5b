// How long a step is. It is too long if it could have reached another branch, or passed two events.
import type { ProblemConstants } from "../collocation/model.js";
import { type Failure, failed } from "../outcome.js";
import type { Passed, Stride } from "./stride.js";

/** In the metric's units. The longest still draws a smooth curve. */
export const STEP = { first: 0.01, longest: 0.06, shortest: 1e-9, growth: 2 };
/** The most that the tangent may turn, and that the corrector may move for each unit of the step. Steps aim at half. */
const BENDING = { turn: 0.4, miss: 0.25 };
/** Branch points come about π apart in the waves' phase. That is only an estimate, so it makes no step shorter than this. */
const PHASE_STEP = { most: Math.PI / 5, shortest: 2e-3 };
/** Below this, the parameter's slope is round-off, and its sign means nothing. */
export const LEVEL_SLOPE = 1e-9;

export const TOO_SHARP = failed(
  "no-convergence",
  "However short the step, it does not go on smoothly. It may end there, or have a corner.",
);

export interface Taken<T, P> {
  readonly end: Passed<T, P>;
  /** A length for the step after it. */
  readonly next: number;
}

export function stepAlong<T, P extends ProblemConstants<T>>(
  stride: Stride<T, P>,
  length: number,
  tolerance: number,
): Taken<T, P> | Failure {
  const s = stride.problem.real.fromDouble(length);
  const prediction = stride.ahead(s);
  const end = stride.at(s, prediction, stride.origin.reached, tolerance);
  if ("status" in end) return end;
  const miss = Math.max(0, stride.miss(end, prediction) - 2 * tolerance) / length;
  const strain = Math.max(stride.turn(end) / BENDING.turn, miss / BENDING.miss);
  if (!(strain <= 1) || hidesFolds(stride, end)) return TOO_SHARP;
  const byPhase = (length * PHASE_STEP.most) / Math.abs(end.phase - stride.origin.phase);
  const next = Math.min(
    STEP.longest,
    length * Math.min(STEP.growth, 1 / (2 * strain)),
    Math.max(PHASE_STEP.shortest, length / 2, byPhase),
  );
  return { end, next };
}

/** Whether the parameter's cubic turns twice between slopes of one sign, or comes close to that. */
function hidesFolds<T, P extends ProblemConstants<T>>(
  stride: Stride<T, P>,
  end: Passed<T, P>,
): boolean {
  const { real } = stride.problem;
  const ends = [stride.origin, end];
  const [first, last] = ends.map((point) => real.toNumber(stride.slopeOf(point)));
  const length = real.toNumber(end.s);
  // Over a short step, the mean slope is mostly the solutions' own error.
  const isLevel = ends.some((point) => stride.relativeSlopeOf(point) * length < LEVEL_SLOPE);
  if (first * last <= 0 || isLevel) return false;
  const mean =
    real.toNumber(real.sub(stride.parameterOf(end), stride.parameterOf(stride.origin))) / length;
  // The slope is first (1 − t)² + 2 middle t (1 − t) + last t², which has zeros if middle < −√(first last).
  const middle = Math.sign(first) * (3 * mean - first - last);
  return middle < -Math.sqrt(first * last) / 2;
}
