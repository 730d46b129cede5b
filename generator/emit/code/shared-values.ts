// Common subexpressions, each computed once.
import { symbol } from "../../expression/build.js";
import {
  type Expr,
  children,
  interner,
  memoised,
  nodesOf,
  withChildren,
} from "../../expression/tree.js";
import { type Statement, constructOf, mapValues, valuesOf } from "./nodes.js";
import { define } from "./statements.js";

/** A real value that costs something to compute. A read costs nothing, and a list is not a real. */
function isComputed(e: Expr): boolean {
  if (e.kind !== "code") return children(e).length > 0;
  return constructOf(e).kind === "pureCall" || constructOf(e).kind === "asReal";
}

/** Nothing may move out of it: it binds a name, or computes an operand only when that is needed. */
function isSealed(e: Expr): boolean {
  if (e.kind !== "code") return e.kind === "root";
  const construct = constructOf(e);
  return construct.kind === "infix" && (construct.operator === "??" || construct.operator === "&&");
}

/**
 * Gives a name to each real value that occurs more than once in one scope, just before its first
 * use. A statement must not change what a later, equal expression reads.
 */
export function withSharedValues(
  statements: readonly Statement[],
  freshName: () => string,
): Statement[] {
  const intern = interner();
  const interned = statements.map((statement) => mapValues(statement, intern));
  const uses = new Map<Expr, number>();
  const count = (e: Expr): void => {
    uses.set(e, (uses.get(e) ?? 0) + 1);
    if ((uses.get(e) === 1 || !isComputed(e)) && !isSealed(e)) children(e).forEach(count);
  };
  interned.flatMap(valuesOf).forEach(count);

  const wished = new Map(
    interned
      .toReversed()
      .flatMap((each) => (each.kind === "naming" ? [[each.value, each.name]] : [])),
  );
  const result: Statement[] = [];
  const names = new Map<Expr, Expr>();
  const rewritten = (e: Expr): Expr => (isSealed(e) ? e : withChildren(e, children(e).map(shared)));
  const shared = (e: Expr): Expr => {
    const known = names.get(e);
    if (known) return known;
    const value = rewritten(e);
    const isWorthNaming = uses.get(e) !== 1 || wished.has(e);
    if (!isWorthNaming || !isComputed(e.kind === "negate" ? e.operand : e)) return value;
    const name = wished.get(e) ?? freshName();
    result.push(define(name, value));
    names.set(e, symbol(name));
    return symbol(name);
  };
  for (const statement of interned) {
    if (
      statement.kind === "define" &&
      !statement.mutable &&
      typeof statement.pattern === "string"
    ) {
      const { pattern, value } = statement;
      result.push({ ...statement, value: names.get(value) ?? rewritten(value) });
      if (isComputed(value)) names.set(value, symbol(pattern));
    } else if (statement.kind !== "naming") result.push(mapValues(statement, shared));
  }
  return result;
}

/** Printed as one expression, a value may have so many more nodes than it has distinct ones. */
const TOLERATED_REPEATS = 100;

/** Whether a value needs a scope of its own, in which to name what it shares. */
export function repeatsMuch(root: Expr): boolean {
  const writtenSize = memoised<number>((e, recur) =>
    children(e).reduce((size, part) => size + recur(part), Number(isComputed(e))),
  );
  return writtenSize(root) > nodesOf(root).filter(isComputed).length + TOLERATED_REPEATS;
}
