// The code tree. Every value is an `Expr`: arithmetic as in any formula, and all else a "code" node
// that holds one of these constructs. `values.ts` and `statements.ts` build them.
import type { BigFloat } from "../../../numerics/big-float.js";
import type { Expr, ExprOf } from "../../expression/tree.js";
import type { Index } from "./indices.js";

export type Type =
  | "real"
  | "number"
  | "void"
  /** A type of splinegen/numerics, over the reals. */
  | { readonly runtime: string }
  | { readonly listOf: Type };

/** What a declaration names: a value, its items (with holes), or its members. */
export type Pattern =
  | string
  | { readonly items: readonly (string | undefined)[] }
  | { readonly members: readonly string[] };

export interface Declared {
  readonly pattern: Pattern;
  readonly type?: Type;
}

export interface Routine {
  readonly parameters: readonly Declared[];
  readonly body: Expr | readonly Statement[];
  readonly result?: Type;
  /** If set, the body calculates in the arithmetic that is the first parameter. */
  readonly arithmetic?: "inferred" | "generic";
}

/** JavaScript's own operators, for whole numbers and truth values. */
export type Infix = "??" | "&&" | "===" | "<" | "<=" | ">" | "+" | "%";

/** The comments give each node's parts. */
export type Construct =
  | { readonly kind: "name"; readonly name: string; readonly imported: boolean }
  | { readonly kind: "whole"; readonly index: Index }
  | { readonly kind: "data"; readonly data: unknown }
  | { readonly kind: "table"; readonly values: readonly BigFloat[] }
  | { readonly kind: "function"; readonly routine: Routine; readonly isMethod: boolean }
  /** The array. */
  | { readonly kind: "load"; readonly index: Index }
  /** The object. */
  | { readonly kind: "member"; readonly name: string }
  /** The function, then its arguments. */
  | { readonly kind: "invoke" | "pureCall" | "instance" }
  /** The items. */
  | { readonly kind: "list"; readonly stacked: boolean }
  /** A value for each key. */
  | { readonly kind: "record"; readonly keys: readonly string[]; readonly stacked: boolean }
  /** The two operands. */
  | { readonly kind: "infix"; readonly operator: Infix }
  /** The operand. */
  | { readonly kind: "asReal" | "not" | "spread" }
  /** The item that the comment stands above. */
  | { readonly kind: "commented"; readonly text: string };

export function constructOf(e: ExprOf<"code">): Construct {
  return e.construct as Construct;
}

export type Statement =
  | (Declared & { readonly kind: "define"; readonly value: Expr; readonly mutable: boolean })
  /** Defines the name where the value is first needed, if it is. */
  | { readonly kind: "naming"; readonly name: string; readonly value: Expr }
  | { readonly kind: "assign"; readonly target: Expr; readonly value: Expr }
  | { readonly kind: "advance"; readonly name: string; readonly by: Index }
  | { readonly kind: "perform"; readonly value: Expr }
  | { readonly kind: "return"; readonly value?: Expr }
  | { readonly kind: "if"; readonly test: Expr; readonly body: readonly Statement[] }
  | {
      readonly kind: "for";
      readonly start: readonly (readonly [name: string, value: Expr])[];
      readonly test: Expr;
      readonly step: readonly Statement[];
      readonly body: readonly Statement[];
    }
  | { readonly kind: "scope"; readonly body: readonly Statement[] }
  | { readonly kind: "procedure"; readonly name: string; readonly routine: Routine }
  | { readonly kind: "comment"; readonly text: string }
  | { readonly kind: "blank" };

export type StatementOf<Kind extends Statement["kind"]> = Extract<Statement, { kind: Kind }>;

/** The values that a statement computes once, in the scope that holds it. */
export function valuesOf(statement: Statement): readonly Expr[] {
  if (statement.kind === "assign") return [statement.target, statement.value];
  if (statement.kind === "if") return [statement.test];
  if (statement.kind === "naming") return [];
  return "value" in statement && statement.value ? [statement.value] : [];
}

/** The same statement, with each of its values changed. */
export function mapValues(statement: Statement, change: (e: Expr) => Expr): Statement {
  if (statement.kind === "assign")
    return { ...statement, target: change(statement.target), value: change(statement.value) };
  if (statement.kind === "if") return { ...statement, test: change(statement.test) };
  return "value" in statement && statement.value
    ? { ...statement, value: change(statement.value) }
    : statement;
}

export function namesOf(pattern: Pattern): readonly string[] {
  if (typeof pattern === "string") return [pattern];
  return "members" in pattern
    ? pattern.members
    : pattern.items.filter((name) => name !== undefined);
}
