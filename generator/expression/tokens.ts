// Text to tokens. All the spellings that people type or paste are folded into one here.
import { InputError, type Snippet } from "../input-error.js";
import { LIMITS } from "../limits.js";
import { GREEK, plainName } from "./greek.js";

export interface Token {
  readonly kind: "number" | "name" | "primes" | "mark" | "end";
  /** In its plain spelling. */
  readonly text: string;
  readonly offset: number;
  /** A mark as it was typed, which tells the derivative u^(2) from the squares u**(2) and u^{2}. */
  readonly written?: string;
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
const POWER_FOLLOWS = new RegExp(`^\\s*(?:\\^|\\*\\*|${SUPERSCRIPT.source})`);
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
  const push = (kind: Token["kind"], plain: string, written?: string): void => {
    if (tokens.push({ kind, text: plain, offset, written }) > LIMITS.tokens) {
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
    else if ((found = match(MARK))) push("mark", MARKS[found] ?? found, found);
    else if ((found = match(PRIME_RUN)))
      push("primes", [...found].map((prime) => "'".repeat(PRIMES[prime])).join(""));
    else if ((found = match(SUPERSCRIPT))) {
      if (POWER_FOLLOWS.test(text.slice(offset + found.length)))
        throw new InputError(
          "This power of a power is ambiguous. Put brackets around the part that comes first.",
          snippet,
          offset,
        );
      push("mark", "^");
      // All that is raised is the exponent: x²⁺¹ is x^{2 + 1}.
      const raised = found.normalize("NFKC");
      const exponent = /^(\d+|\(\d+\))$/.test(raised) ? raised : `{${raised}}`;
      for (const [part] of exponent.matchAll(/\d+|./g))
        push(/\d/.test(part) ? "number" : "mark", MARKS[part] ?? part, part);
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
