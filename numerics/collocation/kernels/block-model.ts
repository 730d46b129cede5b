import type { Vector } from "../../arithmetic.js";

type Doubles = Vector<number>;

/**
 * Emitted straight-line code for k numbers at a time. A block is stored by columns. Those that take a
 * `count` work on so many vectors, each `stride` after the one before.
 */
export interface BlockKernel {
  /** Adds the table to the block, with row r multiplied by scales[r]. */
  addRows(block: Doubles, table: Doubles, scales: Doubles): void;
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
  /** Writes the product of the k weights with each vector at `from`, to `to`. */
  weigh(
    weights: Doubles,
    v: Doubles,
    from: number,
    to: number,
    stride: number,
    count: number,
  ): void;
}
