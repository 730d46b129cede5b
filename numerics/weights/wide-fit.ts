// Fits a row by evaluating its samples directly, in balls. It is slow, and serves every case.
import type { Scalars } from "../arithmetic.js";
import { placeName, roughly } from "../outcome.js";
import { BadRequest } from "../request.js";
import {
  BALL_ZERO,
  type Ball,
  ballAdd,
  ballMul,
  ballNeg,
  ballOf,
  ballPower,
  ballSub,
  exactBall,
  isExactlyZero,
} from "./ball.js";
import {
  type BallCondition,
  NEGLIGIBLE_WEIGHT_BITS,
  separatedVectors,
  solveInBalls,
} from "./ball-conditions.js";
import { type Precision, replayInBalls } from "./ball-tape.js";
import { type FitSite, type RecordedFit, fallingFactor, takesLeftOfKnot } from "./fit.js";
import { limitsBeside, weightsOrLimits } from "./limits.js";
import { inputsNamed, poleRefusal, roundedWeights, weightsNamed } from "./refusal.js";
import { type WeightFault, type WideTask, isWeightFault } from "./settle.js";
import { type WideSite, wideSiteOf } from "./wide-site.js";

/** Round-off leaves a weight at its pole far above 2^this. The test doubles the cost. */
const FIT_SUSPICIOUS_BITS = 8;
/** Conditions that agree only to round-off may cost the weights so many bits. */
const DISAGREEMENT_BITS = 6;

const UNFITTED_REASONS = {
  undefined: "one is undefined, or overflows, at a point of the row",
  unsettled: "on the points of the row they are dependent, or too nearly so",
  contradiction: "their conditions contradict each other",
};

export function fitWidely<T>(real: Scalars<T>, fit: RecordedFit, site: FitSite<T>): T[] {
  const wideSite = wideSiteOf(real, fit, site);
  const task: WideTask = {
    evaluate([h, ...inputs], precision) {
      const vectors = sampledFunctions(fit, wideSite, h, inputs, precision, real.bits);
      const factors = wideSite.factors.map((factor) => factor(precision.bits));
      return annihilatingWeights(fit, factors, vectors, precision.bits, real.bits);
    },
    bits: real.bits,
    negligible: NEGLIGIBLE_WEIGHT_BITS,
    suspicious: FIT_SUSPICIOUS_BITS,
  };
  const place = (): string => {
    const step = `${placeName(undefined, real.toNumber(site.x))} with h = ${roughly(real.toNumber(site.h))}`;
    return `at ${step}${site.inputs.length > 0 ? ` and ${inputsNamed(real, site.inputs)}` : ""}`;
  };
  const found = weightsOrLimits(task, [site.h, ...site.inputs].map(ballOf));
  if (!isWeightFault(found)) return roundedWeights(real, fit.names, found, place);
  if (found.cause === "pole") throw poleRefusal(fit.names[found.weight], place());
  throw new BadRequest(
    `The functions cannot be fitted by ${weightsNamed(fit.names)} ${place()}: ${UNFITTED_REASONS[found.cause]}. Choose other functions, parameters or nodes.`,
  );
}

/** The weights with which the row vanishes on each vector of samples. */
function annihilatingWeights(
  { names, terms }: RecordedFit,
  factors: readonly Ball[],
  vectors: readonly (readonly Ball[])[],
  bits: number,
  roundedBits: number,
): readonly Ball[] | WeightFault {
  const conditionOn = (samples: readonly Ball[]): BallCondition => {
    const row = new Array<Ball>(names.length + 1).fill(BALL_ZERO);
    let size = -Infinity;
    terms.forEach(([s, weight], k) => {
      if (isExactlyZero(factors[k]) || isExactlyZero(samples[s])) return;
      const term = ballMul(factors[k], samples[s], bits);
      const column = weight < 0 ? names.length : weight;
      row[column] = ballAdd(row[column], term, bits);
      if (weight >= 0) size = Math.max(size, term.value.top);
    });
    return { row, size };
  };
  const plain = solveInBalls(vectors.map(conditionOn), names.length, bits);
  const doubt = Math.max(plain.missed, -roundedBits) - plain.leastPivot;
  if (plain.missed === -Infinity || doubt <= DISAGREEMENT_BITS - roundedBits) return plain.weights;
  // A rounded factor makes one condition miss, and nearly dependent functions magnify the miss.
  const apart = solveInBalls(separatedVectors(vectors, bits).map(conditionOn), names.length, bits);
  const agree = apart.missed - apart.leastPivot <= -roundedBits / 2;
  return agree ? apart.weights : { cause: "contradiction", weight: 0 };
}

