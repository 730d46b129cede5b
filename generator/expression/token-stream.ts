import { InputError, type Snippet } from "../input-error.js";
import { LIMITS } from "../limits.js";
import type { Token } from "./tokens.js";

/** A position in a list of tokens, and errors that point at one. */
export class TokenStream {
  position = 0;
  readonly snippet: Snippet;
  private readonly tokens: readonly Token[];

  constructor(snippet: Snippet, tokens: readonly Token[]) {
    this.snippet = snippet;
    this.tokens = tokens;
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.max(0, Math.min(this.position + ahead, this.tokens.length - 1))];
  }

  next(): Token {
    const token = this.peek();
    if (token.kind !== "end") this.position++;
    return token;
  }

  /** Whether these marks come next, in this order. */
  at(...marks: readonly string[]): boolean {
    return marks.every((mark, i) => this.peek(i).kind === "mark" && this.peek(i).text === mark);
  }

  /** Takes the next token if it is one of these marks. */
  accept(...marks: readonly string[]): Token | undefined {
    return marks.some((mark) => this.at(mark)) ? this.next() : undefined;
  }

  expect(mark: string): void {
    if (!this.accept(mark)) throw this.unexpected(`"${mark}"`);
  }

  /** The order in ^(4) or ^{(4)}, if that comes next, and how many tokens spell it. */
  bracketedOrder(): { order: number; length: number } | undefined {
    if (!this.at("^") || this.peek().written === "**") return undefined;
    const ahead = [1, 2, 3, 4, 5].map((i) => this.peek(i).written ?? this.peek(i).text).join(" ");
    const [, plain, braced] = /^(?:\( (\d+) \)|\{ \( (\d+) \) \})/.exec(ahead) ?? [];
    return plain || braced ? { order: Number(plain ?? braced), length: plain ? 4 : 6 } : undefined;
  }

  /** Takes the primes or the bracketed order that come next. */
  derivativeOrder(): number {
    const start = this.peek();
    const bracketed = this.bracketedOrder();
    let order = bracketed?.order ?? 0;
    if (bracketed) this.position += bracketed.length;
    else while (this.peek().kind === "primes") order += this.next().text.length;
    if (order <= LIMITS.derivativeOrder) return order;
    throw this.error(`The limit on a derivative's order is ${LIMITS.derivativeOrder}.`, start);
  }

  /** Whether this one name or number comes next in brackets, as (x) does. */
  atEnclosed(text: string | undefined): boolean {
    return this.at("(") && this.peek(1).text === text && this.peek(2).text === ")";
  }

  /** The text from an earlier token up to the next one. */
  textFrom({ offset }: { readonly offset?: number }): string {
    return this.snippet.text.slice(offset, this.peek().offset).trim();
  }

  error(reason: string, at: { readonly offset?: number } = this.peek()): InputError {
    return new InputError(reason, this.snippet, at.offset);
  }

  unexpected(wanted: string): InputError {
    const [before, token, after] = [this.tokens[this.position - 1], this.peek(), this.peek(1)];
    if (token.text === "," && before?.kind === "number" && after.kind === "number") {
      return this.error(
        `"${before.text},${after.text}" is ambiguous. If it is one number, write ${before.text}.${after.text}, with a decimal point.`,
      );
    }
    return this.error(
      `Expected ${wanted}, but ${token.kind === "end" ? "the text ends here" : `found "${token.text}"`}.`,
    );
  }
}
