// --report: one page that works offline.
import { readFileSync, statSync } from "node:fs";
import { InputError } from "../../generator/input-error.js";
import { render } from "../compile/templates.js";
import { heading } from "../document/document.js";
import { emptyDom } from "../document/figures.js";
import { asHtml, escaped } from "../document/html.js";
import { DOCUMENT_STYLE } from "../document/style.js";
import { fileError } from "../input/text-file.js";
import { writeFiles } from "../input/write-file.js";
import type { Report } from "../report.js";

export function writePage(path: string, report: Report<unknown>, args?: readonly string[]): void {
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
  const { title, statement, blocks } = report;
  const stated = statement?.() ?? [];
  const body = asHtml(
    [
      ...(args ? [{ kind: "source", text: commandLine(args) } as const] : []),
      ...stated,
      ...(stated.length > 0 ? [heading("Results")] : []),
      ...blocks(),
    ],
    emptyDom(),
  );
  writeFiles([[path, render("report", { title: escaped(title), style: DOCUMENT_STYLE, body })]]);
}

/** As a POSIX shell reads it. Double quotes come first, since primes are common. */
export function commandLine(args: readonly string[]): string {
  const quoted = (arg: string): string => {
    if (/^[\w@%+=:,./-]+$/.test(arg)) return arg;
    return /["$`\\!]/.test(arg) ? `'${arg.replaceAll("'", "'\\''")}'` : `"${arg}"`;
  };
  return ["splinegen", ...args.map(quoted)].join(" ");
}
