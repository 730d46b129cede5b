// Linear relations between samples of a function, in units of the step h.
import { Polynomial, type PolynomialLike } from "../algebra/polynomial.js";
import { Rational, type RationalLike, binomial } from "../algebra/rational.js";
import type { Expr } from "../expression/tree.js";
import { groupBy, range } from "../lists.js";
import type { Frame, WeightRule } from "../weights/rule.js";

/** weight × h^derivative × u^(derivative)[at] */
export interface Term {
  readonly weight: Polynomial;
  /** Which function of a system. Relations are derived for number 0. */
  readonly unknown: number;
  readonly derivative: number;
  readonly at: Rational;
  /** Without one, the value is an unknown or, from the equation's order up, the equation's. */
  readonly stage?: Stage;
}

export type Form = readonly Term[];

/** How a term's value is found. Terms that share a value share its stage. */
export type Stage =
  /** u^(m) as an unknown of its own, which is not f. */
  | { readonly kind: "moment" }
  | {
      readonly kind: "estimate";
      readonly form: Form;
      readonly name?: string;
      /** Who chose it: a line of its own, the argument of a named value, or we, for lack of either. */
      readonly source: "line" | "argument" | "derived";
      readonly derivation?: Derivation;
    }
  /** The equation's right side, or a total derivative of it. Each argument has the weight 1. */
  | { readonly kind: "equation"; readonly args: Form; readonly name?: string };

export interface Relation {
  readonly left: Form;
  readonly right: Form;
  readonly derivation?: Derivation;
  /** For the symbols in its weights, and in those of its stages. Each may use those before it. */
  readonly rules?: readonly WeightRule[];
  /** Absent on a uniform mesh. */
  readonly frame?: Frame;
  /** Of its scheme file, for a module's messages. */
  readonly line?: number;
  /** f[0], if a weight depends on the partials of f there. */
  readonly centre?: Term;
}

/** How a relation's weights were found. */
export interface Derivation {
  readonly ansatz: Relation;
  /** It was made exact for the functions up to this one, from 0: by default, powers of x. */
  readonly degree: number;
  readonly solution: ReadonlyMap<string, Polynomial>;
  /** If they are not the Taylor conditions of a uniform mesh: each with its function. */
  readonly conditions?: () => readonly LabelledCondition[];
  /** Those that determined the coefficients of named values, each with its term of the error. */
  readonly inArguments?: readonly LabelledCondition[];
}

/** An expression that must vanish. */
export type LabelledCondition = readonly [label: string, value: Expr];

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

export function leftMinusRight({ left, right }: Relation): Form {
  return [...left, ...scaled(right, -1)];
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

/** As if every value in it were exact. */
export function withExactValues(row: Relation): Relation {
  const isStaged = ({ stage }: Term): boolean => stage !== undefined && stage.kind !== "moment";
  if (!leftMinusRight(row).some(isStaged)) return row;
  return mapTerms(row, (item) => (isStaged(item) ? { ...item, stage: undefined } : item));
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
