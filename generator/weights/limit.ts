// A row as h → 0: the weights that are left of it, and the power of h in its error.
import type { BigFloat } from "../../numerics/big-float.js";
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { type Summand, expansionOf } from "../derive/expansion.js";
import { toRational } from "../derive/quadrature.js";
import {
  type Form,
  type Relation,
  collected,
  inputsOf,
  isOfEquation,
  leftMinusRight,
  scaled,
  term,
  termMapper,
  termsRead,
  withValues,
} from "../derive/relation.js";
import { THETA } from "../derive/taylor.js";
import { wholeErrorTerms } from "../derive/whole-error.js";
import { range } from "../lists.js";
import { type Grading, Probe, TYPICAL_HALVINGS, placeFor } from "./probe.js";
import { type Context, seriesOf } from "./rule.js";

/** What varies with h is compared at h = 2^−64 and at half of that. */
const HALVINGS = 64;
/** The two give a limit to O(h²). It is taken for a fraction if one of half as many digits matches. */
const LIMIT_BITS = 100;
const LARGEST_DENOMINATOR = 2n ** 40n;

/** With its weights as series in θ; undefined if one has none, or if the row's scale is not that of 1. */
export function seriesForm(relation: Relation, context: Context): Form | undefined {
  const series = seriesOf(relation.rules);
  if (!series || relation.frame || context.operator) return undefined;
  const form = leftMinusRight(relation);
  if (series.size === 0) return form;
  const expanded = form.map(
    termMapper({ term: (item) => ({ ...item, weight: item.weight.substitute(series) }) }),
  );
  const lowest = onUnknowns(expanded, context).flatMap(({ weight }) => weight.powersOf(THETA));
  return Math.min(...lowest) === 0 ? expanded : undefined;
}

/** The terms in the unknowns themselves, with estimates written out. Those in f vanish with h. */
function onUnknowns(form: Form, context: Context): Form {
  return collected(
    form.flatMap((item) => {
      if (item.stage?.kind === "estimate")
        return scaled(onUnknowns(inputsOf(item), context), item.weight);
      return isOfEquation(item, context.m) ? [] : [item];
    }),
  );
}

const limits = new WeakMap<Relation, Form>();

/** On a smooth mesh, up to a factor. A weight whose limit is not rational is a symbol. */
export function limitOf(relation: Relation, context: Context): Form {
  const limit = limits.get(relation) ?? computedLimit(relation, context);
  limits.set(relation, limit);
  return limit;
}

function computedLimit(relation: Relation, context: Context): Form {
  const series = seriesForm(relation, context);
  if (series) return withValues(onUnknowns(series, context), new Map([[THETA, 0]]));
  const terms = onUnknowns(leftMinusRight(relation), context);
  const probes = probesOf(relation, context, "smooth");
  const [coarse, fine] = probes.map((probe) => terms.map(({ weight }) => probe.polynomial(weight)));
  const largest = Math.max(...fine.map(({ top }) => top));
  if (!(largest > probes[0].noise)) return [];
  const unit = fine.findIndex(({ top }) => top > largest - HALVINGS / 2);
  const { real } = probes[0];
  return collected(
    terms.map((item, j) => {
      const [p, q] = [coarse, fine].map((values) => real.div(values[j], values[unit]));
      const limit = nearbyFraction(real.sub(real.add(q, q), p));
      return { ...item, weight: limit ? Polynomial.from(limit) : Polynomial.symbol(`limit${j}`) };
    }),
  );
}

/** By its continued fraction. */
function nearbyFraction(value: BigFloat): Rational | undefined {
  const exact = toRational(value);
  const tolerance = Rational.of(2).pow(-LIMIT_BITS);
  let [p, q, before, below] = [1n, 0n, 0n, 1n];
  for (let [a, b] = [exact.abs().numerator, exact.denominator]; b !== 0n; [a, b] = [b, a % b]) {
    [p, q, before, below] = [(a / b) * p + before, (a / b) * q + below, p, q];
    if (q > LARGEST_DENOMINATOR) return undefined;
    const fraction = Rational.of(p, q).mul(exact.sign);
    if (fraction.sub(exact).abs().compare(tolerance) < 0) return fraction;
  }
  return undefined;
}

