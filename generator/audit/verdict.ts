// A formula against its claim.
import { Polynomial } from "../algebra/polynomial.js";
import type { Rational } from "../algebra/rational.js";
import type { ErrorTerm } from "../derive/taylor.js";
import { typesetPolynomial } from "../derive/typeset.js";
import { parseExpression, withPlace } from "../expression/parse.js";
import { findAll } from "../expression/tree.js";
import type { Snippet } from "../input-error.js";
import { exactValues, printedDecimal } from "./decimals.js";
import { type Formula, consistentPower, expansion } from "./formula.js";
import type { ReadFormula } from "./read.js";
import { type Repair, nearMisses, repairsOf } from "./repairs.js";
import { Surds } from "./surds.js";
import { WeightReader } from "./weights.js";

export interface Claim {
  /** Left minus right is O(h^power). */
  readonly power?: number;
  /** The leading term's constant. */
  readonly constant?: Snippet;
}

export interface Verdict extends Formula {
  readonly holds: boolean;
  readonly finding: string;
  /** Of left minus right; empty for an identity. */
  readonly terms: readonly ErrorTerm[];
  /** What each rounded decimal stands for. The entries have these values. */
  readonly exact: ReadonlyMap<string, Rational>;
  readonly repairs: readonly Repair[];
  readonly nearMisses: readonly Repair[];
}

const TERMS_SHOWN = 2;

export function judge(formula: ReadFormula, claim: Claim = {}): Verdict {
  const { denominator } = formula;
  // A remainder in the formula is a claim too, so the stronger one must hold.
  const powers = [claim.power, formula.claimedPower].filter((claimed) => claimed !== undefined);
  const power = powers.length > 0 ? Math.max(...powers) : undefined;
  const { entries, exact } = unrounded(formula, power);
  const terms = expansion(entries, TERMS_SHOWN);
  const reached = terms[0]?.power ?? Infinity;
  const constant = terms[0]?.parts[0].coefficient ?? Polynomial.ZERO;
  const matchesConstant = claim.constant && constantTest(claim.constant, formula);
  const needed = power ?? consistentPower(entries);
  const verdict = (holds: boolean, finding: string, repairs: readonly Repair[] = []): Verdict => ({
    entries,
    denominator,
    terms,
    exact,
    holds,
    finding,
    repairs,
    nearMisses:
      holds && power === undefined && terms.length > 0 ? nearMisses(entries, reached) : [],
  });

  const fallsShort = needed === undefined || reached < needed;
  const missesConstant = matchesConstant && !matchesConstant(constant);
  const doubt = (fallsShort || missesConstant) && formula.doubt?.(needed ?? reached);
  if (doubt) throw doubt;
  if (fallsShort) {
    const finding =
      power !== undefined
        ? `The error is O(h^${reached}), not O(h^${power}).`
        : needed === undefined
          ? "It is inconsistent: the powers of h do not match the derivatives."
          : `It is inconsistent: the terms in h^${reached} do not cancel.`;
    return verdict(false, finding, repairsOf(entries, { power, matchesConstant }));
  }
  if (missesConstant) {
    return verdict(
      false,
      `The formula is sound, but its constant is ${constantText(constant, denominator)}, not ${claim.constant?.text}.`,
    );
  }
  if (terms.length === 0) return verdict(true, "It is an identity.");
  return verdict(
    true,
    `${power === undefined ? "It is consistent" : "The claim holds"}: the error is O(h^${reached}).`,
  );
}

/** Odd values for the decimals serve only to make a formula hold; a slip shows best in plain ones. */
function unrounded(
  { entries, rounding }: ReadFormula,
  power?: number,
): Pick<Verdict, "entries" | "exact"> {
  if (!rounding) return { entries, exact: new Map() };
  const withValues = (anywhere: boolean): Pick<Verdict, "entries" | "exact"> => {
    const values = exactValues(rounding, anywhere);
    return {
      entries: rounding.entries.map((entry) => ({
        ...entry,
        weight: entry.weight.substitute(values),
      })),
      exact: new Map(
        [...values].filter(
          ([written, value]) => !rounding.decimals.get(written)?.value.equals(value),
        ),
      ),
    };
  };
  const reaches = (tried: Pick<Verdict, "entries">): boolean =>
    (expansion(tried.entries)[0]?.power ?? Infinity) >=
    (power ?? consistentPower(tried.entries) ?? 0);
  const plain = withValues(false);
  return reaches(plain) ? plain : ([withValues(true)].find(reaches) ?? plain);
}

export function constantText(constant: Polynomial, denominator: Polynomial): string {
  const quotient = denominator.constant ? constant : constant.dividedBy(denominator);
  return quotient
    ? typesetPolynomial(quotient).text
    : `(${typesetPolynomial(constant).text})/(${typesetPolynomial(denominator).text})`;
}

/** A rounded decimal matches to its printed digits. */
function constantTest(
  snippet: Snippet,
  { denominator, surds = new Surds() }: ReadFormula,
): (constant: Polynomial) => boolean {
  const written = parseExpression(snippet, { formula: true });
  const reader = new WeightReader(1, surds);
  const claimed = reader.overDenominator([withPlace(snippet, () => reader.read(written))]);
  const [literal, another] = findAll("number", written);
  const decimal = literal && !another ? printedDecimal(literal) : undefined;
  const radius = decimal && decimal.significantDigits > 1 ? decimal.radius : undefined;
  return (constant) => {
    const gap = constant.mul(claimed.denominator).sub(claimed.numerators[0].mul(denominator));
    return (
      gap.isZero ||
      (radius !== undefined && (surds.approximate(gap)?.abs().compare(radius) ?? 1) <= 0)
    );
  };
}
