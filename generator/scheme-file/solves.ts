// The equation that a scheme file is for: u'' = f(x, u, u'), or (x^alpha*u')' = f.
import { ONE, ZERO, isZero, simplify, substitute } from "../expression/build.js";
import { degreeIn, multipliedOut, partialInUnknown } from "../expression/derivative.js";
import { derivativeName } from "../expression/print.js";
import { tokenize } from "../expression/tokens.js";
import { type Expr, findAll, sameExpr } from "../expression/tree.js";
import { InputError, type Snippet } from "../input-error.js";
import { ascending, range } from "../lists.js";
import { type Letters, parseWithAnyNames } from "../weights/read.js";

export const HIGHEST_ORDER = 24;

export interface Solves extends Letters {
  readonly m: number;
  /** The derivatives that f takes. */
  readonly uses: readonly number[];
  /** The coefficients of u, u', … on the left, unless that is u^(m) alone. */
  readonly operator?: readonly Expr[];
  readonly place: Snippet;
}

export function readSolves(snippet: Snippet): Solves {
  const tokens = tokenize(snippet);
  const plain = tokens.map(({ text }) => text).join("");
  const [, left = "", rightSide, list = ""] =
    /^([^=]+)=([A-Za-z]\w*)(?:\((.*)\))?$/.exec(plain) ?? [];
  const [, unknown] = /([A-Za-z]\w*)'/.exec(left) ?? /([A-Za-z]\w*)\^\(\d+\)/.exec(left) ?? [];
  const name = unknown ?? (/\bu\b/.test(left) && left.includes("'") ? "u" : undefined);
  if (!name || name === rightSide || [name, rightSide].includes("h")) {
    throw new InputError(
      "Write the equation as u'' = f or u^(4) = f, or as u'' = f(x, u, u') if lower derivatives occur.",
      snippet,
    );
  }
  const letters = { unknown: name, rightSide };
  const end = tokens.find(({ text }) => text === "=")?.offset;
  const operator = operatorIn({ ...snippet, text: snippet.text.slice(0, end) }, letters);
  const m = operator.length - 1;
  if (m < 1 || m > HIGHEST_ORDER)
    throw new InputError(`The equation's order must be from 1 to ${HIGHEST_ORDER}.`, snippet);
  const uses = list
    .split(",")
    .filter((each) => each.startsWith(name))
    .map((each) => orderOf(each.slice(name.length)));
  if (uses.some((d) => !(d < m)))
    throw new InputError(
      `${rightSide} can take only derivatives below ${derivativeName(name, m)}.`,
      snippet,
    );
  const isPlain = operator.every((c, d) => sameExpr(c, d === m ? ONE : ZERO));
  return {
    ...letters,
    m,
    uses: ascending([0, ...uses]),
    operator: isPlain ? undefined : operator,
    place: snippet,
  };
}

/** Of the marks in u'' or u^(4). */
export function orderOf(marks: string): number {
  return marks.startsWith("^") ? Number(marks.slice(2, -1)) : marks.length;
}

function operatorIn(snippet: Snippet, letters: Letters): Expr[] {
  const { unknown } = letters;
  const scope = { unknowns: [unknown], variable: "x", operator: true };
  const left = multipliedOut(simplify(parseWithAnyNames(snippet, letters, scope)), "x");
  const isUnknown = ({ kind }: Expr): boolean => kind === "unknown";
  if (
    degreeIn(left, isUnknown) !== 1 ||
    !isZero(substitute(left, (e) => (isUnknown(e) ? ZERO : undefined)))
  )
    throw new InputError(
      `The left side must be linear in ${unknown}. Move its other terms into ${letters.rightSide}.`,
      snippet,
    );
  const m = Math.max(...findAll("unknown", left).map(({ order }) => order));
  return range(0, m).map((d) => partialInUnknown(left, unknown, d));
}
