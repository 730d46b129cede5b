// Weights that are not plain numbers, and what they may depend on.
import type { GridKind } from "../../numerics/stencil/mesh.js";
import type { Polynomial } from "../algebra/polynomial.js";
import type { Rational } from "../algebra/rational.js";
import type { Form } from "../derive/relation.js";
import { type Expr, findAll } from "../expression/tree.js";
import type { Definition } from "../problem/problem.js";

/** What all the rows for one function share. */
export interface Context {
  /** The order of the equation. */
  readonly m: number;
  readonly grid: GridKind;
  /** Each may use those before it, the problem's, n, h, x and the partials of f. */
  readonly parameters: readonly Definition[];
  /** The k of θ = k h. */
  readonly wavenumber: Expr;
  /** The fraction of the interval at which knot j lies, in t = j/n. */
  readonly mesh?: Expr;
  /** The names of the ratios to h of the steps after it, and before it. */
  readonly ratioStems: readonly [after: string, before: string];
  /** Of x. They take the place of its powers. */
  readonly functions?: readonly Expr[];
  /** f stands for Σ operator[d] × u^(d). */
  readonly operator?: readonly Expr[];
}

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

export function namesOf(rule: WeightRule): readonly string[] {
  return rule.kind === "formula" ? [rule.name] : rule.names;
}

/** The symbols that a rule reads itself. */
export function inputsOfRule(rule: WeightRule): string[] {
  if (rule.kind === "formula") return findAll("symbol", rule.value).map(({ name }) => name);
  const held =
    rule.kind === "system"
      ? rule.conditions.flatMap(({ symbols }) => symbols)
      : [
          ...rule.form.flatMap(({ weight }) => weight.symbols),
          ...findAll("symbol", ...(rule.tests.functions ?? [])).map(({ name }) => name),
        ];
  return held.filter((name) => !rule.names.includes(name));
}

export function formulasOf(rules: readonly WeightRule[] = []): Map<string, Expr> {
  return new Map(
    rules.flatMap((rule) => (rule.kind === "formula" ? [[rule.name, rule.value]] : [])),
  );
}

/** Undefined unless every weight has one. */
export function seriesOf(rules: readonly WeightRule[] = []): Map<string, Polynomial> | undefined {
  const known = rules.flatMap((rule) =>
    rule.kind === "formula" && rule.series ? [[rule.name, rule.series] as const] : [],
  );
  return known.length === rules.length ? new Map(known) : undefined;
}
