// What hangs on a letter: primes, a raised order, indices, and an argument in brackets.
import type { Cursor, Grammar } from "./cursor.js";
import { isFunctionLetter, isIndexLetter, isOperatorLetter, isStep } from "./letters.js";
import { type Name, type Node, SEVERAL, bareName, namesIn } from "./syntax.js";
import { isLetter } from "./vocabulary.js";

/** From the second derivative on: a raised i is likelier to be an index. */
const ROMAN = ["ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"];
/** Marks that tell one estimate from another. */
const DECORATION = /^(?:[-+LR]|\\cdot|\\cdot\\cdot|\([-+A-Za-z]{3,}\)|[A-Za-z]{3,})$/;

/** The name with its marks, in any sequence, and its power if it has one. */
export function withMarks(grammar: Grammar, bare: Name): Node {
  const { cursor } = grammar;
  let [name, exponent, hasSubscript]: [Name, Node | undefined, boolean] = [bare, undefined, false];
  for (;;) {
    const start = cursor.index;
    const order = isStep(name.letter) ? 0 : derivativeOrder(grammar);
    if (order !== undefined && cursor.index > start) {
      const orderAt = {
        start: name.orderAt?.end === start ? name.orderAt.start : start,
        end: cursor.index,
      };
      name = { ...name, order: name.order + order, orderAt };
    } else if (cursor.peek() === "_") {
      if (hasSubscript) throw cursor.error('This letter has a "_" already.');
      hasSubscript = true;
      name = withSubscript(grammar, name);
    } else if (cursor.peek() === "^" && DECORATION.test(cursor.enclosed(1).join(""))) {
      name = { ...name, accent: `${name.accent}^${cursor.takeScript()}` };
    } else if (cursor.accept("^")) {
      if (exponent) throw cursor.error('This letter has a "^" already.', start);
      // u^0 and u^1 are the first time levels, since nobody prints those powers.
      const isLevel = isFunctionLetter(name.letter) && /^[01]$/.test(cursor.enclosed().join(""));
      const raised = list(grammar);
      if (isLevel || namesIn(...raised).length > 0) name = { ...name, levels: raised };
      else [exponent] = raised;
    } else if (name.args.length === 0 && opensArgument(cursor, name)) {
      name = { ...name, args: list(grammar, "(", ")") };
    } else if (name.indices.length === 0 && opensIndex(cursor, name)) {
      name = { ...name, indices: list(grammar, "[", "]") };
    } else break;
  }
  const { start } = name;
  const end = cursor.index;
  if (!exponent) return { ...name, end };
  return { kind: "power", base: { ...name, end }, exponent, start, end };
}

/** Takes a prime, or a raised (4), (iv), iv or '', if one is next. */
function derivativeOrder({ cursor, valueOf }: Grammar): number | undefined {
  if (cursor.accept("'")) return 1;
  if (cursor.peek() !== "^") return undefined;
  const written = cursor.enclosed(1).join("").replace(/[{}^]/g, "");
  const [, bracketed = ""] = /^\((.+)\)$/.exec(written) ?? [];
  const order = orderIn(bracketed || written, bracketed !== "") ?? valueOf(bracketed);
  if (order !== undefined) cursor.takeScript();
  return order;
}

/** Without brackets, a number is a power and x is a letter. */
function orderIn(text: string, isBracketed: boolean): number | undefined {
  if (/^'+$/.test(text)) return text.length;
  if (!isBracketed && /^(?:\d+|x)$/.test(text)) return undefined;
  if (/^\d\d?$/.test(text)) return Number(text);
  return ROMAN.includes(text.toLowerCase()) ? ROMAN.indexOf(text.toLowerCase()) + 2 : undefined;
}

/** Indices; or the variables of a partial derivative, as in u_{xx} and u_{xx,i}; or a mere label. */
export function withSubscript(grammar: Grammar, name: Name): Name {
  const { cursor } = grammar;
  const texts = cursor.enclosed(1);
  const subscript = texts.map((text) => grammar.valueOf(text) ?? text).join("");
  const isDifferentiable = !isStep(name.letter) && !isOperatorLetter(name.letter);
  const [derivative, count, variable] = /^(\d?)([xyzt])\2*,?(?![-+_\\])/.exec(subscript) ?? [];
  const isWord = /^[A-Za-z]{3,}$/.test(subscript) && ![...subscript].every(isIndexLetter);
  const isLabel =
    /^(?:[-+LR]+|\\cdot|\\bar.*)$/.test(subscript) || (derivative ? !isDifferentiable : isWord);
  if (isLabel) return { ...name, subscript: cursor.takeScript() };
  cursor.index += 2;
  if (!derivative) return { ...name, subscript, indices: apart(items(grammar, "}")) };
  cursor.index += derivative.length;
  if (/^[xyzt]$/.test(cursor.peek())) return mixed(cursor, name, texts.length - derivative.length);
  const order = name.order + (Number(count) || derivative.replace(",", "").length);
  return {
    ...name,
    order,
    variable,
    indices: cursor.accept("}") ? [] : apart(items(grammar, "}")),
  };
}

function mixed(cursor: Cursor, name: Name, remaining: number): Name {
  cursor.index += remaining + 1;
  return { ...name, order: name.order + 2, variable: SEVERAL };
}

/** u_{ij} has two indices. */
function apart(indices: readonly Node[]): readonly Node[] {
  return indices.flatMap((index) => {
    const only = index.kind === "sum" && index.terms.length === 1 ? index.terms[0].value : index;
    return only.kind === "product" && only.factors.every(({ kind }) => kind === "name")
      ? only.factors
      : [index];
  });
}

export function list(grammar: Grammar, open = "{", close = "}"): Node[] {
  grammar.cursor.expect(open);
  return items(grammar, close);
}

function items(grammar: Grammar, close: string): Node[] {
  const found = [grammar.sum()];
  while (grammar.cursor.accept(",") || grammar.cursor.accept(";")) found.push(grammar.sum());
  grammar.cursor.expect(close);
  return found;
}

/** Tells u(x + h) and g(x_i) from the products h(u_i + u_{i+1}) and b_i(x - x_i). */
export function opensArgument(cursor: Cursor, name = bareName("u", { start: 0, end: 0 })): boolean {
  const { letter, indices, order } = name;
  if (cursor.peek() !== "(" || isStep(letter) || /^[ijnN]$/.test(letter)) return false;
  const texts = cursor.enclosed();
  const unscripted = texts.join("").replace(/_\{[^{}]*(?:\{[^{}]*\}[^{}]*)*\}/g, "");
  if (unscripted.includes(",") || unscripted === "h") return true;
  if (isOperatorLetter(letter)) return false;
  if (indices.length > 0) return /^(?:[xt]|\\xi)$/.test(unscripted);
  if (isFunctionLetter(letter) || order > 0) return true;
  const isDifferenceOfNodes = texts.filter((text) => text === "_").length > 1;
  return /^[xt]$/.test(texts.find(isLetter) ?? "") && !isDifferenceOfNodes;
}

/** As in u[i + 1]. */
function opensIndex(cursor: Cursor, name: Name): boolean {
  return (
    cursor.peek() === "[" &&
    isFunctionLetter(name.letter) &&
    cursor.enclosed().every((text) => /^[-+\d/]$/.test(text) || isIndexLetter(text))
  );
}
