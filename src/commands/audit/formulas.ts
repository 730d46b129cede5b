// The audit of single formulas, as data and as a document.
import {
  type Entry,
  sampleName,
  shownWeight,
  typesetFormula,
} from "../../../generator/audit/formula.js";
import { type Lets, readFormula } from "../../../generator/audit/read.js";
import type { Repair } from "../../../generator/audit/repairs.js";
import { type Claim, type Verdict, constantText, judge } from "../../../generator/audit/verdict.js";
import { THETA } from "../../../generator/derive/taylor.js";
import { errorExpr } from "../../../generator/derive/typeset.js";
import { div, fromPolynomial } from "../../../generator/expression/build.js";
import {
  type Typeset,
  derivativeName,
  toText,
  typeset,
} from "../../../generator/expression/print.js";
import { InputError, type Snippet } from "../../../generator/input-error.js";
import { type Block, figure, formula, heading, paragraph } from "../../document/document.js";
import { withDots } from "../derive-document.js";
import { type SecondOpinion, secondOpinion } from "./second-opinion.js";

export interface JudgedFormula {
  readonly label: string;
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
  /** Whole formulas, the likeliest first. */
  readonly repairs: readonly string[];
  readonly repairsInWords: readonly string[];
  /** For a formula that holds: a small change that would raise its order. */
  readonly nearMisses: readonly string[];
  /** What each rounded decimal stands for; `formula` has these values. */
  readonly exactValues: Readonly<Record<string, string>>;
  readonly secondOpinion: SecondOpinion;
}

export interface UnreadableFormula {
  readonly label: string;
  readonly verdict: "unreadable";
  readonly error: string;
}

export type AuditedFormula = JudgedFormula | UnreadableFormula;

export interface FormulaAudit {
  readonly result: AuditedFormula;
  blocks(): Block[];
}

export function auditText(label: string, snippet: Snippet, claim: Claim, lets: Lets): FormulaAudit {
  const read = readFormula(snippet, lets);
  const { result, blocks } = describe(label, judge(read, claim));
  const notes = [
    ...(read.entries.some(({ weight }) => weight.symbols.includes(THETA))
      ? [`Here ${THETA} stands for k*h, which shrinks with h.`]
      : []),
    ...(read.unread ? [`Not read, as it follows the formula's end: ${read.unread}`] : []),
  ];
  return { result, blocks: () => [...blocks(), ...notes.map((note) => paragraph(note))] };
}

/** In a file, one bad formula does not hide the others. */
export function orUnreadable(label: string, audit: () => FormulaAudit): FormulaAudit {
  try {
    return audit();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      result: { label, verdict: "unreadable", error: error.message },
      blocks: () => [heading(`${label}: unreadable`), paragraph(error.message, "bad")],
    };
  }
}

export function describe(label: string, verdict: Verdict): FormulaAudit {
  const { entries, terms, denominator, repairs, nearMisses } = verdict;
  const [leading] = terms;
  const series = withDots(typeset(div(errorExpr(terms), fromPolynomial(denominator))));
  const highest = Math.max(...(leading?.parts ?? entries).map(({ derivative }) => derivative));
  const result: JudgedFormula = {
    label,
    formula: typesetFormula(entries).text,
    verdict: verdict.holds ? "holds" : "wrong",
    finding: verdict.finding,
    leadingPower: leading?.power ?? null,
    leadingDerivative: leading?.parts[0].derivative ?? null,
    leadingConstant: leading ? constantText(leading.parts[0].coefficient, denominator) : "0",
    expansion: series.text,
    repairs: repairs.map((repair) => typesetFormula(repair.entries).text),
    repairsInWords: repairs.map(({ description }) => description),
    nearMisses: nearMisses.map((repair) => typesetFormula(repair.entries).text),
    exactValues: Object.fromEntries(
      [...verdict.exact].map(([written, value]) => [written, value.toString()]),
    ),
    secondOpinion: secondOpinion(entries, highest),
  };
  return { result, blocks: () => verdictBlocks(result, verdict, series) };
}

function verdictBlocks(
  result: JudgedFormula,
  { entries, repairs, nearMisses, holds }: Verdict,
  series: Typeset,
): Block[] {
  const suspects = entries.filter(
    (entry, i) => repairs.length > 0 && differs(entry, repairs[0].entries[i]),
  );
  const boxed = (marked: readonly Entry[]) => (entry: Entry, latex: string) =>
    marked.includes(entry) ? `\\boxed{${latex}}` : latex;
  const mended = (lead: string, repair: Repair): Block[] => [
    paragraph(`${lead}: ${repair.description}.`),
    formula(
      typesetFormula(
        repair.entries,
        boxed(repair.entries.filter((entry, i) => differs(entry, entries[i]))),
      ),
    ),
    formula(withDots(typeset(errorExpr(repair.leading ? [repair.leading] : []))), "left - right"),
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
  ];
}

function differs(a: Entry, b: Entry): boolean {
  return (
    !a.weight.equals(b.weight) ||
    a.power !== b.power ||
    a.derivative !== b.derivative ||
    !a.at.equals(b.at)
  );
}
