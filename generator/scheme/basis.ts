import type { Rational } from "../algebra/rational.js";
import type { Expr } from "../expression/tree.js";
import type { End } from "../problem/problem.js";
import type { SchemeFacts } from "./description.js";

/**
 * Each unknown is a combination of basis functions. The rows are the conditions, and weighted
 * sums of pointwise forms in x and the unknowns' derivatives.
 */
export interface BasisScheme extends SchemeFacts {
  readonly kind: "basis";
  readonly space: SpaceSpec;
  readonly weighting: WeightingSpec;
  /** integrand[e][t] multiplies derivative t of equation e's test functions. */
  readonly integrand: readonly (readonly Expr[])[];
  /** Imposed exactly. */
  readonly conditions: readonly EndCondition[];
  readonly sizes: readonly [least: number, most: number];
  /** The solution is corrected in a basis that is larger by this much. */
  readonly correction: number;
}

export interface EndCondition {
  readonly end: End;
  /** In the unknowns' derivatives at that end. */
  readonly residual: Expr;
  readonly text: string;
}

/** A derivative beyond the spline's own, as weights on that difference of its coefficients. */
export interface DifferenceSpec {
  readonly derivative: number;
  readonly central: Offsets;
  readonly forward: Offsets;
  readonly backward: Offsets;
}

export type Offsets = readonly [first: number, weights: readonly Rational[]];

/** n + `extra` functions of s, which `mapping` gives in terms of the variable. */
export type PolynomialBasis = { readonly extra: number; readonly mapping: Expr } & (
  | { readonly kind: "listed"; readonly polynomials: readonly (readonly Rational[])[] }
  /** P_(j+1) = A s P_j − C P_(j−1), with A and C in terms of the symbol j. */
  | { readonly kind: "recurrence"; readonly step: readonly [A: Expr, C: Expr] }
  | { readonly kind: "bernstein" }
);

export type SpaceSpec =
  | {
      readonly kind: "b-splines";
      readonly degree: number;
      readonly differences: readonly DifferenceSpec[];
    }
  | PolynomialBasis
  | {
      readonly kind: "kernel";
      readonly coefficients: readonly (readonly Rational[])[];
      readonly operator: readonly Expr[];
      readonly lift: { readonly shift: Expr; readonly factor: Expr; readonly size: number };
    };

export type Grid = "uniform" | "chebyshev-lobatto" | "chebyshev" | "legendre";

export type WeightingSpec =
  /** The knots listed, and those from `from` to n − `margin`. */
  | {
      readonly kind: "knots";
      readonly extra: readonly number[];
      readonly from: number;
      readonly margin: number;
    }
  /** n + `extra` points of a grid that has both ends, less some at each end. */
  | {
      readonly kind: "points";
      readonly grid: Grid;
      readonly extra: number;
      readonly dropped: readonly [left: number, right: number];
    }
  | {
      readonly kind: "integrals";
      /** Of Gauss's rule, in each cell or on the whole interval. */
      readonly points: number;
      /** For B-splines of another degree than the trial functions'. */
      readonly testDegree?: number;
      /** Σ weights[d] × T^(d) = 0 */
      readonly constraints: readonly {
        readonly equation: number;
        readonly end: End;
        readonly weights: readonly Expr[];
      }[];
      /** Added at each end, in the integrand's arrangement. */
      readonly boundary?: Readonly<Record<End, readonly (readonly Expr[])[]>>;
    };
