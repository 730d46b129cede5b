// Repairs of a formula as it is printed, the likeliest first. Each is made, and read again, before it is offered.
import { ifTractable } from "../audit/elimination.js";
import { type Entry, consistentPower, isOfOneOrder } from "../audit/formula.js";
import { type Claim, type Standing, assess } from "../audit/verdict.js";
import { typesetPolynomial } from "../derive/typeset.js";
import { InputError, attempt, editDistance } from "../input-error.js";
import { type Token, textOf } from "../latex/tokens.js";
import { groupBy, uniqueBy } from "../lists.js";
import { Choices } from "./choices.js";
import { type Edit, edited } from "./edits.js";
import { filled, solvedFor, withUnknowns } from "./gaps.js";
import { type Signs, withSigns } from "./links.js";
import type { Context } from "./notation.js";
import { type Reading, read } from "./reading.js";
import { isSound } from "./shape.js";
import { type Slip, Slips } from "./slips.js";

export interface Mend {
  readonly kind: Slip["kind"];
  readonly edits: readonly Edit[];
  /** Of the mended formula. */
  readonly standing: Standing;
  /** It changes one sign, number, power or index. */
  readonly isOneSlip: boolean;
  /** It gains orders that no chance would, and not merely by giving a letter another scale. */
  readonly isStriking: boolean;
  /** Orders beyond mere consistency, and one for meeting the claim exactly. */
  readonly gain: number;
  readonly cost: number;
}

export interface Candidate {
  /** With their ±. */
  readonly printed: readonly Token[];
  readonly signs?: Signs;
  readonly reading: Reading;
  readonly standing: Standing;
  readonly context: Context;
  readonly claim: Claim;
}

/** Unlikeliness, in rough logarithmic units. Only the order of the sums matters. */
const COST: Record<Slip["kind"], number> = {
  sign: 1,
  number: 1.5,
  power: 2,
  derivative: 2.2,
  index: 2.4,
  weight: 3,
  twins: 4,
  claim: 4.5,
  derived: 9,
};
const EVIDENCE = { eachFurtherOrder: 4, eachCondition: -3, eachKeystroke: -0.6 };
/** From this cost on, a change is more than a slip of the pen. */
const BEYOND_A_SLIP = 5.5;
/** A symmetric formula gains one order for nothing. A repair that gains more than this ends the search. */
const STRIKING_GAIN = 2;
/** Beyond so many, a weight is simply another one. */
const MOST_KEYSTROKES = 5;
const MOST_MENDS = 3;

/** `spend` is told of each trial, by its length, and answers whether the search may go on. */
export function mendsOf(candidate: Candidate, spend: (tokens: number) => boolean): Mend[] {
  const { printed, reading, standing } = candidate;
  // A trial costs more than its length where the weights multiply out to many terms.
  const effort =
    printed.length +
    standing.entries.reduce((count, { weight }) => count + weight.monomials.length, 0) ** 2 / 10;
  if (!spend(effort)) return [];
  const slips = new Slips(reading, printed);
  const tried = (some: readonly Slip[]): Mend[] =>
    some.flatMap((slip) => {
      const mend = spend(effort) && attempt(() => ifTractable(() => mendFor(slip, candidate)));
      return !mend || mend instanceof InputError ? [] : [mend];
    });
  const found: Mend[] = [];
  for (const round of slips.single())
    if (!found.some(({ gain, standing }) => gain > STRIKING_GAIN && standing.provided.length === 0))
      found.push(...tried(round));
  const { entries, reached } = standing;
  const statesOnlyOrder =
    entries.every(({ isRemainder }) => !isRemainder) &&
    entries.some(({ derivative }) => derivative > 0);
  const claims = statesOnlyOrder && isSound(reading, standing) ? slips.claim(reached) : [];
  const all = [...found, ...tried([...claims, ...(found.length > 0 ? [] : slips.several())])];
  const outcome = ({ standing: { entries, claimedPower } }: Mend): string =>
    `${claimedPower} ${entries.map((entry) => `${keyOf(entry)} ${typesetPolynomial(entry.weight).text}`).sort()}`;
  return uniqueBy(
    all.sort((p, q) => p.cost - q.cost),
    outcome,
  ).slice(0, MOST_MENDS);
}

