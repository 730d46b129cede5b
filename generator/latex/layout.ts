// A formula without its typography. What is left has one spelling for each sign, braces round every
// argument, and no other braces, since a reader of the page sees none.
import { GREEK_NAMES } from "../expression/greek.js";
import { LIMITS } from "../limits.js";
import { type Token, braceNesting, closingBrace, errorAt, textOf, wordsOf } from "./tokens.js";
import { ACCENTS, FUNCTIONS, canonical } from "./vocabulary.js";

const commands = (names: string): RegExp => new RegExp(`^\\\\(?:${names})$`);

const SPACE =
  /^(?:[~$]|\\[,;:!>\s/[\]()]|\\(?:par|(?:display|text|script)style|nonumber|notag|(?:no)?limits|rm|bf|it|cal|sf|(?:neg)?(?:thin|med|thick|en)space|xspace|hfill?|hline|allowbreak|displaybreak|relax|protect|qedhere|small|footnotesize|[lL]arge|normalsize|mathstrut|strut|[iI]EEEnonumber))$/;
const SIZE = commands("m?left|m?right|middle|[bB]igg?[lrm]?");
/** These print their argument in another face, frame or place. */
const FACE = commands(
  "math(?:rm|it|bf|sf|cal|scr|normal|frak|op|rel|bin|ord|[lrc]lap)|boldsymbol|bm|pmb|vec|operatorname|ensuremath|A?boxed|smash|lefteqn|shove(?:left|right)|underline|(?:under|over)brace",
);
/** These print the second of their arguments. */
const SECOND = commands("textcolor|colorbox|stackrel|overset|underset");
const HIDDEN = commands("color|[hv]space|[hv]?phantom|mspace|cline|index|footnote|noalign");
const TEXT = commands("text(?:rm|it|bf|sf|up|normal)?|[mhf]box|(?:short)?intertext|emph");
/** Environments whose first argument lays out their columns. */
const WITH_COLUMNS = /^(?:array|x*align(?:ed)?at|IEEEeqnarray(?:box)?|empheq)\*?$/;
const ARITY: Readonly<Record<string, number>> = {
  "\\frac": 2,
  "\\binom": 2,
  "\\sqrt": 1,
  _: 1,
  "^": 1,
};

export function withoutLayout(tokens: readonly Token[]): Token[] {
  let depth = 0;
  const tooDeep = tokens.find((token) => (depth += braceNesting(token)) > LIMITS.nesting);
  if (tooDeep) throw nestedTooDeep(tooDeep);
  return new LayoutReader(tokens, false, 0).all();
}

class LayoutReader {
  private readonly tokens: readonly Token[];
  private readonly inScript: boolean;
  private readonly depth: number;
  private index = 0;

  constructor(tokens: readonly Token[], inScript: boolean, depth: number) {
    if (depth > LIMITS.nesting && tokens.length > 0) throw nestedTooDeep(tokens[0]);
    this.tokens = tokens;
    this.inScript = inScript;
    this.depth = depth;
  }

  all(): Token[] {
    const items: Token[][] = [];
    while (this.index < this.tokens.length) {
      const token = this.tokens[this.index];
      if (token.text !== "\\over") items.push(this.item());
      else {
        const below = this.inner(this.tokens.slice(this.index + 1));
        const above = items.flat();
        const start = { ...(above[0] ?? token), text: "\\frac", to: (above[0] ?? token).from };
        return [start, ...braced(above, token), ...braced(below, token)];
      }
    }
    return items.flat();
  }

  private inner(tokens: readonly Token[], inScript = this.inScript): Token[] {
    return new LayoutReader(tokens, inScript, this.depth + 1).all();
  }

  private item(): Token[] {
    const written = this.tokens[this.index];
    if (written.text === "{") {
      // A fraction with \over begins at its brace.
      const inner = this.inner(this.argument());
      return inner[0]?.text === "\\frac" && inner[0].from === inner[0].to
        ? widened(inner, written)
        : inner;
    }
    this.index++;
    const text = canonical(written.text);
    const token = text === written.text ? written : { ...written, text };
    if (text.length === 1 && !(text in ARITY)) return SPACE.test(text) ? [] : [this.joined(token)];
    if (SPACE.test(text)) return [];
    if (SIZE.test(text)) return this.sized(token);
    if (FACE.test(text) || TEXT.test(text)) return this.lettering(token);
    if (SECOND.test(text) || HIDDEN.test(text)) {
      this.skip("*");
      this.argument();
      return SECOND.test(text) ? this.inner(this.argument()) : [];
    }
    if (text === "\\label" || text === "\\tag") {
      this.skip("*");
      return [{ ...token, words: wordsOf(this.argument()).trim() }];
    }
    if (text === "\\\\" || text === "\\begin") this.skipOptions(token);
    const arity = ACCENTS.has(text) ? 1 : (ARITY[text] ?? 0);
    const inScript = this.inScript || text === "_" || text === "^";
    const values = Array.from({ length: arity }, () => this.bracedArgument(token, inScript));
    // An empty script, as from a macro's default, prints nothing.
    return inScript && values[0]?.length === 2 ? [] : [token, ...values.flat()];
  }

