// A report, printed in the format asked for and written as a page.
import { InputError } from "../../generator/input-error.js";
import { csvLines } from "../document/csv.js";
import { jsonPieces } from "../document/json.js";
import { asLatex } from "../document/latex.js";
import { textLines } from "../document/text.js";
import type { Report } from "../report.js";
import { EXIT, type Terminal, stream, tell } from "./terminal.js";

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
  writePage(path, report, terminal.args);
  terminal.err(`Wrote ${path}\n`);
}

/** Prints a report, and returns the exit status. */
export async function present(
  report: Report<unknown>,
  { format, report: path }: OutputFlags,
  terminal: Terminal,
): Promise<number> {
  await stream(terminal, piecesOf(report, format));
  if (format === "csv" && !report.ok) {
    for (const block of report.blocks())
      if (block.kind === "paragraph" && block.mark === "bad") terminal.err(`${block.text}\n`);
  }
  tell(terminal, report.messages ?? []);
  await writeReport(report, path, terminal);
  return report.ok ? EXIT.success : EXIT.finding;
}

function* piecesOf(report: Report<unknown>, format: string): Generator<string> {
  if (format === "json") {
    yield* jsonPieces(report.lazyResult ?? report.result);
    yield "\n";
  } else if (format === "csv") yield* csvLines(report.blocks());
  else if (format === "latex") yield asLatex(report.title, report.blocks());
  else yield* textLines(report.title, report.blocks());
}
