// A formula against its claim.
import { Polynomial } from "../algebra/polynomial.js";
import type { Rational } from "../algebra/rational.js";
import type { ErrorTerm } from "../derive/taylor.js";
import { parseExpression, withPlace } from "../expression/parse.js";
import { type Typeset, derivativeName } from "../expression/print.js";
import { findAll } from "../expression/tree.js";
import type { Snippet } from "../input-error.js";
import { type Rung, ladderOf } from "./conditions.js";
import { exactValues, printedDecimal } from "./decimals.js";
import type { ReadFormula } from "./entries.js";
import { constantText } from "./error-text.js";
import { type Formula, consistentPower, expansion } from "./formula.js";
import { type Goal, type Repair, nearMisses, repairsOf } from "./repairs.js";
import { Surds } from "./surds.js";
import { WeightReader } from "./weights.js";

export interface Claim {
  /** Left minus right is O(h^power). */
  readonly power?: number;
  /** The leading term's constant. */
  readonly constant?: Snippet;
}

/** Whether a formula holds. It costs little beside the search for repairs. */
export interface Standing extends Formula {
  readonly holds: boolean;
  readonly finding: string;
  /** Of left minus right, without a stated remainder and over `denominator`; empty for an identity. */
  readonly terms: readonly ErrorTerm[];
  /** The leading power with the stated remainder taken off, and the least that will do. */
  readonly reached: number;
  readonly needed?: number;
  /** From the claim and the formula's own remainder. */
  readonly claimedPower?: number;
  /** What each rounded decimal stands for. The entries have these values. */
  readonly exact: ReadonlyMap<string, Rational>;
  /** What its parameters must satisfy. The terms are those that are then left. */
  readonly provided: readonly Typeset[];
  /** The further conditions for each higher order. */
  readonly higherOrders: readonly Rung[];
}

export interface Verdict extends Standing {
  readonly repairs: readonly Repair[];
  readonly nearMisses: readonly Repair[];
}

const TERMS_SHOWN = 2;

export function judge(formula: ReadFormula, claim: Claim = {}): Verdict {
  const standing = assess(formula, claim);
  const isSettled = standing.holds && standing.provided.length === 0;
  const doubt = !isSettled && formula.doubt?.(standing.needed ?? standing.reached);
  if (doubt) throw doubt;
  return withRepairs(standing, claim.constant && constantTest(claim.constant, formula));
}

/** These change weights one by one, so they serve only on equal steps. */
export function withRepairs(
  standing: Standing,
  matchesConstant?: Goal["matchesConstant"],
): Verdict {
  const { entries, holds, reached, needed, claimedPower: power, provided } = standing;
  const isPlain = entries.every(({ position, isRemainder }) => !position && !isRemainder);
  const isOpen = holds && power === undefined && reached < Infinity && provided.length === 0;
  const fallsShort = needed === undefined || reached < needed;
  return {
    ...standing,
    repairs: isPlain && fallsShort ? repairsOf(entries, { power, matchesConstant }) : [],
    nearMisses: isPlain && isOpen ? nearMisses(entries, reached) : [],
  };
}

