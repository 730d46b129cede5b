// What free parameters must satisfy for a formula to reach each order.
import { exactQuotient, primitivePart } from "../algebra/fraction.js";
import { Polynomial } from "../algebra/polynomial.js";
import type { ErrorTerm } from "../derive/taylor.js";
import { typesetPolynomial } from "../derive/typeset.js";
import { div, fromPolynomial } from "../expression/build.js";
import { type Typeset, equated, typeset } from "../expression/print.js";
import { groupBy } from "../lists.js";
import { Elimination, ifTractable } from "./elimination.js";
import type { ReadFormula } from "./entries.js";
import { expansion } from "./formula.js";

/** The error that is left once the parameters meet these conditions, and those of the rungs before. */
export interface Rung {
  readonly conditions: readonly Typeset[];
  /** Undefined for an identity. */
  readonly leading?: ErrorTerm;
  /** Of the leading term. */
  readonly denominator: Polynomial;
}

/** Terms that cancel of themselves, beyond two for each parameter, as a symmetric formula has. */
const SPARE_TERMS = 4;

/** By rising order; the first has no conditions. It ends where no choice of the parameters gains more. */
export function ladderOf(formula: ReadFormula): Rung[] {
  const { entries, parameters = [], surds } = formula;
  const rungs: Rung[] = [];
  let [state, conditions]: [Elimination | undefined, Typeset[]] = [
    new Elimination(parameters, surds),
    [],
  ];
  // No condition follows the first that is not linear; the terms after it are as far as is known.
  const count = 2 * parameters.length + SPARE_TERMS;
  ifTractable(() => {
    for (const term of termsOf(formula, count)) {
      const rung = rungAt(term, formula, state ?? new Elimination([]));
      if (!rung) continue;
      rungs.push({ ...rung, conditions });
      if (!state) return;
      conditions = [];
      for (const { coefficient } of term.parts) {
        const condition: Polynomial | undefined = state?.valueOf(coefficient).numerator;
        if (!state || !condition || condition.isZero) continue;
        if (!state.involves(condition)) return;
        const next: Elimination | undefined = state.meeting(condition);
        if (next ? isDegenerate(formula, next) : condition.monomials.length === 1) return;
        conditions.push(typesetCondition(withoutScale(condition, parameters), parameters));
        state = next;
      }
    }
    if (rungs.length > 0 && expansion(entries, count).length < count)
      rungs.push({ conditions, denominator: Polynomial.ONE });
  });
  return rungs;
}

/** In batches, since few formulas need all. */
function* termsOf({ entries }: ReadFormula, most: number): Generator<ErrorTerm> {
  for (let done = 0, count = 3; done < most; done = count, count = Math.min(most, 2 * count))
    yield* expansion(entries, count).slice(done);
}

function rungAt(
  { power, parts }: ErrorTerm,
  formula: ReadFormula,
  state: Elimination,
): Omit<Rung, "conditions"> | undefined {
  const scale = state.valueOf(formula.denominator).pow(-1);
  const values = parts
    .map(({ derivative, coefficient }) => ({
      derivative,
      value: state.valueOf(coefficient).mul(scale),
    }))
    .filter(({ value }) => !value.numerator.isZero);
  if (values.length === 0) return undefined;
  const denominator = values.reduce(
    (common, { value }) =>
      common.dividedBy(value.denominator) ? common : common.mul(value.denominator),
    Polynomial.ONE,
  );
  const over = values.map(({ derivative, value }) => ({
    derivative,
    coefficient: value.numerator.mul(exactQuotient(denominator, value.denominator)),
  }));
  return { leading: { power, parts: over }, denominator };
}

/** Values that strike out all of the lowest derivative, or leave no other, make no formula of it. */
function isDegenerate({ entries }: ReadFormula, state: Elimination): boolean {
  const orders = [...groupBy(entries, ({ derivative }) => derivative)].sort(([p], [q]) => p - q);
  const [lowest, ...higher] = orders.map(([, like]) =>
    like.some(({ weight }) => !state.valueOf(weight).numerator.isZero),
  );
  return !lowest || (higher.length > 0 && !higher.includes(true));
}

/** Over the powers of steps that all its terms share. */
function withoutScale(condition: Polynomial, parameters: readonly string[]): Polynomial {
  return condition.symbols
    .filter((name) => !parameters.includes(name))
    .reduce((rest, name) => rest.mul(Polynomial.symbol(name, -rest.powersOf(name)[0])), condition);
}

/** "alpha = 1/12" for one parameter, and else as "2*alpha + 2*beta = 1". */
function typesetCondition(condition: Polynomial, parameters: readonly string[]): Typeset {
  const [name, another] = parameters.filter((each) => condition.symbols.includes(each));
  if (another === undefined && condition.powersOf(name).at(-1) === 1) {
    const [rest, slope] = [0, 1].map((power) => condition.coefficient(name, power));
    const value = slope.constant
      ? fromPolynomial(rest.mul(slope.pow(-1)).neg())
      : div(fromPolynomial(rest.neg()), fromPolynomial(slope));
    return equated(typesetPolynomial(Polynomial.symbol(name)), typeset(value));
  }
  const { monomials } = primitivePart(condition);
  const isFree = ({ powers }: Polynomial["monomials"][number]): boolean =>
    powers.some(([each]) => parameters.includes(each));
  const left = Polynomial.of(monomials.filter(isFree));
  const right = Polynomial.of(monomials.filter((monomial) => !isFree(monomial))).neg();
  const sign = left.monomials[0].coefficient.sign;
  return equated(typesetPolynomial(left.mul(sign)), typesetPolynomial(right.mul(sign)));
}
