// LaTeX as TeX sees it: commands and single characters, each with its place in the source.
import { GREEK } from "../expression/greek.js";
import { InputError, type Snippet } from "../input-error.js";

export interface Token {
  readonly text: string;
  readonly source: Snippet;
  readonly from: number;
  readonly to: number;
  /** It stands in the body of a macro, and its place is that of the whole call. */
  readonly expanded?: boolean;
  /** The words of a \text or a \label, or the name of an environment. */
  readonly words?: string;
}

/** A blank line. */
export const PARAGRAPH = "\\par";

const LEXEME = /\\(?:[A-Za-z@]+|[^])|\s+|[⁰¹²³⁴-⁹⁺⁻⁽⁾ⁿ]+|[₀-₉₊₋ᵢⱼₙₖ]+|[^]/gu;
const SIGNS: Readonly<Record<string, string>> = {
  "−": "-",
  "–": "-",
  "′": "'",
  "’": "'",
  "″": "''",
  "‴": "'''",
  "±": "\\pm",
  "∓": "\\mp",
  "≈": "\\approx",
  "·": "\\cdot",
  "⋅": "\\cdot",
  "×": "\\times",
  "∂": "\\partial",
  "∇": "\\nabla",
  "∆": "\\Delta",
  "…": "\\dots",
  "⋯": "\\dots",
  "≤": "\\le",
  "≥": "\\ge",
  "½": "\\frac12",
  "𝒪": "O",
  "\u200b": "",
};

/** White space is left out, but for blank lines. Signs and letters of Unicode become their commands. */
export function lex(source: Snippet, start = 0, end = source.text.length): Token[] {
  const tokens: Token[] = [];
  for (const { 0: text, index } of source.text.slice(start, end).matchAll(LEXEME)) {
    const [from, to] = [start + index, start + index + text.length];
    if (/^\s/.test(text)) {
      if (/\n\s*\n|\r\s*\r\s*\r/.test(text)) tokens.push({ text: PARAGRAPH, source, from, to });
      continue;
    }
    const latex = text < "\x80" ? text : inLatex(text);
    if (latex === text) tokens.push({ text, source, from, to });
    else {
      const parts = lex({ text: latex });
      tokens.push(...parts.map(({ text }) => ({ text, source, from, to, expanded: !!parts[1] })));
    }
  }
  return tokens;
}

export type Range = readonly [from: number, to: number];

/** The tokens outside these ranges, which are in rising order. */
export function lexAround(
  source: Snippet,
  inert: readonly Range[],
  [start, end]: Range = [0, source.text.length],
): Token[] {
  return [...inert, [end, end]].flatMap(([from], i) =>
    lex(source, inert[i - 1]?.[1] ?? start, from),
  );
}

function inLatex(text: string): string {
  if (/^[⁰¹²³⁴-⁹⁺⁻⁽⁾ⁿ]/.test(text)) return `^{${text.normalize("NFKC")}}`;
  if (/^[₀-₉₊₋ᵢⱼₙₖ]/.test(text)) return `_{${text.normalize("NFKC")}}`;
  return GREEK.has(text) ? `\\${GREEK.get(text)}` : (SIGNS[text] ?? text);
}

/** The tokens as LaTeX again, with the spaces that an author would type. */
export function spelled(tokens: readonly Pick<Token, "text" | "words">[]): string {
  let [latex, scripts] = ["", 0];
  const opened: boolean[] = [];
  tokens.forEach(({ text, words }, i) => {
    const before = tokens[i - 1]?.text ?? "{";
    if (text === "{") scripts += Number(opened[opened.push(/^[_^]$/.test(before)) - 1]);
    if (text === "}") scripts -= Number(opened.pop() ?? false);
    const isInfix =
      /^(?:[-+=]|\\(?:pm|mp|approx|equiv))$/.test(text) && !/^(?:[{([=]|\\approx)$/.test(before);
    if (isInfix && scripts === 0) latex = `${latex.trimEnd()} ${text} `;
    else if (/^[A-Za-z]/.test(text) && /^\\[A-Za-z]/.test(before) && !latex.endsWith(" "))
      latex += ` ${text}`;
    else latex += words === undefined ? text : `${text}{${words}}`;
  });
  return latex.replace(/([_^])\{([A-Za-z\d])\}(\w?)/g, (_, mark, only, next) =>
    next ? `${mark}${only} ${next}` : mark + only,
  );
}

export function textOf(tokens: readonly Token[]): string {
  return tokens.reduce((all, { text }) => all + text, "");
}

/** The characters run together, with a space wherever the source has one. */
export function wordsOf(tokens: readonly Token[]): string {
  return tokens
    .map(({ text, from }, i) => (i > 0 && tokens[i - 1].to < from ? ` ${text}` : text))
    .join("");
}

/** 1 for a bracket or a brace that opens, −1 for one that closes. */
export function nesting({ text }: Token): number {
  return Number(/^(?:[{([]|\\\{)$/.test(text)) - Number(/^(?:[})\]]|\\\})$/.test(text));
}

/** As `nesting`, for braces alone. */
export function braceNesting({ text }: Token): number {
  return Number(text === "{") - Number(text === "}");
}

/** The index of the brace that closes the one at `start`; the number of tokens if none does. */
export function closingBrace(tokens: readonly Token[], start: number): number {
  for (let i = start, depth = 0; i < tokens.length; i++) {
    depth += braceNesting(tokens[i]);
    if (depth === 0) return i;
  }
  return tokens.length;
}

type Place = Pick<Token, "source" | "from">;

const lineStarts = new WeakMap<Snippet, readonly number[]>();

/** The line of the source on which a token stands, and the token's offset in it. */
export function lineOf({ source, from }: Place): { line: Snippet; offset: number } {
  if (source.line === undefined) return { line: source, offset: from };
  const starts = lineStarts.get(source) ?? [
    0,
    ...Array.from(source.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length),
  ];
  lineStarts.set(source, starts);
  let [low, high] = [0, starts.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (starts[middle] <= from) low = middle;
    else high = middle;
  }
  const text = source.text.slice(starts[low], starts[low + 1]).trimEnd();
  const column = low === 0 ? source.column : 1;
  return { line: { ...source, text, line: source.line + low, column }, offset: from - starts[low] };
}

export function errorAt(place: Place, reason: string): InputError {
  const { line, offset } = lineOf(place);
  return new InputError(reason, line, offset);
}
