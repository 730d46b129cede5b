// The author's macros and included files, expanded as TeX would. A macro may open an environment
// that another closes, so this comes before any search for structure.
import { InputError, type Snippet, attempt } from "../input-error.js";
import { LIMITS } from "../limits.js";
import { type Token, braceNesting, errorAt, lex, lineOf, wordsOf } from "./tokens.js";
import { DISPLAYS } from "./vocabulary.js";

/** The tokens of the file that \input names. Throws an InputError if it cannot be had. */
export type Include = (name: string, from: Snippet) => readonly Token[];

interface Macro {
  /** For each parameter, the tokens that end its argument; none for an ordinary one. */
  readonly delimiters: readonly (readonly Token[])[];
  /** The tokens between the name and the first parameter. */
  readonly prefix?: readonly Token[];
  /** The default of a first argument in square brackets. */
  readonly optional?: readonly Token[];
  readonly body: readonly Pending[];
}

interface Pending extends Token {
  /** The macros and files whose expansion it came from, outermost first. */
  readonly callers?: readonly string[];
  /** \let gave it the meaning that it had before any definition. */
  readonly primitive?: boolean;
}

/** What the packages physics, commath and nicefrac provide, and the halves of an equation. */
const PACKAGES = String.raw`
  \newcommand\dv[3][]{\frac{d^{#1}#2}{d#3^{#1}}} \let\od\dv \let\odv\dv \let\derivative\dv
  \newcommand\pdv[3][]{\frac{\partial^{#1}#2}{\partial#3^{#1}}} \let\pd\pdv
  \def\dd{d} \let\dif\dd \def\order#1{O(#1)} \def\qty{} \let\nicefrac\frac \let\sfrac\frac
  \def\equation{\begin{equation}} \def\endequation{\end{equation}}`;
/** A macro that is this deep inside its own expansion will not end, as we evaluate no conditions. */
const SELF_CALLS = 8;
const DEFINERS = /^\\(?:(?:re)?newcommand|providecommand|DeclareRobustCommand)$/;
/** Authors redefine these, and the displays, for spacing or line numbers. Their meaning stays. */
const RESTYLED = /^\\(?:left|right|frac|sqrt|label|tag|par)$/;
const CONDITIONS = /^\\if(?!f$|thenelse$)/;

export interface Expansion {
  readonly tokens: readonly Token[];
  readonly warnings: readonly string[];
}

export function expandMacros(tokens: readonly Token[], include?: Include): Expansion {
  return new Expander(include).run(lex({ text: PACKAGES }).concat(tokens));
}

class Expander {
  private readonly include: Include | undefined;
  private readonly macros = new Map<string, Macro>();
  private readonly warnings = new Set<string>();
  /** In reverse, so that the next one is the last. */
  private readonly pending: Pending[] = [];
  private last: Token | undefined;
  private produced = 0;

  constructor(include?: Include) {
    this.include = include;
  }

  run(tokens: readonly Token[]): Expansion {
    const output: Token[] = [];
    this.putBack(tokens);
    for (let token; (token = this.next());) {
      if (token.text === "\\begin" || token.text === "\\end") {
        const words = wordsOf(this.argument());
        const own = !DISPLAYS.test(words) && this.macros.get(`${token.text} ${words}`);
        if (own) this.expand({ ...token, text: `${token.text} ${words}` }, own);
        else if (token.text === "\\end" && words === "document") break;
        else output.push({ ...token, to: this.endOf(token), words });
      } else if (token.primitive || token.text[0] !== "\\" || !this.obeyed(token))
        output.push(token);
    }
    return { tokens: output, warnings: [...this.warnings] };
  }

