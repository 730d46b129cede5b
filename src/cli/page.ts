// --report: one page that works offline.
import { render } from "../compile/templates.js";
import { type Block, heading, paragraph } from "../document/document.js";
import { emptyDom } from "../document/figures.js";
import { asHtml, escaped } from "../document/html.js";
import { DOCUMENT_STYLE } from "../document/style.js";
import { writeOwnPage } from "../input/write-file.js";
import type { Report } from "../report.js";

export function writePage(path: string, report: Report<unknown>, args?: readonly string[]): void {
  const body = asHtml(pageBlocks(report, args), emptyDom());
  const page = render("report", { title: escaped(report.title), style: DOCUMENT_STYLE, body });
  writeOwnPage(path, page, "report", '<meta name="generator" content="splinegen">');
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
