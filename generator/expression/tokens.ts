// Text to tokens. All the spellings that people type or paste are folded into one here.
import { InputError, type Snippet } from "../input-error.js";
import { LIMITS } from "../limits.js";
import { GREEK, plainName } from "./greek.js";

export interface Token {
  readonly kind: "number" | "name" | "primes" | "mark" | "end";
  /** In its plain spelling. */
  readonly text: string;
  readonly offset: number;
}

const MARKS: Readonly<Record<string, string>> = {
  "**": "^",
  "==": "=",
  "≤": "<=",
  "≥": ">=",
  "<=": "<=",
  ">=": ">=",
  "−": "-",
  "–": "-",
  "—": "-",
  "‐": "-",
  "‑": "-",
  "·": "*",
  "⋅": "*",
  "∙": "*",
  "×": "*",
  "∗": "*",
  "÷": "/",
  "∕": "/",
  "⁄": "/",
  "{": "(",
  "}": ")",
};
const PRIMES: Readonly<Record<string, number>> = {
  "'": 1,
  "′": 1,
  "’": 1,
  "‘": 1,
  "´": 1,
  '"': 2,
  "″": 2,
  "”": 2,
  "“": 2,
  "‴": 3,
  "⁗": 4,
};
const NAMED_SIGNS: Readonly<Record<string, string>> = { "∞": "inf", "√": "sqrt" };

const SPACE = /[\s\u200b\u2060]+/y;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][-+−–]?\d+)?/y;
/** A Greek letter is a name by itself, so that πx is a product. */
const NAME = new RegExp(
  `[A-Za-z][A-Za-z0-9_₀-₉]*|[${[...GREEK.keys()].join("")}](?:_[A-Za-z0-9]+|[0-9₀-₉]*)`,
  "y",
);
const SUPERSCRIPT = /[⁰¹²³⁴-⁹⁺⁻⁽⁾]+/y;
const PRIME_RUN = new RegExp(`[${Object.keys(PRIMES).join("")}]+`, "y");
const MARK = new RegExp(
  `\\*\\*|[=<>]=|[-+*/^()[\\],=<>|${Object.keys(MARKS)
    .filter((mark) => mark.length === 1)
    .join("")}]`,
  "y",
);

export function tokenize(snippet: Snippet): Token[] {
  const { text } = snippet;
  const tokens: Token[] = [];
  let offset = 0;
  const match = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = offset;
    return pattern.exec(text)?.[0];
  };
  const push = (kind: Token["kind"], plain: string): void => {
    if (tokens.push({ kind, text: plain, offset }) > LIMITS.tokens) {
      throw new InputError(
        `This has more than ${LIMITS.tokens} numbers, names and operators, which is the limit.`,
        snippet,
        offset,
      );
    }
  };

  for (let found: string | undefined; offset < text.length; offset += found.length) {
    if ((found = match(SPACE))) continue;
    if ((found = match(NUMBER))) push("number", found.replace(/[−–]/, "-"));
    else if ((found = match(NAME))) push("name", plainName(found));
    else if ((found = match(MARK))) push("mark", MARKS[found] ?? found);
    else if ((found = match(PRIME_RUN)))
      push("primes", [...found].map((prime) => "'".repeat(PRIMES[prime])).join(""));
    else if ((found = match(SUPERSCRIPT))) {
      push("mark", "^");
      for (const [part] of found.normalize("NFKC").matchAll(/\d+|./g)) {
        push(/\d/.test(part) ? "number" : "mark", MARKS[part] ?? part);
      }
    } else {
      found = String.fromCodePoint(text.codePointAt(offset) ?? 0);
      if (!(found in NAMED_SIGNS))
        throw new InputError(
          `The character ${JSON.stringify(found)} has no meaning here.`,
          snippet,
          offset,
        );
      push("name", NAMED_SIGNS[found]);
    }
  }
  return [...tokens, { kind: "end", text: "", offset: text.length }];
}

/** Rewrites du/dx and d^2u/dx^2 with primes. */
export function withoutLeibniz(tokens: readonly Token[], variable: string): Token[] {
  const result: Token[] = [];
  for (let i = 0; i < tokens.length; i++) {
    const texts = tokens.slice(i, i + 8).map((token) => token.text);
    const [first, , order, name] = texts;
    const higher =
      `d ^ ${order} ${name} / d${variable} ^ ${order}` === texts.join(" ") && /^\d\d?$/.test(order);
    if (higher || (/^d[A-Za-z]/.test(first) && texts[1] === "/" && texts[2] === `d${variable}`)) {
      const { offset } = tokens[i];
      result.push({ kind: "name", text: higher ? name : first.slice(1), offset });
      result.push({ kind: "primes", text: "'".repeat(higher ? Number(order) : 1), offset });
      i += higher ? 7 : 2;
    } else result.push(tokens[i]);
  }
  return result;
}

/** The parts of a text between commas that stand outside all brackets. */
export function splitAtCommas(snippet: Snippet): Snippet[] {
  const { text, column } = snippet;
  const parts: Snippet[] = [];
  for (let i = 0, start = 0, depth = 0; i <= text.length; i++) {
    if ("([{".includes(text[i])) depth++;
    if (")]}".includes(text[i])) depth--;
    // A comma between digits may be a decimal comma, which the parser explains.
    const between = /\d,\d/.test(text.slice(Math.max(0, i - 1), i + 2));
    if (i < text.length && (depth > 0 || !",;\n".includes(text[i]) || between)) continue;
    const part = text.slice(start, i);
    const indent = part.length - part.trimStart().length;
    if (part.trim())
      parts.push({ ...snippet, text: part.trim(), column: column && column + start + indent });
    start = i + 1;
  }
  return parts;
}
