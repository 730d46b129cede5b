// Difference formulas for the derivatives that an equation needs, chosen row by row.
import { Polynomial } from "../algebra/polynomial.js";
import type { RationalLike } from "../algebra/rational.js";
import { type Form, type Relation, type Term, scaled, term, withValues } from "./relation.js";
import { determine, differenceFormula } from "./undetermined.js";

/** Gives each term in the highest derivative its forms for h u', h² u'', … at that point. */
export function withEstimates(
  relation: Relation,
  m: number,
  formsAt: (at: number) => readonly (Form | undefined)[],
): Relation {
  const estimated = (item: Term): Term =>
    item.derivative === m ? withForms(item, formsAt(item.at.toNumber())) : item;
  return { ...relation, right: relation.right.map(estimated) };
}

export function withForms(item: Term, forms: readonly (Form | undefined)[]): Term {
  return {
    ...item,
    estimates: forms.flatMap((form, i) => (form ? [{ unknown: 0, derivative: i + 1, form }] : [])),
  };
}

/** h u'[at] from the polynomial through these points. */
export function slope(at: RationalLike, points: readonly RationalLike[]): Form {
  return differenceFormula(1, at, points).right;
}

/**
 * Finds the symbols in a row's estimates of one derivative so that their errors cancel in the
 * row's weighted sum, as far as they can.
 */
export function cancellingValues(
  weights: Form,
  derivative: number,
  formAt: (at: number) => Form,
): ReadonlyMap<string, Polynomial> {
  const left = weights.flatMap(({ weight, at }) => scaled(formAt(at.toNumber()), weight));
  return determine({ left, right: weights.map(({ weight, at }) => term(weight, derivative, at)) })
    .derivation.solution;
}

/**
 * A three-point row for u'' = F(x, u, u') with the slopes of its own parabola. Their errors are of
 * second order; the correction, a multiple of F[1] − F[−1] in the middle slope, cancels that.
 */
export function withParabolaSlopes(row: Relation, corrected: boolean): Relation {
  const plain = (at: number): Form => slope(at, [-1, 0, 1]);
  if (!corrected) return withEstimates(row, 2, (at) => [plain(at)]);
  const correction = [-1, 1].map((at) =>
    withForms(term(Polynomial.symbol("c").mul(at), 2, at), [plain(at)]),
  );
  const ansatz = (at: number): Form => (at === 0 ? [...plain(0), ...correction] : plain(at));
  const values = cancellingValues(row.right, 1, ansatz);
  return withEstimates(row, 2, (at) => [withValues(ansatz(at), values)]);
}
