// Which equations go into which rows of the matrix.
import { extentOf } from "../../derive/relation.js";
import { range } from "../../lists.js";
import { ENDS, type Equation } from "../../problem/problem.js";
import { conditionsAt } from "../../problem/structure.js";
import { insetOf, marginsOf, pointOf } from "../../scheme/grid.js";
import type { Role } from "../../scheme/scheme.js";
import type { Row } from "../../scheme/stencil.js";
import { type Addressing, termsOf } from "./addressing.js";

export interface PlacedRow {
  readonly role: Role;
  /** Its number in the matrix, counted like a column. */
  readonly index: number;
  readonly row: Row | { readonly condition: Equation };
}

export interface Placement {
  readonly rows: Readonly<Record<Role, readonly PlacedRow[]>>;
  /** The interior rows stand at nodes margins[0] … last − margins[1]. */
  readonly margins: readonly [left: number, right: number];
  readonly leastIntervals: number;
}

/** One loop holds all the interior rows. Where only some of them fit, those join the end rows. */
export function placeRows(addressing: Addressing): Placement {
  const { scheme, problem, endValues } = addressing;
  const inset = insetOf(scheme.grid);
  const interior = scheme.rows
    .filter(({ role }) => role === "interior")
    .map((row) => ({
      row,
      margins: marginsOf(termsOf(row), row.margins).map((margin) => inset + margin),
    }));
  const [leftMargin, rightMargin] = [0, 1].map((side) =>
    Math.max(...interior.map(({ margins }) => margins[side])),
  );
  const [left, right] = ENDS.map((end, side) => {
    const unrolled = interior.flatMap(({ row, margins }) =>
      range(margins[side], [leftMargin, rightMargin][side] - 1).map((node): Row => ({
        ...row,
        role: end,
        shift: pointOf(scheme.grid, end, side === 0 ? node : -node),
      })),
    );
    const own = [...scheme.rows.filter(({ role }) => role === end), ...unrolled];
    const conditions = conditionsAt(problem, end).map((condition) => ({ condition }));
    const reach = Math.max(
      0,
      ...own.flatMap((row) =>
        extentOf(termsOf(row)).map((at) =>
          Math.ceil(Math.abs(addressing.node(end, at + (row.shift ?? 0)))),
        ),
      ),
    );
    return { reach, rows: side === 0 ? [...conditions, ...own] : [...own, ...conditions] };
  });

  const perNode = scheme.fields.length;
  const afterLast = endValues.left.length + perNode + endValues.right.length;
  const surplus =
    left.rows.length + right.rows.length + perNode * (1 - leftMargin - rightMargin) - afterLast;
  if (surplus !== 0 || interior.length !== perNode)
    throw new TypeError(`The scheme has ${surplus} more rows than unknowns`);
  const placed = (role: Role, rows: readonly PlacedRow["row"][], first: number): PlacedRow[] =>
    rows.map((row, i) => ({ role, row, index: first + i }));
  const leastLast = Math.max(left.reach + inset, right.reach + inset, leftMargin + rightMargin - 1);
  return {
    rows: {
      left: placed("left", left.rows, 0),
      interior: placed(
        "interior",
        interior.map(({ row }) => row),
        left.rows.length - perNode * leftMargin,
      ),
      right: placed("right", right.rows, afterLast - right.rows.length),
    },
    margins: [leftMargin, rightMargin],
    leastIntervals: Math.max(
      scheme.leastIntervals,
      leastLast + { knots: 0, midpoints: -1, "knots-open": 1 }[scheme.grid],
    ),
  };
}
