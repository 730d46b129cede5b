// Edits, carried out: on the tokens, to try them; on the source, to paste; and in words.
import { withoutLayout } from "../latex/layout.js";
import { BLANK, type Span } from "../latex/syntax.js";
import { type Range, type Token, lex, nesting, spelled } from "../latex/tokens.js";
import { isEquality } from "../latex/vocabulary.js";
import { uniqueBy } from "../lists.js";

/** These tokens, which may be none, become this LaTeX. */
export interface Edit extends Span {
  readonly latex: string;
  /** The part of the formula that shows the change best. */
  readonly within: Span;
}

const OPPOSITE: Readonly<Record<string, string>> = {
  "+": "-",
  "-": "+",
  "\\pm": "\\mp",
  "\\mp": "\\pm",
};

/** The first term of a sum loses its minus, and gets no plus. */
export function withOtherSign(tokens: readonly Token[], { start }: Span, within: Span): Edit {
  const opposite = OPPOSITE[tokens[start].text];
  if (!opposite) return { start, end: start, latex: "-", within };
  const isFirst =
    start === 0 || nesting(tokens[start - 1]) > 0 || isEquality(tokens[start - 1].text);
  return { start, end: start + 1, latex: isFirst && opposite === "+" ? "" : opposite, within };
}

const inOrder = (edits: readonly Edit[]): Edit[] =>
  edits.toSorted((p, q) => p.start - q.start || p.end - q.end);

/** The tokens within `span`, after the edits that lie there. */
export function edited(
  tokens: readonly Token[],
  edits: readonly Edit[],
  span: Span = { start: 0, end: tokens.length },
): Token[] {
  const result: Token[] = [];
  let next = span.start;
  for (const { start, end, latex } of inOrder(edits)) {
    if (start < span.start || end > span.end) continue;
    const texts =
      latex[0] === BLANK ? [latex] : withoutLayout(lex({ text: latex })).map(({ text }) => text);
    const near = tokens[Math.min(start, tokens.length - 1)];
    result.push(
      ...tokens.slice(next, start),
      ...texts.map((text) => ({ ...near, text, words: undefined })),
    );
    next = end;
  }
  return [...result, ...tokens.slice(next, span.end)];
}

export function inWords(tokens: readonly Token[], edits: readonly Edit[]): string {
  const clauses = uniqueBy(inOrder(edits), ({ within }) => within.start).map(({ within }) => {
    const own = edits.filter((edit) => edit.within.start === within.start);
    const both = [tokens.slice(within.start, within.end), edited(tokens, own, within)];
    return both.map((part) => spelled(part).replace(/^[-+]/, "$& ")).join(" should be ");
  });
  return clauses.join(", and ");
}

/** The source within a range, with the edits made and all else as the author typed it. */
export function patched(
  tokens: readonly Token[],
  edits: readonly Edit[],
  [from, to]: Range,
): string {
  const { text } = tokens[Math.min(edits[0].start, tokens.length - 1)].source;
  let [result, next] = ["", from];
  const pieces = uniqueBy(
    inOrder(edits).map((edit) => replacement(tokens, edit, edits)),
    ([range, latex]) => `${range} ${latex}`,
  );
  for (const [[start, end], latex] of pieces) {
    result = joined(result + text.slice(next, Math.max(next, start)), latex);
    next = Math.max(next, end);
  }
  return joined(result, text.slice(next, to));
}

/** A command must not run into a letter. */
function joined(left: string, right: string): string {
  return /\\[A-Za-z]+$/.test(left) && /^[A-Za-z]/.test(right) ? `${left} ${right}` : left + right;
}

function replacement(tokens: readonly Token[], edit: Edit, all: readonly Edit[]): [Range, string] {
  let { start, end } = edit;
  const isOneCall = (i: number): boolean =>
    i > 0 &&
    i < tokens.length &&
    !!(tokens[i - 1].expanded || tokens[i].expanded) &&
    tokens[i - 1].source === tokens[i].source &&
    tokens[i - 1].to > tokens[i].from;
  const touchesMacro =
    tokens.slice(start, end).some(({ expanded }) => expanded) ||
    (start === end && isOneCall(start));
  if (touchesMacro) {
    // A slip in the body of a macro is mended by writing out this call of it.
    const calls = tokens
      .slice(Math.max(0, start - Number(start === end)), Math.max(end, start + 1))
      .filter(({ expanded }) => expanded);
    const isInCall = (token?: Token): boolean =>
      !!token && calls.some(({ from, to }) => from <= token.from && token.to <= to);
    while (isInCall(tokens[start - 1])) start--;
    while (isInCall(tokens[end])) end++;
  }
  const latex = touchesMacro ? spelled(edited(tokens, all, { start, end })) : edit.latex;
  const isGhost = (token?: Token): boolean => !!token && token.from === token.to;
  // The argument of \frac12 or u_i has no braces in the source, and a longer one needs them.
  const bare = [start - 1, start - 2].find(
    (i) =>
      tokens[i]?.text === "{" && isGhost(tokens[i]) && tokens[i + 2]?.text === "}" && end <= i + 2,
  );
  if (bare !== undefined) {
    const content = spelled(edited(tokens, all, { start: bare + 1, end: bare + 2 })).replaceAll(
      " ",
      "",
    );
    return [
      [tokens[bare + 1].from, tokens[bare + 1].to],
      content.length === 1 ? content : `{${content}}`,
    ];
  }
  if (start === end) {
    const isSuffix = /^[\^'+-]./.test(latex) || latex === "'" || start === tokens.length;
    const at = isSuffix ? tokens[start - 1].to : tokens[start].from;
    return [[at, at], latex];
  }
  const replaced = tokens.slice(start, end);
  const range: Range = [
    Math.min(...replaced.map(({ from }) => from)),
    Math.max(...replaced.map(({ to }) => to)),
  ];
  // Braces that only group are no tokens, so the range may hold one of a pair.
  let braces = tokens[start].source.text.slice(...range).replace(/\\[{}]|[^{}]/g, "");
  while (braces.includes("{}")) braces = braces.replaceAll("{}", "");
  return [range, braces.replaceAll("{", "") + latex + braces.replaceAll("}", "")];
}

/** The tokens as LaTeX to show, with a box round each of these parts. */
export function withBoxes(tokens: readonly Token[], parts: readonly Span[]): string {
  const boxes = uniqueBy(parts, ({ start }) => start).filter(({ start, end }) => end > start);
  const marked = tokens.flatMap((token, i) => [
    ...boxes.filter(({ start }) => start === i).flatMap(() => [{ text: "\\boxed" }, { text: "{" }]),
    ...(/^(?:[([]|\\\{)$/.test(token.text)
      ? [{ text: "\\left" }]
      : /^(?:[)\]]|\\\})$/.test(token.text)
        ? [{ text: "\\right" }]
        : []),
    token,
    ...boxes.filter(({ end }) => end === i + 1).map(() => ({ text: "}" })),
  ]);
  return spelled(marked);
}
