// The audit of single formulas, as data and as a document.
import { Polynomial } from "../../../generator/algebra/polynomial.js";
import { constantText, typesetError } from "../../../generator/audit/error-text.js";
import {
  type Entry,
  consistentPower,
  isOfOneOrder,
  sampleName,
  shownWeight,
  typesetFormula,
} from "../../../generator/audit/formula.js";
import { type Lets, readFormula } from "../../../generator/audit/read.js";
import type { Repair } from "../../../generator/audit/repairs.js";
import { hasOwnSteps } from "../../../generator/audit/unequal.js";
import { type Claim, type Verdict, judge } from "../../../generator/audit/verdict.js";
import { THETA } from "../../../generator/derive/taylor.js";
import { type Typeset, derivativeName, toText } from "../../../generator/expression/print.js";
import { InputError, type Snippet } from "../../../generator/input-error.js";
import { type Block, figure, formula, heading, paragraph } from "../../document/document.js";
import { withDots } from "../derive/document.js";
import { type SecondOpinion, secondOpinion } from "./second-opinion.js";

interface Placed {
  /** In a manuscript, that of \label or \tag, or else "Line 12". */
  readonly label: string;
  /** In a manuscript, where the formula begins. */
  readonly file?: string;
  readonly line?: number;
  /** In a manuscript, which of the two formulas of a ± this is. */
  readonly signs?: "upper" | "lower";
}

export interface JudgedFormula extends Placed {
  /** As it was understood. */
  readonly formula: string;
  readonly verdict: "holds" | "wrong";
  readonly finding: string;
  /** Of left minus right; null for an identity. */
  readonly leadingPower: number | null;
  readonly leadingDerivative: number | null;
  readonly leadingConstant: string;
  readonly expansion: string;
  /** For a scheme's row: the expansion with the errors of its estimates, and so the partials of f. */
  readonly withEstimates?: string;
  /** What its free parameters must satisfy for it to hold. The leading term is the one then left. */
  readonly provided?: readonly string[];
  /** The further conditions for each higher power of h; null for an identity. */
  readonly higherOrders?: readonly {
    readonly power: number | null;
    readonly provided: readonly string[];
  }[];
  /** For LaTeX: what its letters were taken to mean. */
  readonly assumed?: readonly string[];
  /** For wrong LaTeX: its lines of the source, and the same lines with each repair made. */
  readonly printed?: string;
  readonly repairsInLatex?: readonly string[];
  /** Whole formulas, the likeliest first. */
  readonly repairs: readonly string[];
  readonly repairsInWords: readonly string[];
  /** For a formula that holds: a small change that would raise its order. */
  readonly nearMisses: readonly string[];
  /** What each rounded decimal stands for; `formula` has these values. */
  readonly exactValues: Readonly<Record<string, string>>;
  readonly secondOpinion: SecondOpinion;
}

export interface UnreadableFormula extends Placed {
  readonly verdict: "unreadable";
  readonly error: string;
}

/** It is no difference formula, or none that can be judged without more than the text says. */
export interface SkippedFormula extends Placed {
  readonly verdict: "skipped";
  readonly reason: string;
}

export type AuditedFormula = JudgedFormula | UnreadableFormula | SkippedFormula;

export interface FormulaAudit {
  readonly result: AuditedFormula;
  blocks(): Block[];
}

export interface JudgedAudit extends FormulaAudit {
  readonly result: JudgedFormula;
  /** Left minus right. */
  readonly series: Typeset;
}

/** As a user types it. Values alone, with several powers of h, are a row of some equation. */
export function auditTyped(
  label: string,
  snippet: Snippet,
  claim: Claim,
  lets: Lets,
): FormulaAudit {
  const read = readFormula(snippet, lets);
  const isRow = isOfOneOrder(read.entries) && consistentPower(read.entries) === undefined;
  if (!isRow) return describe(label, judge(read, claim));
  return skipped(
    label,
    "It has no derivative, so it seems to be a row into which an equation has been put. Write the derivative in its place.",
  );
}

export function skipped(label: string, reason: string): FormulaAudit {
  return {
    result: { label, verdict: "skipped", reason },
    blocks: () => [heading(`${label}: skipped`), paragraph(reason)],
  };
}

/** In a file, one bad formula does not hide the others. */
export function orUnreadable(label: string, audit: () => FormulaAudit[]): FormulaAudit[] {
  try {
    return audit();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const blocks = (): Block[] => [
      heading(`${label}: unreadable`),
      paragraph(error.message, "bad"),
    ];
    return [{ result: { label, verdict: "unreadable", error: error.message }, blocks }];
  }
}

