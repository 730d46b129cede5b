// Truncation errors, by exact Taylor expansion about the point 0.
import { Polynomial, type Powers } from "../algebra/polynomial.js";
import { Rational, factorial, overCommonDenominator } from "../algebra/rational.js";
import { groupBy, range, uniqueBy } from "../lists.js";
import { type Form, highestDerivative } from "./relation.js";

/** In weights, θ stands for k h. */
export const THETA = "theta";

/** h^power × Σ coefficient × u^(derivative), highest derivative first. There are several only with θ. */
export interface ErrorTerm {
  readonly power: number;
  readonly parts: readonly { readonly derivative: number; readonly coefficient: Polynomial }[];
}

/** The coefficient of h^r u^(r) in a form, which is also the form's value on x^r / r!. */
export function taylorCoefficients(form: Form): (r: number) => Polynomial {
  const pieces = form.flatMap(({ weight, derivative, at }) =>
    weight.monomials.map((monomial) => ({ ...monomial, derivative, at })),
  );
  const groups = [
    ...groupBy(pieces, ({ powers, derivative }) => `${derivative} ${powers.join()}`).values(),
  ];
  const moments = groups.map(
    (group): ((r: number) => { coefficient: Rational; powers: Powers }) => {
      const weights = overCommonDenominator(group.map(({ coefficient }) => coefficient));
      const points = overCommonDenominator(group.map(({ at }) => at));
      const { powers, derivative } = group[0];
      return (r) => {
        if (r < derivative) return { coefficient: Rational.ZERO, powers };
        const exponent = BigInt(r - derivative);
        const total = weights.integers.reduce(
          (sum, weight, j) => sum + weight * points.integers[j] ** exponent,
          0n,
        );
        if (total === 0n) return { coefficient: Rational.ZERO, powers };
        const divisor =
          weights.denominator * points.denominator ** exponent * factorial(r - derivative);
        return { coefficient: Rational.of(total, divisor), powers };
      };
    },
  );
  return (r) => Polynomial.of(moments.map((moment) => moment(r)));
}

/** By Hermite interpolation, a form that vanishes on all polynomials up to this degree is zero. */
export function degreeBound(form: Form): number {
  return form.length === 0
    ? -1
    : uniqueBy(form, ({ at }) => at.toString()).length * (highestDerivative(form) + 1);
}

/** The terms that do not cancel, by rising power of h. `wavenumber` is the name of θ/h. */
export function* errorTerms(form: Form, wavenumber = "k"): Generator<ErrorTerm> {
  const coefficientOf = taylorCoefficients(form);
  const thetaPowers = [0, ...form.flatMap(({ weight }) => weight.powersOf(THETA))];
  const [lowest, highest] = [Math.min(...thetaPowers), Math.max(...thetaPowers)];
  const known: Polynomial[] = [];
  for (let power = lowest, found = false; found || power <= degreeBound(form) + highest; power++) {
    known.push(coefficientOf(known.length));
    const parts = range(Math.max(0, power - highest), power - lowest)
      .map((derivative) => ({
        derivative,
        coefficient: known[derivative]
          .coefficient(THETA, power - derivative)
          .mul(Polynomial.symbol(wavenumber, power - derivative)),
      }))
      .filter(({ coefficient }) => !coefficient.isZero)
      .reverse();
    if (parts.length > 0) yield { power, parts };
    // A form at the point 0 alone has finitely many terms.
    found ||= parts.length > 0 && form.some(({ at }) => !at.isZero);
  }
}

/** Undefined if the form vanishes identically. */
export function leadingError(form: Form, wavenumber?: string): ErrorTerm | undefined {
  const first = errorTerms(form, wavenumber).next();
  return first.done ? undefined : first.value;
}
