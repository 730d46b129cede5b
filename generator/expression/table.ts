import type { Scalars } from "../../numerics/arithmetic.js";
import { Interpolant, type Interpolation } from "../../numerics/interpolant.js";

/** A function that is given by its values. */
export interface Table {
  readonly name: string;
  readonly interpolation: Interpolation;
  /** Decimals, with x rising. */
  readonly rows: readonly (readonly [x: string, y: string])[];
}

/** The lowest derivative that may jump at a knot. */
export const FIRST_JUMP: Readonly<Record<Interpolation, number>> = {
  linear: 1,
  monotone: 2,
  cubic: 3,
};

/** By the arithmetic's name. */
const built = new WeakMap<Table, Map<string, unknown>>();

export function interpolantOf<T>(table: Table, real: Scalars<T>): Interpolant<T> {
  const known = built.get(table) ?? new Map<string, unknown>();
  built.set(table, known);
  if (!known.has(real.name))
    known.set(real.name, new Interpolant(real, table.interpolation, table.rows.join()));
  return known.get(real.name) as Interpolant<T>;
}
