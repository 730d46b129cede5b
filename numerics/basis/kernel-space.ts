import type { Arithmetic } from "../arithmetic.js";
import { denseSpace } from "./dense-spaces.js";
import {
  type Interval,
  dotProduct,
  equalShares,
  jetOf,
  jetProduct,
  pointAt,
} from "./polynomials.js";
import type { Space } from "./space.js";

export interface KernelParts<T> {
  /** Of s^i t^j in R(s, t) for s ≤ t, where both run from 0 to 1. R is symmetric. */
  readonly coefficients: readonly (readonly T[])[];
  /** The operator L: its coefficient of each derivative, at a point. */
  operator(x: T): readonly T[];
  /** The lift is `shift` plus this factor, given with its derivatives, times a polynomial. */
  liftFactor(x: T): readonly T[];
  readonly shift: T;
  readonly liftSize: number;
}

/** The lift's functions, then ψ_i = L applied to R(x, ·) at each of n equally spaced nodes. */
export function kernelSpace<T>(
  real: Arithmetic<T>,
  interval: Interval<T>,
  n: number,
  parts: KernelParts<T>,
): Space<T> {
  const { coefficients, liftSize } = parts;
  const rate = real.div(real.one, real.sub(interval[1], interval[0]));
  const transposed = coefficients.map((_, j) => coefficients.map((row) => row[j]));
  const nodes = equalShares(real, n - 1).map((t) => {
    const operator = parts.operator(pointAt(real, interval, t));
    const applied = (rows: typeof coefficients): T[] =>
      rows.map((inT) => dotProduct(real, operator, jetOf(real, inT, t, operator.length - 1, rate)));
    return { t, below: applied(coefficients), above: applied(transposed) };
  });
  const powers = Array.from({ length: liftSize }, (_, power) =>
    Array.from({ length: power + 1 }, (_, j) => (j === power ? real.one : real.zero)),
  );
  const space = denseSpace(real, interval, liftSize + n, (x, highest) => {
    const s = real.mul(real.sub(x, interval[0]), rate);
    const factor = parts.liftFactor(x);
    return [
      ...powers.map((power) => jetProduct(real, factor, jetOf(real, power, s, highest, rate))),
      ...nodes.map(({ t, below, above }) =>
        jetOf(real, real.compare(s, t) <= 0 ? below : above, s, highest, rate),
      ),
    ];
  });
  // These functions are too nearly dependent to interpolate with, so only the lift follows a start.
  const lift = denseSpace(real, interval, liftSize, (x) =>
    space
      .at(x, 0)[0]
      .weights.slice(0, liftSize)
      .map((value) => [value]),
  );
  return {
    ...space,
    shift: parts.shift,
    fit: (f) => [...lift.fit((x) => real.sub(f(x), parts.shift)), ...nodes.map(() => real.zero)],
  };
}
