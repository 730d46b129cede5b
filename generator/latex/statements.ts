// A display as the statements in it. Rows that continue one another are joined, and what commas,
// words and wide spaces keep apart is split.
import { type Token, nesting, textOf } from "./tokens.js";
import { isEquality, isOtherRelation, isSign } from "./vocabulary.js";

export interface Statement {
  readonly tokens: readonly Token[];
  readonly label?: string;
  /** Statements in one row of a display share it, as a formula and the range of its index do. */
  readonly row: number;
}

interface Piece {
  readonly tokens: Token[];
  /** The mark before it. */
  readonly after: string;
  readonly row: number;
  /** The numbered lines that it stands on. */
  readonly numbers: Set<number>;
}

/** Each row of these has a number, and so a label, of its own. */
const NUMBERED_ROWS =
  /^(?:(?:fl|x|xx)?align(?:at)?|gather|(?:sub|IEEE)?eqnarray|empheq|(?:sub)?numcases)\*?$/;
const CASES = /^(?:[dr]*cases\*?|array|aligned|matrix)$/;
/** These end a statement, whatever follows. */
const STOP =
  /^(?:[,;:.]|\\(?:text|eqno|(?:Long)?(?:[Rr]ight|[Ll]eftright)arrow|Leftrightarrow|implies|iff|therefore))$/;
/** These end one only if what follows can stand alone. */
const GAP = /^(?:&|\\\\|\\quad)$/;
const isOperator = (text = ""): boolean => isSign(text) || /^(?:\\cdot|\/)$/.test(text);
const isRelation = (text = ""): boolean => isEquality(text) || isOtherRelation(text);
const hasRelation = ({ tokens }: Piece): boolean =>
  outermost(tokens).some((i) => isRelation(tokens[i].text));

export function statementsOf(display: readonly Token[]): Statement[] {
  const labels = new Map<number, Token>();
  const pieces: Piece[] = [];
  const environments: string[] = [];
  let [row, number, depth, after] = [0, 0, 0, "," as string | undefined];
  const tokens = withCasesApart(display);
  for (const [i, token] of tokens.entries()) {
    const { text, words = "" } = token;
    if (text === "\\label" || text === "\\tag") {
      if (labels.get(number)?.text !== "\\label") labels.set(number, token);
    } else if (isFrame(tokens, i)) {
      if (text === "\\begin") number += Number(environments.push(words) === 1 && after === "\\\\");
      if (text === "\\end") environments.pop();
    } else if (GAP.test(text) || (depth <= 0 && isStop(tokens, i))) {
      const isRowEnd = text === "\\\\";
      number += Number(isRowEnd && NUMBERED_ROWS.test(environments.at(-1) ?? ""));
      row += Number(isRowEnd);
      if (depth <= 0 && (after === undefined || GAP.test(after))) after = text;
    } else {
      if (after !== undefined) pieces.push({ tokens: [], after, row, numbers: new Set() });
      pieces[pieces.length - 1].tokens.push(token);
      pieces[pieces.length - 1].numbers.add(number);
      depth = Math.max(0, depth + nesting(token));
      after = undefined;
    }
  }
  return joined(pieces).map(({ tokens, row, numbers }) => ({
    tokens: withoutNumber(tokens),
    row,
    label: [...numbers].map((each) => labels.get(each)?.words).find(Boolean),
  }));
}

/** An equation's number that was typed after it, as in "… = h u'_i (2.4)", is no factor. */
function withoutNumber(tokens: readonly Token[]): readonly Token[] {
  const start = tokens.findLastIndex(({ text }) => text === "(");
  const isApart =
    start > 0 &&
    tokens[start - 1].to < tokens[start].from &&
    /^[})\]]$/.test(tokens[start - 1].text);
  return isApart && /^\(\d+(?:\.\d+)*[a-z]?\)$/.test(textOf(tokens.slice(start)))
    ? tokens.slice(0, start)
    : tokens;
}

/** The \begin and \end of rows, and the brace beside them. Those of a matrix stay, and mark it as one. */
function isFrame(tokens: readonly Token[], i: number): boolean {
  const [before, { text, words = "" }, next] = [tokens[i - 1], tokens[i], tokens[i + 1]];
  if (text === "\\{") return next?.text === "\\begin";
  if (text === "\\}") return before?.text === "\\end";
  if (text !== "\\begin" && text !== "\\end") return false;
  const beside = text === "\\begin" ? before : next;
  return (
    !/.matrix/.test(words) &&
    !(/^(?:array|matrix)$/.test(words) && /^[()[\]|]$/.test(beside?.text ?? ""))
  );
}

