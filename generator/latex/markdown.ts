// Markdown as the tokens of a LaTeX document: its mathematics as it stands, and its prose as words.
import type { Snippet } from "../input-error.js";
import { type Range, type Token, lex, lexAround } from "./tokens.js";

interface Fence {
  readonly marks: string;
  readonly holds: "code" | "math" | "markdown";
}

const FENCE = /^[ \t>]*(`{3,}|~{3,}|:{3,})([^`]*)$/;
/** The fence of GitHub, and the directive of MyST. */
const MATH_FENCE = /^\s*\{?math\}?\s*$/;
/** Other directives hold Markdown, as a theorem or a note does. */
const DIRECTIVE = /^\{(?!code|r\b|python|julia)[\w:-]+\}/;
/** Code spans, comments, the marks of a quotation, prices, and lines of remarks. */
const INERT =
  /`[^`\n]*`|<!--[^]*?(?:-->|$(?![^]))|^[ \t]*>+|(?<!\$)\$(?=\d[\d,.]* [a-z]{2})|^[ \t]*%.*/gm;

export function markdownTokens(source: Snippet): Token[] {
  const parts: Token[][] = [];
  const fences: Fence[] = [];
  const insert = (text: string, from: number): number =>
    parts.push(lex({ text }).map((token) => ({ ...token, source, from, to: from })));
  let start = 0;
  const takeUpTo = (end: number): void => {
    if (fences.at(-1)?.holds === "code") return;
    const inert = [...source.text.slice(start, end).matchAll(INERT)].map(
      ({ 0: text, index }): Range => [start + index, start + index + text.length],
    );
    parts.push(lexAround(source, inert, [start, end]));
  };
  for (const { 0: line, index } of source.text.matchAll(/^.+/gm)) {
    const open = fences.at(-1);
    const [, marks, kind] = FENCE.exec(line) ?? [];
    const [, option, value] = (open?.holds === "math" && /^\s*:(\w+):(.*)/.exec(line)) || [];
    const closes = marks && open && kind.trim() === "" && marks.startsWith(open.marks);
    if (!option && !closes && (!marks || (open && open.holds !== "markdown"))) continue;
    takeUpTo(index);
    start = index + line.length;
    if (option) insert(option === "label" ? `\\label{${value}}` : "", index);
    else if (closes) insert(fences.pop()?.holds === "math" ? "\\]" : "", index);
    else {
      const isProse = DIRECTIVE.test(kind) || marks[0] === ":";
      fences.push({ marks, holds: MATH_FENCE.test(kind) ? "math" : isProse ? "markdown" : "code" });
      insert(MATH_FENCE.test(kind) ? "\\[" : "", index);
    }
  }
  takeUpTo(source.text.length);
  return parts.flat();
}
