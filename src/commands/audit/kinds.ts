// What kind of text an audit has been given.
import type { SourceText } from "../../input/text-file.js";

const TEX = /\.(?:tex|ltx)$/i;
const MARKDOWN = /\.(?:md|markdown|[rq]md)$/i;
const DISPLAY =
  /\$\$|\\\[|\\begin\s*\{(?:equation|(?:fl)?align|eqnarray|gather|multline|displaymath)|```\{?math/;
const DOCUMENT =
  /^[^%\n]*\\(?:documentclass|begin\s*\{document|input|include|section|(?:re)?newcommand|def)\b/m;

/** A formula in LaTeX, and not in our own notation. */
export function isLatex(text: string): boolean {
  return (
    /[\\{$]|_\w/.test(text) &&
    !/[\w')]\[[-+*.\d\s/a-zN]*\]/.test(text.replace(/\\(?:left|right|[bB]ig+[lr]?|\\)/g, " "))
  );
}

/** A file of formulas has one on every line. A manuscript has prose, or displays that span lines. */
export function isManuscript({ text, origin }: SourceText): boolean {
  if (/\.(?:json|ya?ml)$/i.test(origin) || /^\s*(?:\[\s*[{"]|- *\w+:)/.test(text)) return false;
  if (DOCUMENT.test(text)) return true;
  const isDocument = TEX.test(origin) || MARKDOWN.test(origin);
  const lines = text.split(/[\r\n]+/).filter((line) => !/^\s*(?:[#%]|$)/.test(line));
  if (lines.some((line) => !/=|\\approx/.test(line)))
    return DISPLAY.test(text) || (isDocument && text.includes("$"));
  return (
    isDocument &&
    DISPLAY.test(text) &&
    lines.every((line) => line.includes("$") || DISPLAY.test(line))
  );
}

export function isMarkdown({ text, origin }: SourceText): boolean {
  return MARKDOWN.test(origin) || (!TEX.test(origin) && /^(?:#+ |```)/m.test(text));
}