/** The samples of each function, and then of each knot's. */
function sampledFunctions(
  fit: RecordedFit,
  site: WideSite,
  h: Ball,
  inputs: readonly Ball[],
  precision: Precision,
  roundedBits: number,
): Ball[][] {
  const { bits } = precision;
  const times = (a: Ball, b: Ball): Ball => ballMul(a, b, bits);
  const points = site.points.map((point) => point(bits));
  const positions = fit.samples.map(
    (_, s) => site.branchPoints[s]?.(bits) ?? ballAdd(site.x, times(points[s], h), bits),
  );
  const powerAt = (t: Ball, power: number, d: number): Ball =>
    d > power
      ? BALL_ZERO
      : times(exactBall(fallingFactor(power, d)), ballPower(t, power - d, bits));

  /** Sample s of some functions, given their derivatives with respect to x. */
  const sampled = (
    s: number,
    count: number,
    derivatives: (d: number) => Ball[],
    [position, own] = [positions[s], precision],
  ): Ball[] => {
    const { derivative, operator } = fit.samples[s];
    const scale = ballPower(h, derivative, bits);
    if (!operator) return derivatives(derivative).map((value) => times(scale, value));
    const sums = replayInBalls(operator, [position, ...inputs], own).reduce(
      (partial, coefficient, d) => {
        if (d < derivative && isExactlyZero(coefficient)) return partial;
        return derivatives(d).map((value, i) =>
          value.value.isUndefined
            ? value
            : ballAdd(partial[i], ballMul(coefficient, value, own.bits), own.bits),
        );
      },
      new Array<Ball>(count).fill(BALL_ZERO),
    );
    return sums.map((value) => times(scale, value));
  };

  const { functions, count } = fit;
  const powers = Array.from({ length: count }, (_, power) => power);
  const samples = positions.map((position, s) => {
    if (!functions)
      return sampled(s, count, (d) =>
        powers.map((power) => powerAt(times(points[s], h), power, d)),
      );
    const at = (x: Ball, own: Precision): Ball[] =>
      sampled(s, count, (d) => replayInBalls(functions[d], [x, ...inputs], own), [x, own]);
    const direct = at(position, precision);
    if (!fit.samples[s].operator || !direct.some(({ value }) => value.isUndefined)) return direct;
    const isLeftmost = site.roughPoints.every((point) => point >= site.roughPoints[s]);
    return limitsBeside(position, isLeftmost ? h : ballNeg(h), at, precision, roundedBits);
  });
  const cutOffAt = (knot: number): Ball[] => {
    const at = site.roughPoints[knot];
    const takesLeft = takesLeftOfKnot(site.roughPoints, at);
    return fit.samples.map((_, s) => {
      if (site.roughPoints[s] <= at !== takesLeft) return BALL_ZERO;
      const gap = times(ballSub(points[s], points[knot], bits), h);
      return sampled(s, 1, (d) =>
        functions
          ? replayInBalls(fit.green[d], [gap, ...inputs], precision)
          : [powerAt(gap, count - 1, d)],
      )[0];
    });
  };
  return [...powers.map((i) => samples.map((sample) => sample[i])), ...fit.knots.map(cutOffAt)];
}
