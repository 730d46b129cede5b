// A row's place in balls, with the roundings undone that would tell in wide numbers.
import type { Scalars } from "../arithmetic.js";
import { type Ball, ballOf, ballRatio, ballSub } from "./ball.js";
import type { FitSite, RecordedFit } from "./fit.js";
import { FloatTape } from "./float-tape.js";

/** Indices such as 1/3, and ends such as 0.25, have denominators up to this. */
const SIMPLE_DENOMINATOR_LIMIT = 1e4;
/** A number within 2^this units of round-off of a simple fraction stands for it. */
const SIMPLE_FRACTION_BITS = 3;

/** A number that can be had at any precision. */
type BallSource = (bits: number) => Ball;

/** A site without h and the inputs, which the search for poles and limits moves. */
export interface WideSite {
  readonly x: Ball;
  readonly points: readonly BallSource[];
  readonly roughPoints: readonly number[];
  readonly factors: readonly BallSource[];
  /** For each sample, the branch point of the functions that it lies on, if any. */
  readonly branchPoints: readonly (BallSource | undefined)[];
}

export function wideSiteOf<T>(real: Scalars<T>, fit: RecordedFit, site: FitSite<T>): WideSite {
  // Rounding a point such as 1/3 would spoil the symmetry by which one condition implies another.
  const intended = (value: T): BallSource => {
    const ball = ballOf(value);
    return simpleFractionNear(ball, ball.value.top, real.bits) ?? (() => ball);
  };
  return {
    x: ballOf(site.x),
    points: site.points.map(intended),
    roughPoints: site.points.map((point) => real.toNumber(point)),
    factors: site.factors.map(intended),
    branchPoints: branchPointsOf(real, fit, site),
  };
}

/** The simple fraction that differs from the value by the round-off of a number below 2^scale. */
function simpleFractionNear(value: Ball, scale: number, bits: number): BallSource | undefined {
  // The convergents of its continued fraction.
  let [above, below, lastAbove, lastBelow] = [1, 0, 0, 1];
  for (let rest = value.value.toNumber(); ; rest = 1 / (rest - Math.round(rest))) {
    const whole = Math.round(rest);
    [above, lastAbove] = [whole * above + lastAbove, above];
    [below, lastBelow] = [whole * below + lastBelow, below];
    if (!Number.isSafeInteger(above) || Math.abs(below) > SIMPLE_DENOMINATOR_LIMIT)
      return undefined;
    const [numerator, denominator] = [BigInt(above * Math.sign(below)), BigInt(Math.abs(below))];
    const gap = ballSub(value, ballRatio(numerator, denominator, 2 * bits), 2 * bits);
    if (gap.value.top <= scale - bits + SIMPLE_FRACTION_BITS)
      return (precision) => ballRatio(numerator, denominator, precision);
  }
}

/** x + point × h may miss the end at which √x branches by a rounding, which the root magnifies. */
function branchPointsOf<T>(
  real: Scalars<T>,
  { functions, samples }: RecordedFit,
  { x, h, points, inputs }: FitSite<T>,
): (BallSource | undefined)[] {
  if (!functions || real.compare(x, real.zero) === 0) return [];
  const tape = new FloatTape(functions[0]);
  const roughInputs = inputs.map((input) => real.toNumber(input));
  return samples.map((_, s) => {
    const position = real.add(x, real.mul(points[s], h));
    const size = Math.max(Math.abs(real.toNumber(x)), Math.abs(real.toNumber(position)));
    tape.run(real.toNumber(position), size * 2 ** SIMPLE_FRACTION_BITS, roughInputs);
    if (!tape.touchesBranchPoint()) return undefined;
    return simpleFractionNear(ballOf(position), Math.ceil(Math.log2(size)), real.bits);
  });
}
