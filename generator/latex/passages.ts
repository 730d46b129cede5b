// The mathematics in a document: its displays, and the formulas in its sentences.
import { LIMITS } from "../limits.js";
import { PARAGRAPH, type Token, braceNesting, errorAt, wordsOf } from "./tokens.js";
import { DISPLAYS, isEquality } from "./vocabulary.js";

export interface Passage {
  /** A display, with the \begin and \end of its environment. */
  readonly tokens: readonly Token[];
  readonly displayed: boolean;
  /** The last words before it, back to the previous passage. */
  readonly lead: string;
  /** It is a display that nothing closes, and this is its first token. */
  readonly unclosed?: Token;
}

const LEAD_TOKENS = 120;
/** Rows that go on from the display before. */
const CONTINUATION = /^(?:[-+=]|\\approx|\\pm|\\times)$/;

export function passagesOf(tokens: readonly Token[]): Passage[] {
  const passages: Passage[] = [];
  for (let i = 0, prose = 0, displays = 0; i < tokens.length;) {
    const found = passageAt(tokens, i);
    if (!found) {
      i++;
      continue;
    }
    if (found.displayed && ++displays > LIMITS.displays)
      throw errorAt(
        tokens[i],
        `This has more than ${LIMITS.displays} displays, which is the limit.`,
      );
    const before = tokens.slice(Math.max(prose, i - LEAD_TOKENS), i);
    const lead = wordsOf(before.filter(({ text }) => text !== PARAGRAPH));
    const { end, ...passage } = found;
    const previous = passages.at(-1);
    if (previous && lead === "" && goesOn(previous, passage)) {
      const joined = [...previous.tokens, { ...tokens[i], text: "\\\\" }, ...passage.tokens];
      passages[passages.length - 1] = { ...previous, tokens: joined };
    } else passages.push({ ...passage, lead });
    i = prose = end;
  }
  return passages;
}

/** A long formula is often spread over displays, and its first part alone would look wrong. */
function goesOn(previous: Passage, next: Omit<Passage, "lead">): boolean {
  const isContent = ({ text }: Token): boolean =>
    !/^(?:\\(?:begin|end|q?quad|par|.)|&)$/.test(text);
  const ends = [previous.tokens.findLast(isContent), next.tokens.find(isContent)];
  if (ends[1]?.text === "-" && next.tokens.some(({ text }) => isEquality(text))) ends.pop();
  return (
    previous.displayed &&
    next.displayed &&
    previous.tokens.length < LIMITS.formulaTokens &&
    ends.some((token) => CONTINUATION.test(token?.text ?? ""))
  );
}

function passageAt(
  tokens: readonly Token[],
  start: number,
): (Omit<Passage, "lead"> & { end: number }) | undefined {
  const { text, words = "" } = tokens[start];
  const isDouble = (i: number): boolean => tokens[i].text === "$" && tokens[i + 1]?.text === "$";
  const isEnvironment = text === "\\begin" && (DISPLAYS.test(words) || words === "math");
  if (!isEnvironment && text !== "$" && text !== "\\[" && text !== "\\(") return undefined;
  const width = isDouble(start) ? 2 : 1;
  const displayed = isEnvironment ? words !== "math" : width === 2 || text === "\\[";
  const closer = isEnvironment ? "\\end" : text === "$" ? "$" : displayed ? "\\]" : "\\)";
  let i = start + width;
  for (let depth = 0; i < tokens.length; i++) {
    const token = tokens[i];
    depth += braceNesting(token);
    const isOwn = (token.words ?? "") === words;
    if (
      token.text === closer &&
      isOwn &&
      (text !== "$" || (width === 2 ? isDouble(i) : depth <= 0))
    ) {
      const inner = isEnvironment ? tokens.slice(start, i + 1) : tokens.slice(start + width, i);
      return { tokens: inner, displayed, end: i + width };
    }
    const reopens = text !== "$" && token.text === text && isOwn;
    const startsDisplay = token.text === "\\begin" && DISPLAYS.test(token.words ?? "");
    if (reopens || (!displayed && (token.text === PARAGRAPH || startsDisplay))) break;
  }
  if (!displayed) return { tokens: [], displayed, end: i };
  return { tokens: [], displayed, unclosed: tokens[start], end: start + width };
}
