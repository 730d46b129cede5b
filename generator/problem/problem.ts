import type { Expr } from "../expression/tree.js";
import type { Snippet } from "../input-error.js";

/** A checked boundary value problem. */
export interface Problem {
  readonly name?: string;
  readonly source?: string;
  readonly variable: string;
  /** The right end may be the symbol `inf`. */
  readonly interval: readonly [Expr, Expr];
  /** Each may use those before it. */
  readonly parameters: readonly Definition[];
  /** With their start values. */
  readonly unknownParameters: readonly Definition[];
  readonly unknowns: readonly Unknown[];
  readonly equations: readonly Equation[];
  readonly conditions: readonly Equation[];
  readonly guess: ReadonlyMap<string, Expr>;
  readonly exact: ReadonlyMap<string, Expr>;
  /** Points that are written differently but equal; a module checks that they stay so. */
  readonly coincidences: readonly (readonly [point: Expr, same: Expr])[];
  /** Present when the equation is a callback and the boundary data are arguments. */
  readonly generic?: ProblemClass;
}

export interface Definition {
  readonly name: string;
  readonly value: Expr;
}

export interface Unknown {
  readonly name: string;
  /** Of its highest derivative in the equations. */
  readonly order: number;
}

export interface Equation {
  /** Left side minus right side. */
  readonly residual: Expr;
  readonly place: Snippet;
}

/** u^(order) = f(x, the derivatives in `uses`), with the listed derivatives given at each end. */
export interface ProblemClass {
  readonly order: number;
  readonly uses: readonly number[];
  readonly left: readonly number[];
  readonly right: readonly number[];
}

export type End = "left" | "right";
export const ENDS: readonly End[] = ["left", "right"];
