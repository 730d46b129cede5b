// The loops that evaluate the equation once at each node, for all the rows to share.
import { ZERO, symbol } from "../../expression/build.js";
import type { Expr } from "../../expression/tree.js";
import { ENDS, type End } from "../../problem/problem.js";
import { conditionsAt, pinnedBy } from "../../problem/structure.js";
import { type IndexLike, plus } from "../code/indices.js";
import type { Statement } from "../code/nodes.js";
import { assign, define, loop } from "../code/statements.js";
import { load } from "../code/values.js";
import { safeName } from "../names.js";
import type { ProblemCode } from "../problem-code.js";
import type { Addressing } from "./addressing.js";
import { type Placement, termsOf } from "./placement.js";
import type { RowCode } from "./row-code.js";

export interface PointwiseCode {
  /** The unknowns whose F is evaluated node by node. */
  readonly unknowns: readonly number[];
  /** The first and the last node. F may be singular at an end that no row reads. */
  readonly nodes: readonly [from: IndexLike, to: IndexLike];
  readonly arrays: readonly string[];
  readonly values: readonly Statement[];
  readonly partials: readonly Statement[];
}

export function pointwiseCode(
  addressing: Addressing,
  placement: Placement,
  rowCode: RowCode,
  problemCode: ProblemCode,
): PointwiseCode {
  const { problem, scheme, rightSides } = addressing;
  const unknowns = rightSides.flatMap((_, unknown) =>
    addressing.isPointwise(unknown) ? [unknown] : [],
  );
  const nodes = [
    readsEnd(addressing, placement, "left") ? 0 : 1,
    readsEnd(addressing, placement, "right") ? "last" : plus("last", -1),
  ] as const;
  const nameOf = (name: string, order: number): string =>
    order === 0 ? safeName(name) : `z${addressing.fieldOf(addressing.targetOf({ name, order }))}`;
  const fields = scheme.fields.map((field) =>
    define(
      nameOf(problem.unknowns[field.unknown].name, field.derivative),
      rowCode.value("interior", field, 0).value,
    ),
  );
  const binding = rowCode.atNode("i", (name, order) => symbol(nameOf(name, order)));
  const atEachNode = (entries: readonly (readonly [array: string, value: Expr])[]): Statement[] =>
    entries.length === 0
      ? []
      : [
          loop("i", ...nodes, [
            ...fields,
            ...entries.map(([array, value]) =>
              assign(load(array, "i"), problemCode.bind(value, binding)),
            ),
          ]),
        ];
  const arrays = unknowns.map((unknown) => ({
    side: rightSides[unknown],
    ...rowCode.arraysOf(unknown),
  }));
  const partials = arrays.flatMap((array) => array.partials);

  // A given value never changes, and F may have no derivative there, as √u has none at 0.
  const pinned = ENDS.flatMap((end) =>
    conditionsAt(problem, end).flatMap((condition) => {
      const sample = pinnedBy(condition)?.sample;
      const field = sample ? addressing.fieldOf(addressing.targetOf(sample)) : -1;
      return partials
        .filter((partial) => partial.field === field)
        .map(({ name }) => assign(load(name, addressing.nodeCode(end, 0)), ZERO));
    }),
  );
  return {
    unknowns,
    nodes,
    arrays: [...arrays, ...partials].map(({ name }) => name),
    values: atEachNode(arrays.map(({ name, side }) => [name, side])),
    partials: [...atEachNode(partials.map(({ name, partial }) => [name, partial])), ...pinned],
  };
}

function readsEnd(addressing: Addressing, { rows, margins }: Placement, end: End): boolean {
  const centre = end === "left" ? margins[0] : -margins[1];
  return [...rows[end], ...rows.interior].some(
    ({ role, row }) =>
      row.kind !== "condition" &&
      termsOf(row).some(
        (item) =>
          addressing.isFromEquation(item) &&
          addressing.node(role, item.at.toNumber()) + (role === "interior" ? centre : 0) === 0,
      ),
  );
}