export function describe(label: string, verdict: Verdict, asksNerdamer = true): JudgedAudit {
  const { entries, terms, denominator, repairs, nearMisses, provided, higherOrders } = verdict;
  const [leading] = terms;
  const series = withDots(typesetError(terms, denominator, hasOwnSteps(entries)));
  const highest = Math.max(...(leading?.parts ?? entries).map(({ derivative }) => derivative));
  const texts = (conditions: readonly Typeset[]): string[] => conditions.map(({ text }) => text);
  const result: JudgedFormula = {
    label,
    formula: typesetFormula(entries).text,
    verdict: verdict.holds ? "holds" : "wrong",
    finding: verdict.finding,
    leadingPower: leading?.power ?? null,
    leadingDerivative: leading?.parts[0].derivative ?? null,
    leadingConstant: leading ? constantText(leading.parts[0].coefficient, denominator) : "0",
    expansion: series.text,
    ...(provided.length > 0 && { provided: texts(provided) }),
    ...(higherOrders.length > 0 && {
      higherOrders: higherOrders.map((rung) => ({
        power: rung.leading?.power ?? null,
        provided: texts(rung.conditions),
      })),
    }),
    repairs: repairs.map((repair) => typesetFormula(repair.entries).text),
    repairsInWords: repairs.map(({ description }) => description),
    nearMisses: nearMisses.map((repair) => typesetFormula(repair.entries).text),
    exactValues: Object.fromEntries(
      [...verdict.exact].map(([written, value]) => [written, value.toString()]),
    ),
    secondOpinion: asksNerdamer
      ? secondOpinion(entries, highest)
      : {
          outcome: "not applicable",
          detail: "It is asked only about the first formulas of a manuscript.",
        },
  };
  return { result, series, blocks: () => verdictBlocks(result, verdict, series) };
}

export function orderNotes({ higherOrders = [], provided }: JudgedFormula): string[] {
  return higherOrders.map(
    ({ power, provided: conditions }, i) =>
      `${power === null ? "It is an identity" : `The error is O(h^${power})`} if ${provided || i > 0 ? "also " : ""}${conditions.join(" and ")}.`,
  );
}

function verdictBlocks(
  result: JudgedFormula,
  { entries, repairs, nearMisses, holds }: Verdict,
  series: Typeset,
): Block[] {
  const suspects = notAmong(repairs[0]?.entries ?? entries, entries);
  const boxed = (marked: readonly Entry[]) => (entry: Entry, latex: string) =>
    marked.includes(entry) ? `\\boxed{${latex}}` : latex;
  const mended = (lead: string, repair: Repair): Block[] => [
    paragraph(`${lead}: ${repair.description}.`),
    formula(typesetFormula(repair.entries, boxed(notAmong(entries, repair.entries)))),
    formula(
      withDots(
        typesetError(
          [repair.leading ?? []].flat(),
          repair.denominator ?? Polynomial.ONE,
          hasOwnSteps(entries),
        ),
      ),
      "left - right",
    ),
  ];
  const decimals = Object.entries(result.exactValues).map(
    ([written, value]) => `${written} is ${value}`,
  );
  const { outcome, detail } = result.secondOpinion;
  const points = entries.map((entry) => ({
    row: `${entry.side}: ${derivativeName("u", entry.derivative)}`,
    at: entry.at.toNumber(),
    weight: toText(shownWeight(entry)),
    wrong: suspects.includes(entry),
  }));
  return [
    heading(`${result.label}: ${result.verdict}`),
    formula(typesetFormula(entries, boxed(suspects)), "read as"),
    formula(series, "left - right"),
    ...(decimals.length > 0 ? [paragraph(`To the digits printed, ${decimals.join(", ")}.`)] : []),
    paragraph(result.finding, holds ? "good" : "bad"),
    ...orderNotes(result).map((note) => paragraph(note)),
    ...(suspects.length > 0
      ? [
          figure(`The stencil, with ${suspects.map(sampleName).join(", ")} marked.`, () => ({
            kind: "stencil",
            points,
          })),
        ]
      : []),
    ...repairs.flatMap((repair, i) => mended(`Repair ${i + 1}`, repair)),
    ...nearMisses.flatMap((repair) => mended("It narrowly misses a higher order", repair)),
    ...(outcome === "not applicable"
      ? []
      : [paragraph(detail, outcome === "disagrees" ? "bad" : undefined)]),
    ...(entries.some(({ weight }) => weight.symbols.includes(THETA))
      ? [paragraph(`Here ${THETA} stands for k*h, which shrinks with h.`)]
      : []),
  ];
}

function notAmong(known: readonly Entry[], entries: readonly Entry[]): Entry[] {
  const isSame = (a: Entry, b: Entry): boolean =>
    a.side === b.side &&
    a.power === b.power &&
    a.derivative === b.derivative &&
    a.at.equals(b.at) &&
    a.weight.equals(b.weight);
  return entries.filter((entry) => !known.some((other) => isSame(entry, other)));
}
