// Linear relations between samples of a function, in units of the step h.
import { Polynomial, type PolynomialLike } from "../algebra/polynomial.js";
import { Rational, type RationalLike, binomial } from "../algebra/rational.js";
import { groupBy, range } from "../lists.js";
import type { Derivation, Form, Relation, Stage, Term } from "./row.js";

export type { Derivation, Form, Relation, Stage, Term };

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

/** The terms that a stage is made of. */
export function inputsOf({ stage }: Term): Form {
  return stage?.kind === "estimate" ? stage.form : stage?.kind === "equation" ? stage.args : [];
}

export type EstimateStage = Extract<Stage, { kind: "estimate" }>;

export interface Changes {
  term?(item: Term): Term;
  /** Once for each estimate, with a term that it stands for. */
  estimate?(stage: EstimateStage, item: Term): Stage;
}

/** A function that changes terms and their stages, innermost first. What was shared stays so. */
export function termMapper(changes: Changes): (item: Term) => Term {
  const known = new Map<Stage, Stage>();
  const restaged = (stage: Stage, item: Term): Stage => {
    if (stage.kind === "moment") return stage;
    if (stage.kind === "equation") return { ...stage, args: stage.args.map(mapped) };
    const inner = { ...stage, form: stage.form.map(mapped) };
    return changes.estimate?.(inner, item) ?? inner;
  };
  const mapped = (item: Term): Term => {
    const { stage } = item;
    if (stage && !known.has(stage)) known.set(stage, restaged(stage, item));
    const inner = stage ? { ...item, stage: known.get(stage) } : item;
    return changes.term?.(inner) ?? inner;
  };
  return mapped;
}

export function mapTerms(relation: Relation, mapped: (item: Term) => Term): Relation {
  const { left, right, centre } = relation;
  return {
    ...relation,
    left: left.map(mapped),
    right: right.map(mapped),
    centre: centre && mapped(centre),
  };
}

export function shifted(form: Form, by: RationalLike): Form {
  if (Rational.from(by).isZero) return form;
  return form.map(
    termMapper({
      term: (item) => ({ ...item, at: item.at.add(by) }),
      estimate: (stage) => ({ ...stage, derivation: undefined }),
    }),
  );
}

/** x → −x, which changes the sign of odd derivatives. */
export function mirrored(form: Form): Form {
  return withOddSigns(form.map(termMapper(REFLECTION)), 0);
}

const REFLECTION: Changes = {
  term: (item) => ({ ...item, at: item.at.neg() }),
  estimate: (stage, { derivative }) => ({
    ...stage,
    form: withOddSigns(stage.form, derivative),
    derivation: undefined,
  }),
};

function withOddSigns(form: Form, derivative: number): Form {
  return form.map((item) =>
    (item.derivative - derivative) % 2 === 0 ? item : { ...item, weight: item.weight.neg() },
  );
}

/** Of the terms alone: a caller whose weights have rules must mirror those too. */
export function mirrorImage(relation: Relation): Relation {
  const { left, right, centre } = mapTerms(relation, termMapper(REFLECTION));
  return { left: withOddSigns(left, 0), right: withOddSigns(right, 0), centre };
}

/** Like terms added up and zeros dropped; by derivative, then from left to right. */
export function collected(form: Form): Form {
  const stages = form.map(({ stage }) => stage);
  const groups = groupBy(
    form,
    ({ unknown, derivative, at, stage }) =>
      `${unknown} ${derivative} ${at} ${stage ? stages.indexOf(stage) : ""}`,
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

const differences = new WeakMap<Relation, Form>();

/** The same form each time, so that its expansion is shared. */
export function leftMinusRight(relation: Relation): Form {
  const form = differences.get(relation) ?? [...relation.left, ...scaled(relation.right, -1)];
  differences.set(relation, form);
  return form;
}

export function withValues(form: Form, values: ReadonlyMap<string, PolynomialLike>): Form {
  return form
    .map((item) => ({ ...item, weight: item.weight.substitute(values) }))
    .filter(({ weight }) => !weight.isZero);
}

/** Not in its stages, whose symbols may be their own. */
export function relationWithValues(
  { left, right, rules, frame, centre }: Relation,
  values: ReadonlyMap<string, PolynomialLike>,
): Relation {
  return { left: withValues(left, values), right: withValues(right, values), rules, frame, centre };
}

/** The terms of a form and of all its stages, each after those that it is made of. */
export function allTerms(form: Form): Form {
  const found: Term[] = [];
  const seen = new Set<Stage | undefined>();
  const visit = (item: Term): void => {
    if (!seen.has(item.stage)) {
      seen.add(item.stage);
      inputsOf(item).forEach(visit);
    }
    found.push(item);
  };
  form.forEach(visit);
  return found;
}

/** Every value that a row reads. */
export function termsRead({ left, right, centre }: Relation): Form {
  return allTerms([...left, ...right, ...(centre ? [centre] : [])]);
}

/** Whether any value in a form is only an approximation. */
export function hasEstimates(form: Form): boolean {
  return allTerms(form).some(({ stage }) => stage?.kind === "estimate");
}

/** As if f were exact wherever it stands. Estimates that the row itself holds are written out. */
export function withExactValues(row: Relation): Relation {
  const isStaged = ({ stage }: Term): boolean => stage !== undefined && stage.kind !== "moment";
  if (!leftMinusRight(row).some(isStaged)) return row;
  const exact = (form: Form): Form =>
    form.flatMap((item) => {
      if (item.stage?.kind === "estimate") return scaled(exact(item.stage.form), item.weight);
      return [isStaged(item) ? { ...item, stage: undefined } : item];
    });
  return { ...row, left: exact(row.left), right: exact(row.right), centre: undefined };
}

/** Whether a term of a relation for u^(m) = f takes its value from the equation. */
export function isOfEquation({ derivative, stage }: Term, m: number): boolean {
  return stage ? stage.kind === "equation" : derivative >= m;
}

export const MOMENT: Stage = { kind: "moment" };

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
