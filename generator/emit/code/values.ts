// Constructors for the values of the code tree. Arithmetic comes from `expression/build.ts`, and a
// real variable is a `symbol`. To `differentiate`, each of these is a constant unless it is seeded.
import type { BigFloat } from "../../../numerics/big-float.js";
import type { Expr } from "../../expression/tree.js";
import { type Index, type IndexLike, indexText, toIndex } from "./indices.js";
import type { Construct, Declared, Infix, Pattern, Routine, Statement, Type } from "./nodes.js";

/** A `number` is printed as it is in either arithmetic; a real one is `num(…)`. An array is a list. */
export type Operand = Expr | Index | number | boolean | readonly Operand[];

/** A string is the name of a variable. */
export type Reference = Expr | string;

export type Parameter = Pattern | Declared;
export type Members = Readonly<Record<string, Operand | undefined>>;

function node(construct: Construct, parts: readonly Operand[] = [], key?: string): Expr {
  return { kind: "code", construct, parts: parts.map(toExpr), key };
}

export function toExpr(operand: Operand): Expr {
  if (typeof operand !== "object") return data(operand);
  if (!("kind" in operand)) return list(operand);
  return operand.kind === "index" ? whole(operand) : operand;
}

function referred(reference: Reference): Expr {
  return typeof reference === "string" ? named(reference) : reference;
}

/** A variable that is not a real number, which no substitution for symbols touches. */
export function named(name: string): Expr {
  return node({ kind: "name", name, imported: false }, [], `name ${name}`);
}

/** A name from splinegen/numerics. The module imports it if it is printed. */
export function runtime(name: string): Expr {
  return node({ kind: "name", name, imported: true }, [], `runtime ${name}`);
}

/** The module's arithmetic. */
export const REAL = named("real");

export function whole(value: IndexLike): Expr {
  const index = toIndex(value);
  return node({ kind: "whole", index }, [], `whole ${indexText(index)}`);
}

/** A whole number, as a real one. */
export function asReal(value: IndexLike): Expr {
  return node({ kind: "asReal" }, [whole(value)], "asReal");
}

/** What JSON can hold, an infinite number, or `undefined`. */
export function data(value: unknown): Expr {
  const key = typeof value === "object" ? undefined : `${typeof value} ${String(value)}`;
  return node({ kind: "data", data: value }, [], key);
}

/** A list of reals that were derived with many more digits, each rounded once. */
export function table(values: readonly BigFloat[]): Expr {
  return node({ kind: "table", values });
}

/** array[index], which is also the target of a store. */
export function load(array: Reference, at: IndexLike): Expr {
  const index = toIndex(at);
  return node({ kind: "load", index }, [referred(array)], `load ${indexText(index)}`);
}

export function member(object: Reference, name: string): Expr {
  return node({ kind: "member", name }, [referred(object)], `member ${name}`);
}

/** A call that may act or allocate, so it is made wherever it is written. */
export function invoke(callee: Reference, ...args: readonly Operand[]): Expr {
  return node({ kind: "invoke" }, [referred(callee), ...args]);
}

/** A call whose value depends on its arguments alone, so equal calls are made once. */
export function pureCall(callee: Reference, ...args: readonly Operand[]): Expr {
  return node({ kind: "pureCall" }, [referred(callee), ...args], "pureCall");
}

/** new callee(…) */
export function instance(callee: Reference, ...args: readonly Operand[]): Expr {
  return node({ kind: "instance" }, [referred(callee), ...args]);
}

/** A new vector of reals. */
export function newVector(length: IndexLike): Expr {
  return invoke(member(REAL, "vector"), whole(length));
}

export function list(items: readonly Operand[]): Expr {
  return node({ kind: "list", stacked: false }, items, "list");
}

/** With a line for each item. */
export function stackedList(items: readonly Operand[]): Expr {
  return node({ kind: "list", stacked: true }, items, "stackedList");
}

function recordOf(members: Members, stacked: boolean): Expr {
  const keys = Object.keys(members).filter((key) => members[key] !== undefined);
  const values = Object.values(members).filter((value) => value !== undefined);
  return node({ kind: "record", keys, stacked }, values);
}

/** An object literal, without the members that are undefined. */
export function record(members: Members): Expr {
  return recordOf(members, false);
}

/** With a line for each member. */
export function stackedRecord(members: Members): Expr {
  return recordOf(members, true);
}

/** The members of { a, b }. */
export function shorthand(...names: readonly string[]): Members {
  return Object.fromEntries(names.map((name) => [name, named(name)]));
}

/** The members of an object of plain data. */
export function dataMembers(object: object): Members {
  const given = Object.entries(object).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([key, value]) => [key, data(value)]));
}

/** An item of a stacked list, below a comment. */
export function commented(text: string, item: Operand): Expr {
  return node({ kind: "commented", text }, [item]);
}

export function spread(items: Expr): Expr {
  return node({ kind: "spread" }, [items]);
}

export function infix(left: Operand, operator: Infix, right: Operand): Expr {
  return node({ kind: "infix", operator }, [left, right], operator);
}

export function not(test: Expr): Expr {
  return node({ kind: "not" }, [test], "not");
}

export const VECTOR: Type = { runtime: "Vector" };

export function typed(pattern: Pattern, type: Type): Declared {
  return { pattern, type };
}

export function declared(parameter: Parameter): Declared {
  return typeof parameter === "object" && "pattern" in parameter
    ? parameter
    : { pattern: parameter };
}

function functionOf(routine: Routine, isMethod = false): Expr {
  return node({ kind: "function", routine, isMethod });
}

/** A body that is one value is printed as it stands, unless that would repeat much. */
export function arrow(parameters: readonly Parameter[], body: Routine["body"]): Expr {
  return functionOf({ parameters: parameters.map(declared), body });
}

/** For a member of a record. */
export function method(parameters: readonly Parameter[], body: readonly Statement[]): Expr {
  return functionOf({ parameters: parameters.map(declared), body }, true);
}

/**
 * (wide, k, h) => wide.mul(k, h), in a module of either arithmetic. A generic one declares its
 * types, with the bare names as reals, and so can stand where nothing else gives them.
 */
export function arrowOver(
  arithmetic: string,
  parameters: readonly Parameter[],
  body: Routine["body"],
  { generic = false, result }: { readonly generic?: boolean; readonly result?: Type } = {},
): Expr {
  const all = [typed(arithmetic, { runtime: "Elementary" }), ...parameters.map(declared)];
  return functionOf({
    parameters: all.map(({ pattern, type = "real" }) =>
      generic ? { pattern, type } : { pattern },
    ),
    body,
    result: generic ? result : undefined,
    arithmetic: generic ? "generic" : "inferred",
  });
}
