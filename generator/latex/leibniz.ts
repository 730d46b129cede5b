// Derivatives that are printed as quotients.
import { range } from "../lists.js";
import type { Grammar } from "./cursor.js";
import { type Node, SEVERAL, bareName, soleName } from "./syntax.js";
import { isLetter } from "./vocabulary.js";

/** d^2u/dx^2, in a \frac or with a slash. Without the u it is an operator. */
export function leibniz(grammar: Grammar, form: "{" | "/"): Node | undefined {
  const { cursor } = grammar;
  const start = cursor.index;
  const isD = (text: string): boolean => text === "d" || text === "\\partial";
  const above = form === "{" ? cursor.enclosed() : range(0, 7).map((i) => cursor.peek(i));
  const length = form === "{" ? above.length + 3 : above.indexOf("/") + 1;
  if (
    !isD(above[0]) ||
    length === 0 ||
    !isD(cursor.peek(length)) ||
    !isLetter(cursor.peek(length + 1))
  )
    return undefined;
  if (form === "/" && !/^(?:d|\\partial)(?:\^\{\d\})?\\?[A-Za-z]+\//.test(above.join("")))
    return undefined;
  cursor.index += form === "{" ? 2 : 1;
  const order = power(grammar) ?? 1;
  const operand =
    form === "/" ? grammar.letter() : cursor.peek() === "}" ? undefined : grammar.product();
  cursor.expect(form === "{" ? "}" : "/");
  cursor.accept("{");
  const variables: string[] = [];
  while (isD(cursor.peek()) && (form === "{" || variables.length < order) && cursor.next()) {
    const before = power(grammar);
    const variable = cursor.next();
    variables.push(...Array<string>(before ?? power(grammar) ?? 1).fill(variable));
  }
  if (form === "{") cursor.expect("}");
  if (variables.length !== order)
    throw cursor.error("The orders above and below in this derivative differ.", start);
  const variable = new Set(variables).size === 1 ? variables[0] : SEVERAL;
  const span = { start, end: cursor.index };
  const name = operand && soleName(operand);
  if (name) return { ...name, ...span, order: name.order + order, variable };
  const operator = { ...bareName("\\partial", span), order, variable };
  return operand ? { kind: "product", factors: [operator, operand], ...span } : operator;
}

function power(grammar: Grammar): number | undefined {
  const digits = grammar.cursor.peek() === "^" ? grammar.cursor.enclosed(1).join("") : "";
  if (!/^\d\d?$/.test(digits)) return undefined;
  grammar.cursor.index += digits.length + 3;
  return Number(digits);
}
