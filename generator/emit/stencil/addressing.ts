// Where each value of a stencil scheme lives in the vector of unknowns.
import { type Term, allTerms } from "../../derive/relation.js";
import { findAll } from "../../expression/tree.js";
import { uniqueBy } from "../../lists.js";
import { ENDS, type End, type Problem } from "../../problem/problem.js";
import { conditionsAt, unknownNumber } from "../../problem/structure.js";
import { isNode, nodeAt } from "../../scheme/grid.js";
import type { Target } from "../../scheme/right-sides.js";
import type { Role } from "../../scheme/scheme.js";
import type { Field, Row, StencilScheme } from "../../scheme/stencil.js";
import { type Index, type IndexLike, affine, plus } from "../code/indices.js";

/** Nodes are counted from 0 in left rows, from i in interior rows and from `last` in right rows. */
export const ANCHORS: Record<Role, IndexLike> = { left: 0, interior: "i", right: "last" };

export interface Stored {
  /** Counted from the first field of the role's anchor node; from 0 at the left. */
  readonly column: number;
  /** The vector holds h^power times the derivative. */
  readonly power: number;
}

export class Addressing {
  readonly scheme: StencilScheme;
  readonly problem: Problem;
  /** The derivatives at each end that are unknowns of their own. */
  readonly endValues: Readonly<Record<End, readonly Field[]>>;

  constructor(scheme: StencilScheme, problem: Problem) {
    this.scheme = scheme;
    this.problem = problem;
    const [left, right] = ENDS.map((end) => this.endValuesAt(end));
    this.endValues = { left, right };
  }

  targetOf({ name, order }: { readonly name: string; readonly order: number }): Target {
    return { unknown: unknownNumber(this.problem, name), derivative: order };
  }

  fieldOf({ unknown, derivative }: Target): number {
    return this.scheme.fields.findIndex(
      (field) => field.unknown === unknown && field.derivative === derivative,
    );
  }

  /** Whether a derivative in a condition is the right side of the equation. */
  isFromEquation(target: Target): boolean {
    return (
      this.fieldOf(target) < 0 && target.derivative === this.problem.unknowns[target.unknown].order
    );
  }

  /** Whether a term is f with the fields at its own node as arguments, and nothing else. */
  isPointwise(
    { stage, unknown, derivative, at }: Term,
    { role, shift = 0 }: Pick<Row, "role" | "shift">,
  ): boolean {
    return (
      stage?.kind === "equation" &&
      derivative === this.problem.unknowns[unknown].order &&
      isNode(this.scheme.grid, role, at.add(shift)) &&
      stage.args.every((item) => !item.stage && this.fieldOf(item) >= 0)
    );
  }

  /** The number of the node at a point, from the role's anchor. */
  node(role: Role, at: number): number {
    return nodeAt(this.scheme.grid, role, at);
  }

  stored(role: Role, target: Target, at: number): Stored {
    const { fields } = this.scheme;
    const [field, before] = [this.fieldOf(target), this.endValues.left.length];
    if (field >= 0)
      return {
        column: before + fields.length * this.node(role, at) + field,
        power: fields[field].power,
      };
    const values = role === "interior" || at !== 0 ? [] : this.endValues[role];
    const index = values.findIndex(
      ({ unknown, derivative }) => unknown === target.unknown && derivative === target.derivative,
    );
    if (index < 0)
      throw new TypeError(`No value of derivative ${target.derivative} at ${at} in a ${role} row`);
    return {
      column: role === "left" ? index : before + fields.length + index,
      power: values[index].power,
    };
  }

  nodeCode(role: Role, at: number): Index {
    return plus(ANCHORS[role], this.node(role, at));
  }

  /** For a column or a row of the matrix. */
  indexCode(role: Role, index: number): Index {
    return affine(this.scheme.fields.length, ANCHORS[role], index);
  }

  private endValuesAt(end: End): Field[] {
    const named = findAll(
      "sample",
      ...conditionsAt(this.problem, end).map(({ residual }) => residual),
    );
    const inRows = this.scheme.rows
      .flatMap((row) => (row.role === end ? termsOf(row) : []))
      .filter(({ stage }) => !stage);
    const targets = [...named.map((e) => this.targetOf(e)), ...inRows].filter(
      (target) => this.fieldOf(target) < 0 && !this.isFromEquation(target),
    );
    return uniqueBy(targets, ({ unknown, derivative }) => `${unknown} ${derivative}`)
      .sort((p, q) => p.unknown - q.unknown || p.derivative - q.derivative)
      .map(({ unknown, derivative }) => {
        // Scaled like a difference of the field below, so that pivots compare fairly.
        const below = this.scheme.fields.filter(
          (field) => field.unknown === unknown && field.derivative < derivative,
        );
        return {
          unknown,
          derivative,
          power: derivative - Math.max(...below.map((field) => field.derivative)),
        };
      });
  }
}

/** Every value that a row reads. */
export function termsOf({ form, centre }: Row): readonly Term[] {
  return allTerms(centre ? [...form, centre] : form);
}
