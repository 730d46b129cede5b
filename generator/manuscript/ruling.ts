// From the readings of a formula to its verdict. It holds if it holds as any author could have meant it.
// It is wrong only if it fails in every reading, and a repair shows as much as the doubts about it demand.
import { type Claim, type Standing, assess } from "../audit/verdict.js";
import { InputError, attempt } from "../input-error.js";
import type { Token } from "../latex/tokens.js";
import { type Caution, PROOFS, everyWay } from "./choices.js";
import { type Link, type Signs, withSigns } from "./links.js";
import { type Mend, type Candidate, mendsOf } from "./mend.js";
import type { Context } from "./notation.js";
import { read } from "./reading.js";
import { cautionsAbout, reasonToSkip } from "./shape.js";
import { Skip } from "./skip.js";

/** The reading that holds; or those that fail; or why there is none. */
export type Trial =
  { readonly holding: Candidate } | { readonly failing: readonly Candidate[] } | InputError;

export interface Judgement extends Candidate {
  readonly mends: readonly Mend[];
}

export interface Finding {
  readonly link: Link;
  readonly signs?: Signs;
  /** A Skip if it is no difference formula, and another InputError if it cannot be read. */
  readonly outcome: Judgement | InputError;
}

/** What all the formulas of a manuscript share. */
export interface Shared {
  /** Guesses at letters, such as "M = u''", that have made a formula hold. */
  readonly confirmed: ReadonlySet<string>;
  spend(tokens: number): boolean;
}

export function trialOf(
  printed: readonly Token[],
  signs: Signs | undefined,
  context: Context,
  claim: Claim,
): Trial {
  const tokens = withSigns(printed, signs);
  const candidates: Candidate[] = [];
  const errors: InputError[] = [];
  for (const candidate of everyWay((choices) =>
    attempt((): Candidate => {
      const reading = read(tokens, context, choices);
      const standing = assess(reading.formula, claim);
      const reason = !context.isAsserted && reasonToSkip(reading, standing, context);
      if (reason) throw new Skip(reason);
      return { printed, signs, reading, standing, context, claim };
    }),
  )) {
    if (candidate instanceof InputError) errors.push(candidate);
    else if (
      candidate.reading.choices.isLastResort &&
      candidates.some(({ reading }) => !reading.choices.isLastResort)
    )
      continue;
    else if (isUnconditional(candidate.standing)) return { holding: candidate };
    else candidates.push(candidate);
  }
  const holding = candidates.find(({ standing }) => standing.holds);
  return holding ? { holding } : candidates.length > 0 ? { failing: candidates } : errors[0];
}

const isUnconditional = ({ holds, provided }: Standing): boolean => holds && provided.length === 0;

/** More readings than this differ only in conventions that no slip is likely to tell apart. */
const MOST_MENDED = 8;

export function rulingOn(trial: Trial, shared: Shared): Judgement | InputError {
  if (trial instanceof InputError) return trial;
  if ("holding" in trial)
    return slipInRemainder(trial.holding, shared) ?? { ...trial.holding, mends: [] };
  const [likeliest] = trial.failing;
  const { formula } = likeliest.reading;
  const doubt = formula.doubt?.(likeliest.standing.needed ?? likeliest.standing.reached);

  if (doubt)
    return likeliest.context.isAsserted
      ? doubt
      : new Skip(`It fails as read, but is not called wrong. ${doubt.reason}`);
  const convictions: Judgement[] = [];
  for (const candidate of trial.failing.slice(0, MOST_MENDED)) {
    const needs = gravest(candidate, shared)?.needs ?? "a repair";
    // What the user gives as a formula is wrong if it fails, and so is a plain case that there is no time to mend.
    const mends = needs === "nothing will do" ? [] : mendsOf(candidate, shared.spend);
    const proofs = mends.filter(
      (mend) => needs === "a repair" || (needs === "one slip" ? mend.isOneSlip : mend.isStriking),
    );
    const isPlain = needs === "a repair" && (candidate.context.isAsserted || !shared.spend(0));
    if (proofs.length > 0 || isPlain) convictions.push({ ...candidate, mends: proofs });
    if (proofs[0]?.isStriking) break;
  }
  const cost = ({ mends }: Judgement): number => mends[0]?.cost ?? Number.MAX_VALUE;
  const [best] = convictions.sort((p, q) => cost(p) - cost(q));
  if (best) return best;
  const reason =
    gravest(likeliest, shared)?.reason ??
    "no change of its weights mends that, so it may rest on more than it shows";
  return new Skip(`It fails as read, but is not called wrong: ${reason}.`);
}

/** An error that is stated in terms of the parameters is meant for all of them, not for those that hide a slip. */
function slipInRemainder(candidate: Candidate, { spend }: Shared): Judgement | undefined {
  const { standing, reading } = candidate;
  const { parameters = [] } = reading.formula;
  const isGeneral = standing.entries.some(
    ({ isRemainder, weight }) =>
      isRemainder && weight.symbols.some((name) => parameters.includes(name)),
  );
  if (
    !isGeneral ||
    standing.provided.length === 0 ||
    reading.choices.cautions.some(({ guess }) => guess)
  )
    return undefined;
  const mends = mendsOf(candidate, spend).filter(
    (mend) => mend.isOneSlip && mend.standing.provided.length < standing.provided.length,
  );
  const finding = `The error is as stated only if ${standing.provided.map(({ text }) => text).join(" and ")}.`;
  return mends.length > 0
    ? { ...candidate, mends, standing: { ...standing, holds: false, finding, provided: [] } }
    : undefined;
}

function gravest(
  { reading, standing, context }: Candidate,
  { confirmed }: Shared,
): Caution | undefined {
  const lifted = (caution: Caution): Caution =>
    caution.guess && confirmed.has(caution.guess) ? { ...caution, needs: "one slip" } : caution;
  // What the user gives as a formula needs no proof that it is one.
  const isInDoubt = ({ needs }: Caution): boolean => !context.isAsserted || needs !== "one slip";
  const all = [
    ...reading.choices.cautions.map(lifted),
    ...(context.isAsserted ? [] : cautionsAbout(reading, standing, context)),
  ];
  return all.filter(isInDoubt).sort((p, q) => PROOFS.indexOf(q.needs) - PROOFS.indexOf(p.needs))[0];
}
