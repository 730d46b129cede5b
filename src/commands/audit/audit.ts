import { readLet } from "../../../generator/audit/read.js";
import type { Claim } from "../../../generator/audit/verdict.js";
import type { Method } from "../../../generator/families/family.js";
import { notationOf } from "../../../generator/manuscript/context.js";
import type { Settings } from "../../../generator/options.js";
import { InputError, type Snippet, attempt } from "../../../generator/input-error.js";
import { type SchemeFileMethod, schemeFileMethod } from "../../../generator/scheme-file/method.js";
import { readSchemeFamily } from "../../../generator/scheme-file/variants.js";
import { heading, paragraph } from "../../document/document.js";
import { isFamilyName } from "../../input/catalogue.js";
import { type ParameterValues, loadMethod, loadProblemFor } from "../../input/load.js";
import { type Source, isMissing, readSource } from "../../input/text-file.js";
import type { Progress, Report } from "../../report.js";
import { readFormulaFile } from "./formula-file.js";
import { type AuditedFormula, type FormulaAudit, auditTyped, orUnreadable } from "./formulas.js";
import { isLatex, isManuscript } from "./kinds.js";
import { auditLatex } from "./latex-formula.js";
import { auditDocument, countLine } from "./manuscript.js";
import { type AuditedScheme, type SchemeAudit, auditScheme } from "./scheme.js";

export interface AuditOptions {
  /** The claim that left minus right is O(h^power). In a list, each formula's own claim comes first. */
  readonly power?: number;
  /** The claimed constant of the leading term. */
  readonly constant?: string | number;
  /** Names for derivatives, as in "M = u''". For LaTeX, any equation that settles the notation. */
  readonly let?: readonly string[];
  /** For a scheme. */
  readonly set?: Settings;
  /** For a scheme: manufactured problems take this one's structure. */
  readonly problem?: Source;
  readonly parameters?: ParameterValues;
  readonly progress?: Progress;
}

export interface AuditResult {
  readonly formulas: readonly AuditedFormula[];
  /** Present for a scheme file or a family. */
  readonly scheme?: AuditedScheme;
  /** Parts of the input that played no part in the verdicts. */
  readonly warnings?: readonly string[];
}

const FILE_NAME = /\.(?:json|txt|tex|md|ya?ml)$/i;

