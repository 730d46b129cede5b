// A formula as it is printed, before any letter has a meaning.
import type { Rational } from "../algebra/rational.js";

/** The tokens from `start` up to `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A letter with all that hangs on it. */
export interface Name extends Span {
  readonly kind: "name";
  /** As in LaTeX. A step such as \Delta x is one letter. */
  readonly letter: string;
  /** Its bars, hats and stars. */
  readonly accent: string;
  /** Of its primes, dots, Leibniz quotient or subscript xx. */
  readonly order: number;
  /** Where its primes or its raised order stand. */
  readonly orderAt?: Span;
  /** What it is differentiated by, if that is printed. */
  readonly variable?: string;
  /** The subscript, as LaTeX without spaces. */
  readonly subscript: string;
  /** The parts of the subscript that may be indices. */
  readonly indices: readonly Node[];
  /** Raised indices, as in u^{n+1}. */
  readonly levels: readonly Node[];
  readonly args: readonly Node[];
}

export interface Summand extends Span {
  readonly negative: boolean;
  /** It starts after `start` if a sign is printed. */
  readonly value: Node;
}

export type Node =
  | Name
  | (Span &
      (
        | { readonly kind: "number"; readonly digits: string }
        | { readonly kind: "sum"; readonly terms: readonly Summand[] }
        | { readonly kind: "product"; readonly factors: readonly Node[] }
        | { readonly kind: "quotient"; readonly above: Node; readonly below: Node }
        | { readonly kind: "power"; readonly base: Node; readonly exponent: Node }
        | { readonly kind: "call"; readonly name: string; readonly inner: Node }
        /** In brackets; in O(…); or the stated value of an error term, put in for its name. */
        | { readonly kind: "brackets" | "order" | "error"; readonly inner: Node }
        /** The definition of a name, put in for it so many steps on. Its parts have places in other tokens. */
        | { readonly kind: "definition"; readonly inner: Node; readonly shift: Rational }
        | { readonly kind: "dots" }
      ));

/** The command that marks the value of an error term. No source can spell it. */
export const ERROR_VALUE = "\\error value";
/** The variable of a mixed partial derivative. */
export const SEVERAL = "several";
/** The first character of a weight that is to be solved for. */
export const BLANK = "?";

/** The operands of a node. What hangs on a name is not among them. */
export function partsOf(node: Node): readonly Node[] {
  if (node.kind === "sum") return node.terms.map(({ value }) => value);
  if (node.kind === "product") return node.factors;
  if (node.kind === "quotient") return [node.above, node.below];
  if (node.kind === "power") return [node.base, node.exponent];
  return "inner" in node ? [node.inner] : [];
}

/** Each node before its operands, from left to right. */
export function nodesIn(...roots: readonly Node[]): Node[] {
  const found: Node[] = [];
  const visit = (node: Node): void => {
    found.push(node);
    partsOf(node).forEach(visit);
  };
  roots.forEach(visit);
  return found;
}

export function namesIn(...roots: readonly Node[]): Name[] {
  return nodesIn(...roots).filter((node) => node.kind === "name");
}

export function withNames(node: Node, change: (name: Name) => Node): Node {
  const changed = (part: Node): Node => withNames(part, change);
  switch (node.kind) {
    case "name":
      return change(node);
    case "sum":
      return {
        ...node,
        terms: node.terms.map((term) => ({ ...term, value: changed(term.value) })),
      };
    case "product":
      return { ...node, factors: node.factors.map(changed) };
    case "quotient":
      return { ...node, above: changed(node.above), below: changed(node.below) };
    case "power":
      return { ...node, base: changed(node.base) };
    default:
      return "inner" in node ? { ...node, inner: changed(node.inner) } : node;
  }
}

/** The name that a side or a term consists of, if it is no more than that. */
export function soleName(node: Node): Name | undefined {
  if (node.kind === "sum" && node.terms.length === 1 && !node.terms[0].negative)
    return soleName(node.terms[0].value);
  return node.kind === "brackets" ? soleName(node.inner) : node.kind === "name" ? node : undefined;
}

export function bareName(letter: string, { start, end }: Span): Name {
  const marks = { accent: "", order: 0, subscript: "", indices: [], levels: [], args: [] };
  return { kind: "name", letter, start, end, ...marks };
}

/** It has an index, an argument or a derivative, so it is more than a constant. */
export function isMarked({ indices, levels, args, order }: Name): boolean {
  return indices.length + levels.length + args.length + order > 0;
}

export function productOf(factors: readonly Node[]): Node {
  const [{ start }, { end }] = [factors[0], factors[factors.length - 1]];
  return factors.length === 1 ? factors[0] : { kind: "product", factors, start, end };
}
