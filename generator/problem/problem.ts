import type { Expr } from "../expression/tree.js";
import type { Snippet } from "../input-error.js";

/** A checked boundary value problem, as the emitters take it. */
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
  /** What is reported beside the unknowns. The equations have each put in already. */
  readonly definitions?: readonly Definition[];
  readonly conditions: readonly Equation[];
  readonly guess: ReadonlyMap<string, Expr>;
  /** In the terms of the problem as written. */
  readonly exact: ReadonlyMap<string, Expr>;
  /** Points that are written differently but equal; a module checks that they stay so. */
  readonly coincidences: readonly (readonly [point: Expr, same: Expr])[];
  /** Present when the equation is a callback and the boundary data are arguments. */
  readonly generic?: ProblemClass;
  /** Present if it was read from a file. */
  readonly written?: WrittenProblem;
  /** Present if the variable is not the written one. */
  readonly chart?: Chart;
  /** Present if its module is to give more than one solution. */
  readonly purpose?: Purpose;
}

export type Purpose =
  /** The parameter is the eigenvalue. `unused` is a normalisation that the file has. */
  | { readonly kind: "spectrum"; readonly parameter: string; readonly unused?: string }
  /** The parameter is the first of the unknown ones. */
  | { readonly kind: "branch"; readonly parameter: string }
  | { readonly kind: "all" };

/** The terms in which a solution is reported. */
export interface WrittenProblem extends Pick<Problem, "variable" | "unknowns"> {
  /** An end may be infinite, or hold unknown parameters. */
  readonly interval: Problem["interval"];
  readonly definitions: readonly string[];
  /** The definitions, the equations and the conditions. */
  readonly lines: readonly string[];
}

/** The written variable is origin + scale × the problem's own; on the left half of a folded line, origin − it. */
export interface Chart {
  readonly origin: Expr;
  readonly scale: Expr;
  /** Whether the own variable runs from 0 to 1, between ends that are to be found. */
  readonly isStretched?: boolean;
  readonly isFolded?: boolean;
  /** Whether any shift of a solution along the folded line is one too. */
  readonly isShiftable?: boolean;
}

export interface Definition {
  readonly name: string;
  readonly value: Expr;
}

export interface Unknown {
  readonly name: string;
  /** Of its highest derivative in the equations; 0 for an algebraic unknown. */
  readonly order: number;
}

export interface Equation {
  /** Left side minus right side. */
  readonly residual: Expr;
  readonly place: Snippet;
  /** For a condition across a point: the derivative whose continuity it replaces, if not the highest in it. */
  readonly replaces?: Unknown;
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
