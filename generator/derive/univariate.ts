// Polynomials in one variable, as lists of rational coefficients with the lowest power first.
import { Polynomial } from "../algebra/polynomial.js";
import { Rational, type RationalLike } from "../algebra/rational.js";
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
