// What follows a bracket and belongs to the functions within it: an index, a point or a time level.
import type { Grammar } from "./cursor.js";
import { isFunctionLetter, isOperatorLetter, isStep } from "./letters.js";
import { list, withSubscript } from "./marks.js";
import { type Name, type Node, bareName, namesIn, soleName, withNames } from "./syntax.js";

/** (…)_i, or …|_{x = x_i}: the functions within are taken at that place. */
export function evaluated(grammar: Grammar, node: Node): Node {
  const { cursor } = grammar;
  const texts = cursor.enclosed(1);
  const isPoint =
    texts[1] === "=" ||
    (/^(?:[xt]|\\xi)$/.test(texts[0]) && texts[1] === "_") ||
    /^(?:\\xi|\()/.test(texts[0]) ||
    texts.join("") === "x";
  if (soleName(node)?.subscript) throw cursor.error('This letter has a "_" already.');
  if (!isPoint) {
    const { indices, subscript, order, variable } = withSubscript(grammar, bareName("u", node));
    return withNames(node, (name) =>
      isPlaced(name)
        ? name
        : {
            ...name,
            indices,
            subscript,
            order: name.order + order,
            variable: variable ?? name.variable,
          },
    );
  }
  cursor.index += texts[1] === "=" ? 4 : 2;
  const args = cursor.peek() === "(" ? list(grammar, "(", ")") : [grammar.sum()];
  cursor.expect("}");
  const byIndex = texts[1] === "=" && /^[ijn]$/.test(texts[0]);
  return withNames(node, (name) =>
    isPlaced(name) ? name : byIndex ? { ...name, indices: args } : { ...name, args },
  );
}

/** A power, or the time level in (u_x)^{n+1}. */
export function raised(base: Node, exponent: Node): Node {
  const isLevel =
    namesIn(exponent).length > 0 && namesIn(base).some(({ letter }) => isFunctionLetter(letter));
  if (!isLevel) return { ...base, kind: "power", base, exponent };
  return withNames(base, (name) =>
    isFunctionLetter(name.letter) ? { ...name, levels: [exponent] } : name,
  );
}

/** A place printed after a bracket does not reach steps, operators, or Greek parameters. */
function isPlaced({ letter, indices }: Name): boolean {
  const isParameter = letter[0] === "\\" && !isFunctionLetter(letter);
  return indices.length > 0 || isStep(letter) || isOperatorLetter(letter) || isParameter;
}

/** A Leibniz quotient, or brackets as in (Lu)(x), whose functions have no place yet. */
export function lacksPoint(node: Node): boolean {
  const isDerivative = ({ variable, letter }: Name): boolean =>
    variable !== undefined && letter !== "\\partial";
  const functions = namesIn(node).filter(
    (name) => isDerivative(name) || (node.kind === "brackets" && isFunctionLetter(name.letter)),
  );
  return (
    functions.length > 0 &&
    functions.every(({ args, indices }) => args.length + indices.length === 0)
  );
}