  /** False for a command that is left to the reader of formulas. */
  private obeyed(token: Pending): boolean {
    const macro = RESTYLED.test(token.text) ? undefined : this.macros.get(token.text);
    if (macro) return this.expand(token, macro);
    if (DEFINERS.test(token.text)) this.macros.set(this.name(), this.command());
    else if (/^\\[gex]?def$/.test(token.text)) this.macros.set(this.name(), this.definition());
    else if (token.text === "\\let") this.alias();
    else if (token.text === "\\DeclareMathOperator") this.operator(token);
    else if (/^\\(?:New|Renew|Declare)DocumentCommand$/.test(token.text)) this.documentCommand();
    else if (/^\\(?:re)?newenvironment$/.test(token.text)) this.environment();
    else if (/^\\(?:input|include|subfile)$/.test(token.text)) this.input(token);
    else if (token.text === "\\usepackage") this.packages(token);
    else if (token.text === "\\iffalse") this.skipBranch();
    else if (token.text === "\\endinput")
      while (this.pending.at(-1)?.source === token.source) this.next();
    else return false;
    return true;
  }

  private expand(call: Pending, { prefix = [], delimiters, optional, body }: Macro): boolean {
    const callers = [...(call.callers ?? []), call.text];
    if (callers.filter((name) => name === call.text).length > SELF_CALLS) {
      this.warn(call, `The macro ${call.text} calls itself, so it is not expanded.`);
      return !this.macros.delete(call.text);
    }
    if (callers.length > LIMITS.nesting)
      throw errorAt(
        call,
        `Macros are nested more than ${LIMITS.nesting} deep, which is the limit.`,
      );
    if (prefix.length > 0) this.until(prefix);
    const values = delimiters.map((ending, i) =>
      i === 0 && optional
        ? (this.bracketed() ?? optional)
        : ending.length > 0
          ? this.until(ending)
          : this.argument(),
    );
    const [{ source, from }, to] = [call, this.endOf(call)];
    const inCall = ({ text, primitive }: Pending): Pending => ({
      text,
      source,
      from,
      to,
      expanded: true,
      callers,
      primitive,
    });
    const numbers = body.map(({ text }, i) => (body[i - 1]?.text === "#" ? Number(text) : 0));
    const result = body.flatMap((token, i) => {
      const value = values[numbers[i] - 1];
      if (!value) return values[numbers[i + 1] - 1] ? [] : [inCall(token)];
      this.count(call, value.length);
      // An argument that is printed once keeps its own place, where a repair can be made.
      const isOnce = numbers.indexOf(numbers[i]) === numbers.lastIndexOf(numbers[i]);
      return isOnce && value !== optional ? value : value.map(inCall);
    });
    this.count(call, body.length + 1);
    this.putBack(result);
    return true;
  }

  private count(call: Token, tokens: number): void {
    if ((this.produced += tokens) <= LIMITS.expandedTokens) return;
    const reason = `Macros and included files give more than ${LIMITS.expandedTokens} characters and commands, which is the limit.`;
    throw errorAt(call, reason);
  }

  /** [count][default]{body} */
  private command(): Macro {
    const count = Math.min(9, Number(wordsOf(this.bracketed() ?? [])) || 0);
    const optional = this.bracketed();
    return { delimiters: Array.from({ length: count }, () => []), optional, body: this.argument() };
  }

  /** #1,#2{body} */
  private definition(): Macro {
    const parts: Token[][] = [[]];
    for (let token; this.pending.at(-1)?.text !== "{" && (token = this.next());) {
      if (token.text === "#" && this.next()) parts.push([]);
      else parts[parts.length - 1].push(token);
    }
    return { prefix: parts[0], delimiters: parts.slice(1), body: this.argument() };
  }

  private alias(): void {
    const name = this.name();
    this.accept("=");
    const target = this.next();
    if (!target) return;
    const body = [{ ...target, primitive: true }];
    this.macros.set(name, this.macros.get(target.text) ?? { delimiters: [], body });
  }

  private operator(at: Token): void {
    const name = this.name();
    const [command, open, close] = ["\\operatorname", "{", "}"].map((text) => ({ ...at, text }));
    this.macros.set(name, { delimiters: [], body: [command, open, ...this.argument(), close] });
  }

  /** Of xparse's kinds of argument, the mandatory ones and a first one with a default. */
  private documentCommand(): void {
    const [name, kinds, body] = [this.name(), wordsOf(this.argument()), this.argument()];
    const [whole, preset, mandatory] = /^(?:O\{([^{}]*)\})?([m ]*)$/.exec(kinds) ?? [];
    if (whole === undefined) return;
    const optional = preset === undefined ? undefined : lex({ text: preset });
    const count = mandatory.replaceAll(" ", "").length + Number(preset !== undefined);
    this.macros.set(name, { delimiters: Array.from({ length: count }, () => []), optional, body });
  }

