// The changes that make a claim true, the likeliest first.
import type { Polynomial } from "../algebra/polynomial.js";
import { type Rational, overCommonDenominator } from "../algebra/rational.js";
import type { ErrorTerm } from "../derive/taylor.js";
import { editDistance } from "../input-error.js";
import { uniqueBy } from "../lists.js";
import {
  type Change,
  type ChangeKind,
  rederivations,
  smallChanges,
  twoWeightChanges,
} from "./changes.js";
import { type Entry, consistentPower, expansion, typesetFormula } from "./formula.js";

export interface Repair extends Omit<Change, "kind"> {
  /** Of the leading term, where that has one. */
  readonly denominator?: Polynomial;
  /** Undefined if the mended formula is an identity. */
  readonly leading?: ErrorTerm;
}

export interface Goal {
  /** Without one, the formula need only be consistent. */
  readonly power?: number;
  matchesConstant?(constant: Polynomial): boolean;
}

/** Unlikeliness, in rough logarithmic units. Only the order of the sums matters. */
const COST: Record<ChangeKind, number> = {
  weight: 1,
  pair: 2,
  factor: 2,
  power: 2,
  derivative: 2,
  index: 3,
  "two weights": 6,
  derived: 9,
};
const EVIDENCE = {
  constant: 6,
  eachFurtherOrder: 3,
  sign: 3,
  digit: 2,
  factor: 1.5,
  symmetry: 3,
  eachDigitSaved: 0.5,
  termLost: -4,
  valuesKept: 0.1,
};
const MOST_REPAIRS = 5;

export function repairsOf(entries: readonly Entry[], goal: Goal): Repair[] {
  const small = ranked(entries, smallChanges(entries), goal);
  const larger =
    small.length > 0
      ? []
      : ranked(entries, [...twoWeightChanges(entries), ...rederivations(entries)], goal);
  return [...small, ...larger].slice(0, MOST_REPAIRS);
}

/** Derived weights that are all within this share of the written ones look like what was meant. */
const NEAR = 0.03;

/** For a formula that holds: small changes that would raise its order. */
export function nearMisses(entries: readonly Entry[], power: number): Repair[] {
  const isNear = (change: Change): boolean =>
    change.entries.every(({ weight }, i) => {
      const [now, before] = [weight.constant, entries[i].weight.constant];
      return now && before && Math.abs(now.div(before).toNumber() - 1) <= NEAR;
    });
  const small = smallChanges(entries).filter(
    (change) =>
      ["weight", "pair", "factor"].includes(change.kind) &&
      change.entries.every(({ weight }) => !weight.isZero),
  );
  return ranked(entries, [...small, ...rederivations(entries).filter(isNear)], {
    power: power + 1,
  }).slice(0, 1);
}

function ranked(original: readonly Entry[], changes: readonly Change[], goal: Goal): Repair[] {
  const derivatives = (entries: readonly Entry[]): number =>
    new Set(entries.filter(({ weight }) => !weight.isZero).map(({ derivative }) => derivative))
      .size;
  const scored = changes.flatMap((change) => {
    const { entries, kind } = change;
    // Striking out a whole derivative would make another formula, not mend this one.
    if (derivatives(entries) < derivatives(original) && kind !== "derivative") return [];
    const consistent = consistentPower(entries);
    const [leading] = consistent === undefined ? [] : expansion(entries);
    if (consistent === undefined || !leading || leading.power < (goal.power ?? consistent))
      return [];
    // A power of h that multiplies the whole formula is no gain in order.
    const overall = entries[0].power - entries[0].derivative;
    const furtherOrders =
      leading.power - (goal.power === undefined ? consistent : goal.power + overall);
    const evidence =
      (goal.matchesConstant?.(leading.parts[0].coefficient) ? EVIDENCE.constant : 0) +
      EVIDENCE.eachFurtherOrder * furtherOrders +
      (isSymmetric(entries) ? EVIDENCE.symmetry : 0) +
      (entries.every((entry, i) => entry === original[i] || original[i].derivative > 0)
        ? EVIDENCE.valuesKept
        : 0) +
      slipEvidence(original, entries);
    return [{ repair: { ...change, leading }, cost: COST[kind] - evidence }];
  });
  return uniqueBy(
    scored.sort((p, q) => p.cost - q.cost).map(({ repair }) => repair),
    ({ entries }) => typesetFormula(entries).text,
  );
}

function isSymmetric(entries: readonly Entry[]): boolean {
  const points = entries.map(({ at }) => at).sort((p, q) => p.compare(q));
  const ends = points[0].add(points[points.length - 1]);
  return entries.every(({ derivative, at, weight }) =>
    entries.some(
      (other) =>
        other.derivative === derivative &&
        other.at.add(at).equals(ends) &&
        (other.weight.equals(weight) || other.weight.equals(weight.neg())),
    ),
  );
}

/** How much the first changed weight looks like a slip of the pen for its replacement. */
function slipEvidence(original: readonly Entry[], entries: readonly Entry[]): number {
  const index = entries.findIndex(({ weight }, i) => !weight.equals(original[i].weight));
  const [written, meant] = [original[index]?.weight.constant, entries[index]?.weight.constant];
  if (!written || !meant) return 0;
  if (meant.isZero) return EVIDENCE.termLost;
  // Papers print a row over its common denominator, or each weight in lowest terms.
  const neighbours = entries
    .filter(({ derivative }) => derivative === entries[index].derivative)
    .flatMap(({ weight }) => weight.constant ?? []);
  const { denominator } = overCommonDenominator(neighbours);
  const oneSlipApart = (spell: (value: Rational) => Rational): boolean =>
    spell(written).isInteger === spell(meant).isInteger &&
    editDistance(spell(written).toString(), spell(meant).toString()) <= 1;
  const mistyped =
    [1n, denominator, meant.denominator].some((scale) =>
      oneSlipApart((value) => value.mul(scale)),
    ) || oneSlipApart((value) => value.pow(-1).mul(meant.numerator));
  const ratio = written.div(meant);
  const likeness = ratio.equals(-1)
    ? EVIDENCE.sign
    : mistyped
      ? EVIDENCE.digit
      : ratio.sign > 0 && (ratio.isInteger || ratio.numerator === 1n) && ratio.digits < 1.3
        ? EVIDENCE.factor
        : 0;
  const common = (list: readonly Entry[]): number =>
    overCommonDenominator(
      list.flatMap(({ weight }) => weight.constant ?? []),
    ).denominator.toString().length;
  return (
    likeness +
    EVIDENCE.eachDigitSaved * (written.digits - meant.digits + common(original) - common(entries))
  );
}
