import { existsSync } from "node:fs";
import { type Lets, readLet } from "../../../generator/audit/read.js";
import type { Claim } from "../../../generator/audit/verdict.js";
import type { Method } from "../../../generator/families/family.js";
import type { Settings } from "../../../generator/families/options.js";
import { InputError, type Snippet } from "../../../generator/input-error.js";
import { schemeFileMethod } from "../../../generator/scheme-file/method.js";
import { type SchemeFile, readSchemeFile } from "../../../generator/scheme-file/read.js";
import {
  type YamlValue,
  asEntries,
  asText,
  isEmpty,
  readYaml,
} from "../../../generator/yaml/read.js";
import { paragraph } from "../../document/document.js";
import { type ParameterValues, findFamily, loadMethod, loadProblemFor } from "../../input/load.js";
import { type Source, readSource } from "../../input/text-file.js";
import type { Progress, Report } from "../../report.js";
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
}

/** `subject` is a formula, a family, or a file: one formula a line, a list in JSON, or a scheme file. */
export function auditReport(subject: Source, options: AuditOptions = {}): Report<AuditResult> {
  const { power, constant, progress } = options;
  if (power !== undefined && !Number.isInteger(power))
    throw new InputError(`--power must be a whole number, not ${power}.`);
  const claim: Claim = {
    power,
    constant: constant === undefined ? undefined : { text: String(constant), origin: "--constant" },
  };
  const lets: Lets = new Map(options.let?.map((text) => readLet({ text, origin: "--let" })));
  const whole = (method: Method, file?: SchemeFile): Report<AuditResult> => {
    if (power !== undefined || constant !== undefined)
      throw new InputError(
        '--power and --constant are claims about a formula. A scheme file states its own with "order".',
      );
    const settings = options.set ?? {};
    const audit = auditScheme(
      method,
      settings,
      () => loadProblemFor(method, settings, options.problem, options.parameters),
      file,
      progress,
    );
    return reportOf(`Audit of ${file?.title ?? method.name}`, audit.formulas, audit);
  };

  const isName =
    typeof subject === "string" &&
    /^\w[\w-]*$/.test(subject) &&
    (findFamily(subject) || !existsSync(subject));
  if (isName) return whole(loadMethod(subject));
  if (typeof subject === "string" && /[=[\\]/.test(subject) && !existsSync(subject))
    return reportOf("Audit", [auditText("The formula", { text: subject }, claim, lets)]);
  const { text, origin } = readSource(subject, "formulas");
  if (/^\W*solves"?\s*:/im.test(text)) {
    const file = readSchemeFile(text, origin);
    return whole(schemeFileMethod(file), file);
  }
  const items = /^\s*\[\s*[{"]|^\s*- \w+:/.test(text)
    ? listedFormulas(text, origin)
    : formulaLines(text, origin);
  if (items.length === 0) throw new InputError(`${origin} holds no formula.`);
  const audits = items.map(({ label, read }, i) => {
    progress?.(i, items.length, label);
    return orUnreadable(label, () => {
      const { snippet, own } = read();
      return auditText(
        label,
        snippet,
        own?.power === undefined && !own?.constant ? claim : own,
        lets,
      );
    });
  });
  return reportOf(`Audit of ${origin}`, audits);
}

interface Item {
  readonly label: string;
  read(): { snippet: Snippet; own?: Claim };
}

function formulaLines(text: string, origin: string): Item[] {
  return text.split(/\r\n?|\n/).flatMap((line, i) =>
    /^\s*([#%]|$)/.test(line)
      ? []
      : [
          {
            label: `Line ${i + 1}`,
            read: () => ({ snippet: { text: line, origin, line: i + 1, column: 1 } }),
          },
        ],
  );
}

function listedFormulas(text: string, origin: string): Item[] {
  const list = readYaml(text, origin);
  if (list.kind !== "list") throw new InputError("This must be a list of formulas.", list.place);
  return list.items.map((item, i) => {
    const fields = new Map<string, YamlValue>(
      item.kind === "map"
        ? asEntries(item, "An entry").map(([key, value]) => [key.text, value])
        : [["formula", item]],
    );
    const field = (key: string): Snippet | undefined => {
      const value = fields.get(key);
      return value && !isEmpty(value) ? asText(value, `"${key}"`) : undefined;
    };
    const read = (): { snippet: Snippet; own: Claim } => {
      const [snippet, claimed] = [field("formula"), field("claimed")];
      if (!snippet) throw new InputError('This entry needs "formula".', item.place);
      if (claimed && !/^-?\d+$/.test(claimed.text))
        throw new InputError("The claimed power must be a whole number.", claimed);
      return {
        snippet,
        own: { power: claimed && Number(claimed.text), constant: field("claimedConstant") },
      };
    };
    return { label: fields.get("label")?.place.text || `Entry ${i + 1}`, read };
  });
}

function reportOf(
  title: string,
  audits: readonly FormulaAudit[],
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
    result: { formulas, scheme: scheme?.result },
    ok:
      count("holds") === formulas.length &&
      disputes.length === 0 &&
      scheme?.result.verdict !== "wrong",
    title,
    messages: [...errors, ...disputes],
    blocks: () => [
      ...(scheme?.blocks() ?? (formulas.length > 1 ? [paragraph(summary)] : [])),
      ...audits.flatMap((audit) => audit.blocks()),
    ],
  };
}