/** A brief standing has only the leading term of the error. */
export function assess(
  formula: ReadFormula,
  claim: Claim = {},
  { isBrief = false } = {},
): Standing {
  // A remainder in the formula is a claim too, so the stronger one must hold.
  const powers = [claim.power, formula.claimedPower].filter((claimed) => claimed !== undefined);
  const claimedPower = powers.length > 0 ? Math.max(...powers) : undefined;
  const { entries, exact } = unrounded(formula, claimedPower);
  const needed = claimedPower ?? formula.consistentAt ?? consistentPower(entries);
  const main = entries.filter(({ isRemainder }) => !isRemainder);
  const hasRemainder = main.length < entries.length;
  const own = expansion(main, isBrief ? 1 : TERMS_SHOWN);
  const [gap] = hasRemainder ? expansion(entries) : own;

  const ladder =
    formula.parameters?.length && needed !== undefined ? ladderOf({ ...formula, entries }) : [];
  const met = ladder.findIndex(
    ({ leading }) => (leading?.power ?? Infinity) >= (needed ?? Infinity),
  );
  const rung = met > 0 ? ladder[met] : undefined;
  const reached = (rung ? rung.leading : gap)?.power ?? Infinity;
  const isShown = rung && !hasRemainder;
  const terms = isShown ? [rung.leading ?? []].flat() : own;
  const denominator = isShown ? rung.denominator : formula.denominator;
  const provided = ladder.slice(0, met + 1).flatMap(({ conditions }) => conditions);
  const higherOrders = met < 0 || hasRemainder ? [] : ladder.slice(met + 1);
  const standing = (holds: boolean, finding: string): Standing => ({
    ...{ entries, denominator, terms, exact, reached, needed, claimedPower },
    ...{ holds, finding, provided, higherOrders },
  });

  if (needed === undefined)
    return standing(false, "It is inconsistent: the powers of h do not match the derivatives.");
  if (reached < needed) {
    const [stated] = expansion(entries.filter(({ isRemainder }) => isRemainder));
    if (stated) return standing(false, remainderFinding(own[0], stated, gap, denominator));
    return standing(
      false,
      claimedPower === undefined
        ? `It is inconsistent: the terms in h^${reached} do not cancel.`
        : `The error is O(h^${reached}), not O(h^${claimedPower}).`,
    );
  }
  const constant = terms[0]?.parts[0].coefficient ?? Polynomial.ZERO;
  if (claim.constant && !constantTest(claim.constant, { ...formula, denominator })(constant))
    return standing(false, otherConstant(constantText(constant, denominator), claim.constant.text));
  const proviso =
    provided.length > 0 ? ` provided that ${provided.map(({ text }) => text).join(" and ")}` : "";
  if (terms.length === 0) return standing(true, `It is an identity${proviso}.`);
  const subject = claimedPower === undefined ? "It is consistent" : "The claim holds";
  if (hasRemainder) return standing(true, `${subject}${proviso}: the error is as stated.`);
  return standing(true, `${subject}${proviso}: the error is O(h^${reached}).`);
}

function otherConstant(found: string, stated: string): string {
  return `The formula is sound, but its constant is ${found}, not ${stated}.`;
}

/** `stated` is the remainder as it enters left minus right, so it should cancel the formula's `own` error. */
function remainderFinding(
  own: ErrorTerm | undefined,
  stated: ErrorTerm,
  gap: ErrorTerm,
  denominator: Polynomial,
): string {
  if (!own || own.power !== stated.power)
    return `The error is ${own ? `O(h^${own.power})` : "zero"}, but a remainder in h^${stated.power} is stated.`;
  if (gap.power > stated.power)
    return `The remainder is right in h^${stated.power}, but not in h^${gap.power}.`;
  const [[found], [claimed]] = [own.parts, stated.parts];
  if (found.derivative !== claimed.derivative)
    return `The error is a multiple of ${derivativeName("u", found.derivative)}, not of ${derivativeName("u", claimed.derivative)}.`;
  return otherConstant(
    constantText(found.coefficient, denominator),
    constantText(claimed.coefficient.neg(), denominator),
  );
}

/** Odd values for the decimals serve only to make a formula hold; a slip shows best in plain ones. */
function unrounded(
  { entries, rounding }: ReadFormula,
  power?: number,
): Pick<Standing, "entries" | "exact"> {
  if (!rounding || entries.some(({ position }) => position)) return { entries, exact: new Map() };
  const withValues = (anywhere: boolean): Pick<Standing, "entries" | "exact"> => {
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
  const reaches = (tried: Pick<Standing, "entries">): boolean =>
    (expansion(tried.entries)[0]?.power ?? Infinity) >=
    (power ?? consistentPower(tried.entries) ?? 0);
  const plain = withValues(false);
  return reaches(plain) ? plain : ([withValues(true)].find(reaches) ?? plain);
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
