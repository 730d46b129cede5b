// A stencil scheme as h → 0: one recurrence for each grid function, closed at each end.
import { type CircleCounts, type RootGroup, circleCounts, rootGroups } from "../algebra/roots.js";
import { parasiticFactor, valueTerms } from "../derive/parasitic.js";
import { allTerms, extentOf, highestDerivative } from "../derive/relation.js";
import { ascending } from "../lists.js";
import { ENDS, type End, type Problem } from "../problem/problem.js";
import { ordersNamedAt } from "../problem/structure.js";
import { type RelationRow, type StencilRows, atZeroStep } from "./stencil.js";

export interface Recurrence {
  readonly interior: RelationRow;
  /** The interior row ties the derivative `top` of an unknown to its derivative `base`. */
  readonly base: number;
  readonly top: number;
  readonly ends: Readonly<Record<End, RecurrenceEnd>>;
}

export interface RecurrenceEnd {
  readonly rows: readonly RelationRow[];
  /** The derivatives that the problem's conditions name. */
  readonly named: readonly number[];
  /** The derivatives between `base` and `top` that are unknowns of their own. */
  readonly derivatives: readonly number[];
  /** How many nodes, from the end, have a value that no interior row holds. */
  readonly looseNodes: number;
}

export function recurrencesOf({ rows, grid, theta }: StencilRows, problem: Problem): Recurrence[] {
  const relations = rows.filter((row) => row.kind === "relation");
  return relations
    .filter(({ role }) => role === "interior")
    .map((interior) => {
      const values = valueTerms(atZeroStep(interior.form, theta));
      const [{ unknown, derivative: base }] = values;
      const top = highestDerivative(interior.form);
      const [reach, held] = [extentOf(allTerms(interior.form)), extentOf(values)];
      const [left, right] = ENDS.map((end, side): RecurrenceEnd => {
        const own = relations.filter(({ role, form }) => {
          const [first] = valueTerms(form);
          return role === end && first.unknown === unknown && first.derivative === base;
        });
        const named = ordersNamedAt(problem, end, problem.unknowns[unknown].name);
        const inRows = own
          .flatMap(({ form }) => allTerms(form))
          .flatMap((item) => (item.unknown === unknown ? [item.derivative] : []));
        const outward = side === 0 ? -1 : 1;
        const margin = Math.max(outward * reach[side], interior.margins?.[side] ?? 0);
        return {
          rows: own,
          named,
          derivatives: ascending([...named, ...inRows]).filter((d) => d > base && d < top),
          looseNodes: margin - outward * held[side] + (grid === "midpoints" ? 1 : 0),
        };
      });
      return { interior, base, top, ends: { left, right } };
    });
}

export interface Parasites {
  readonly groups: readonly RootGroup[];
  readonly counts: CircleCounts;
}

/** Undefined while a weight on the values is a free symbol. */
export function parasitesOf(
  { interior }: Recurrence,
  { theta }: StencilRows,
): Parasites | undefined {
  const factor = parasiticFactor(atZeroStep(interior.form, theta));
  if (!factor) return undefined;
  const groups = rootGroups(factor);
  return { groups, counts: circleCounts(groups) };
}

/** How many of an end's rows are left to hold parasitic solutions down. */
export function spareRows({ rows, derivatives, looseNodes }: RecurrenceEnd): number {
  return rows.length - derivatives.length - looseNodes;
}
