// A relation's truncation error, and the values of its free symbols that would shrink it.
import { LinearSystem } from "../algebra/linear-system.js";
import type { Polynomial } from "../algebra/polynomial.js";
import type { Rational } from "../algebra/rational.js";
import { EXACT_SAMPLING, cofactorOf, expansionOf } from "../derive/expansion.js";
import {
  type Form,
  type Relation,
  hasEstimates,
  leftMinusRight,
  symbolsOf,
  withValues,
} from "../derive/relation.js";
import { type ErrorTerm, leadingError } from "../derive/taylor.js";
import { errorExpr, stepPower } from "../derive/typeset.js";
import { wholeErrorTerms } from "../derive/whole-error.js";
import { ZERO, fromPolynomial, mul, substituteSymbols, sum, unknown } from "../expression/build.js";
import { factored, toFraction } from "../expression/fractions.js";
import { type Typeset, typeset } from "../expression/print.js";
import type { Expr } from "../expression/tree.js";
import { unmarked, wavenumberName } from "./context.js";
import { unlessTooLong } from "./formula-rule.js";
import { positionOf } from "./frame.js";
import { errorPower, probedError, seriesForm } from "./limit.js";
import { type Context, formulasOf, namesOf } from "./rule.js";

export interface Truncation {
  /** The leading power of h, on any mesh; undefined if nothing is left. */
  readonly power?: number;
  /** For a graded mesh, that on a smooth map. */
  readonly smoothPower?: number;
  /** The highest derivative in the leading term, and its factor; undefined without a closed form. */
  readonly leading?: { readonly derivative: number; readonly constant: Expr };
  /** Left minus right, up to the first term that no choice of the free symbols cancels. */
  readonly error: Typeset;
  readonly improvements: readonly Improvement[];
}

export interface Improvement {
  readonly values: ReadonlyMap<string, Polynomial>;
  /** The leading power with these values; undefined if nothing is left. */
  readonly power?: number;
}

export function truncationOf(relation: Relation, context: Context): Truncation {
  const form = seriesForm(relation, context);
  return form ? bySeries(form, relation, context) : byProbe(relation, context);
}

function bySeries(form: Form, relation: Relation, context: Context): Truncation {
  const named = (relation.rules ?? []).flatMap(namesOf);
  const free = symbolsOf(leftMinusRight(relation)).filter((name) => !named.includes(name));
  const system = new LinearSystem(free);
  const terms: ErrorTerm[] = [];
  const improvements: Improvement[] = [];
  for (const error of wholeErrorTerms(form, context, wavenumberName(context))) {
    terms.push(error);
    const { coefficient } = error.parts[0];
    const isOpen =
      free.length > 0 &&
      !hasEstimates(form) &&
      coefficient.symbols.every((name) => free.includes(name));
    const outcome = isOpen ? system.add(coefficient) : "contradictory";
    if (outcome === "contradictory") break;
    if (outcome === "implied") continue;
    const values = system.solution();
    const power = leadingError(withValues(form, values))?.power;
    improvements.push({ values, power });
    if (power === undefined) break;
  }
  const [first] = terms;
  return {
    power: first?.power,
    leading: first && {
      derivative: first.parts[0].derivative,
      constant: fromPolynomial(first.parts[0].coefficient),
    },
    error: typeset(errorExpr(terms)),
    improvements,
  };
}

function byProbe(relation: Relation, context: Context): Truncation {
  const { power, leading } = probedError(relation, context, { grading: "rough" });
  if (power === Infinity) return { error: typeset(ZERO), improvements: [] };
  const parts = leading && unlessTooLong(() => rationalParts(relation, context, power, leading));
  const terms = parts?.map(({ derivative, constant }) => mul(constant, unknown("u", derivative)));
  return {
    power,
    smoothPower: relation.frame && errorPower(relation, context),
    leading: parts?.[0],
    error:
      !parts || !terms
        ? { text: `O(h^${power})`, latex: `O(h^{${power}})` }
        : parts.length === 1
          ? typeset(
              mul(mul(parts[0].constant, stepPower(power)), unknown("u", parts[0].derivative)),
            )
          : typeset(mul(stepPower(power), sum(terms))),
    improvements: [],
  };
}

/** The factors of these trees, if all the weights are rational functions. */
function rationalParts(
  relation: Relation,
  context: Context,
  power: number,
  keys: readonly string[],
): { derivative: number; constant: Expr }[] | undefined {
  const { rules = [], frame } = relation;
  const formulas = formulasOf(rules);
  if (context.operator || formulas.size < rules.length) return undefined;
  const sampling = {
    ...EXACT_SAMPLING,
    position: (at: Rational) => positionOf(at, frame, context),
  };
  const parts = expansionOf(leftMinusRight(relation), power, sampling, context)
    .filter(({ tree }) => keys.includes(tree.key))
    .sort((p, q) => q.tree.leaves[0] - p.tree.leaves[0])
    .map(({ tree, coefficient }) => {
      const value = toFraction(unmarked(substituteSymbols(fromPolynomial(coefficient), formulas)));
      return (
        value && {
          derivative: tree.leaves[0],
          constant: mul(factored(value), fromPolynomial(cofactorOf(tree))),
        }
      );
    });
  return parts.every((part) => part !== undefined) ? parts : undefined;
}