  private environment(): void {
    const name = this.name();
    this.macros.set(`\\begin ${name}`, this.command());
    this.macros.set(`\\end ${name}`, { delimiters: [], body: this.argument() });
  }

  private input(call: Pending): void {
    const name = this.pending.at(-1)?.text === "{" ? this.argument() : this.word();
    const trouble = this.read(call, wordsOf(name));
    if (trouble) this.warn(call, trouble);
  }

  /** A package that lies beside the manuscript holds its macros. The others are not looked for. */
  private packages(call: Pending): void {
    this.bracketed();
    for (const name of wordsOf(this.argument()).split(",").reverse())
      this.read(call, `${name.trim()}.sty`);
  }

  /** Returns the reason, if the file is not read. */
  private read(call: Pending, name: string): string | undefined {
    const { include } = this;
    if (!include) return `${name} is not read, as this text is in no folder.`;
    if (call.callers?.includes(name)) return `${name} includes itself, and is not read again.`;
    const tokens = attempt(() => include(name, call.source));
    if (tokens instanceof InputError) return tokens.message;
    this.count(call, tokens.length);
    const callers = [...(call.callers ?? []), name];
    // A subfile is a document of its own, whose end is not that of the whole.
    const end = tokens.findLastIndex(
      ({ text }, i) => text === "\\end" && wordsOf(tokens.slice(i + 2, i + 10)) === "document",
    );
    this.putBack(
      (end < 0 ? tokens : tokens.slice(0, end)).map(({ text, source, from, to, expanded }) => ({
        text,
        source,
        from,
        to,
        expanded,
        callers,
      })),
    );
    return undefined;
  }

  private skipBranch(): void {
    for (let depth = 1, token; depth > 0 && (token = this.next());) {
      if (CONDITIONS.test(token.text)) depth++;
      if (token.text === "\\fi" || (token.text === "\\else" && depth === 1)) depth--;
    }
  }

  private warn(token: Token, text: string): void {
    const { origin, line } = lineOf(token).line;
    this.warnings.add(line ? `${origin}:${line}: ${text}` : text);
  }

  private endOf(call: Token): number {
    return this.last?.source === call.source ? Math.max(call.to, this.last.to) : call.to;
  }

  private putBack(tokens: readonly Pending[]): void {
    for (let i = tokens.length - 1; i >= 0; i--) this.pending.push(tokens[i]);
  }

  private next(): Pending | undefined {
    return (this.last = this.pending.pop());
  }

  private accept(text: string): boolean {
    return this.pending.at(-1)?.text === text && this.next() !== undefined;
  }

  private name(): string {
    this.accept("*");
    return wordsOf(this.argument());
  }

  /** The characters up to the next space. */
  private word(): Token[] {
    const word: Token[] = [];
    for (
      let token;
      (word.length === 0 || this.pending.at(-1)?.from === this.last?.to) && (token = this.next());
    )
      word.push(token);
    return word;
  }

  /** A group without its braces, or one token. */
  private argument(): Pending[] {
    const first = this.next();
    return !first ? [] : first.text === "{" ? this.until([{ text: "}" }]) : [first];
  }

  private bracketed(): Pending[] | undefined {
    return this.accept("[") ? this.until([{ text: "]" }]) : undefined;
  }

  /** What stands before these tokens, outside all braces. */
  private until(ending: readonly Pick<Token, "text">[]): Pending[] {
    const taken: Pending[] = [];
    const isEnding = (): boolean =>
      ending.every(({ text }, i) => this.pending.at(-1 - i)?.text === text);
    for (let depth = 0, token; !(depth === 0 && isEnding()) && (token = this.next());) {
      depth += braceNesting(token);
      taken.push(token);
    }
    if (this.pending.length === 0 && taken.length > 0)
      throw errorAt(taken[0], `The argument that begins here has no closing ${ending[0].text}.`);
    ending.forEach(() => this.next());
    return taken;
  }
}