/** `subject` is a formula, a family, or a file: a manuscript, one formula a line, a list, or a scheme. */
export function auditReport(subject: Source, options: AuditOptions = {}): Report<AuditResult> {
  const { power, constant, progress } = options;
  if (power !== undefined && !Number.isInteger(power))
    throw new InputError(`--power must be a whole number, not ${power}.`);
  const claim: Claim = {
    power,
    constant: constant === undefined ? undefined : { text: String(constant), origin: "--constant" },
  };
  const { set, problem, parameters } = options;
  const lets = (options.let ?? []).map((text) => ({ text, origin: "--let" }));
  const warnings = [
    ...replacedLets(lets),
    ...unused({ "--set": set, "--problem": problem, "--param": parameters }, "a formula"),
  ];
  checkLets(lets);
  const auditOne = (label: string, snippet: Snippet, own: Claim): FormulaAudit[] =>
    isLatex(snippet.text)
      ? auditLatex(label, snippet, own, lets)
      : [auditTyped(label, snippet, own, new Map(lets.map(readLet)))];
  const whole = (method: Method | SchemeFileMethod): Report<AuditResult> => {
    if (power !== undefined || constant !== undefined)
      throw new InputError(
        '--power and --constant are claims about a formula. A scheme file states its own with "order".',
      );
    const settings = options.set ?? {};
    const audit = auditScheme(
      method,
      settings,
      () => loadProblemFor(method, settings, options.problem, options.parameters),
      progress,
    );
    return reportOf(
      `Audit of ${"file" in method && !isFamilyName(subject) ? method.file.title : method.name}`,
      audit.formulas,
      unused({ "--let": options.let }, "a scheme"),
      audit,
    );
  };

  const isName =
    typeof subject === "string" &&
    /^\w[\w-]*$/.test(subject) &&
    (isFamilyName(subject) || isMissing(subject));
  if (isName) return whole(loadMethod(subject));
  if (
    typeof subject === "string" &&
    /[=[\\]/.test(subject) &&
    !FILE_NAME.test(subject) &&
    isMissing(subject)
  )
    return reportOf("Audit", auditOne("The formula", { text: subject }, claim), warnings);
  const source = readSource(subject, "formulas");
  const { text, origin } = source;
  if (isManuscript(source)) {
    const { audits, warnings: own } = auditDocument(subject, source, { claim, lets, progress });
    return manuscriptReport(`Audit of ${origin}`, audits, [...warnings, ...own]);
  }
  if (/^[^\w\n#%]*solves["']?\s*:/im.test(text))
    return whole(schemeFileMethod(readSchemeFamily(text, origin)));
  const { items, warnings: fileWarnings } = readFormulaFile(text, origin);
  if (items.length === 0) throw new InputError(`${origin} holds no formula.`);
  const audits = items.flatMap(({ label, read }, i) => {
    progress?.(i, items.length, label);
    return orUnreadable(label, () => {
      const { snippet, own } = read();
      return auditOne(label, snippet, claimFor(own, claim));
    });
  });
  return reportOf(`Audit of ${origin}`, audits, [...warnings, ...fileWarnings]);
}

/** A formula's own claim comes first. A constant belongs to its power, so it is not lent to another. */
function claimFor(own: Claim | undefined, common: Claim): Claim {
  if (own?.power !== undefined) return own;
  return { power: common.power, constant: own?.constant ?? common.constant };
}

function replacedLets(lets: readonly Snippet[]): string[] {
  const sides = lets.map(({ text }) => text.replace(/\s/g, "").split("="));
  return lets
    .filter((_, i) => sides.findLast(([name]) => name === sides[i][0])?.[1] !== sides[i][1])
    .map(({ text }) => `--let "${text}" is replaced by a later one.`);
}

/** A bad one stops the audit, and is not charged to each formula. */
function checkLets(lets: readonly Snippet[]): void {
  for (const snippet of lets)
    if (attempt(() => readLet(snippet)) instanceof InputError) notationOf([snippet]);
}

/** Warnings for those of these flags that were given. */
function unused(
  flags: Readonly<Record<string, object | string | undefined>>,
  subject: string,
): string[] {
  return Object.entries(flags)
    .filter(([, value]) => Object.keys(value ?? {}).length > 0)
    .map(([flag]) => `${flag} has no effect on the audit of ${subject}.`);
}

function reportOf(
  title: string,
  audits: readonly FormulaAudit[],
  warnings: readonly string[],
  scheme?: SchemeAudit,
): Report<AuditResult> {
  const formulas = audits.map(({ result }) => result);
  const disputes = formulas.flatMap((formula) =>
    "secondOpinion" in formula && formula.secondOpinion.outcome === "disagrees"
      ? [`${formula.label}: ${formula.secondOpinion.detail}`]
      : [],
  );
  const errors = formulas.flatMap((formula) =>
    formula.verdict === "unreadable" ? [`error: ${formula.error}`] : [],
  );
  const summary = countLine(formulas, ["holds", "wrong"]);
  return {
    result: { formulas, scheme: scheme?.result, ...(warnings.length > 0 && { warnings }) },
    ok:
      formulas.every(({ verdict }) => verdict === "holds" || verdict === "skipped") &&
      disputes.length === 0 &&
      (scheme?.result.verdict ?? "holds") === "holds",
    title,
    messages: [...warnings.map((text) => `warning: ${text}`), ...errors, ...disputes],
    statement: scheme?.statement,
    blocks: () => [
      ...(scheme?.blocks() ?? (formulas.length > 1 ? [paragraph(summary)] : [])),
      ...audits.flatMap((audit) => audit.blocks()),
    ],
  };
}

/** What is unreadable is one of its lines, and no error besides. The count comes last. */
function manuscriptReport(
  title: string,
  audits: readonly FormulaAudit[],
  warnings: readonly string[],
): Report<AuditResult> {
  const report = reportOf(title, audits, warnings);
  const summary = countLine(report.result.formulas, ["holds", "wrong", "unreadable", "skipped"]);
  return {
    ...report,
    messages: report.messages?.filter((message) => !message.startsWith("error: ")),
    blocks: () => [...audits.flatMap((audit) => audit.blocks()), heading(summary)],
  };
}
