// Which letters of a formula are functions, and which is the name of its error. The rest are weights.
import {
  UNKNOWNS,
  isErrorLetter,
  isIndexLetter,
  isOperatorLetter,
  isStep,
  mayBeStep,
} from "../latex/letters.js";
import { type Name, type Node, isMarked, namesIn, partsOf } from "../latex/syntax.js";

/** Without an index that runs or an argument, as δ_x and D_+ are, and μ_i is not. */
export function mayBeOperator({ letter, subscript, args, levels, order }: Name): boolean {
  const runs = [...subscript.replace(/\\[A-Za-z]+/g, "")].some(isIndexLetter);
  return !runs && args.length + levels.length === 0 && (order === 0 || letter === "\\partial");
}

/** x and t are the mesh, unless they are what is solved for. */
function meshLetters(names: readonly Name[]): string[] {
  const others = names.filter(({ letter }) => letter !== "x");
  const isInTime = others.some(
    ({ letter, variable }) => /^(?:\\[Dd]elta |d)?t$/.test(letter) || variable === "t",
  );
  const isAlone = !others.some(
    (name) => UNKNOWNS.slice(0, 8).includes(name.letter) || name.order > 0,
  );
  const isState = others.some(({ args }) => args.length > 1 && namesIn(args[0])[0]?.letter === "t");
  const moves = others.some(({ letter }) => /^[va]$/.test(letter));
  const isFunction = (letter: string): boolean =>
    names.some((name) => name.letter === letter && (name.order > 0 || name.args.length > 0));
  const solvesForX = isFunction("x") || (isAlone && (isInTime || isState || moves));
  return solvesForX ? ["t"] : ["x", "t"];
}

/**
 * The names whose values the formula weights and adds: one factor of each product. In a differential
 * equation a `bare` letter may be one, as f is in u'' = f.
 */
export function functionNames(sides: readonly Node[], bare = false): Name[] {
  const all = namesIn(...sides);
  const mesh = meshLetters(all);
  const marked = new Set(all.filter(isMarked).map(({ letter }) => letter));
  const primed = new Set(all.filter(({ order }) => order > 0).map(({ letter }) => letter));
  const rank = (name: Name): number => {
    const { letter } = name;
    if (isStep(letter) || mesh.includes(letter) || letter === "\\partial" || letter === "\\hbar")
      return Infinity;
    if (!marked.has(letter))
      return !bare
        ? Infinity
        : UNKNOWNS.includes(letter)
          ? 6
          : /^[A-Za-z]$/.test(letter)
            ? 7
            : Infinity;
    if (isOperatorLetter(letter) && mayBeOperator(name)) return isMarked(name) ? 5 : Infinity;
    if (primed.has(letter)) return 0;
    if (UNKNOWNS.includes(letter)) return 1 + UNKNOWNS.indexOf(letter) / UNKNOWNS.length;
    return !isMarked(name) ? Infinity : letter[0] === "\\" || mayBeStep(letter) ? 4 : 3;
  };
  const isLinear = (node: Node): boolean => {
    if (node.kind === "name") return rank(node) < Infinity;
    if (node.kind === "quotient") return isLinear(node.above);
    if (node.kind !== "sum") return partsOf(node).some(isLinear);
    return partsOf(node).every(
      (term) => term.kind === "order" || term.kind === "dots" || isLinear(term),
    );
  };
  const carriers = (node: Node): Name[] => {
    if (node.kind === "name") return rank(node) < Infinity ? [node] : [];
    if (node.kind === "order") return [];
    if (node.kind === "quotient") return carriers(node.above);
    const parts = partsOf(node).map(carriers);
    if (node.kind !== "product") return parts.flat();
    const best = (names: readonly Name[]): number => Math.min(...names.map(rank));
    // (1 + h² g_i) is a weight, whatever its letter: not every term of it has a function.
    const linear = parts.filter((_, i) => isLinear(node.factors[i]));
    return (linear.length > 0 ? linear : parts).reduce((chosen, part) =>
      best(part) <= best(chosen) ? part : chosen,
    );
  };
  const letters = new Set(sides.flatMap(carriers).map(({ letter }) => letter));
  return all.filter(({ letter }) => letters.has(letter));
}

/** A name such as t_i that stands once, as a term of its own, in a formula of other functions. */
export function errorName(sides: readonly Node[]): Name | undefined {
  const inTerm = (node: Node): readonly Name[] => {
    if (node.kind === "name") return [node];
    if (node.kind === "sum" || node.kind === "brackets") return partsOf(node).flatMap(inTerm);
    if (node.kind !== "product" || namesIn(node).filter(({ letter }) => !isStep(letter)).length > 1)
      return [];
    return inTerm(node.factors[node.factors.length - 1]);
  };
  const all = namesIn(...sides);
  return sides
    .flatMap(inTerm)
    .findLast(
      (name) =>
        isErrorLetter(name.letter) &&
        name.order === 0 &&
        all.every((other) => other === name || other.letter !== name.letter) &&
        all.some((other) => other !== name && isMarked(other)),
    );
}

/** Letters that differ only in case are a function and its approximation, and s is its spline. */
export function areOneFunction(a: string, b: string): boolean {
  const isSpline = (letter: string, other: string): boolean =>
    /^[sS]$/.test(letter) && (UNKNOWNS.includes(other) || other === "f");
  const areCases = a.toLowerCase() === b.toLowerCase() && UNKNOWNS.includes(a);
  return a === b || areCases || isSpline(a, b) || isSpline(b, a);
}

/** As it is shown in a sentence: alpha for \alpha. */
export function shown(latex: string): string {
  return latex.replaceAll("\\", "");
}
