// What block elimination and the code that is emitted for it agree on.
import type { Vector } from "../../arithmetic.js";
import type { ElementLayout } from "../model.js";

type Doubles = Vector<number>;

/** How one equation reads one component. */
export interface Coupling {
  readonly equation: number;
  readonly component: number;
  /** The first of its partial derivatives. */
  readonly entry: number;
  /** For each of those, how far its slot is below the highest derivative; the deepest first. None for a constant. */
  readonly depths: readonly number[];
  /** Couplings with the same depths share their code, which has this number. */
  readonly kind: number;
}

export function couplingsOf({ entries, slots, orders }: ElementLayout): Coupling[] {
  const found: (Omit<Coupling, "kind"> & { depths: number[] })[] = [];
  entries.forEach(([equation, slot], entry) => {
    const [component, derivative] = slots[slot];
    const last = found.at(-1);
    const depths = orders[component] > 0 ? [orders[component] - derivative] : [];
    if (last?.equation === equation && last.component === component) last.depths.push(...depths);
    else found.push({ equation, component, entry, depths });
  });
  const kinds = [...new Set(found.map(({ depths }) => String(depths)))];
  return found.map((coupling) => ({ ...coupling, kind: kinds.indexOf(String(coupling.depths)) }));
}

/** From the partial derivatives at `entry`, writes the block, and from `at` the k factors of each state. */
export type CouplingCode = (
  h: number,
  a: Doubles,
  entry: number,
  block: Doubles,
  terms: Doubles,
  at: number,
) => void;

/** Writes a function's states at the interval's end, from those at its start and its highest derivatives. */
export type EndCode = (
  h: number,
  columns: Doubles,
  from: number,
  highest: number,
  to: number,
  stride: number,
  count: number,
) => void;

/**
 * Emitted straight-line code for k numbers at a time. A block is stored by columns. Those that take a
 * `count` work on so many vectors, each `stride` after the one before.
 */
export interface BlockKernel {
  /** For each kind. */
  readonly couplings: readonly CouplingCode[];
  /** For each order that a function has, as they first occur. */
  readonly ends: readonly EndCode[];
  /** LU in place, without pivoting. Says whether its multipliers are small. */
  factor(block: Doubles): boolean;
  /** v ← block⁻¹ v, for a factored block. */
  solve(block: Doubles, v: Doubles, at: number, stride: number, count: number): void;
  /** The same for a diagonal block, which needs no factoring. */
  divide(block: Doubles, v: Doubles, at: number, stride: number, count: number): void;
  /** y ← y − block x */
  subtract(
    block: Doubles,
    x: Doubles,
    from: number,
    y: Doubles,
    to: number,
    stride: number,
    count: number,
  ): void;
  /**
   * One equation's right side in each column, at `to`. `terms` has k loads, which only the first column
   * takes, and then k factors for each of the states in `reads`.
   */
  rightSides(
    terms: Doubles,
    reads: Int32Array,
    columns: Doubles,
    from: number,
    to: number,
    stride: number,
    count: number,
  ): void;
}
