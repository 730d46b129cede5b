// A row of a scheme: terms, the stages that give their values, and the rules that give their weights.
import type { Polynomial } from "../algebra/polynomial.js";
import type { Rational } from "../algebra/rational.js";
import type { Expr } from "../expression/tree.js";

/** weight × h^derivative × u^(derivative)[at] */
export interface Term {
  readonly weight: Polynomial;
  /** Which function of a system. Relations are derived for number 0. */
  readonly unknown: number;
  readonly derivative: number;
  readonly at: Rational;
  /** Without one, the value is an unknown or, from the equation's order up, the equation's. */
  readonly stage?: Stage;
}

export type Form = readonly Term[];

/** How a term's value is found. Terms that share a value share its stage. */
export type Stage =
  /** u^(m) as an unknown of its own, which is not f. */
  | { readonly kind: "moment" }
  | {
      readonly kind: "estimate";
      readonly form: Form;
      readonly name?: string;
      /** Who chose it: a line of its own, the argument of a named value, or we, for lack of either. */
      readonly source: "line" | "argument" | "derived";
      readonly derivation?: Derivation;
    }
  /** The equation's right side, or a total derivative of it. Each argument has the weight 1. */
  | { readonly kind: "equation"; readonly args: Form; readonly name?: string };

export interface Relation {
  readonly left: Form;
  readonly right: Form;
  readonly derivation?: Derivation;
  /** For the symbols in its weights, and in those of its stages. Each may use those before it. */
  readonly rules?: readonly WeightRule[];
  /** Absent on a uniform mesh. */
  readonly frame?: Frame;
  /** Of its scheme file, for a module's messages. */
  readonly line?: number;
  /** f[0], if a weight depends on the partials of f there. */
  readonly centre?: Term;
}

/** How a relation's weights were found. */
export interface Derivation {
  readonly ansatz: Relation;
  /** It was made exact for the functions up to this one, from 0: by default, powers of x. */
  readonly degree: number;
  readonly solution: ReadonlyMap<string, Polynomial>;
  /** If they are not the Taylor conditions of a uniform mesh: each with its function. */
  readonly conditions?: () => readonly LabelledCondition[];
  /** Those that determined the coefficients of named values, each with its term of the error. */
  readonly inArguments?: readonly LabelledCondition[];
}

/** An expression that must vanish. */
export type LabelledCondition = readonly [label: string, value: Expr];

/** Where a row lies on a graded mesh. Step j is that between the knots j − 1 and j. */
export interface Frame {
  /** The row's point 0, counted in knots: 1/2 for an interior row on the midpoints. */
  readonly origin: number;
  /** The step that is the row's h. */
  readonly unit: number;
}

/** The functions for which a formula is made exact. */
export interface Tests {
  readonly count: number;
  /** By default 1, x, x², … */
  readonly functions?: readonly Expr[];
  /** For a spline, also `green` from each of these points on; by default the highest power. */
  readonly knots?: readonly Rational[];
  readonly green?: Expr;
}

export type WeightRule =
  | FormulaRule
  /** The form vanishes on the tests. */
  | {
      readonly kind: "fit";
      readonly names: readonly string[];
      readonly form: Form;
      readonly tests: Tests;
      /** The numbers of as many tests as there are names, which imply the others. */
      readonly binding: readonly number[];
    }
  /** Each condition vanishes, and is linear in the names. */
  | {
      readonly kind: "system";
      readonly names: readonly string[];
      readonly conditions: readonly Polynomial[];
    };

export interface FormulaRule {
  readonly kind: "formula";
  readonly name: string;
  /** In parameters, h, x and the step ratios, and in the names of the other kinds of rule. */
  readonly value: Expr;
  /** Set if the file itself gives it. */
  readonly isWritten?: boolean;
  /** Its first terms in θ: more than any truncation error needs. */
  readonly series?: Polynomial;
}
