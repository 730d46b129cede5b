import type { FunctionName } from "../../numerics/arithmetic.js";
import type { Rational } from "../algebra/rational.js";
import type { Table } from "./table.js";

export type { FunctionName };
export type Operator = "+" | "-" | "*" | "/" | "^";
export type Comparison = "<" | "<=" | ">" | ">=";

/** One tree serves problems, formulas and emitted code. Nodes may be shared. */
export type Expr = Node & {
  /** Where the parser found it. */
  readonly offset?: number;
};

type Node =
  | {
      readonly kind: "number";
      readonly value: Rational;
      /** As the user wrote it. */ readonly written?: string;
      /** A decimal to show for a number that only approximates. */ readonly shown?: string;
    }
  | { readonly kind: "constant"; readonly name: "pi" | "e" | "i" }
  | {
      readonly kind: "symbol";
      readonly name: string;
      /** For a term that is only shown: how it is set. */ readonly latex?: string;
    }
  /** A derivative of an unknown function at the running point. */
  | { readonly kind: "unknown"; readonly name: string; readonly order: number }
  /** u'(0.5−) in a condition, or u'[1/2] in a formula. */
  | {
      readonly kind: "sample";
      readonly name: string;
      readonly order: number;
      readonly at: Expr;
      readonly side?: "-" | "+";
    }
  | { readonly kind: "negate"; readonly operand: Expr }
  | {
      readonly kind: "binary";
      readonly operator: Operator;
      readonly left: Expr;
      readonly right: Expr;
    }
  | { readonly kind: "call"; readonly name: FunctionName; readonly argument: Expr }
  | {
      readonly kind: "table";
      readonly table: Table;
      readonly derivative: number;
      readonly argument: Expr;
    }
  /** A derivative along the variable, or a part of a complex value. Reading a problem works these out. */
  | { readonly kind: "pending"; readonly name: "derivative" | "re" | "im"; readonly operand: Expr }
  /** `then` if the comparison holds, else `otherwise`. */
  | {
      readonly kind: "choice";
      readonly comparison: Comparison;
      readonly left: Expr;
      readonly right: Expr;
      readonly then: Expr;
      readonly otherwise: Expr;
    }
  | { readonly kind: "integral"; readonly operand: Expr }
  /** The value of `name` nearest to `start` at which the residual vanishes. */
  | { readonly kind: "root"; readonly name: string; readonly residual: Expr; readonly start: Expr }
  /** The caller's function f, or its partial derivative in one argument. */
  | { readonly kind: "callback"; readonly args: readonly Expr[]; readonly partial?: number }
  /** Emitted code that is not arithmetic, such as a load or a list. `emit/code` defines the constructs. */
  | {
      readonly kind: "code";
      readonly construct: { readonly kind: string };
      readonly parts: readonly Expr[];
      /** Nodes with equal keys and parts have the same value. One with no key equals only itself. */
      readonly key?: string;
    };

export type ExprOf<Kind extends Expr["kind"]> = Extract<Expr, { kind: Kind }>;

export function children(e: Expr): readonly Expr[] {
  switch (e.kind) {
    case "sample":
      return [e.at];
    case "negate":
    case "pending":
    case "integral":
      return [e.operand];
    case "binary":
      return [e.left, e.right];
    case "call":
    case "table":
      return [e.argument];
    case "choice":
      return [e.left, e.right, e.then, e.otherwise];
    case "root":
      return [e.residual, e.start];
    case "callback":
      return e.args;
    case "code":
      return e.parts;
    default:
      return [];
  }
}

/** The same node over other children, not simplified. */
export function withChildren(e: Expr, parts: readonly Expr[]): Expr {
  const [first, second, third, fourth] = parts;
  if (children(e).every((child, i) => child === parts[i])) return e;
  switch (e.kind) {
    case "sample":
      return { ...e, at: first };
    case "negate":
    case "pending":
    case "integral":
      return { ...e, operand: first };
    case "binary":
      return { ...e, left: first, right: second };
    case "call":
    case "table":
      return { ...e, argument: first };
    case "choice":
      return { ...e, left: first, right: second, then: third, otherwise: fourth };
    case "root":
      return { ...e, residual: first, start: second };
    case "callback":
      return { ...e, args: parts };
    case "code":
      return { ...e, parts };
    default:
      return e;
  }
}

/** A walk that goes deeper is broken off, and starts again once the node that it had reached is done. */
const STACK_DEPTH = 400;

