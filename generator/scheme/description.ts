import type { Relation } from "../derive/relation.js";
import type { Typeset } from "../expression/print.js";
import type { Expr } from "../expression/tree.js";
import type { End } from "../problem/problem.js";
import type { Role } from "../weights/frame.js";
import type { Context } from "../weights/rule.js";

/** What every scheme can say about itself. */
export interface SchemeFacts {
  readonly title: string;
  /** Undefined where the error falls faster than any power of 1/n. */
  readonly order?: number;
  /** For a scheme that takes any mesh. `order` is that on its own. */
  readonly orders?: { readonly anyMesh: number; readonly smoothMap: number };
  /** Set for a scheme file whose rows cannot converge. The order is then a formal one. */
  readonly instability?: Instability;
  readonly notes: readonly string[];
  /** The rows as a paper states them. Right rows count from 0 at the right end. */
  readonly relations: readonly (Stated & { readonly role: Role })[];
  /** Formulas that the rows rely on, or that give derivatives afterwards. */
  readonly formulas: readonly (Stated & { readonly label: string })[];
  readonly exhibits: readonly Exhibit[];
  readonly context?: Context;
  /** Symbols that `--set` must fix before a solver can be emitted. */
  readonly free: readonly string[];
}

export interface Stated {
  readonly relation: Relation;
  /** Needed unless the relation is plain numbers on plain values. */
  readonly context?: Context;
}

/** Why a scheme does not converge, whatever the order of its rows. */
export interface Instability {
  readonly reason: string;
  /** If an end has fewer rows than the parasitic roots ask for. */
  readonly shortage?: { readonly end: End; readonly rows: number };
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
