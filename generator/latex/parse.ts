// The tokens of a formula → its sides, as they are printed.
import { range } from "../lists.js";
import { application } from "./application.js";
import { evaluated, lacksPoint, raised } from "./brackets.js";
import { Cursor, type Grammar } from "./cursor.js";
import { leibniz } from "./leibniz.js";
import { isFunctionLetter, isStep, isVariable, mayBeStep } from "./letters.js";
import { list, opensArgument, withMarks } from "./marks.js";
import {
  BLANK,
  ERROR_VALUE,
  type Name,
  type Node,
  type Summand,
  bareName,
  namesIn,
  productOf,
  soleName,
  withNames,
} from "./syntax.js";
import type { Token } from "./tokens.js";
import { ACCENTS, CLOSERS, FUNCTIONS, isEquality, isLetter, isSign } from "./vocabulary.js";

const DOTS = ["\\dot", "\\ddot", "\\dddot"];
/** Of a sum that is written out. */
const MOST_TERMS = 25;
const HIGHER_TERMS = /^\(?(?:h\.?o\.?t\.?|higher[- ]order(?: terms)?)\)?$/i;

/** `isUnderSlash` settles whether the h of 1/2h divides. It is told what is likelier. */
export function parseSides(
  tokens: readonly Token[],
  isUnderSlash = (likely: boolean): boolean => likely,
): Node[] {
  const parser = new Parser(new Cursor(tokens), isUnderSlash);
  const sides = [parser.sum()];
  while (isEquality(parser.cursor.peek()) && parser.cursor.next()) sides.push(parser.sum());
  if (parser.cursor.peek() !== "") throw parser.cursor.unexpected();
  return sides;
}

class Parser implements Grammar {
  readonly cursor: Cursor;
  private readonly isUnderSlash: (likely: boolean) => boolean;
  private readonly bound = new Map<string, number>();

  constructor(cursor: Cursor, isUnderSlash: (likely: boolean) => boolean) {
    this.cursor = cursor;
    this.isUnderSlash = isUnderSlash;
  }

  readonly valueOf = (letter: string): number | undefined => this.bound.get(letter);

  sum(): Node {
    const { cursor } = this;
    const terms: Summand[] = [];
    do {
      const start = cursor.index;
      let negative = false;
      while (isSign(cursor.peek())) negative = negative !== /^(?:-|\\mp)$/.test(cursor.next());
      terms.push({
        negative,
        value: cursor.nested(() => this.product()),
        start,
        end: cursor.index,
      });
    } while (isSign(cursor.peek()) || cursor.peek() === "\\dots");
    return { kind: "sum", terms, start: terms[0].start, end: cursor.index };
  }

  product(): Node {
    const { cursor } = this;
    let factors = [this.factor()];
    for (;;) {
      if (cursor.accept("/")) {
        const [above, below] = [productOf(factors), this.divisor(factors)];
        factors = [{ kind: "quotient", above, below, start: above.start, end: below.end }];
      } else if (cursor.accept("\\cdot") || this.startsFactor()) factors.push(this.factor());
      else return productOf(factors);
    }
  }

  /** The step is under the slash in (u_1 - u_0)/2h, and not in 1/2 h u'. */
  private divisor(above: readonly Node[]): Node {
    const first = this.factor();
    const start = this.cursor.index;
    if (first.kind !== "number" || !this.startsFactor()) return first;
    const second = this.factor();
    const names = namesIn(second);
    const isOfStep =
      names.length > 0 && names.every(({ letter }) => isStep(letter) || mayBeStep(letter));
    if (isOfStep && this.isUnderSlash(namesIn(...above).length > 0))
      return productOf([first, second]);
    this.cursor.index = start;
    return first;
  }

