import type { GridKind } from "../../numerics/stencil/mesh.js";
import { type Estimate, type Form, withValues } from "../derive/relation.js";
import type { ThetaWeight } from "../derive/spline-relation.js";
import { THETA } from "../derive/taylor.js";
import type { Expr } from "../expression/tree.js";
import type { End } from "../problem/problem.js";
import type { Role, SchemeFacts } from "./scheme.js";

/**
 * Rows repeated along a uniform mesh, with their own rows at the ends. A term in a row is a field's
 * value at a node; failing that, an unknown's highest derivative, which the equation supplies;
 * failing that, a derivative at an end, which becomes one more unknown. The problem's conditions
 * are further rows.
 */
export interface StencilScheme extends SchemeFacts {
  readonly kind: "stencil";
  readonly order: number;
  readonly grid: GridKind;
  readonly fields: readonly Field[];
  readonly rows: readonly Row[];
  readonly recoveries: readonly Recovery[];
  /** A floor of the method's own, besides what its rows need. */
  readonly leastIntervals: number;
}

/** What the order and the stability follow from. */
export type StencilRows = Pick<StencilScheme, "rows" | "grid" | "theta">;

/** Why a scheme does not converge, whatever the order of its rows. */
export interface Instability {
  readonly reason: string;
  /** If an end has fewer rows than the parasitic roots ask for. */
  readonly shortage?: { readonly end: End; readonly rows: number };
}

/** A grid function that is solved for: h^power × u^(derivative). */
export interface Field {
  readonly unknown: number;
  readonly derivative: number;
  readonly power: number;
}

export type Row = {
  readonly role: Role;
  /** Interior rows stay this many nodes from the ends, even if they would fit closer. */
  readonly margins?: readonly [left: number, right: number];
} & (
  | { readonly kind: "relation"; readonly form: Form }
  /** The problem's equation as it is written, at one node. */
  | {
      readonly kind: "equation";
      readonly equation: number;
      readonly at: number;
      readonly estimates: readonly Estimate[];
    }
);

export type RelationRow = Extract<Row, { kind: "relation" }>;

/** After solving, h^derivative u^(derivative) is computed at some points, in the order listed. */
export interface Recovery {
  readonly role: Role;
  readonly derivative: number;
  /** For the interior, the first point; the last is its mirror image. */
  readonly at: number;
  /** About that point. Without one, the equation is differentiated. */
  readonly form?: Form;
}

export interface ThetaWeights {
  /** The k of θ = k h. */
  readonly wavenumber: Expr;
  readonly weights: readonly ThetaWeight[];
}

export function seriesOfWeights(
  theta: ThetaWeights | undefined,
): Map<string, ThetaWeight["series"]> {
  return new Map(theta?.weights.map(({ name, series }) => [name, series]));
}

/** With the limits of its weights as θ → 0. */
export function atZeroStep(form: Form, theta: ThetaWeights | undefined): Form {
  return withValues(
    form,
    new Map(theta?.weights.map(({ name, series }) => [name, series.coefficient(THETA, 0)])),
  );
}

export function closedFormsOfWeights(theta: ThetaWeights | undefined): Map<string, Expr> {
  return new Map(theta?.weights.map(({ name, closedForm }) => [name, closedForm]));
}
