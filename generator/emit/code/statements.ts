// Constructors for the statements of the code tree.
import { symbol } from "../../expression/build.js";
import type { Expr } from "../../expression/tree.js";
import { type IndexLike, toIndex } from "./indices.js";
import type { Statement, Type } from "./nodes.js";
import { type Operand, type Parameter, declared, infix, toExpr, whole } from "./values.js";

/** A constant, or `const [a, b]` for several names. It is dropped if nothing reads it. */
export function define(names: Parameter | readonly string[], value: Operand): Statement {
  const target = typeof names === "object" && "length" in names ? { items: names } : names;
  return { kind: "define", ...declared(target), value: toExpr(value), mutable: false };
}

/** Gives a value this name, if the scope turns out to compute it. */
export function nameIfUsed(name: string, value: Expr): Statement {
  return { kind: "naming", name, value };
}

/** A variable that later statements assign to. */
export function variable(name: string, value: Operand): Statement {
  return { kind: "define", pattern: name, value: toExpr(value), mutable: true };
}

/** The target is a variable's name, or a `load` for a store. */
export function assign(target: Expr | string, value: Operand): Statement {
  const place = typeof target === "string" ? symbol(target) : target;
  return { kind: "assign", target: place, value: toExpr(value) };
}

/** Adds to a whole-number variable. */
export function advance(name: string, by: IndexLike = 1): Statement {
  return { kind: "advance", name, by: toIndex(by) };
}

/** Makes a call for its effect. */
export function perform(call: Expr): Statement {
  return { kind: "perform", value: call };
}

export function returning(value?: Operand): Statement {
  return { kind: "return", value: value === undefined ? undefined : toExpr(value) };
}

export function when(test: Expr, body: readonly Statement[]): Statement {
  return { kind: "if", test, body };
}

/** for (let …start; test; …step) */
export function forLoop(
  start: Readonly<Record<string, IndexLike>>,
  test: Expr,
  step: readonly Statement[],
  body: readonly Statement[],
): Statement {
  const variables = Object.entries(start).map(([name, value]) => [name, whole(value)] as const);
  return { kind: "for", start: variables, test, step, body };
}

/** Both ends are included. */
export function loop(
  index: string,
  from: IndexLike,
  to: IndexLike,
  body: readonly Statement[],
): Statement {
  return forLoop({ [index]: from }, infix(whole(index), "<=", whole(to)), [advance(index)], body);
}

/** A bare block. Its names and its shared values stay within it. */
export function scope(body: readonly Statement[]): Statement {
  return { kind: "scope", body };
}

/** A function declaration. */
export function procedure(
  name: string,
  parameters: readonly Parameter[],
  body: readonly Statement[],
  result: Type = "void",
): Statement {
  return {
    kind: "procedure",
    name,
    routine: { parameters: parameters.map(declared), body, result },
  };
}

export function comment(text: string): Statement {
  return { kind: "comment", text };
}

export const BLANK: Statement = { kind: "blank" };
