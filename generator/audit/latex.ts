// LaTeX from a paper, as the tokens of our own notation. Each keeps its place in the original.
import { FUNCTION_NAMES } from "../../numerics/arithmetic.js";
import { GREEK_NAMES, plainName } from "../expression/greek.js";
import { parseSides, withPlace } from "../expression/parse.js";
import { toPolynomial } from "../expression/to-polynomial.js";
import { SUPERSCRIPT, type Token, tokenize } from "../expression/tokens.js";
import { InputError, type Snippet } from "../input-error.js";
import { LIMITS } from "../limits.js";
import { range } from "../lists.js";

const LAYOUT =
  /\s+|[~&$]|\\[,;:! \\[\]()]|\\(?:begin|end|label|tag)\{[^}]*\}|\\(?:left|right)\.|\\(?:left|right|[bB]igg?[lr]?|q?quad|nonumber|notag|displaystyle|mathrm|mathit|operatorname|rm)(?![A-Za-z])/y;
const MARKS: Readonly<Record<string, string>> = {
  "\\cdot": "*",
  "\\times": "*",
  "\\approx": "=",
  "[": "(",
  "]": ")",
  "\\{": "(",
  "\\}": ")",
};
const FUNCTIONS: readonly string[] = [...FUNCTION_NAMES, "cot", "coth", "sec", "csc", "ln"];
/** Without their backslash these are still one name, not a product of letters; mu may be m times u. */
const WORD = `(?<![A-Za-z])(?:${[...FUNCTIONS, "pi", ...[...GREEK_NAMES].filter((name) => name.length > 2)].join("|")})(?![A-Za-z])`;
const ATOM = new RegExp(
  String.raw`\\[A-Za-z]+|\\[{}]|\d*\.\d+|\d+|${SUPERSCRIPT.source}|${WORD}|[^]`,
  "uy",
);
/** Names of angles. Any other letter is a wavenumber, and takes the h after it into a function. */
const ANGLE = /^(?:\\?(?:var)?(?:theta|phi)|[θϑφϕ])$/;
/** As many as stand in \cos \pi n k h. */
const BARE_FACTORS = 4;
const LETTER = /^(?:\\?[A-Za-z]+|\p{L})$/u;
/** From the second derivative on: a raised i is likelier to be an index. */
const ROMAN = ["ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"];