/** How many of 1, x, x², … these terms vanish on, wherever the row stands. */
export function vanishingMoments(
  terms: Form,
  row: Pick<Relation, "rules" | "frame">,
  context: Context,
): number {
  const widest = Math.max(
    terms.length,
    ...(row.rules ?? []).map((rule) => (rule.kind === "fit" ? rule.form.length : 0)),
  );
  const probe = new Probe(context, row, placeFor(context, widest, TYPICAL_HALVINGS, "rough"));
  const values = terms.map(({ weight, at }) => term(weight, 0, at));
  const tests = { count: terms.length };
  const failing = range(0, terms.length - 1).findIndex(
    (test) => probe.condition(values, [], tests, test)[0].top > probe.noise,
  );
  return Math.max(0, failing);
}

const probed = new WeakMap<Relation, Partial<Record<Grading, readonly Probe[]>>>();

function probesOf(relation: Relation, context: Context, grading: Grading): readonly Probe[] {
  const known = probed.get(relation) ?? {};
  probed.set(relation, known);
  const place = placeFor(context, widestFormula(relation), HALVINGS, grading);
  return (known[grading] ??= [0, 1].map(
    (more) => new Probe(context, relation, { ...place, halvings: HALVINGS + more }),
  ));
}

function widestFormula(relation: Relation): number {
  const lengths = termsRead(relation).map((item) => inputsOf(item).length + 1);
  return Math.max(leftMinusRight(relation).length, ...lengths);
}

export interface Circumstances {
  /** By default a smooth mesh, of which a uniform one is a case. */
  readonly grading?: Grading;
  readonly system?: boolean;
}

/** Of left minus right, with the errors of all its stages; Infinity if nothing is left. */
export function errorPower(
  relation: Relation,
  context: Context,
  circumstances: Circumstances = {},
): number {
  const series = seriesForm(relation, context);
  if (!series) return probedError(relation, context, circumstances).power;
  const first = wholeErrorTerms(series, { ...circumstances, m: context.m }).next();
  return first.done ? Infinity : first.value.power;
}

/** A tree's coefficient may itself be O(h^v), which two steps show. `leading` are the trees whose v is 0. */
export function probedError(
  relation: Relation,
  context: Context,
  { grading = "smooth", system }: Circumstances,
): { power: number; leading: readonly string[] | undefined } {
  const form = leftMinusRight(relation);
  const probes = probesOf(relation, context, relation.frame ? grading : "smooth");
  const { real, noise } = probes[0];
  const powerOfStep = (coarse: BigFloat, fine: BigFloat): number =>
    Math.round(Math.log2(Math.abs(real.toNumber(real.div(coarse, fine)))));
  const sizes = onUnknowns(form, context).map(({ weight }) =>
    probes.map((probe) => probe.polynomial(weight)),
  );
  const scales = sizes.filter(([size]) => size.top > noise).map(([p, q]) => powerOfStep(p, q));
  const scale = scales.length > 0 ? Math.min(...scales) : 0;
  const bound = 2 * (widestFormula(relation) + context.m);
  for (let highest = context.m; highest <= bound; highest++) {
    const [coarse, fine] = probes.map((probe): Summand<BigFloat>[] =>
      expansionOf(form, highest, probe.sampling(noise), { m: context.m, system }),
    );
    const halved = new Map(fine.map(({ tree, coefficient }) => [tree.key, coefficient]));
    const trees = coarse.flatMap(({ tree, coefficient }) => {
      const other = halved.get(tree.key);
      return other ? [{ tree, power: tree.power + powerOfStep(coefficient, other) - scale }] : [];
    });
    const power = Math.min(...trees.map((each) => each.power));
    if (power > highest) continue;
    const first = trees.filter((each) => each.power === power);
    const isPlain = first.every(({ tree }) => tree.power === power);
    return { power, leading: isPlain ? first.map(({ tree }) => tree.key) : undefined };
  }
  return { power: Infinity, leading: undefined };
}
