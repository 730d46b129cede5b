// Polynomials in one variable, as lists of rational coefficients with the lowest power first.
import { Polynomial } from "./polynomial.js";
import { Rational, type RationalLike, content } from "./rational.js";
import { range } from "../lists.js";

export type Univariate = readonly Rational[];

export function plus(a: Univariate, b: Univariate): Univariate {
  return range(0, Math.max(a.length, b.length) - 1).map((power) =>
    (a[power] ?? Rational.ZERO).add(b[power] ?? 0),
  );
}

export function times(a: Univariate, b: Univariate): Univariate {
  return range(0, a.length + b.length - 2).map((power) =>
    Rational.sum(a.map((coefficient, i) => coefficient.mul(b[power - i] ?? 0))),
  );
}

export function derivativeOf(a: Univariate, order = 1): Univariate {
  return order === 0
    ? a
    : derivativeOf(
        a.slice(1).map((coefficient, power) => coefficient.mul(power + 1)),
        order - 1,
      );
}

/** The one that vanishes at 0. */
export function antiderivativeOf(a: Univariate): Univariate {
  return [Rational.ZERO, ...a.map((coefficient, power) => coefficient.div(power + 1))];
}

export function valueOfAt(a: Univariate, x: RationalLike): Rational {
  return a.reduceRight((sum, coefficient) => sum.mul(x).add(coefficient), Rational.ZERO);
}

export function inSymbol(a: Univariate, name: string): Polynomial {
  return Polynomial.sum(
    a.map((coefficient, power) => Polynomial.symbol(name, power).mul(coefficient)),
  );
}

/** Without zeros in the highest powers; the zero polynomial is the empty list. */
export function trimmed(a: Univariate): Univariate {
  return a.slice(0, a.findLastIndex(({ isZero }) => !isZero) + 1);
}

/** A positive multiple whose coefficients are coprime integers. */
export function primitive(a: Univariate): Univariate {
  const common = content(a);
  return trimmed(a).map((coefficient) => coefficient.div(common));
}

/** Long division by a trimmed divisor. The remainder has one coefficient fewer than the divisor. */
export function divided(
  a: Univariate,
  divisor: Univariate,
): { quotient: Univariate; remainder: Univariate } {
  const degree = divisor.length - 1;
  const rest = range(0, Math.max(a.length, degree) - 1).map((power) => a[power] ?? Rational.ZERO);
  const quotient: Rational[] = [];
  for (let shift = a.length - divisor.length; shift >= 0; shift--) {
    const factor = rest[shift + degree].div(divisor[degree]);
    quotient.unshift(factor);
    divisor.forEach((weight, j) => (rest[shift + j] = rest[shift + j].sub(factor.mul(weight))));
  }
  return { quotient, remainder: rest.slice(0, degree) };
}
