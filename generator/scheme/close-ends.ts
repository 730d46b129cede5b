// The pass that derives the rows of an end, for the problem's own conditions.
import { LinearSystem } from "../algebra/linear-system.js";
import { Polynomial } from "../algebra/polynomial.js";
import {
  type Closure,
  derivativeRow,
  differenceRow,
  extrapolationRow,
} from "../derive/end-rows.js";
import {
  type Form,
  type Relation,
  isOfEquation,
  leftMinusRight,
  mirrored,
  shifted,
  symbolsOf,
  termsRead,
} from "../derive/relation.js";
import type { Determined } from "../derive/undetermined.js";
import { range } from "../lists.js";
import { ENDS, type End } from "../problem/problem.js";
import { limitOf } from "../weights/limit.js";
import { type InteriorRows, closingRowCounts } from "./characteristic.js";
import { suited, windowSize } from "./derived-rows.js";
import { insetOf, pointOf } from "./grid.js";
import { fieldOrders } from "./stencil-order.js";

/** Derived rows are as accurate as the interior. */
export function closureOf(rows: InteriorRows): Closure {
  const { m, grid } = rows.context;
  return { m, grid, p: windowSize(fieldOrders(rows)[0], rows.context) };
}

/** Of the derivatives that conditions name, those that only a row of the end can tie to the rest. */
export function dataAmong(
  named: readonly number[],
  { context, unknowns }: Pick<InteriorRows, "context" | "unknowns">,
): number[] {
  return named.filter((d) => d > 0 && d < context.m && !unknowns.includes(d));
}

/**
 * The rows of an end: its own or, without any, as many as stability asks for; and one for each such
 * derivative that those do not hold.
 */
export function endRows(
  rows: InteriorRows,
  end: End,
  named: readonly number[],
  own?: readonly Relation[],
): Relation[] {
  const held = (own ?? [])
    .flatMap(termsRead)
    .flatMap(({ stage, derivative }) => (stage ? [] : [derivative]));
  const data = dataAmong(named, rows).filter((d) => !held.includes(d));
  const count = own ? 0 : closingRowCounts(rows)[ENDS.indexOf(end)];
  if (data.length + count <= 0) return [...(own ?? [])];
  const closure = closureOf(rows);
  const closing =
    rows.unknowns.length === 1 || count === 0
      ? range(0, count - 1).map((node) => differenceRow(closure, node))
      : independentRows(rows, end, closure, count);
  const derived = [...data.map((d) => derivativeRow(closure, d)), ...closing];
  return [...(own ?? []), ...derived.map((row) => suited(row, end, rows.context))];
}

/** Node by node, a formula for each unknown, unless the interior rows and those before it say the same. */
function independentRows(
  rows: InteriorRows,
  end: End,
  closure: Closure,
  count: number,
): Determined[] {
  const isNew = independenceAt(rows, end, count + closure.m);
  // An unknown that is less accurate than u must not be tied to its true value, or a layer would form.
  const orders = fieldOrders(rows);
  const formulaFor = (d: number): typeof derivativeRow =>
    orders[rows.unknowns.indexOf(d)] + d < orders[0] + closure.m - 1
      ? extrapolationRow
      : derivativeRow;
  const chosen: Determined[] = [];
  for (const node of range(0, 2 * count)) {
    for (const d of [...rows.unknowns.slice(1), 0]) {
      if (chosen.length === count) return chosen;
      const row = d === 0 ? differenceRow(closure, node) : formulaFor(d)(closure, d, node);
      const limit = leftMinusRight(row).filter((item) => !isOfEquation(item, closure.m));
      if (isNew(end === "left" ? limit : mirrored(limit))) chosen.push(row);
    }
  }
  return chosen;
}

/**
 * Takes an end's rows in turn, as h → 0, and says whether each adds to the interior rows and to those
 * before it. They may reach so many nodes from the end. With a free weight, all count as new.
 */
export function independenceAt(
  rows: InteriorRows,
  end: End,
  reach: number,
): (limit: Form) => boolean {
  const { context, interior, margins } = rows;
  const limits = interior.map((row) => limitOf(row, context));
  const [side, inward] = end === "left" ? [0, 1] : [1, -1];
  const depth = 3 * reach + margins.flat().reduce((total, margin) => total + margin);
  const near = limits.flatMap((limit, i) =>
    range(margins[i][side], depth).map((node) =>
      shifted(limit, pointOf(context.grid, end, inward * (node + insetOf(context.grid)))),
    ),
  );
  const nameOf = ({ derivative, at }: Form[number]): string => `${derivative} ${at}`;
  const earlier = [...near];
  const rank = (forms: readonly Form[]): number => {
    const system = new LinearSystem([...new Set(forms.flat().map(nameOf))]);
    for (const form of forms)
      system.add(
        Polynomial.sum(form.map((item) => item.weight.mul(Polynomial.symbol(nameOf(item))))),
      );
    return system.rank;
  };
  return (limit) => {
    if (symbolsOf([...limit, ...limits.flat()]).length > 0) return true;
    const before = rank(earlier);
    earlier.push(limit);
    return rank(earlier) > before;
  };
}