  private startsFactor(): boolean {
    const text = this.cursor.peek();
    return (
      /^(?:[\d.([{]|\\(?:\{|frac|binom|sum))$/.test(text) ||
      text[0] === BLANK ||
      isLetter(text) ||
      ACCENTS.has(text) ||
      FUNCTIONS.has(text) ||
      text === ERROR_VALUE
    );
  }

  private factor(): Node {
    const { cursor } = this;
    const start = cursor.index;
    let node = this.atom();
    for (;;) {
      const isEvaluated = cursor.peek(1) === "_" && cursor.accept("|");
      const name = soleName(node);
      // As in (u_i)' and (u_i)^{(4)}.
      const isPrimed =
        cursor.peek() === "'" ||
        (cursor.peek() === "^" && /^\(\d+\)$|^'/.test(cursor.enclosed(1).join("")));
      if (name && node.kind !== "name" && isPrimed) node = withMarks(this, name);
      else if (cursor.peek() === "_") node = evaluated(this, node);
      else if (cursor.accept("^")) node = raised(node, list(this)[0]);
      else if (cursor.accept("!"))
        node = { kind: "call", name: "factorial", inner: node, start, end: 0 };
      else if (
        lacksPoint(node) &&
        opensArgument(cursor) &&
        (node.kind === "name" || /^[xt]$/.test(cursor.peek(1)))
      ) {
        const args = list(this, "(", ")");
        node = withNames(node, (each) =>
          each === name || isFunctionLetter(each.letter) ? { ...each, args } : each,
        );
      } else if (!isEvaluated) return node;
      node = { ...node, start, end: cursor.index };
    }
  }

  atom(): Node {
    const { cursor } = this;
    const start = cursor.index;
    const text = cursor.peek();
    const spanned = <Part>(part: Part): Part & { start: number; end: number } => ({
      ...part,
      start,
      end: cursor.index,
    });
    if (text in CLOSERS) return spanned({ kind: "brackets", inner: this.enclosed() } as const);
    if (/^[\d.]$/.test(text)) return this.number();
    if (this.bound.has(text)) return numberAt(this.bound.get(cursor.next()) ?? 0, start);
    // The |h| of O(|h|^2).
    if (text === "|" && isStep(cursor.peek(1)) && cursor.peek(2) === "|")
      return bareName(cursor.peek(1), { start, end: (cursor.index += 3) });
    if (/^(?:[Oo]|\\Theta)$/.test(text) && cursor.peek(1) in CLOSERS && cursor.next())
      return spanned({ kind: "order", inner: this.orders() } as const);
    if (text === "e" && cursor.peek(1) === "^" && cursor.next() && cursor.next())
      return spanned({ kind: "call", name: "exp", inner: this.enclosed() } as const);
    if (isLetter(text) || ACCENTS.has(text))
      return leibniz(this, "/") ?? withMarks(this, this.letter());
    const { words = "" } = cursor.tokens[start] ?? {};
    const isDots = text === "\\dots" || (text === "\\text" && HIGHER_TERMS.test(words));
    if (isDots && cursor.next()) return spanned({ kind: "dots" } as const);
    if (text[0] === BLANK && cursor.next()) return bareName(text, spanned({}));
    if (text === "\\text" && /^(?:L?TE|.*error)$/i.test(words.replaceAll(".", "")) && cursor.next())
      return withMarks(this, bareName(text, spanned({})));
    if (cursor.accept(ERROR_VALUE))
      return spanned({ kind: "error", inner: this.enclosed() } as const);
    if (cursor.accept("\\sqrt"))
      return spanned({ kind: "call", name: "sqrt", inner: this.enclosed() } as const);
    if (cursor.accept("\\binom"))
      return binomial(this.enclosed(), this.enclosed(), start, cursor.index);
    if (text === "\\sum") return this.series();
    if (FUNCTIONS.has(text)) return application(this);
    if (!cursor.accept("\\frac")) throw cursor.unexpected();
    const derivative = leibniz(this, "{");
    if (derivative) return spanned(derivative);
    return spanned({ kind: "quotient", above: this.enclosed(), below: this.enclosed() } as const);
  }

  enclosed(): Node {
    const close = CLOSERS[this.cursor.peek()];
    if (!close) throw this.cursor.unexpected();
    this.cursor.next();
    const inner = this.sum();
    this.cursor.expect(close);
    return inner;
  }

  /** O(h^2, k^2) is O(h^2 + k^2). */
  private orders(): Node {
    const parts = list(this, this.cursor.peek(), CLOSERS[this.cursor.peek()]);
    const terms = parts.map((value) => ({
      negative: false,
      value,
      start: value.start,
      end: value.end,
    }));
    return parts.length === 1 ? parts[0] : { ...productOf(parts), kind: "sum", terms };
  }

  number(): Node {
    const { cursor } = this;
    const start = cursor.index;
    let digits = "";
    while (/^[\d.]$/.test(cursor.peek())) digits += cursor.next();
    if (!/^\d*\.?\d+$/.test(digits)) throw cursor.error(`${digits} is no number.`, start);
    const ahead = range(0, 8).map((i) => cursor.peek(i));
    if (/^\\frac\{\d+\}\{\d+\}/.test(ahead.join("")) && /^\d+$/.test(digits))
      throw cursor.error(
        "This is ambiguous. Put + before the fraction, or \\cdot for a product.",
        start,
      );
    return { kind: "number", digits, start, end: cursor.index };
  }

  /** A letter with its accents. An index may stand under the accent too. */
  letter(): Name {
    const { cursor } = this;
    const start = cursor.index;
    const text = cursor.next();
    if (ACCENTS.has(text)) {
      const name = soleName(this.enclosed());
      if (!name) throw cursor.error("An accent over more than one letter cannot be read.", start);
      const dots = DOTS.indexOf(text) + 1;
      const marks =
        dots > 0 ? { order: name.order + dots, variable: "t" } : { accent: name.accent + text };
      return { ...name, ...marks, start };
    }
    // Δx is a step, and so is Δy; but Δy_i is a difference.
    const [variable, after] = [cursor.peek(), cursor.peek(1)];
    const isOfMesh = /^[xt]$/.test(variable)
      ? after !== "'"
      : isVariable(variable) && !/^[_'(]$/.test(after);
    const isIncrement = /^\\[Dd]elta$/.test(text)
      ? isOfMesh
      : text === "d" && /^[xt]$/.test(variable);
    const letter = isIncrement ? `${text}${text === "d" ? "" : " "}${cursor.next()}` : text;
    return bareName(letter, { start, end: cursor.index });
  }

  /** A sum between whole numbers, written out. */
  private series(): Node {
    const { cursor } = this;
    const start = cursor.index++;
    const scripts: Record<string, string> = {};
    while (/^[_^]$/.test(cursor.peek())) {
      const mark = cursor.peek();
      scripts[mark] = cursor.takeScript();
    }
    const [, letter, first] = /^(\\?[A-Za-z]+)=(-?\d+)$/.exec(scripts._ ?? "") ?? [];
    const count = Number(scripts["^"]) - Number(first) + 1;
    if (!Number.isInteger(count) || count < 1 || count > MOST_TERMS || this.bound.size > 1)
      throw cursor.error(
        `Only a sum of up to ${MOST_TERMS} terms, between whole numbers, can be read.`,
        start,
      );
    const body = cursor.index;
    const terms = range(0, count - 1).map((i) => {
      this.bound.set(letter, Number(first) + i);
      cursor.index = body;
      return { negative: false, value: this.product(), start: body, end: cursor.index };
    });
    this.bound.delete(letter);
    const span = { start, end: cursor.index };
    return { kind: "brackets", inner: { kind: "sum", terms, ...span }, ...span };
  }
}

function numberAt(value: number, start: number): Node {
  return { kind: "number", digits: String(value), start, end: start + 1 };
}

/** n!/(k! (n − k)!) */
function binomial(n: Node, k: Node, start: number, end: number): Node {
  const span = { start, end };
  const factorial = (inner: Node): Node => ({ kind: "call", name: "factorial", inner, ...span });
  const terms = [n, k].map((value) => ({ negative: value === k, value, ...span }));
  const factors = [k, { kind: "sum", terms, ...span } as const].map(factorial);
  return {
    kind: "quotient",
    above: factorial(n),
    below: { kind: "product", factors, ...span },
    ...span,
  };
}
