// The order in which a system's local equations are eliminated. Their matrix has a k × k block for
// each function that an equation reads, so the coupling pattern tells which blocks stay zero.
import type { ElementLayout } from "../model.js";

/** A block, with the number of its row or column of blocks. */
export interface Link {
  readonly index: number;
  readonly block: Float64Array;
}

/** The elimination of one function, by its own equation. */
export interface BlockStep extends Link {
  /** Whether the pivot block is a diagonal matrix. */
  readonly plain: boolean;
  /** The blocks of later equations in this function, and of this equation in later functions. */
  readonly below: readonly Link[];
  readonly right: readonly Link[];
}

export interface BlockPlan {
  /** By equation and function, with those that elimination fills in. The others are empty. */
  readonly blocks: readonly (readonly Float64Array[])[];
  readonly steps: readonly BlockStep[];
}

/** Markowitz's rule: the next pivot is the one that takes the fewest products of blocks. */
export function planBlocks({ orders, slots, entries }: ElementLayout, k: number): BlockPlan {
  const functions = orders.flatMap((order, j) => (order > 0 ? j : []));
  const filled = functions.map((i) => functions.map((j) => i === j));
  const plain = functions.map(() => true);
  for (const [equation, slot] of entries) {
    const [j, derivative] = slots[slot];
    if (orders[j] > 0) filled[equation][j] = true;
    if (j === equation && derivative < orders[j]) plain[j] = false;
  }
  const sequence: { index: number; below: number[]; right: number[] }[] = [];
  for (let left = functions; left.length > 0;) {
    const candidates = left.map((index) => ({
      index,
      below: left.filter((i) => i !== index && filled[i][index]),
      right: left.filter((j) => j !== index && filled[index][j]),
    }));
    const costs = candidates.map(
      ({ index, below, right }) => right.length * (below.length + Number(!plain[index])),
    );
    const next = candidates[costs.indexOf(Math.min(...costs))];
    for (const i of next.below) {
      for (const j of next.right) filled[i][j] = true;
      if (next.right.includes(i)) plain[i] = false;
    }
    sequence.push(next);
    left = left.filter((index) => index !== next.index);
  }

  const storage = new Float64Array(filled.flat().filter(Boolean).length * k * k);
  let used = 0;
  const blocks = filled.map((row) =>
    row.map((isFilled) => storage.subarray(used, (used += isFilled ? k * k : 0))),
  );
  const steps = sequence.map(({ index, below, right }) => ({
    index,
    block: blocks[index][index],
    plain: plain[index],
    below: below.map((i) => ({ index: i, block: blocks[i][index] })),
    right: right.map((j) => ({ index: j, block: blocks[index][j] })),
  }));
  return { blocks, steps };
}
