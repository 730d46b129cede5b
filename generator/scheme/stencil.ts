import type { GridKind } from "../../numerics/stencil/mesh.js";
import type { Form, Relation, Term } from "../derive/relation.js";
import type { End } from "../problem/problem.js";
import type { Role } from "../weights/frame.js";
import type { Context, Frame, WeightRule } from "../weights/rule.js";
import type { RightSides } from "./right-sides.js";
import type { SchemeFacts } from "./description.js";

/** How many nodes an interior row keeps between its point 0 and each end. */
export type Margins = readonly [left: number, right: number];

/** A method for u^(m) = f, whatever the problem: what a scheme file or a family states. */
export interface Stencil {
  readonly context: Context;
  /** The derivatives that are unknowns at every node, rising from 0. */
  readonly unknowns: readonly number[];
  /** One for each of those. */
  readonly interior: readonly Relation[];
  /** If the interior rows keep further from the ends than their points require. */
  readonly margins?: Margins;
  /** An end without rows has them derived. Right rows count from 0 at that end. */
  readonly left?: readonly Relation[];
  readonly right?: readonly Relation[];
}

/** A stencil at work on one function: an unknown or, where a high order is split, its derivative `base`. */
export interface Component extends Required<Pick<Stencil, "context" | "unknowns" | End>> {
  readonly unknown: number;
  readonly base: number;
  readonly interior: readonly Relation[];
  /** For each interior row. */
  readonly margins: readonly Margins[];
  /** The derivatives that the conditions need at each end, counted from `base`. */
  readonly named: Readonly<Record<End, readonly number[]>>;
  /** The lower derivatives that reach f from the unknowns, and not from a row's own estimates. */
  readonly slopes: readonly number[];
  /** Whether other components share its equations. */
  readonly system: boolean;
}

/**
 * Rows repeated along a mesh, with their own rows at the ends, for a whole problem. A term without a
 * stage is an unknown: a field's value at a node or, failing that, a derivative at an end. The
 * problem's conditions are further rows.
 */
export interface StencilScheme extends SchemeFacts {
  readonly kind: "stencil";
  readonly order: number;
  readonly grid: GridKind;
  readonly context: Context;
  /** Whether it takes any mesh. */
  readonly graded: boolean;
  readonly components: readonly Component[];
  readonly fields: readonly Field[];
  readonly rows: readonly Row[];
  readonly rightSides: RightSides;
  /** The derivatives that f needs and the stencil does not give everywhere. */
  readonly derivedSlopes: readonly number[];
  readonly recoveries: readonly Recovery[];
  /** A floor of the method's own, besides what its rows need. */
  readonly leastIntervals: number;
}

/** A grid function that is solved for: h^power × u^(derivative). */
export interface Field {
  readonly unknown: number;
  readonly derivative: number;
  readonly power: number;
  /** Set for f, which follows from the other fields. */
  readonly isRightSide?: boolean;
  /** Set if it is too inaccurate to evaluate the solution by. */
  readonly isRough?: boolean;
}

export interface Row {
  readonly role: Role;
  /** Where its point 0 lies, if it is an interior row that stands near an end. */
  readonly shift?: number;
  readonly margins?: Margins;
  readonly form: Form;
  /** If set, the form is one term, and the row is this equation as written, on that term's arguments. */
  readonly equation?: number;
  readonly context: Context;
  readonly rules?: readonly WeightRule[];
  readonly frame?: Frame;
  readonly centre?: Term;
  readonly line?: number;
}

/** After solving, h^derivative u^(derivative) is computed at some points, in the order listed. */
export interface Recovery {
  readonly role: Role;
  readonly derivative: number;
  /** For the interior, the first point; the last is its mirror image. */
  readonly at: number;
  /** About that point. Without one, the equation is differentiated. */
  readonly form?: Form;
}
