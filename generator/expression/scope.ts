import type { Expr, ExprOf } from "./tree.js";

/** What the names in a text mean. */
export interface Scope {
  /** Names that stand for numbers. */
  readonly values?: readonly string[];
  readonly unknowns?: readonly string[];
  /** The independent variable: u(x) is then u, and du/dx is u'. */
  readonly variable?: string;
  /** A formula has samples such as u'[1/2] and sums, and any other name in it is a symbol. */
  readonly formula?: boolean;
  /** In a formula, the name that f(x[0], …) applies. */
  readonly applied?: string;
  /** Whether a bracket may be differentiated along the variable, as in (x*u')'. */
  readonly operator?: boolean;
  /** In a condition, an unknown needs its point, except under an integral. */
  readonly condition?: boolean;
  /** The name that `root(…)` solves for, where that is allowed. */
  readonly root?: string;
  /** A problem's further names. Values, unknowns and reserved names come before these. */
  readonly glossary?: Glossary;
  /** A term in the variable and the unknowns, at one point. */
  readonly atPoint?: (term: Expr, point: Point) => Expr;
}

export type Point = Pick<ExprOf<"sample">, "at" | "side">;

export interface Glossary {
  /** For hints. */
  readonly names: { readonly values: readonly string[]; readonly functions: readonly string[] };
  meaningOf(name: string): Meaning | undefined;
  /** What to say of a name that has no meaning here, if there is more to say than usual. */
  hintFor?(name: string): string | undefined;
  /** Follows whatever else is said of it. */
  readonly afterHint?: string;
}

export type Meaning =
  /** Read as a parameter is. */
  | { readonly kind: "value"; readonly value: Expr }
  /** Read as an unknown is. Outside a condition, any point but the variable could be a factor instead. */
  | { readonly kind: "quantity"; readonly value: Expr; readonly takesAnyPoint: boolean }
  /** Read as sin is. */
  | { readonly kind: "elementary"; apply(argument: Expr): Expr }
  /** With its primes, and the arguments in its brackets if it has those. It may refuse them. */
  | { readonly kind: "function"; apply(args: readonly Expr[] | undefined, order: number): Expr };
