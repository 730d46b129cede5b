import { InputError } from "../../generator/input-error.js";
import { asCsv } from "../document/csv.js";
import { asLatex } from "../document/latex.js";
import { asText } from "../document/text.js";
import type { Report } from "../report.js";
import { EXIT, type Terminal, tell } from "./terminal.js";

export interface OutputFlags {
  readonly format: string;
  readonly report?: string;
}

/** Checked before the work, so that none is lost to a wrong name. */
export function reportPath(path: string): string {
  if (!/\.html?$/i.test(path))
    throw new InputError(`The report's name must end in .html, but is "${path}".`);
  return path;
}

export async function writeReport(
  report: Report<unknown>,
  path: string | undefined,
  terminal: Terminal,
): Promise<void> {
  if (path === undefined) return;
  const { writePage } = await import("./page.js");
  writePage(path, report.title, report.blocks());
  terminal.err(`Wrote ${path}\n`);
}

/** Prints a report, and returns the exit status. */
export async function present(
  report: Report<unknown>,
  { format, report: path }: OutputFlags,
  terminal: Terminal,
): Promise<number> {
  if (format === "json") terminal.out(`${JSON.stringify(report.result, undefined, 2)}\n`);
  else if (format === "csv") terminal.out(asCsv(report.blocks()));
  else terminal.out((format === "latex" ? asLatex : asText)(report.title, report.blocks()));
  if (format === "csv" && !report.ok) {
    for (const block of report.blocks())
      if (block.kind === "paragraph" && block.mark === "bad") terminal.err(`${block.text}\n`);
  }
  tell(terminal, report.messages ?? []);
  await writeReport(report, path, terminal);
  return report.ok ? EXIT.success : EXIT.finding;
}
