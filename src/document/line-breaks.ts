// Where a formula in LaTeX may break: before a sign, outside all braces and short brackets.

const TOKEN = /\\[a-zA-Z]+|\\.| [-+=] |[^]/g;
const OPENERS = ["{", "\\left", "\\begin"];
const CLOSERS = ["}", "\\right", "\\end"];
/** These act on all that stands around them. */
const UNBREAKABLE = /\\(?:over|atop|choose|middle)\b/;
const LIST_SEPARATOR = /(?<=,\\quad )/;

/** Pieces of about so many characters of source, or of one term if that is longer. */
export function brokenFormula(latex: string, length: number): string[] {
  if (latex.length <= length || UNBREAKABLE.test(latex)) return [latex];
  const pieces: string[] = [];
  for (const term of termsOf(withFixedBrackets(latex.match(TOKEN) ?? [], length))) {
    const last = pieces.length - 1;
    if (last >= 0 && pieces[last].length + term.length <= length) pieces[last] += term;
    // The empty group keeps the sign a binary one.
    else pieces.push(last < 0 ? term : `{}${term}`);
  }
  return pieces;
}

/** The members of a list, which a line should keep whole if it can. */
export function listedFormulas(latex: string): string[] {
  return latex.split(LIST_SEPARATOR);
}

/** \left cannot span lines, so a bracket that is longer than one gets a fixed size. */
function withFixedBrackets(tokens: readonly string[], length: number): string[] {
  const result = [...tokens];
  const open: number[] = [];
  for (const [i, token] of tokens.entries()) {
    if (OPENERS.includes(token)) open.push(i);
    const start = CLOSERS.includes(token) ? open.pop() : undefined;
    if (start === undefined || token !== "\\right") continue;
    const inside = tokens.slice(start, i).join("");
    const isOutermost = open.every((outer) => tokens[outer] === "\\left");
    if (isOutermost && inside.length > length && !inside.includes("\\begin"))
      [result[start], result[i]] = ["\\Bigl", "\\Bigr"];
  }
  return result;
}

function termsOf(tokens: readonly string[]): string[] {
  const terms = [""];
  let depth = 0;
  for (const token of tokens) {
    if (depth === 0 && /^ . $/.test(token) && terms.at(-1)) terms.push("");
    terms[terms.length - 1] += token;
    depth += Number(OPENERS.includes(token)) - Number(CLOSERS.includes(token));
  }
  return terms;
}
