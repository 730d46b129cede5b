import { existsSync } from "node:fs";
import { type Lets, readLet } from "../../../generator/audit/read.js";
import type { Claim } from "../../../generator/audit/verdict.js";
import type { Method } from "../../../generator/families/family.js";
import type { Settings } from "../../../generator/options.js";
import { InputError } from "../../../generator/input-error.js";
import { type SchemeFileMethod, schemeFileMethod } from "../../../generator/scheme-file/method.js";
import { readSchemeFamily } from "../../../generator/scheme-file/variants.js";
import { paragraph } from "../../document/document.js";
import { isFamilyName } from "../../input/catalogue.js";
import { type ParameterValues, loadMethod, loadProblemFor } from "../../input/load.js";
import { type Source, readSource } from "../../input/text-file.js";
import type { Progress, Report } from "../../report.js";
import { readFormulaFile } from "./formula-file.js";
import { type AuditedFormula, type FormulaAudit, auditText, orUnreadable } from "./formulas.js";
import { type AuditedScheme, type SchemeAudit, auditScheme } from "./scheme.js";

export interface AuditOptions {
  /** The claim that left minus right is O(h^power). In a list, each formula's own claim comes first. */
  readonly power?: number;
  /** The claimed constant of the leading term. */
  readonly constant?: string | number;
  /** Names for derivatives, as in "M = u''". */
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

const FILE_NAME = /\.(?:json|txt|tex|ya?ml)$/i;

/** `subject` is a formula, a family, or a file: one formula a line, a list in JSON, or a scheme file. */
export function auditReport(subject: Source, options: AuditOptions = {}): Report<AuditResult> {
  const { power, constant, progress } = options;
  if (power !== undefined && !Number.isInteger(power))
    throw new InputError(`--power must be a whole number, not ${power}.`);
  const claim: Claim = {
    power,
    constant: constant === undefined ? undefined : { text: String(constant), origin: "--constant" },
  };
  const { lets, warnings } = readLets(options.let);
  const { set, problem, parameters } = options;
  warnings.push(
    ...unused({ "--set": set, "--problem": problem, "--param": parameters }, "a formula"),
  );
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
    (isFamilyName(subject) || !existsSync(subject));
  if (isName) return whole(loadMethod(subject));
  if (
    typeof subject === "string" &&
    /[=[\\]/.test(subject) &&
    !FILE_NAME.test(subject) &&
    !existsSync(subject)
  )
    return reportOf("Audit", [auditText("The formula", { text: subject }, claim, lets)], warnings);
  const { text, origin } = readSource(subject, "formulas");
  if (/^[^\w\n#%]*solves["']?\s*:/im.test(text))
    return whole(schemeFileMethod(readSchemeFamily(text, origin)));
  const { items, warnings: fileWarnings } = readFormulaFile(text, origin);
  if (items.length === 0) throw new InputError(`${origin} holds no formula.`);
  const audits = items.map(({ label, read }, i) => {
    progress?.(i, items.length, label);
    return orUnreadable(label, () => {
      const { snippet, own } = read();
      return auditText(label, snippet, claimFor(own, claim), lets);
    });
  });
  return reportOf(`Audit of ${origin}`, audits, [...warnings, ...fileWarnings]);
}

/** A formula's own claim comes first. A constant belongs to its power, so it is not lent to another. */
function claimFor(own: Claim | undefined, common: Claim): Claim {
  if (own?.power !== undefined) return own;
  return { power: common.power, constant: own?.constant ?? common.constant };
}

function readLets(texts: readonly string[] = []): { lets: Lets; warnings: string[] } {
  const pairs = texts.map((text) => readLet({ text, origin: "--let" }));
  const lets = new Map(pairs);
  const lost = texts.filter((_, i) => lets.get(pairs[i][0]) !== pairs[i][1]);
  return { lets, warnings: lost.map((text) => `--let "${text}" is replaced by a later one.`) };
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
  const count = (verdict: string): number =>
    formulas.filter((formula) => formula.verdict === verdict).length;
  const disputes = formulas.flatMap((formula) =>
    formula.verdict !== "unreadable" && formula.secondOpinion.outcome === "disagrees"
      ? [`${formula.label}: ${formula.secondOpinion.detail}`]
      : [],
  );
  const errors = formulas.flatMap((formula) =>
    formula.verdict === "unreadable" ? [`error: ${formula.error}`] : [],
  );
  const summary = `Of ${formulas.length} formulas: ${count("holds")} hold, ${count("wrong")} wrong${errors.length > 0 ? `, ${errors.length} unreadable` : ""}.`;
  return {
    result: { formulas, scheme: scheme?.result, ...(warnings.length > 0 && { warnings }) },
    ok:
      count("holds") === formulas.length &&
      disputes.length === 0 &&
      (scheme?.result.verdict ?? "holds") === "holds",
    title,
    messages: [...warnings.map((text) => `warning: ${text}`), ...errors, ...disputes],
    blocks: () => [
      ...(scheme?.blocks() ?? (formulas.length > 1 ? [paragraph(summary)] : [])),
      ...audits.flatMap((audit) => audit.blocks()),
    ],
  };
}
