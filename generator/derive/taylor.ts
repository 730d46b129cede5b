// Truncation errors, by exact Taylor expansion about the point 0.
import { Polynomial } from "../algebra/polynomial.js";
import { Rational, overCommonDenominator } from "../algebra/rational.js";
import { groupBy, range, uniqueBy } from "../lists.js";
import { type Form, collected, highestDerivative } from "./relation.js";

/** In weights, θ stands for k h. */
export const THETA = "theta";

/** h^power × Σ coefficient × u^(derivative), highest derivative first. There are several only with θ. */
export interface ErrorTerm {
  readonly power: number;
  readonly parts: readonly { readonly derivative: number; readonly coefficient: Polynomial }[];
}

/** A row's order and its printed error read the same expansion. */
const expansions = new WeakMap<Form, (r: number) => Polynomial>();

/** The coefficient of h^r u^(r) in a form, which is also the form's value on x^r / r!. */
export function taylorCoefficients(form: Form): (r: number) => Polynomial {
  const expansion = expansions.get(form) ?? expanded(form);
  expansions.set(form, expansion);
  return expansion;
}

function expanded(form: Form): (r: number) => Polynomial {
  const pieces = form.flatMap(({ weight, derivative, at }) =>
    weight.monomials.map((monomial) => ({ ...monomial, derivative, at })),
  );
  const byMonomial = [...groupBy(pieces, ({ powers }) => powers.join()).values()].map((like) => ({
    powers: like[0].powers,
    moments: [...groupBy(like, ({ derivative }) => derivative).values()].map(unreducedMoments),
  }));
  // Most coefficients are zero, and adding before reducing shows that without any gcd.
  const total = (quotients: readonly Quotient[]): Rational => {
    const [numerator, denominator] = quotients.reduce(([p, q], [r, s]) => [p * s + r * q, q * s]);
    return numerator === 0n ? Rational.ZERO : Rational.of(numerator, denominator);
  };
  return (r) =>
    Polynomial.of(
      byMonomial.map(({ powers, moments }) => ({
        powers,
        coefficient: total(moments.map((moment) => moment(r))),
      })),
    );
}

type Quotient = readonly [numerator: bigint, denominator: bigint];

/** Σ weight × at^(r − d)/(r − d)!, for terms in one derivative d. */
function unreducedMoments(
  terms: readonly { coefficient: Rational; derivative: number; at: Rational }[],
): (r: number) => Quotient {
  const weights = overCommonDenominator(terms.map(({ coefficient }) => coefficient));
  const points = overCommonDenominator(terms.map(({ at }) => at));
  const moments: Quotient[] = [];
  let [products, divisor] = [weights.integers, weights.denominator];
  return (r) => {
    const exponent = r - terms[0].derivative;
    while (moments.length <= exponent) {
      moments.push([products.reduce((sum, product) => sum + product, 0n), divisor]);
      products = products.map((product, j) => product * points.integers[j]);
      divisor *= points.denominator * BigInt(moments.length);
    }
    return moments[exponent] ?? [0n, 1n];
  };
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
  const bound = degreeBound(form) + highest;
  // A form at the point 0 alone has finitely many terms, and so has one whose other terms cancel.
  const isEndless = (): boolean =>
    collected(
      form.map(({ weight, derivative, at }) => ({ weight, derivative, at, unknown: 0 })),
    ).some(({ at }) => !at.isZero);
  for (let power = lowest, found = false; found || power <= bound; power++) {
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
    found ||= parts.length > 0 && isEndless();
  }
}

/** Undefined if the form vanishes identically. */
export function leadingError(form: Form, wavenumber?: string): ErrorTerm | undefined {
  const first = errorTerms(form, wavenumber).next();
  return first.done ? undefined : first.value;
}
