// Linear relations between samples of a function, in units of the step h.
import { Polynomial, type PolynomialLike } from "../algebra/polynomial.js";
import { Rational, type RationalLike, binomial } from "../algebra/rational.js";
import { groupBy, range } from "../lists.js";

/** weight × h^derivative × u^(derivative)[at] */
export interface Term {
  readonly weight: Polynomial;
  /** Which function of a system. Relations are derived for number 0. */
  readonly unknown: number;
  readonly derivative: number;
  readonly at: Rational;
  /** Where the equation supplies this value: what stands for the derivatives that it needs. */
  readonly estimates?: readonly Estimate[];
}

export type Form = readonly Term[];

/** A form that stands for h^derivative × u^(derivative) at one point. */
export interface Estimate {
  readonly unknown: number;
  readonly derivative: number;
  readonly form: Form;
}

export interface Relation {
  readonly left: Form;
  readonly right: Form;
  readonly derivation?: Derivation;
}

/** How a relation's weights were found. */
export interface Derivation {
  readonly ansatz: Relation;
  /** The Taylor terms up to this degree were made to cancel. */
  readonly degree: number;
  readonly solution: ReadonlyMap<string, Polynomial>;
}

export function term(weight: PolynomialLike, derivative: number, at: RationalLike): Term {
  return { weight: Polynomial.from(weight), unknown: 0, derivative, at: Rational.from(at) };
}

/** Weights on one derivative, at points a step apart. */
export function stencil(
  weights: readonly PolynomialLike[],
  derivative: number,
  first: RationalLike,
): Form {
  return weights
    .map((weight, j) => term(weight, derivative, Rational.from(first).add(j)))
    .filter(({ weight }) => !weight.isZero);
}

/** The forward difference Δ^order: a signed row of Pascal's triangle. */
export function difference(order: number, first: RationalLike, derivative = 0): Form {
  const weights = range(0, order).map(
    (j) => binomial(order, j) * ((order - j) % 2 === 0 ? 1n : -1n),
  );
  return stencil(weights, derivative, first);
}

export function scaled(form: Form, factor: PolynomialLike): Form {
  return form.map((item) => ({ ...item, weight: item.weight.mul(factor) }));
}

export function shifted(form: Form, by: RationalLike): Form {
  return form.map((item) => ({
    ...item,
    at: item.at.add(by),
    estimates: item.estimates?.map((estimate) => ({
      ...estimate,
      form: shifted(estimate.form, by),
    })),
  }));
}

/** x → −x, which changes the sign of odd derivatives. */
export function mirrored(form: Form): Form {
  const signed = (inner: Form, derivative: number): Form =>
    derivative % 2 === 0 ? inner : scaled(inner, -1);
  return form.flatMap((item) => {
    const estimates = item.estimates?.map((estimate) => ({
      ...estimate,
      form: signed(mirrored(estimate.form), estimate.derivative),
    }));
    return signed([{ ...item, at: item.at.neg(), estimates }], item.derivative);
  });
}

export function mirrorImage({ left, right }: Relation): Relation {
  return { left: mirrored(left), right: mirrored(right) };
}

/** Like terms added up and zeros dropped; by derivative, then from left to right. */
export function collected(form: Form): Form {
  const groups = groupBy(form, (item) =>
    item.estimates ? item : `${item.unknown} ${item.derivative} ${item.at}`,
  );
  return [...groups.values()]
    .map((like) => ({ ...like[0], weight: Polynomial.sum(like.map(({ weight }) => weight)) }))
    .filter(({ weight }) => !weight.isZero)
    .sort((p, q) => p.derivative - q.derivative || p.at.compare(q.at));
}

/** Applies one form to the values of another. */
export function convolved(outer: Form, inner: Form): Form {
  return collected(outer.flatMap(({ weight, at }) => shifted(scaled(inner, weight), at)));
}

export function leftMinusRight({ left, right }: Relation): Form {
  return [...left, ...scaled(right, -1)];
}

export function withValues(form: Form, values: ReadonlyMap<string, PolynomialLike>): Form {
  return form
    .map((item) => ({ ...item, weight: item.weight.substitute(values) }))
    .filter(({ weight }) => !weight.isZero);
}

export function relationWithValues(
  { left, right }: Relation,
  values: ReadonlyMap<string, PolynomialLike>,
): Relation {
  return { left: withValues(left, values), right: withValues(right, values) };
}

/** The terms of a form and of all its estimates. */
export function allTerms(form: Form): Form {
  return form.flatMap((item) => [
    item,
    ...(item.estimates ?? []).flatMap((estimate) => allTerms(estimate.form)),
  ]);
}

export function symbolsOf(form: Form): string[] {
  return [...new Set(form.flatMap(({ weight }) => weight.symbols))];
}

export function highestDerivative(form: Form): number {
  return Math.max(...form.map(({ derivative }) => derivative));
}

/** The leftmost and the rightmost point. */
export function extentOf(form: Form): [first: number, last: number] {
  const points = form.map(({ at }) => at.toNumber());
  return [points.reduce((a, b) => Math.min(a, b)), points.reduce((a, b) => Math.max(a, b))];
}
