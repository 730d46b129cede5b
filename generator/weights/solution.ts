// What a solved set of conditions puts into a row: numbers where it can, and else names with rules.
import { Polynomial } from "../algebra/polynomial.js";
import { toFraction } from "../expression/fractions.js";
import type { Expr } from "../expression/tree.js";
import { hasValue } from "./context.js";
import { formulaRule, unlessTooLong } from "./formula-rule.js";
import { type Context, type WeightRule, namesOf } from "./rule.js";

/** A row's error is of lower order than its number of terms and m together, by far less than this. */
const SPARE_SERIES_TERMS = 6;

export function seriesLength(terms: number, { m }: Context): number {
  return terms + m + SPARE_SERIES_TERMS;
}

/** `values` are in the order of the rule's names. Without closed forms, the module runs the rule itself. */
export function adopted(
  rule: Exclude<WeightRule, { kind: "formula" }>,
  closedForms: readonly Expr[] | undefined,
  earlier: readonly WeightRule[],
  context: Context,
  terms: number,
): { values: Polynomial[]; rules: readonly WeightRule[] } {
  if (!closedForms)
    return { values: rule.names.map((name) => Polynomial.symbol(name)), rules: [...earlier, rule] };
  const rules = [...earlier];
  const isCoefficient = (name: string): boolean =>
    !hasValue(name, context) && !earlier.some((other) => namesOf(other).includes(name));
  const values = closedForms.map((closedForm, j) => {
    const name = rule.names[j];
    const formula = formulaRule(name, closedForm, earlier, context, seriesLength(terms, context));
    const fraction = unlessTooLong(() => toFraction(formula.value));
    const divisor = fraction?.denominator.constant;
    if (divisor && fraction.numerator.symbols.every(isCoefficient)) return fraction.numerator;
    rules.push(formula);
    return Polynomial.symbol(name);
  });
  return { values, rules };
}
