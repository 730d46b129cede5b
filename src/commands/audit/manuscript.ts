// The audit of a manuscript: a line for each displayed formula, which an editor can jump to.
import type { Claim } from "../../../generator/audit/verdict.js";
import { InputError, type Snippet, counted } from "../../../generator/input-error.js";
import { markdownTokens } from "../../../generator/latex/markdown.js";
import { lineOf } from "../../../generator/latex/tokens.js";
import { auditManuscript } from "../../../generator/manuscript/manuscript.js";
import type { Finding } from "../../../generator/manuscript/ruling.js";
import { Skip } from "../../../generator/manuscript/skip.js";
import { type Block, type Mark, formula, paragraph } from "../../document/document.js";
import type { Source, SourceText } from "../../input/text-file.js";
import type { Progress } from "../../report.js";
import { type AuditedFormula, type FormulaAudit, orderNotes } from "./formulas.js";
import { isMarkdown } from "./kinds.js";
import { describePrinted } from "./printed.js";
import { includeBeside, texTokens } from "./tex-file.js";

/** Of the formulas that hold, and of those that are wrong, so many get a second opinion and a search for near misses. */
const THOROUGH = 50;
const MARKS: Record<AuditedFormula["verdict"], Mark | undefined> = {
  holds: "good",
  wrong: "bad",
  unreadable: "doubtful",
  skipped: undefined,
};

export interface ManuscriptAudit {
  readonly audits: readonly FormulaAudit[];
  readonly warnings: readonly string[];
}

export function auditDocument(
  subject: Source,
  { text, origin }: SourceText,
  { claim, lets, progress }: { claim: Claim; lets: readonly Snippet[]; progress?: Progress },
): ManuscriptAudit {
  const source = { text, origin, line: 1, column: 1 };
  const include =
    typeof subject === "string" && subject !== "-" ? includeBeside(subject) : undefined;
  const tokens = isMarkdown({ text, origin }) ? markdownTokens(source) : texTokens(source);
  const { findings, warnings } = auditManuscript(tokens, { claim, lets, include });
  const told = new Set<string>();
  const counts = [0, 0];
  const audits = findings.map((finding, i) => {
    progress?.(i, findings.length, finding.link.label ?? "");
    const { outcome } = finding;
    const rank = outcome instanceof InputError ? 0 : ++counts[Number(outcome.standing.holds)];
    return auditOf(finding, rank <= THOROUGH, told);
  });
  return {
    audits,
    warnings: findings.length > 0 ? warnings : [...warnings, `${origin} displays no formula.`],
  };
}

/** An assumption is shown where it is first made, and with every formula that it makes wrong. */
function auditOf(
  { link, signs, outcome }: Finding,
  isThorough: boolean,
  told: Set<string>,
): FormulaAudit {
  const { origin: file, line } = lineOf(link.first).line;
  const where = { label: link.label ?? `Line ${line}`, file, line, ...(signs && { signs }) };
  const head = (verdict: AuditedFormula["verdict"], text: string): Block => ({
    kind: "finding",
    place: `${file}:${line}`,
    title: [verdict, link.label && `[${link.label}]`, signs && `(${signs} signs)`]
      .filter(Boolean)
      .join(" "),
    text,
    mark: MARKS[verdict],
  });
  if (outcome instanceof Skip)
    return {
      result: { ...where, verdict: "skipped", reason: outcome.reason },
      blocks: () => [head("skipped", outcome.reason)],
    };
  if (outcome instanceof InputError) {
    const { message, reason } = outcome;
    const excerpt = message
      .split("\n")
      .slice(1)
      .map((row) => row.slice(4))
      .join("\n");
    return {
      result: {
        ...where,
        verdict: "unreadable",
        error: message === reason ? `${file}:${line}: ${reason}` : message,
      },
      blocks: () => [
        head("unreadable", reason),
        ...(excerpt ? [{ kind: "source", text: excerpt } as const] : []),
      ],
    };
  }
  const { result, picture, repairBlocks, series } = describePrinted(
    where.label,
    link,
    outcome,
    isThorough,
  );
  const assumed =
    result.assumed?.filter((each) => result.verdict === "wrong" || !told.has(each)) ?? [];
  assumed.forEach((each) => told.add(each));
  const note = (text: string): Block => paragraph(`  ${text}`);
  const blocks = (): Block[] => [
    head(result.verdict, result.finding),
    picture(),
    formula(series, "left - right"),
    ...orderNotes(result).map(note),
    ...(assumed.length > 0 ? [note(`Assumed: ${assumed.join("; ")}.`)] : []),
    ...repairBlocks().flatMap((shown, i) => [
      note(`Repair ${i + 1}: ${result.repairsInWords[i]}`),
      ...shown,
    ]),
    ...result.nearMisses.map((text) =>
      note(`It narrowly misses a higher order, which this has: ${text}`),
    ),
  ];
  return { result: { ...where, ...result }, blocks };
}

export function countLine(
  formulas: readonly AuditedFormula[],
  always: readonly string[] = [],
): string {
  const counts = (["holds", "wrong", "unreadable", "skipped"] as const).flatMap((verdict) => {
    const count = formulas.filter((each) => each.verdict === verdict).length;
    return count > 0 || always.includes(verdict)
      ? [`${count} ${verdict === "holds" ? "hold" : verdict}`]
      : [];
  });
  return `Of ${counted(formulas.length, "formula")}: ${counts.join(", ")}.`;
}