  /** Several characters that are one sign or name: "...", ":=", or cos without its backslash. */
  private joined(token: Token): Token {
    const start = this.index - 1;
    const isRun = (i: number): boolean =>
      this.tokens[i - 1]?.to === this.tokens[i]?.from &&
      /^[A-Za-z]{2}$/.test(this.tokens[i - 1]?.text + this.tokens[i]?.text);
    let end = start + 1;
    while (!isRun(start) && isRun(end)) end++;
    const textUpTo = (to: number): string => textOf(this.tokens.slice(start, to));
    const word = textUpTo(end);
    // mu may be m times u.
    const isName =
      FUNCTIONS.has(`\\${word}`) || word === "pi" || (word.length > 2 && GREEK_NAMES.has(word));
    const [text, length] = isName
      ? [`\\${word}`, word.length]
      : textUpTo(start + 3) === "..."
        ? ["\\dots", 3]
        : [":=", "=:"].includes(textUpTo(start + 2))
          ? ["\\equiv", 2]
          : [token.text, 1];
    this.index = start + length;
    return length === 1 ? token : { ...token, text, to: this.tokens[this.index - 1].to };
  }

  /** The bracket takes in its \left, so that a repair replaces both or neither. */
  private sized(size: Token): Token[] {
    if (this.skip(".") || this.index === this.tokens.length) return [];
    return SIZE.test(this.tokens[this.index].text) ? [] : widened(this.item(), size);
  }

  /** A single letter or a function is mathematics in any face. A word is text. */
  private lettering(command: Token): Token[] {
    this.skip("*");
    const content = this.argument();
    const whole = { ...command, to: this.tokens[this.index - 1].to };
    const words = wordsOf(content.filter(({ text }) => !SPACE.test(text) || text === "$")).trim();
    if (/brace$/.test(command.text) && (this.skip("_") || this.skip("^"))) this.argument();
    if (FUNCTIONS.has(`\\${words}`)) return [{ ...whole, text: `\\${words}` }];
    const isWord = TEXT.test(command.text)
      ? !/^(?:[A-Za-z]?|d[xt]|[\d.]+|[-+=]|\$[^$]*\$)$/.test(words)
      : /^[A-Za-z][A-Za-z .]+$/.test(words) &&
        /rm$|name$/.test(command.text) &&
        !/^d[xt]$/.test(words);
    if (isWord && !this.inScript) return [{ ...whole, text: "\\text", words }];
    const inner = this.inner(content);
    return inner.length === 1 ? widened(inner, whole) : inner;
  }

  /** The space after a row, or the columns of an array. */
  private skipOptions({ text, words = "" }: Token): void {
    this.skip("*");
    const close = this.tokens
      .slice(this.index, this.index + 60)
      .findIndex(({ text }) => text === "]");
    const option = wordsOf(this.tokens.slice(this.index, this.index + close + 1));
    const pattern =
      text === "\\begin"
        ? /^\[\s*(?:[tcb]\s*\]|left|box)/
        : /^\[[-\d.\s]*(?:[a-z]{2}|\\[a-z]+)\s*\]/;
    if (pattern.test(option)) this.index += close + 1;
    if (WITH_COLUMNS.test(words) || /numcases/.test(words)) this.argument();
  }

  private bracedArgument(command: Token, inScript: boolean): Token[] {
    const start = this.index;
    const first = this.tokens[start];
    if (!first) throw endsTooSoon(this.tokens.at(-1) ?? command);
    if (first.text === "{") {
      const content = this.inner(this.argument(), inScript);
      return [first, ...content, this.tokens[this.index - 1]];
    }
    if (first.text.length === 1) return braced(this.inner(this.argument(), inScript), first);
    const reader = new LayoutReader(this.tokens, inScript, this.depth + 1);
    reader.index = start;
    const content = reader.item();
    this.index = reader.index;
    return braced(content, first);
  }

  /** A group without its braces, or one token. */
  private argument(): readonly Token[] {
    const start = this.index;
    const isGroup = this.tokens[start]?.text === "{";
    const end = isGroup ? closingBrace(this.tokens, start) : start;
    if (end >= this.tokens.length) throw endsTooSoon(this.tokens[this.tokens.length - 1]);
    this.index = end + 1;
    return isGroup ? this.tokens.slice(start + 1, end) : [this.tokens[start]];
  }

  private skip(text: string): boolean {
    return this.tokens[this.index]?.text === text && ++this.index > 0;
  }
}

function nestedTooDeep(token: Token): Error {
  return errorAt(token, `This is nested more than ${LIMITS.nesting} deep, which is the limit.`);
}

function endsTooSoon({ source, to }: Token): Error {
  const reason = "The LaTeX ends too soon: an argument or a closing brace is missing.";
  return errorAt({ source, from: to }, reason);
}

/** Braces that the source lacks take up no room in it. */
function braced(content: readonly Token[], near: Token): Token[] {
  const [first, last] = [content[0] ?? near, content.at(-1) ?? near];
  const open = {
    ...first,
    text: "{",
    words: undefined,
    to: first.expanded ? first.to : first.from,
  };
  const close = { ...last, text: "}", words: undefined, from: last.expanded ? last.from : last.to };
  return [open, ...content, close];
}

function widened([first, ...rest]: readonly Token[], over: Token): Token[] {
  if (!first || first.source !== over.source) return first ? [first, ...rest] : [];
  const [from, to] = [Math.min(first.from, over.from), Math.max(first.to, over.to)];
  return [{ ...first, from, to, expanded: first.expanded || over.expanded }, ...rest];
}
