// The coefficients in the arguments of named values, which serve the error of the whole row.
import type { Polynomial } from "../algebra/polynomial.js";
import { EXACT_SAMPLING, type Sampling, cofactorOf, expansionOf } from "../derive/expansion.js";
import {
  type Form,
  type Relation,
  collected,
  inputsOf,
  leftMinusRight,
  mapTerms,
  symbolsOf,
  term,
  termMapper,
  termsRead,
  withValues,
} from "../derive/relation.js";
import type { Determined } from "../derive/undetermined.js";
import { fromPolynomial, mul, unknown } from "../expression/build.js";
import { toText } from "../expression/print.js";
import { solvedConditions } from "./closed-forms.js";
import { positionOf } from "./frame.js";
import { type Grading, Probe, linearParts, placeFor } from "./probe.js";
import { type Context, inputsOfRule, namesOf } from "./rule.js";
import { adopted } from "./solution.js";
import { WideSystem } from "./wide-system.js";

/** Conditions are compared as h → 0: at h = 2^−100, what is below 2^−60 vanishes with it. */
const [HALVINGS, VANISHING] = [100, -60];
/** No row with stages that anyone writes is of higher order. */
const HIGHEST_ORDER = 16;

interface Condition {
  readonly label: string;
  readonly value: Polynomial;
}

/** Makes each argument consistent, and then cancels the row's error, term by term, up to h^degree. */
export function weighArguments(row: Determined, context: Context, degree = Infinity): Determined {
  let current = withArguments(row, row.derivation.solution);
  // A product of coefficients is linear once some of them are known, and what a rough mesh leaves open a smooth one may fix.
  for (const grading of row.frame ? (["rough", "smooth"] as const) : (["smooth"] as const)) {
    for (let next; (next = withLinearConditions(current, context, grading, degree));) {
      current = next.row;
      if (!next.mayGoOn) break;
    }
  }
  return current;
}

function argumentsOf(row: Relation): Form {
  return termsRead(row).filter(
    ({ stage }) => stage?.kind === "estimate" && stage.source === "argument",
  );
}

function withArguments(row: Determined, values: ReadonlyMap<string, Polynomial>): Determined {
  const mapped = termMapper({
    estimate: (stage) =>
      stage.source === "argument"
        ? { ...stage, form: collected(withValues(stage.form, values)) }
        : stage,
  });
  return { ...mapTerms(row, mapped), derivation: row.derivation };
}

/** Undefined if no coefficient could be determined. */
function withLinearConditions(
  row: Determined,
  context: Context,
  grading: Grading,
  degree: number,
): { row: Determined; mayGoOn: boolean } | undefined {
  const { frame, rules = [], derivation } = row;
  const form = leftMinusRight(row);
  const taken = [
    ...rules.flatMap((rule) => [...namesOf(rule), ...inputsOfRule(rule)]),
    ...symbolsOf(form),
  ];
  const open = symbolsOf(argumentsOf(row).flatMap(inputsOf)).filter(
    (name) => !taken.includes(name),
  );
  if (open.length === 0) return undefined;

  const probe = new Probe(context, row, placeFor(context, form.length, HALVINGS, grading));
  const sampling: Sampling<Polynomial> = {
    ...EXACT_SAMPLING,
    isZero: (value) => probe.polynomial(value).top < VANISHING,
    position: (at) => positionOf(at, frame, context),
  };
  const termsOf = (terms: Form, powers: readonly [from: number, to: number]): Condition[] =>
    expansionOf(terms, powers[1], sampling, context)
      .filter(({ tree }) => tree.power >= powers[0])
      .sort((p, q) => p.tree.partials.length - q.tree.partials.length)
      .map(({ tree, coefficient }) => ({
        label: toText(mul(fromPolynomial(cofactorOf(tree)), unknown("u", tree.leaves[0]))),
        value: coefficient,
      }));
  const system = new WideSystem(probe.real, VANISHING);
  const binding: Condition[] = [];
  let isNonlinear = false;
  /** Whether all of them are met. */
  const impose = (conditions: readonly Condition[]): boolean =>
    conditions
      .map((condition) => {
        if (!isLinearIn(condition.value, open)) {
          isNonlinear = true;
          return false;
        }
        const parts = linearParts(condition.value, open);
        const outcome = system.add(parts.map((part) => probe.polynomial(part)));
        if (outcome === "added") binding.push(condition);
        return outcome !== "contradictory";
      })
      .every(Boolean);

  for (const item of argumentsOf(row))
    impose(termsOf([item, term(-1, item.derivative, item.at)], [0, item.derivative]));
  const last = Math.min(degree, context.m + HIGHEST_ORDER);
  for (let power = context.m + 1; power <= last && binding.length < open.length; power++)
    if (!impose(termsOf(form, [power, power]))) break;
  if (binding.length === 0) return undefined;

  const names = system.pivots.map((j) => open[j]);
  const conditions = binding.map(({ value }) => value);
  const found = adopted(
    { kind: "system", names, conditions },
    solvedConditions(conditions, names, context),
    rules,
    context,
    form.length,
  );
  const solution = new Map(names.map((name, j) => [name, found.values[j]]));
  return {
    row: {
      ...withArguments(row, solution),
      rules: found.rules,
      derivation: {
        ...derivation,
        solution: new Map([...derivation.solution, ...solution]),
        inArguments: [
          ...(derivation.inArguments ?? []),
          ...binding.map(({ label, value }) => [label, fromPolynomial(value)] as const),
        ],
      },
    },
    mayGoOn: isNonlinear,
  };
}

function isLinearIn({ monomials }: Polynomial, names: readonly string[]): boolean {
  return monomials.every(
    ({ powers }) =>
      powers.reduce((sum, [name, power]) => sum + (names.includes(name) ? power : 0), 0) <= 1,
  );
}
