// Undetermined coefficients on any mesh and for any functions.
import { Polynomial } from "../algebra/polynomial.js";
import {
  type Derivation,
  type Relation,
  inputsOf,
  collected,
  leftMinusRight,
  mapTerms,
  relationWithValues,
  symbolsOf,
  term,
  termMapper,
  termsRead,
  withValues,
} from "../derive/relation.js";
import { degreeBound } from "../derive/taylor.js";
import { type Determined, determine } from "../derive/undetermined.js";
import { uniqueBy } from "../lists.js";
import { closedFormsOf } from "./closed-forms.js";
import { conditionsOf } from "./conditions.js";
import { weighArguments } from "./named-values.js";
import { Probe, TYPICAL_HALVINGS, placeFor } from "./probe.js";
import { type Context, type Tests, type WeightRule, inputsOfRule, namesOf } from "./rule.js";
import { adopted } from "./solution.js";
import { arePowers } from "./spaces.js";
import { WideSystem } from "./wide-system.js";

export interface Aims {
  /** For the row itself; by default the context's functions, as for its estimates. */
  readonly tests?: Tests;
  /** Cancelling stops after this power of h. */
  readonly degree?: number;
}

/**
 * Determines a row's coefficients: those of each estimate by itself, then the row's own with all
 * values taken as exact, and last those in the arguments of named values.
 */
export function weigh(ansatz: Relation, context: Context, aims: Aims = {}): Determined {
  const { frame } = ansatz;
  let rules = ansatz.rules ?? [];
  const lines = uniqueBy(
    termsRead(ansatz).filter(({ stage }) => stage?.kind === "estimate" && stage.source === "line"),
    ({ stage }) => stage,
  );
  // Several formulas may use one name, and each weight that stays a symbol needs its own.
  const uses = [leftMinusRight(ansatz), ...lines.map(inputsOf)].flatMap(symbolsOf);
  let line = 0;
  const estimated = mapTerms(
    ansatz,
    termMapper({
      estimate(stage, { derivative, at }) {
        if (stage.source !== "line") return stage;
        const suffix = `_${++line}`;
        const formula = weighFormula(
          { left: [term(1, derivative, at)], right: stage.form, rules, frame },
          context,
          {},
          (name) => (uses.indexOf(name) < uses.lastIndexOf(name) ? name + suffix : name),
        );
        rules = formula.rules ?? rules;
        return { ...stage, form: formula.right, derivation: formula.derivation };
      },
    }),
  );
  const row = weighFormula({ ...estimated, rules }, context, aims);
  return withoutIdleRules(weighArguments(row, context, aims.degree));
}

/** Makes one formula exact for as many of its tests as it can, in their order. */
export function weighFormula(
  ansatz: Relation,
  context: Context,
  { tests, degree = Infinity }: Aims,
  rename = (name: string): string => name,
): Determined {
  const { frame, rules = [] } = ansatz;
  const form = leftMinusRight(ansatz);
  const known = rules.flatMap(namesOf);
  const coefficients = symbolsOf(form).filter((name) => !known.includes(name));
  const functions = tests ? tests.functions : context.functions;
  if (!frame && !functions && !tests?.knots && coefficients.length === symbolsOf(form).length)
    return determine(ansatz, Math.min(degree, (tests?.count ?? Infinity) - 1));

  const all = tests ?? {
    count: Math.min(degree + 1, functions?.length ?? degreeBound(form) + 1),
    functions,
  };
  const probe = new Probe(
    context,
    ansatz,
    placeFor(context, form.length, TYPICAL_HALVINGS, "rough"),
  );
  const system = new WideSystem(probe.real, probe.noise);
  const binding: number[] = [];
  let reached = 0;
  for (; reached < all.count + (all.knots?.length ?? 0); reached++) {
    const outcome = system.add(probe.condition(form, coefficients, all, reached));
    if (outcome === "contradictory") break;
    if (outcome === "added") binding.push(reached);
  }
  const met = functions?.slice(0, reached);
  const fitted: Tests = {
    ...all,
    count: Math.min(reached, all.count),
    functions: met && (context.operator || !arePowers(met)) ? met : undefined,
  };
  const names = system.pivots.map((j) => coefficients[j]);
  const renamed = new Map(names.map((name) => [name, Polynomial.symbol(rename(name))]));
  const fit: WeightRule = {
    kind: "fit",
    names: names.map(rename),
    form: withValues(form, renamed),
    tests: fitted,
    binding,
  };
  const closedForms = names.length > 0 ? closedFormsOf(fit, ansatz, context) : [];
  const found = adopted(fit, closedForms, rules, context, form.length);
  const solution = new Map(names.map((name, j) => [name, found.values[j]]));
  const { left, right } = relationWithValues(ansatz, solution);
  const derivation: Derivation = {
    ansatz,
    degree: reached - 1,
    solution,
    conditions: () => conditionsOf(form, fitted, frame, context),
  };
  return {
    ...ansatz,
    left: collected(left),
    right: collected(right),
    rules: found.rules,
    derivation,
  };
}

export function withoutIdleRules<Row extends Relation>(row: Row): Row {
  const needed = new Set(symbolsOf(termsRead(row)));
  const rules = (row.rules ?? []).toReversed().filter((rule) => {
    if (!namesOf(rule).some((name) => needed.has(name))) return false;
    for (const name of inputsOfRule(rule)) needed.add(name);
    return true;
  });
  return { ...row, rules: rules.reverse() };
}
