// What errors for several values of a parameter say about convergence that is uniform in it.
import type { Failure } from "../../numerics/outcome.js";
import { STALLED_ORDER, orderBetween } from "./convergence-verdict.js";
import type { NodalError } from "./nodal-errors.js";

export interface ErrorRow {
  readonly value: number;
  /** One for each n. */
  readonly errors: readonly (NodalError | Failure)[];
}

/** `row` is the one at fault, and `column` has the last order that stands clear of round-off. */
export type UniformVerdict =
  | { readonly kind: "unsolved" | "round-off" | "stalls" | "unsettled" }
  | { readonly kind: "row stalls" | "grows with the parameter"; readonly row: number }
  | { readonly kind: "uniform"; readonly column: number };

/** The uniform error must fall in so many last steps. Coarser meshes may be short of any law. */
const TELLING_STEPS = 3;
/** Errors have levelled off in the parameter if its last step multiplies them by less than this. */
const LEVEL_GROWTH = 1.5;

/** The largest error of each column; undefined where one of them is unknown. */
export function uniformErrors(rows: readonly ErrorRow[]): (NodalError | undefined)[] {
  return rows[0].errors.map((_, column) => {
    const errors = rows.map((row) => row.errors[column]);
    return errors.every((cell) => cell.status === "measured")
      ? errors.reduce((worst, cell) => (cell.error > worst.error ? cell : worst))
      : undefined;
  });
}

/** From each n to the next, as papers give them. Undefined beside a failure or round-off. */
export function ordersAlong(
  sizes: readonly number[],
  errors: readonly (NodalError | Failure | undefined)[],
): (number | undefined)[] {
  const clear = errors.map((cell, i) =>
    cell?.status === "measured" && !cell.roundOff ? { n: sizes[i], error: cell.error } : undefined,
  );
  return clear.map((coarse, i) => {
    const fine = clear[i + 1];
    return coarse && fine && orderBetween(coarse, fine);
  });
}

export function judgeUniformity(
  sizes: readonly number[],
  rows: readonly ErrorRow[],
): UniformVerdict {
  const uniform = uniformErrors(rows);
  if (uniform.includes(undefined)) return { kind: "unsolved" };
  const orders = ordersAlong(sizes, uniform);
  const column = orders.findLastIndex((order) => order !== undefined);
  if (column < 0) return { kind: "round-off" };

  const stalls = (order: number | undefined): boolean =>
    order !== undefined && order < STALLED_ORDER;
  const telling = orders
    .slice(0, column + 1)
    .filter((order) => order !== undefined)
    .slice(-TELLING_STEPS);
  // The largest error wavers as the worst value changes from one n to the next.
  const mean = telling.reduce((sum, order) => sum + order, 0) / telling.length;
  if (stalls(orders[column]) || stalls(mean))
    return { kind: uniform[column + 1]?.mayBeRoundOff ? "round-off" : "stalls" };
  if (telling.some(stalls)) return { kind: "unsettled" };

  // A layer that the mesh steps over gives errors that are small, but grow as n comes to see it.
  const stalled = rows.findIndex(({ errors }) => {
    const finest = errors[column + 1] as NodalError;
    return stalls(ordersAlong(sizes, errors)[column]) && !finest.mayBeRoundOff;
  });
  if (stalled >= 0) return { kind: "row stalls", row: stalled };

  const [extreme, ...others] = byExtremity(rows);
  const errorOf = ({ errors }: ErrorRow): number => (errors[column + 1] as NodalError).error;
  return errorOf(extreme) > LEVEL_GROWTH * Math.max(...others.map(errorOf))
    ? { kind: "grows with the parameter", row: rows.indexOf(extreme) }
    : { kind: "uniform", column };
}

/** A parameter perturbs by tending to 0 or to infinity, so the farthest from 1 in ratio comes first. */
function byExtremity(rows: readonly ErrorRow[]): ErrorRow[] {
  const extremity = ({ value }: ErrorRow): number => Math.abs(Math.log(Math.abs(value)));
  return rows.toSorted((p, q) => extremity(q) - extremity(p));
}
