import type { Arithmetic, Elementary } from "../arithmetic.js";
import { bigArithmetic } from "../big-arithmetic.js";
import type { BigFloat } from "../big-float.js";
import { roughly } from "../outcome.js";
import { BadRequest } from "../request.js";

/** Digits beyond those that the powers of θ cancel, for the factorials that come with them. */
const THETA_SPARE_DIGITS = 40;

/**
 * Evaluates weights given in closed form, whose terms cancel like θ^cancellation. It works with
 * as many more digits as that costs and rounds once, so the weights are right for any θ.
 */
export function weightsAtTheta<T>(
  real: Arithmetic<T>,
  theta: T,
  cancellation: number,
  closedForms: (wide: Elementary<BigFloat>, theta: BigFloat) => BigFloat[],
): T[] {
  const size = Math.abs(real.toNumber(theta));
  const lost = Math.max(0, -cancellation * Math.log10(size || Number.MIN_VALUE));
  const wide = bigArithmetic(Math.ceil(real.bits * Math.log10(2) + lost) + THETA_SPARE_DIGITS);
  const weights = closedForms(wide, wide.from(real.format(theta))).map((w) =>
    real.from(wide.format(w)),
  );
  if (weights.every((weight) => Math.abs(real.toNumber(weight)) < 1 / Math.sqrt(real.epsilon)))
    return weights;
  throw new BadRequest(
    `The spline's weights have a pole at θ = k h = ${roughly(size)}. Change n or k.`,
  );
}