export function isLatex(text: string): boolean {
  return (
    /[\\{$]|_\w/.test(text) &&
    !/[\w')]\[[-+*.\d\s/a-zN]*\]/.test(text.replace(/\\(?:left|right|[bB]ig+[lr]?)/g, " "))
  );
}

export interface Latex {
  readonly tokens: Token[];
  /** What follows the comma or full stop with which a paper ends a formula, such as the range of i. */
  readonly unread?: string;
  /** The names that stand before an "=" there. */
  readonly assigned?: readonly string[];
}

export function readLatex(snippet: Snippet): Latex {
  return new LatexReader(snippet).all();
}

interface Atom {
  readonly text: string;
  readonly offset: number;
}

const token = (kind: Token["kind"], text: string, { offset }: Atom): Token => ({
  kind,
  text,
  offset,
});
const bracketed = (tokens: readonly Token[], at: Atom, [open, close] = "()"): Token[] => [
  token("mark", open, at),
  ...tokens,
  token("mark", close, at),
];

/** The name in \theta, \vartheta or theta; empty for any other atom. */
function commandOf(text: string): string {
  return /^\\.|^[A-Za-z]{2}/.test(text) ? text.replace(/^\\(?:var)?/, "") : "";
}

class LatexReader {
  private readonly snippet: Snippet;
  /** In reverse, so that the next one is the last. */
  private readonly atoms: Atom[] = [];
  private depth = 0;

  constructor(snippet: Snippet) {
    this.snippet = snippet;
    for (let offset = 0; offset < snippet.text.length;) {
      LAYOUT.lastIndex = ATOM.lastIndex = offset;
      const layout = LAYOUT.exec(snippet.text)?.[0];
      const text = layout ?? ATOM.exec(snippet.text)?.[0] ?? " ";
      if (!layout && this.atoms.push({ text, offset }) > 2 * LIMITS.tokens)
        throw this.error(
          `This has more than ${LIMITS.tokens} numbers, names and operators, which is the limit.`,
          { text, offset },
        );
      offset += text.length;
    }
    this.atoms.reverse();
  }

  all(): Latex {
    const tokens: Token[] = [];
    const isRange = (): boolean =>
      this.atoms.length === 1 ||
      this.atoms.slice(-4, -1).some(({ text }) => ["=", "\\le", "\\leq", "\\text"].includes(text));
    while (this.atoms.length > 0 && !([",", ".", ";"].includes(this.peek().text) && isRange()))
      tokens.push(...this.item());
    const rest = this.atoms.toReversed().slice(1);
    return {
      tokens: [...tokens, { kind: "end", text: "", offset: this.snippet.text.length }],
      unread: rest[0] && this.snippet.text.slice(rest[0].offset).replaceAll("$", "").trim(),
      assigned: rest.flatMap(({ text }, i) =>
        rest[i + 1]?.text === "=" ? plainName(commandOf(text) || text) : [],
      ),
    };
  }

  private peek(): Atom {
    return this.atoms.at(-1) ?? { text: "", offset: this.snippet.text.length };
  }

  private ahead(count: number): string[] {
    return this.atoms
      .slice(-count)
      .reverse()
      .map(({ text }) => text);
  }

  private next(): Atom {
    const atom = this.atoms.pop();
    if (!atom)
      throw this.error(
        "The LaTeX ends too soon: an argument or a closing brace is missing.",
        this.peek(),
      );
    return atom;
  }

  private error(reason: string, { offset }: Atom): InputError {
    return new InputError(reason, this.snippet, offset);
  }

  private item(): Token[] {
    if (++this.depth > LIMITS.nesting)
      throw this.error(
        `This is nested more than ${LIMITS.nesting} deep, which is the limit.`,
        this.peek(),
      );
    const tokens = this.meaningOf(this.next());
    this.depth--;
    return tokens;
  }

  private meaningOf(atom: Atom): Token[] {
    const { text } = atom;
    const command = commandOf(text);
    if (text === "{") return bracketed(this.until("}"), atom);
    if (text === "^") return [token("mark", "^", atom), ...bracketed(this.argument(), atom)];
    if (text === "}" || text === "_") throw this.error(`This "${text}" belongs to nothing.`, atom);
    if (text in MARKS) return [token("mark", MARKS[text], atom)];
    if (/^[dtc]?frac$/.test(command))
      return bracketed(
        [
          ...bracketed(this.argument(), atom),
          token("mark", "/", atom),
          ...bracketed(this.argument(), atom),
        ],
        atom,
      );
    if (command === "sqrt")
      return [token("name", "sqrt", atom), ...bracketed(this.argument(), atom)];
    if (FUNCTIONS.includes(command)) return this.application(command, atom);
    if (["Delta", "nabla"].includes(command) || (command === "delta" && this.peek().text === "^")) {
      throw this.error("A difference operator cannot be read. Write the differences out.", atom);
    }
    if (GREEK_NAMES.has(command)) return this.greek(command, atom);
    if (command) throw this.error(`The LaTeX command ${text} cannot be read here.`, atom);
    if (/^[A-Za-z]$/.test(text)) return this.letter(atom);
    if (/^\d+$/.test(text) && /^\\[dtc]?frac(?:\{\d+\}\{\d+\}|\d\d)/.test(this.ahead(7).join("")))
      throw this.error(
        "This is ambiguous. Put + before the fraction, or \\cdot for a product.",
        atom,
      );
    try {
      const [first, ...rest] = tokenize({ text })
        .slice(0, -1)
        .map((plain) => ({ ...plain, offset: atom.offset }));
      return first.kind === "name" ? this.greek(first.text, atom) : [first, ...rest];
    } catch {
      throw this.error(`The character ${JSON.stringify(text)} has no meaning here.`, atom);
    }
  }

  private until(close: string): Token[] {
    const tokens: Token[] = [];
    for (let open = 0; open > 0 || this.peek().text !== close;) {
      if (close === ")")
        open += Number(this.peek().text === "(") - Number(this.peek().text === ")");
      tokens.push(...this.item());
    }
    this.next();
    return tokens;
  }

  /** A group, or one character: \frac12 is a half. */
  private argument(): Token[] {
    const atom = this.next();
    if (atom.text === "{") return this.until("}");
    if (/^\d\d/.test(atom.text))
      this.atoms.push({ text: atom.text.slice(1), offset: atom.offset + 1 });
    if (/^\d/.test(atom.text)) return [token("number", atom.text[0], atom)];
    if (/^[A-Za-z]$/.test(atom.text)) return [token("name", atom.text, atom)];
    this.atoms.push(atom);
    return this.item();
  }

  /** A plain index is part of the name. One with a sign or a fraction must keep it. */
  private greek(name: string, atom: Atom): Token[] {
    const index = this.peek().text === "_" && this.next() ? this.argument() : [];
    if (index.some(({ text }) => "+-/".includes(text)))
      return [token("name", name, atom), ...bracketed(index, atom, "[]")];
    return [token("name", name + index.map(({ text }) => text.replace(/\W/g, "")).join(""), atom)];
  }

  private application(name: string, atom: Atom): Token[] {
    const power = this.peek().text === "^" ? this.item() : [];
    if (power.some(({ text }) => text === "-"))
      throw this.error(`This is ambiguous: it may be the inverse of ${name}, or a quotient.`, atom);
    const enclosed = this.peek().text === "(" && this.next() && this.until(")");
    const argument = enclosed || this.bareArgument(name);
    return [
      ...bracketed([token("name", name, atom), ...bracketed(argument, atom)], atom),
      ...power,
    ];
  }

  /** A group, or a number and then an angle or a product that ends in h: \cos 2\theta, \cos 2\pi h. */
  private bareArgument(name: string): Token[] {
    const start = this.peek();
    if (start.text === "{") return this.item();
    const number = /^[\d.]/.test(start.text) ? this.item() : [];
    const ahead = this.ahead(BARE_FACTORS);
    const step = ahead.findIndex((text) => text === "h" || !LETTER.test(text) || ANGLE.test(text));
    const count = ahead[step] === "h" ? step + 1 : 1;
    const argument = [...number, ...range(1, count).flatMap(() => this.item())];
    const raised = argument.some(({ text }) => text === "^");
    if (raised || /^(?:\^|\/\d)/.test(this.ahead(2).join("")))
      throw this.error(`This is ambiguous. Put the argument of ${name} in brackets.`, start);
    return argument;
  }

  /** A letter with its primes, its order and its index, in any sequence. */
  private letter(atom: Atom): Token[] {
    let [order, index, power]: [number, Token[] | undefined, Token[]] = [0, undefined, []];
    for (let mark; /^[_^'′″‴’]$/.test((mark = this.peek()).text);) {
      this.next();
      const derivative =
        mark.text === "^" && atom.text !== "h" ? this.derivativeOrder() : undefined;
      if (mark.text === "_" ? index : mark.text === "^" && power.length > 0)
        throw this.error(`This letter has a "${mark.text}" already.`, mark);
      if (mark.text === "_") index = this.argument();
      else if (mark.text !== "^") order += tokenize(mark)[0].text.length;
      else if (derivative !== undefined) order += derivative;
      else power = [token("mark", "^", mark), ...bracketed(this.argument(), mark)];
    }
    const point = this.point(atom);
    if (index && point) throw this.error("This has both an index and a point. Keep one.", atom);
    index ??= point;
    if (atom.text === "e" && !index)
      return [
        token("name", "exp", atom),
        ...(power.length > 0 ? power.slice(1) : bracketed([token("number", "1", atom)], atom)),
      ];
    const primes = order > 0 ? [token("primes", "'".repeat(order), atom)] : [];
    return [
      token("name", atom.text, atom),
      ...primes,
      ...(index ? bracketed(index, atom, "[]") : []),
      ...power,
    ];
  }

  /** Takes {(4)}, {(iv)}, {iv}, {\prime\prime} or {''} after a caret, if one is there. */
  private derivativeOrder(): number | undefined {
    const ahead = this.ahead(12);
    const length = ahead[0] === "{" ? ahead.indexOf("}") + 1 : 1;
    const written = ahead.slice(0, length).join("").replace(/[{}]/g, "").replaceAll("\\prime", "'");
    const roman = ROMAN.indexOf(written.replace(/[()]/g, "").toLowerCase());
    const order = /^'+$/.test(written)
      ? written.length
      : /^\(\d\d?\)$/.test(written)
        ? Number(written.slice(1, -1))
        : roman >= 0
          ? roman + 2
          : undefined;
    if (order !== undefined) this.atoms.length -= length;
    return order;
  }

  /** The index in y(x_{i+1}) or y(x_i + 2h). */
  private point(atom: Atom): Token[] | undefined {
    if (
      atom.text === "h" ||
      this.peek().text !== "(" ||
      !["x", "t"].includes(this.atoms.at(-2)?.text ?? "")
    )
      return undefined;
    this.atoms.length -= 2;
    const node =
      this.peek().text === "_" && this.next() ? this.argument() : [token("number", "0", atom)];
    const shift = this.until(")");
    const end = token("end", "", this.peek());
    const [distance] = parseSides(this.snippet, { formula: true }, [
      token("number", "0", atom),
      ...shift,
      end,
    ]);
    const { monomials } = withPlace(this.snippet, () => toPolynomial(distance), atom.offset);
    if (
      !["+", "-", undefined].includes(shift[0]?.text) ||
      monomials.some(({ powers }) => powers.join() !== "h,1")
    )
      throw this.error("A point must be a node plus a multiple of h, as in y(x_i + h/2).", atom);
    return [
      ...node,
      ...shift.flatMap((part) =>
        part.text === "h" ? bracketed([token("number", "1", atom)], atom) : [part],
      ),
    ];
  }
}
