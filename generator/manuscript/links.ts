// The equations of a text, one for each "=" of a chain, with their places.
import { InputError, attempt } from "../input-error.js";
import { withoutLayout } from "../latex/layout.js";
import { parseSides } from "../latex/parse.js";
import type { Passage } from "../latex/passages.js";
import { type Statement, outermost, statementsOf } from "../latex/statements.js";
import type { Node } from "../latex/syntax.js";
import { type Range, type Token, errorAt, lineOf, textOf } from "../latex/tokens.js";
import { isEquality, isOtherRelation } from "../latex/vocabulary.js";
import { LIMITS } from "../limits.js";
import { Skip } from "./skip.js";

export interface Link {
  /** Two sides and the sign between them. */
  readonly tokens: readonly Token[];
  /** With the upper signs of any ±; or why there are none. */
  readonly sides: readonly Node[] | InputError;
  /** The token whose line is reported. */
  readonly first: Token;
  readonly label?: string;
  readonly row: number;
  readonly passage: number;
  readonly isDisplayed: boolean;
  /** The source that a repair replaces: the formula's lines, as far as they are in the display. */
  readonly range: Range;
}

export type Signs = "upper" | "lower";

export function withSigns(tokens: readonly Token[], signs: Signs | undefined): readonly Token[] {
  if (!signs) return tokens;
  const chosen: Record<string, string> =
    signs === "upper" ? { "\\pm": "+", "\\mp": "-" } : { "\\pm": "-", "\\mp": "+" };
  return tokens.map((token) =>
    token.text in chosen ? { ...token, text: chosen[token.text] } : token,
  );
}

/** A formula with ± is two. */
export function signsOf(tokens: readonly Token[]): (Signs | undefined)[] {
  return tokens.some(({ text }) => text === "\\pm" || text === "\\mp")
    ? ["upper", "lower"]
    : [undefined];
}

export function linksAmong(passages: readonly Passage[]): Link[] {
  let count = 0;
  return passages.flatMap((passage, i) => {
    const links = linksIn(passage, i);
    if (passage.displayed)
      count += links.filter(({ tokens }) => tokens.length > 0 && looksLikeFormula(tokens)).length;
    if (count <= LIMITS.differenceFormulas) return links;
    const reason = `Here the manuscript passes ${LIMITS.differenceFormulas} difference formulas, which is the limit. Audit its chapters one by one.`;
    throw errorAt(links[0].first, reason);
  });
}

export function linksIn({ tokens, displayed, unclosed }: Passage, passage: number): Link[] {
  const failed = (sides: InputError, first: Token): Link[] => {
    const label = /\\label\s*\{([^{}]*)\}/.exec(
      first.source.text.slice(first.from, tokens.at(-1)?.to ?? first.from),
    )?.[1];
    return [
      {
        tokens,
        sides,
        first,
        label,
        row: 0,
        passage,
        isDisplayed: displayed,
        range: [first.from, first.to],
      },
    ];
  };
  if (unclosed)
    return failed(errorAt(unclosed, "The display that opens here is not closed."), unclosed);
  if (
    !displayed &&
    !tokens.some(({ text }) => /^(?:=|\\(?:approx|equiv|coloneqq|simeq|triangleq))$/.test(text))
  )
    return [];
  if (tokens.length > LIMITS.displayTokens)
    return failed(tooLong(tokens, LIMITS.displayTokens), tokens[0]);
  const statements = attempt(() => statementsOf(withoutLayout(tokens)));
  if (statements instanceof InputError) return failed(statements, tokens[0]);
  const isFramed = tokens[0]?.text === "\\begin" && tokens[tokens.length - 1].text === "\\end";
  const inner = isFramed ? tokens.slice(1, -1) : tokens;
  return statements.flatMap((statement) =>
    chainOf(statement, { passage, isDisplayed: displayed }, inner),
  );
}

function tooLong([first]: readonly Token[], limit: number): InputError {
  return errorAt(first, `This has more than ${limit} characters and commands, which is the limit.`);
}

function chainOf(
  { tokens, label, row }: Statement,
  place: Pick<Link, "passage" | "isDisplayed">,
  display: readonly Token[],
): Link[] {
  const link = (some: readonly Token[], first: Token, sides: Link["sides"]): Link => ({
    ...{ tokens: some, sides, first, label, row, ...place },
    range: linesOf(some, display),
  });
  const marks = outermost(tokens);
  const signs = marks.filter((i) => isEquality(tokens[i].text));
  // An equality within brackets that are never closed is still one.
  const isUnbalanced =
    signs.length === 0 && !marks.includes(tokens.length - 1) && attempt(() => parseSides(tokens));
  if (isUnbalanced instanceof InputError && tokens.some(({ text }) => isEquality(text)))
    return [link(tokens, tokens[0], isUnbalanced)];
  if (signs.length === 0 || marks.some((i) => isOtherRelation(tokens[i].text)))
    return [link(tokens, tokens[0], new Skip('It is no equation: a formula has an "=".'))];
  return signs.map((sign, i) => {
    const some = tokens.slice((signs[i - 1] ?? -1) + 1, signs[i + 1]);
    const isLong = some.length > LIMITS.formulaTokens;
    const sides = isLong
      ? tooLong(some, LIMITS.formulaTokens)
      : attempt(() => parseSides(withSigns(some, "upper")));
    return link(some, tokens[i === 0 ? 0 : sign], sides);
  });
}

function linesOf(tokens: readonly Token[], display: readonly Token[]): Range {
  const [first, last] = [
    tokens[0],
    tokens.findLast(({ source }) => source === tokens[0].source) ?? tokens[0],
  ];
  const isOwn = ({ source }: Token): boolean => source === first.source;
  const [start, end] = [
    lineOf(first),
    lineOf({ source: first.source, from: Math.max(last.from, last.to - 1) }),
  ];
  const lineEnd = Math.max(last.from, last.to - 1) - end.offset + end.line.text.length;
  return [
    Math.min(first.from, Math.max(first.from - start.offset, display.find(isOwn)?.from ?? 0)),
    Math.max(last.to, Math.min(lineEnd, display.findLast(isOwn)?.to ?? 0)),
  ];
}

/** Integrals, limits, norms and matrices, which no difference formula holds. */
const OTHER_MATHEMATICS =
  /\\(?:i+nt|oint|sum|prod|lim|max|min|sup|inf|infty|begin|langle|Vert|lVert|\||det|[vd]dots|Re|Im|otimes|cup|mod)|\|(?![_^])/;
const SHIFTED =
  /[_^]\{[^{}]*[A-Za-z](?:[-+]|\\pm|\\mp)(?:\d|\\)|\([^()]*(?:[-+]|\\pm)\d*(?:h|\\Delta)|\\delta\^|^(?=.*h).*_\{1\}/;

/** Of what cannot be read, only this is worth the user's attention. */
export function looksLikeFormula(tokens: readonly Token[]): boolean {
  const text = textOf(tokens.slice(0, LIMITS.formulaTokens));
  return tokens.length === 0 || (SHIFTED.test(text) && !OTHER_MATHEMATICS.test(text));
}
