// --report: one page that works offline.
import { readFileSync, statSync } from "node:fs";
import { InputError } from "../../generator/input-error.js";
import { render } from "../compile/templates.js";
import { type Block, heading, paragraph } from "../document/document.js";
import { emptyDom } from "../document/figures.js";
import { asHtml, escaped } from "../document/html.js";
import { DOCUMENT_STYLE } from "../document/style.js";
import { fileError } from "../input/text-file.js";
import { writeFiles } from "../input/write-file.js";
import type { Report } from "../report.js";

export function writePage(path: string, report: Report<unknown>, args?: readonly string[]): void {
  refuseForeignFile(path);
  const body = asHtml(pageBlocks(report, args), emptyDom());
  const page = render("report", { title: escaped(report.title), style: DOCUMENT_STYLE, body });
  writeFiles([[path, page]]);
}

function refuseForeignFile(path: string): void {
  let existing: string;
  try {
    existing = statSync(path, { throwIfNoEntry: false })?.isFile()
      ? readFileSync(path, "utf8")
      : "";
  } catch (error) {
    throw fileError("write", path, error);
  }
  if (existing && !existing.includes('<meta name="generator" content="splinegen">')) {
    throw new InputError(
      `${path} exists and is not a report of splinegen, so it is left as it is. Move it, or choose another name.`,
    );
  }
}

/** A page is read far from its terminal, so it also has the command, the problem and the warnings. */
function pageBlocks(report: Report<unknown>, args: readonly string[] | undefined): Block[] {
  const stated = report.statement?.() ?? [];
  const warnings = report.messages?.filter((message) => /^warning: /i.test(message)) ?? [];
  return [
    ...(args ? [{ kind: "source", text: commandLine(args) } as const] : []),
    ...stated,
    ...(stated.length > 0 ? [heading("Results")] : []),
    ...warnings.map((warning) => paragraph(warning, "doubtful")),
    ...report.blocks(),
  ];
}

/** As a POSIX shell reads it. Double quotes come first, since primes are common. */
export function commandLine(args: readonly string[]): string {
  const quoted = (arg: string): string => {
    if (/^[\w@%+=:,./-]+$/.test(arg)) return arg;
    return /["$`\\!]/.test(arg) ? `'${arg.replaceAll("'", "'\\''")}'` : `"${arg}"`;
  };
  return ["splinegen", ...args.map(quoted)].join(" ");
}
