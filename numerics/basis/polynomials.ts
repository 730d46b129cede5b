// Polynomials as lists of coefficients, lowest power first, and points on an interval.
import type { Arithmetic } from "../arithmetic.js";

export function horner<T>(real: Arithmetic<T>, polynomial: readonly T[], x: T): T {
  return polynomial.reduceRight(
    (sum, coefficient) => real.add(real.mul(sum, x), coefficient),
    real.zero,
  );
}

/** `rate` is the derivative of the polynomial's variable. */
export function differentiated<T>(
  real: Arithmetic<T>,
  polynomial: readonly T[],
  rate = real.one,
): T[] {
  return polynomial
    .slice(1)
    .map((coefficient, power) => real.mul(real.mul(coefficient, real.from(power + 1)), rate));
}

/** The derivatives 0 … highest at a point. */
export function jetOf<T>(
  real: Arithmetic<T>,
  polynomial: readonly T[],
  x: T,
  highest: number,
  rate = real.one,
): T[] {
  return Array.from({ length: highest + 1 }, (_, d) =>
    horner(real, d === 0 ? polynomial : (polynomial = differentiated(real, polynomial, rate)), x),
  );
}

/** Leibniz's rule. The first factor may list only its derivatives that are not zero. */
export function jetProduct<T>(real: Arithmetic<T>, short: readonly T[], jet: readonly T[]): T[] {
  return jet.map((_, d) => {
    let sum = real.zero;
    for (let l = 0, choose = 1; l <= d && l < short.length; choose = (choose * (d - l)) / ++l) {
      sum = real.add(sum, real.mul(real.from(choose), real.mul(short[l], jet[d - l])));
    }
    return sum;
  });
}

export function dotProduct<T>(real: Arithmetic<T>, a: readonly T[], b: readonly T[]): T {
  return a.reduce((sum, value, i) => real.add(sum, real.mul(value, b[i])), real.zero);
}

export type Interval<T> = readonly [T, T];

export function pointAt<T>(real: Arithmetic<T>, [a, b]: Interval<T>, t: T): T {
  return real.compare(t, real.one) === 0 ? b : real.add(a, real.mul(real.sub(b, a), t));
}

/** 0, 1/intervals, …, 1 */
export function equalShares<T>(real: Arithmetic<T>, intervals: number): T[] {
  return Array.from({ length: intervals + 1 }, (_, i) =>
    real.div(real.from(i), real.from(Math.max(1, intervals))),
  );
}
