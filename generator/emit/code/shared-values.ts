// Common subexpressions, each computed once.
import { symbol } from "../../expression/build.js";
import { type Expr, children, interner, withChildren } from "../../expression/tree.js";
import { type Statement, constructOf, mapValues, valuesOf } from "./nodes.js";
import { define } from "./statements.js";

/** Parsers recur, so a value that is nested this deep gets a name even if it is used once. */
export const DEEPEST_NESTING = 100;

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
  const nesting = new Map<Expr, number>();
  const rewritten = (e: Expr): Expr => (isSealed(e) ? e : withChildren(e, children(e).map(shared)));
  const shared = (e: Expr): Expr => {
    const known = names.get(e);
    if (known) return known;
    const value = rewritten(e);
    nesting.set(
      value,
      1 + children(value).reduce((most, part) => Math.max(most, nesting.get(part) ?? 0), 0),
    );
    const isWorthNaming =
      uses.get(e) !== 1 || wished.has(e) || (nesting.get(value) ?? 0) >= DEEPEST_NESTING;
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
