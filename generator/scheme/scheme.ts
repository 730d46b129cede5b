import type { Relation } from "../derive/relation.js";
import type { Typeset } from "../expression/print.js";
import type { Expr } from "../expression/tree.js";
import { ENDS } from "../problem/problem.js";
import type { BasisScheme } from "./basis.js";
import type { ElementScheme } from "./element.js";
import type { Instability, StencilScheme, ThetaWeights } from "./stencil.js";

/** A method, derived for the structure of one problem. Each kind has its emitter. */
export type Scheme = StencilScheme | ElementScheme | BasisScheme;

export type Role = "interior" | "left" | "right";

/** What every scheme can say about itself. */
export interface SchemeFacts {
  readonly title: string;
  /** Undefined where the error falls faster than any power of 1/n. */
  readonly order?: number;
  /** Set for a scheme file whose rows cannot converge. The order is then a formal one. */
  readonly instability?: Instability;
  readonly notes: readonly string[];
  /** The rows as a paper states them. Right rows count from 0 at the right end. */
  readonly relations: readonly { readonly role: Role; readonly relation: Relation }[];
  /** Formulas that the rows rely on, or that give derivatives afterwards. */
  readonly formulas: readonly { readonly label: string; readonly relation: Relation }[];
  readonly exhibits: readonly Exhibit[];
  /** The weights that depend on θ = k h. */
  readonly theta?: ThetaWeights;
  /** Symbols that `--set` must fix before a solver can be emitted. */
  readonly free: readonly string[];
}

/** A derived object that is not a relation. */
export type Exhibit = { readonly name: string; readonly caption: string } & (
  | {
      readonly kind: "matrix";
      readonly rows: readonly (readonly Expr[])[];
      /** Whether this is only the top left corner. */
      readonly continues?: boolean;
    }
  | {
      readonly kind: "definitions";
      readonly entries: readonly (readonly [left: Typeset, right: Typeset])[];
    }
);

/** Whether the scheme can choose its own mesh for a tolerance. */
export function isAdaptive(scheme: Scheme): boolean {
  return scheme.kind === "element" && scheme.adaptive;
}

export function endRowCounts({ relations }: SchemeFacts): number[] {
  return ENDS.map((end) => relations.filter(({ role }) => role === end).length);
}
