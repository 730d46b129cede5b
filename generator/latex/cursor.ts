// A place in the tokens of a formula.
import type { InputError } from "../input-error.js";
import { LIMITS } from "../limits.js";
import type { Name, Node } from "./syntax.js";
import { type Token, errorAt, nesting } from "./tokens.js";

/** The parser's rules, for the parts of it that have files of their own. */
export interface Grammar {
  readonly cursor: Cursor;
  sum(): Node;
  product(): Node;
  atom(): Node;
  enclosed(): Node;
  number(): Node;
  letter(): Name;
  /** The value of the index of a sum that is being written out. */
  valueOf(letter: string): number | undefined;
}

export class Cursor {
  readonly tokens: readonly Token[];
  index = 0;
  private depth = 0;

  constructor(tokens: readonly Token[]) {
    this.tokens = tokens;
  }

  /** Empty beyond the end. */
  peek(ahead = 0): string {
    return this.tokens[this.index + ahead]?.text ?? "";
  }

  next(): string {
    return this.tokens[this.index++]?.text ?? "";
  }

  accept(text: string): boolean {
    return this.peek() === text && this.next() === text;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(text);
  }

  /** What stands within the bracket or the brace that opens so far ahead. */
  enclosed(ahead = 0): string[] {
    const texts: string[] = [];
    for (let i = this.index + ahead + 1, depth = 1; i < this.tokens.length; i++) {
      if ((depth += nesting(this.tokens[i])) === 0) break;
      texts.push(this.tokens[i].text);
    }
    return texts;
  }

  /** Takes a _ or ^ with its braces, and returns what stands in them. */
  takeScript(): string {
    const texts = this.enclosed(1);
    this.index += texts.length + 3;
    return texts.join("");
  }

  nested<Result>(read: () => Result): Result {
    if (++this.depth > LIMITS.nesting)
      throw this.error(`This is nested more than ${LIMITS.nesting} deep, which is the limit.`);
    const result = read();
    this.depth--;
    return result;
  }

  error(reason: string, index = this.index): InputError {
    const last = this.tokens[this.tokens.length - 1];
    return errorAt(this.tokens[index] ?? { source: last.source, from: last.to }, reason);
  }

  unexpected(wanted?: string): InputError {
    const { text = "", words } = this.tokens[this.index] ?? {};
    if (text === "")
      return this.error(`The formula ends too soon${wanted ? `: a ${wanted} is missing` : ""}.`);
    if (text === "\\text") return this.error(`The words "${words}" cannot be read as a term.`);
    if (/^\\[A-Za-z]/.test(text))
      return this.error(`The LaTeX command ${text} cannot be read here.`);
    return this.error(
      `This "${text}" cannot be read here${wanted ? `, where a ${wanted} is due` : ""}.`,
    );
  }
}
