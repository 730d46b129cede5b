// Terms as they were written, in either notation → a Formula.
import { Polynomial } from "../algebra/polynomial.js";
import type { WrittenTerm } from "../derive/formula.js";
import { THETA } from "../derive/taylor.js";
import { stepPower } from "../derive/typeset.js";
import { ONE, mul, simplify, substituteSymbols, sum } from "../expression/build.js";
import { withPlace } from "../expression/parse.js";
import type { Expr } from "../expression/tree.js";
import { InputError, type Snippet } from "../input-error.js";
import { LIMITS } from "../limits.js";
import { groupBy } from "../lists.js";
import { angleNames, namesIn, withTheta } from "./angle.js";
import { type Rounding, withDecimalsNamed } from "./decimals.js";
import { doubtAboutWeights } from "./doubts.js";
import { type Entry, type Formula, expansion } from "./formula.js";
import { roundingDoubt } from "./rounding-doubt.js";
import { Surds } from "./surds.js";
import { WeightReader, holdsTheta } from "./weights.js";

export type PlacedTerm = WrittenTerm & Pick<Entry, "position" | "isRemainder">;

export interface ReadFormula extends Formula {
  /** From a closing "+ O(h^6)". */
  readonly claimedPower?: number;
  /** The least leading power of a consistent row of an equation, whose powers of h do not tell it. */
  readonly consistentAt?: number;
  /** The symbols whose values are the author's to choose. */
  readonly parameters?: readonly string[];
  /** The same entries with a symbol for each rounded decimal, if there are any. */
  readonly rounding?: Rounding;
  /** The roots in the weights. A claimed constant is written in the same ones. */
  readonly surds?: Surds;
  /** Why the formula cannot be called wrong for its terms below this power of h, if it cannot. */
  doubt?(power: number): InputError | undefined;
}

const FIRST_SERIES_LENGTH = 12;
const LAST_SERIES_LENGTH = 48;

/** `termsOf` finds the terms in the trees, and again in trees whose decimals have been moved. */
export function formulaIn(
  trees: readonly Expr[],
  termsOf: (trees: readonly Expr[]) => readonly PlacedTerm[],
  snippet: Snippet,
): ReadFormula {
  const written = termsOf(trees);
  const terms = withTheta(written, snippet);
  const weights = terms.map(({ coefficient }) => coefficient);
  const surds = new Surds();
  const expanded = (some: readonly PlacedTerm[]): Formula =>
    expandedFarEnough(some, snippet, surds);
  const formula = expanded(terms);
  const rounding = holdsTheta(...weights) ? undefined : withDecimalsNamed(terms, expanded);
  const reread = (changed: readonly Expr[]): Formula =>
    expanded(withTheta(termsOf(changed), snippet));
  const doubt = (power: number): InputError | undefined =>
    doubtAboutWeights(written, snippet) ??
    roundingDoubt({ snippet, sides: trees, solvedFor: rounding?.decimals, reread }, power);
  const fixed = new Set(["h", "pi", THETA, ...angleNames(terms)]);
  const parameters = [...namesIn(...weights)].filter((name) => !fixed.has(name));
  return { ...formula, parameters, rounding, surds, doubt };
}

function expandedFarEnough(terms: readonly PlacedTerm[], snippet: Snippet, surds: Surds): Formula {
  const hasTheta = holdsTheta(...terms.map(({ coefficient }) => coefficient));
  for (let length = FIRST_SERIES_LENGTH; ; length *= 2) {
    const formula = entriesOf(terms, snippet, new WeightReader(length, surds));
    if (formula.entries.length === 0)
      throw new InputError("Every weight of this formula is zero.", snippet);
    if (!hasTheta || length >= LAST_SERIES_LENGTH) return formula;
    const base = Math.min(...formula.entries.map(({ power, derivative }) => power - derivative));
    // Terms beyond the series' length are its own truncation, not the formula's.
    if ((expansion(formula.entries)[0]?.power ?? 0) - base + 3 <= length) return formula;
  }
}

function entriesOf(terms: readonly PlacedTerm[], snippet: Snippet, reader: WeightReader): Formula {
  const parts = terms.flatMap((item) => {
    const value = withPlace(snippet, () => reader.read(item.coefficient), item.offset);
    const powers = value.powersOf("h");
    if (powers.some((power) => Math.abs(power) > 2 * LIMITS.derivativeOrder))
      throw new InputError(
        `The limit on a power of h is ${2 * LIMITS.derivativeOrder}.`,
        snippet,
        item.offset,
      );
    // A weight with one power of h is its coefficient at h = 1.
    const written = (power: number): Expr =>
      powers.length === 1
        ? substituteSymbols(item.coefficient, new Map([["h", ONE]]))
        : mul(simplify(item.coefficient), stepPower(-power));
    return powers.map((power) => ({
      ...item,
      power,
      weight: value.coefficient("h", power),
      written: written(power),
    }));
  });
  const groups = [
    ...groupBy(
      parts,
      ({ side, derivative, at, power, isRemainder }) =>
        `${side} ${derivative} ${at} ${power} ${isRemainder}`,
    ).values(),
  ];
  const { numerators, denominator } = reader.overDenominator(
    groups.map((like) => Polynomial.sum(like.map(({ weight }) => weight))),
  );
  const hasClosedForms =
    holdsTheta(...terms.map(({ coefficient }) => coefficient)) || !denominator.constant;
  const entries = groups.map((like, i): Entry => {
    const { side, derivative, at, power, position, isRemainder } = like[0];
    const closedForm = hasClosedForms ? sum(like.map(({ written }) => written)) : undefined;
    return {
      side,
      derivative,
      at,
      power,
      weight: numerators[i],
      closedForm,
      position,
      isRemainder,
    };
  });
  return { entries: entries.filter(({ weight }) => !weight.isZero), denominator };
}
