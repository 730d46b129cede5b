// A formula against its claim.
import { Polynomial } from "../algebra/polynomial.js";
import type { Rational } from "../algebra/rational.js";
import type { ErrorTerm } from "../derive/taylor.js";
import { typesetPolynomial } from "../derive/typeset.js";
import { parseExpression, withPlace } from "../expression/parse.js";
import { findAll } from "../expression/tree.js";
import type { Snippet } from "../input-error.js";
import { exactValues, roundedDecimal } from "./decimals.js";
import { type Entry, type Formula, consistentPower, expansion } from "./formula.js";
import type { ReadFormula } from "./read.js";
import { type Repair, nearMisses, repairsOf } from "./repairs.js";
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
  const { rounding, denominator } = formula;
  const values = rounding ? exactValues(rounding) : new Map<string, Rational>();
  const entries: readonly Entry[] =
    rounding?.entries.map((entry) => ({ ...entry, weight: entry.weight.substitute(values) })) ??
    formula.entries;
  const exact = new Map(
    [...values].filter(([written, value]) => !rounding?.decimals.get(written)?.value.equals(value)),
  );
  const terms = expansion(entries, TERMS_SHOWN);
  const reached = terms[0]?.power ?? Infinity;
  const constant = terms[0]?.parts[0].coefficient ?? Polynomial.ZERO;
  const power = claim.power ?? formula.claimedPower;
  const matchesConstant = claim.constant && constantTest(claim.constant, denominator);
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

  if (needed === undefined || reached < needed) {
    const finding =
      power !== undefined
        ? `The error is O(h^${reached}), not O(h^${power}).`
        : needed === undefined
          ? "It is inconsistent: the powers of h do not match the derivatives."
          : `It is inconsistent: the terms in h^${reached} do not cancel.`;
    return verdict(false, finding, repairsOf(entries, { power, matchesConstant }));
  }
  if (matchesConstant && !matchesConstant(constant)) {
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

export function constantText(constant: Polynomial, denominator: Polynomial): string {
  const quotient = denominator.constant ? constant : constant.dividedBy(denominator);
  return quotient
    ? typesetPolynomial(quotient).text
    : `(${typesetPolynomial(constant).text})/(${typesetPolynomial(denominator).text})`;
}

/** A rounded decimal matches to its printed digits. */
function constantTest(
  snippet: Snippet,
  denominator: Polynomial,
): (constant: Polynomial) => boolean {
  const written = parseExpression(snippet, { formula: true });
  const claimed = withPlace(snippet, () => new WeightReader(1).read(written));
  const [literal, another] = findAll("number", written);
  const radius = literal && !another ? roundedDecimal(literal)?.radius : undefined;
  return (constant) => {
    const gap = constant.sub(claimed.mul(denominator));
    return gap.isZero || (radius !== undefined && (gap.constant?.abs().compare(radius) ?? 1) <= 0);
  };
}