const keyOf = ({ side, derivative, at, isRemainder }: Entry): string =>
  `${side} ${derivative} ${at} ${isRemainder}`;

function mendFor(
  slip: Slip,
  { printed, signs, reading, standing: before, context, claim }: Candidate,
): Mend | undefined {
  const reread = (edits: readonly Edit[], which = signs): Reading =>
    read(withSigns(edited(printed, edits), which), context, new Choices(reading.choices.picks));
  const solved = (gaps: Extract<Slip, { gaps: unknown }>["gaps"]): Edit[] | undefined => {
    const values = solvedFor(gaps.length, reread(withUnknowns(gaps)).formula);
    const edits =
      values &&
      gaps.flatMap((like, i) => like.map((gap) => filled(gap, values[i], reading, printed)));
    return edits?.every((each) => each !== undefined) ? edits.flat() : undefined;
  };
  const edits = "edit" in slip ? [slip.edit] : solved(slip.gaps);
  if (!edits || edits.length === 0) return undefined;
  const { formula } = reread(edits);
  const standing = assess(formula, claim, { isBrief: true });
  // Striking out a term, or a whole formula, mends nothing.
  const size = ({ entries }: Standing): number => new Set(entries.map(keyOf)).size;
  if (!standing.holds || standing.terms.length === 0 || size(standing) < size(before))
    return undefined;
  if (isOfOneOrder(standing.entries) && !isOfOneOrder(before.entries)) return undefined;
  if (
    signs &&
    !assess(reread(edits, signs === "upper" ? "lower" : "upper").formula, claim, { isBrief: true })
      .holds
  )
    return undefined;

  const own = COST[slip.kind] - EVIDENCE.eachKeystroke * furtherKeystrokes(slip, edits, printed);
  const main = standing.entries.filter(({ isRemainder }) => !isRemainder);
  const consistent = formula.consistentAt ?? consistentPower(main) ?? standing.reached;
  const gain =
    standing.reached -
    consistent +
    Number(standing.reached === standing.claimedPower && slip.kind !== "claim");
  const beyond = standing.reached - (standing.needed ?? standing.reached);
  // A power of h that scales the whole formula past its claim is no gain in order.
  const further = slip.kind === "power" && standing.claimedPower !== undefined ? -beyond : beyond;
  return {
    kind: slip.kind,
    edits,
    standing: assess(formula, claim),
    gain,
    isOneSlip: own < BEYOND_A_SLIP,
    isStriking:
      slip.kind !== "derived" &&
      slip.kind !== "claim" &&
      gain >= STRIKING_GAIN &&
      !isRescaled(before.entries, standing.entries),
    cost:
      own -
      EVIDENCE.eachFurtherOrder * Math.min(further, 4) -
      EVIDENCE.eachCondition * standing.provided.length,
  };
}

/** Beyond the first, in what was solved for. A denominator that goes, and takes its \frac along, is one change. */
function furtherKeystrokes(slip: Slip, edits: readonly Edit[], printed: readonly Token[]): number {
  if (
    "edit" in slip ||
    slip.kind === "derived" ||
    (slip.kind === "number" && /[a-z]/.test(edits[0].latex.replace("\\frac", "")))
  )
    return 0;
  const counts = edits.map(({ start, end, latex }) =>
    editDistance(textOf(printed.slice(start, end)), latex.replaceAll(" ", "")),
  );
  return Math.min(MOST_KEYSTROKES, counts.reduce((p, q) => p + q) - 1);
}

/** Each derivative has kept its weights, up to a factor. */
function isRescaled(before: readonly Entry[], after: readonly Entry[]): boolean {
  const old = new Map(before.map((entry) => [keyOf(entry), entry.weight]));
  return [
    ...groupBy(after, ({ derivative, isRemainder }) => (isRemainder ? 0 : derivative)).values(),
  ].every(([first, ...rest]) =>
    [first, ...rest].every((entry) => {
      const [own, unit] = [old.get(keyOf(entry)), old.get(keyOf(first))];
      return own && unit && entry.weight.mul(unit).equals(own.mul(first.weight));
    }),
  );
}
