// Weights that are not plain numbers, and what they may depend on.
import type { GridKind } from "../../numerics/stencil/mesh.js";
import type { Polynomial } from "../algebra/polynomial.js";
import type { FormulaRule, Frame, Tests, WeightRule } from "../derive/row.js";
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

export type { FormulaRule, Frame, Tests, WeightRule };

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