/** A recursive function on trees that visits each shared node once. A visit should act only after it recurs. */
export function memoised<Result>(
  visit: (e: Expr, recur: (e: Expr) => Result) => Result,
): (e: Expr) => Result {
  const known = new Map<Expr, Result>();
  /** The nodes at which walks were broken off, the deepest last. It is thrown to break one off. */
  const open: Expr[] = [];
  let depth = 0;
  const recur = (e: Expr): Result => {
    if (known.has(e)) return known.get(e) as Result;
    if (depth === STACK_DEPTH && open.push(e)) throw open;
    depth++;
    try {
      const result = visit(e, recur);
      known.set(e, result);
      return result;
    } finally {
      depth--;
    }
  };
  return (root) => {
    while (depth === 0 && !known.has(root)) {
      try {
        recur(open.at(-1) ?? root);
        open.pop();
      } catch (thrown) {
        if (thrown === open) continue;
        open.length = 0;
        throw thrown;
      }
    }
    return recur(root);
  };
}

/** Visits each distinct node once, from the top. Only where `visit` returns true does it go further down. */
export function walk(root: Expr, visit: (e: Expr) => boolean): void {
  const seen = new Set<Expr>();
  const open = [root];
  for (let e = open.pop(); e; e = open.pop()) {
    if (!seen.has(e) && seen.add(e) && visit(e)) open.push(...children(e).toReversed());
  }
}

/** Every distinct node, children first. */
export function nodesOf(...roots: readonly Expr[]): Expr[] {
  const found: Expr[] = [];
  roots.forEach(
    memoised<number>((e, recur) => {
      children(e).forEach(recur);
      return found.push(e);
    }),
  );
  return found;
}

/** Written out, a tree may have so many more operations than it has distinct ones, and still count as plain. */
const TOLERATED_REPEATS = 200;

/** Whether it shares so much, as a chain of definitions does, that it cannot be treated as written out. */
export function repeatsMuch(root: Expr): boolean {
  const isOperation = (e: Expr): boolean => e.kind !== "code" && children(e).length > 0;
  const writtenSize = memoised<number>((e, recur) =>
    children(e).reduce((size, part) => size + recur(part), Number(isOperation(e))),
  );
  return writtenSize(root) > nodesOf(root).filter(isOperation).length + TOLERATED_REPEATS;
}

export function findAll<Kind extends Expr["kind"]>(
  kind: Kind,
  ...roots: readonly Expr[]
): ExprOf<Kind>[] {
  return nodesOf(...roots).filter((e): e is ExprOf<Kind> => e.kind === kind);
}

export function contains(root: Expr, test: (e: Expr) => boolean): boolean {
  return nodesOf(root).some(test);
}

/** A function that maps equal trees to one and the same object. */
export function interner(): (e: Expr) => Expr {
  const byKey = new Map<string, Expr>();
  const numbers = new Map<Expr, number>();
  return memoised<Expr>((e, recur) => {
    const parts = children(e).map(recur);
    const key = `${e.kind} ${labelOf(e) ?? `#${numbers.size}`} ${parts.map((part) => numbers.get(part)).join()}`;
    const shared = byKey.get(key) ?? withChildren(e, parts);
    byKey.set(key, shared);
    if (!numbers.has(shared)) numbers.set(shared, numbers.size);
    return shared;
  });
}

function labelOf(e: Expr): string | undefined {
  if (e.kind === "code") return e.key;
  if (e.kind === "number") return e.value.toString();
  if (e.kind === "binary") return e.operator;
  if (e.kind === "choice") return e.comparison;
  if (e.kind === "table") return `${e.table.name} ${e.derivative}`;
  if (e.kind === "callback") return String(e.partial);
  if (e.kind === "sample") return `${e.name} ${e.order} ${e.side}`;
  if (e.kind === "unknown") return `${e.name} ${e.order}`;
  return "name" in e ? e.name : "";
}

export function sameExpr(a: Expr, b: Expr): boolean {
  if (a === b || a.kind !== b.kind) return a === b;
  const intern = interner();
  return intern(a) === intern(b);
}

/** Equal for equal trees alone. Unlike their text, it grows only with the number of distinct nodes. */
export function fingerprint(root: Expr): string {
  const nodes = nodesOf(interner()(root));
  const numbers = new Map(nodes.map((e, i) => [e, i]));
  const partsOf = (e: Expr): string =>
    children(e)
      .map((part) => numbers.get(part))
      .join();
  return nodes.map((e) => `${e.kind} ${labelOf(e)} ${partsOf(e)}`).join("\n");
}

/** The nodes on the longest way down. It needs no deep stack itself, and so can tell what is too deep for one. */
export function depthOf(root: Expr): number {
  const depths = new Map<Expr, number>();
  for (const open = [root]; open.length > 0;) {
    const parts = children(open[open.length - 1]);
    const next = parts.find((part) => !depths.has(part));
    if (next) open.push(next);
    else
      depths.set(
        open.pop() as Expr,
        1 + Math.max(0, ...parts.map((part) => depths.get(part) ?? 0)),
      );
  }
  return depths.get(root) ?? 0;
}