function isStop(tokens: readonly Token[], i: number): boolean {
  const [before, { text }, next] = [tokens[i - 1], tokens[i], tokens[i + 1]];
  if (text === ".") return !/^\d$/.test(next?.text ?? "") || next.from > tokens[i].to;
  // Words beside an operator or a relation are a term, as in "+ h.o.t.".
  if (text === "\\text" && (isOperator(before?.text) || isEquality(before?.text))) return false;
  if (
    text === "\\text" &&
    isEquality(tokens.slice(i + 1, i + 3).find((token) => token.text !== "&")?.text)
  )
    return false;
  return STOP.test(text);
}

function joined(pieces: readonly Piece[]): Piece[] {
  const result: Piece[] = [];
  let related = false;
  for (const [i, piece] of pieces.entries()) {
    const previous = result.at(-1);
    if (!previous || !continues(previous, related, piece, pieces[i + 1])) {
      result.push(piece);
      related = hasRelation(piece);
      continue;
    }
    // Some printers repeat the sign at a break.
    const [last, first] = [previous.tokens[previous.tokens.length - 1], piece.tokens[0]];
    if (last.text === first.text && (isOperator(last.text) || isEquality(last.text)))
      previous.tokens.pop();
    else if (last.text === "+" && isSign(first.text)) previous.tokens.pop();
    if (piece.after === "," && !isOperator(first.text) && !isEquality(first.text))
      previous.tokens.push({ ...first, text: ",", from: last.to, to: last.to });
    for (const token of piece.tokens) previous.tokens.push(token);
    piece.numbers.forEach((number) => previous.numbers.add(number));
    related ||= hasRelation(piece);
  }
  return result;
}

/** A piece that might be a part of the formula is joined to it: a formula cut short would look wrong. */
function continues(previous: Piece, related: boolean, piece: Piece, next?: Piece): boolean {
  const [last, first] = [previous.tokens[previous.tokens.length - 1].text, piece.tokens[0].text];
  if (isRelation(first) && first !== "\\forall") return isEquality(first) || GAP.test(piece.after);
  const isLeftSide =
    next && GAP.test(next.after) && next.row === piece.row && isRelation(next.tokens[0].text);
  if (!GAP.test(piece.after)) {
    if (hasRelation(piece) || isLeftSide || !related) return false;
    const isDecimal = piece.after === "," && /^\d\d$/.test(last + first);
    return (isDecimal || isOperator(first)) && holdsValues(piece);
  }
  if (isOperator(last) || isRelation(last)) return true;
  if (!related) return isOperator(first) || (piece.after === "&" && holdsValues(previous));
  if (hasRelation(piece) || isLeftSide) return first === "+";
  return isOperator(first) || (holdsValues(piece) && !isRemark(piece));
}

function holdsValues({ tokens }: Piece): boolean {
  return tokens.some(({ text }, i) => /^[_']$/.test(text) || (text === "(" && i > 0));
}

/** As in (i = 1, …, n), or a lone O(h^2) that names the order. */
function isRemark({ tokens }: Piece): boolean {
  return tokens[0].text === "O" || tokens.some(({ text }) => isRelation(text) || text === "\\text");
}

/** The indices of the tokens outside all brackets. */
export function outermost(tokens: readonly Token[]): number[] {
  let depth = 0;
  return tokens.flatMap((token, i) =>
    (depth += nesting(token)) === 0 && nesting(token) === 0 ? [i] : [],
  );
}

/** "t = {a, if…; b, if…" becomes a row "t = a, if…" for each case. */
function withCasesApart(tokens: readonly Token[]): readonly Token[] {
  const start = tokens.findIndex(({ text, words = "" }, i) => {
    const isBraced = tokens[i - 1]?.text === "\\{";
    const before = tokens
      .slice(Math.max(0, i - 3), i - Number(isBraced))
      .findLast(({ text }) => text !== "&");
    return (
      text === "\\begin" &&
      CASES.test(words) &&
      (isBraced || /cases/.test(words)) &&
      isEquality(before?.text)
    );
  });
  const end = tokens.findIndex(
    ({ text, words }, i) => i > start && text === "\\end" && words === tokens[start]?.words,
  );
  if (start < 0 || end < 0) return tokens;
  const head = tokens.slice(0, start).filter(({ text }) => !/^(?:\\\{|&|\\label)$/.test(text));
  const left = head.slice(
    head.findLastIndex(({ text }) => /^\\(?:\\|begin|quad|text)$/.test(text)) + 1,
  );
  const rows = tokens.slice(start, end).flatMap((token, i, inside) => {
    const first = inside[i + 1];
    if (token.text !== "\\\\" || !first) return [token];
    // The copy takes no room at the start of its case, where the case's line is read from.
    const place = { source: first.source, from: first.from, to: first.from, expanded: false };
    return [{ ...token, text: ";" }, token, ...left.map((each) => ({ ...each, ...place }))];
  });
  return [...tokens.slice(0, start), ...rows, ...tokens.slice(end)];
}
