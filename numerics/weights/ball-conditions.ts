import {
  BALL_ONE,
  BALL_UNDEFINED,
  BALL_UNKNOWN,
  BALL_ZERO,
  type Ball,
  ballAdd,
  ballDiv,
  ballMul,
  ballNeg,
  isClearOfZero,
  isExactlyZero,
  largestBits,
} from "./ball.js";

/** row · [weights…, 1] = 0 */
export interface BallCondition {
  readonly row: Ball[];
  /** log₂ of the largest term of a weight's entry, before any cancelled. */
  readonly size: number;
}

export interface BallSolution {
  /** Unknown if this precision finds too few pivots. */
  readonly weights: readonly Ball[];
  /** log₂ of the least pivot, and of the most that a surplus condition is missed by, both relative. */
  readonly leastPivot: number;
  readonly missed: number;
}

interface BallPivot {
  readonly row: Ball[];
  readonly column: number;
  /** log₂ of the pivot, relative to its condition's size. */
  readonly size: number;
}

/** A fit's weight below 2^this adds nothing to its row, whose terms are at most θ² or so. */
export const NEGLIGIBLE_WEIGHT_BITS = -128;

/** Gaussian elimination with scaled complete pivoting. It overwrites the rows. */
export function solveInBalls(
  conditions: readonly BallCondition[],
  count: number,
  bits: number,
): BallSolution {
  const without = (weight: Ball): BallSolution => ({
    weights: new Array<Ball>(count).fill(weight),
    leastPivot: 0,
    missed: -Infinity,
  });
  if (conditions.some(({ row }) => row.some(({ value }) => value.isUndefined)))
    return without(BALL_UNDEFINED);

  const { pivots, left } = eliminateBalls(conditions, count, bits);
  if (pivots.length < count) return without(BALL_UNKNOWN);

  const weights = new Array<Ball>(count).fill(BALL_ZERO);
  for (const { row, column } of pivots.reverse()) {
    const addTerm = (sum: Ball, weight: Ball, j: number): Ball =>
      ballAdd(sum, ballMul(row[j], weight, bits), bits);
    weights[column] = ballNeg(weights.reduce(addTerm, row[count]));
  }
  const largest = Math.max(0, largestBits(weights));
  const misses = left
    .filter(({ row }) => isClearOfZero(row[count]))
    .map(({ row, size }) => row[count].value.top - size - largest);
  const leastPivot = Math.min(0, ...pivots.map(({ size }) => size));
  return { weights, leastPivot, missed: Math.max(...misses) };
}

/** Vectors with the same span, which are far from dependent and have entries of about 1. */
export function separatedVectors(vectors: readonly (readonly Ball[])[], bits: number): Ball[][] {
  const rows = vectors.map((vector) => ({ row: [...vector], size: largestBits(vector) }));
  return eliminateBalls(rows, vectors[0].length, bits).pivots.map(({ row }) => row);
}

/** Pivots in the first `count` columns for as long as it can. A pivot's row is divided by it. */
function eliminateBalls(
  conditions: readonly BallCondition[],
  count: number,
  bits: number,
): { pivots: BallPivot[]; left: BallCondition[] } {
  const pivots: BallPivot[] = [];
  let left = [...conditions];
  for (let pivot; (pivot = largestClearEntry(left, count));) {
    const { row: chosen, column } = pivot;
    const unit = chosen.map((a, j) => {
      if (j === column) return BALL_ONE;
      return isExactlyZero(a) ? a : ballDiv(a, chosen[column], bits);
    });
    pivots.push({ ...pivot, row: unit });
    left = left.filter(({ row }) => row !== chosen);
    for (const { row } of left) {
      const share = ballNeg(row[column]);
      if (isExactlyZero(share)) continue;
      unit.forEach((a, j) => {
        if (j === column) row[j] = BALL_ZERO;
        else if (!isExactlyZero(a)) row[j] = ballAdd(row[j], ballMul(share, a, bits), bits);
      });
    }
  }
  return { pivots, left };
}

function largestClearEntry(
  conditions: readonly BallCondition[],
  count: number,
): BallPivot | undefined {
  let best: BallPivot | undefined;
  for (const { row, size: rowSize } of conditions) {
    for (let column = 0; column < count; column++) {
      const size = row[column].value.top - rowSize;
      if (isClearOfZero(row[column]) && (!best || size > best.size)) best = { row, column, size };
    }
  }
  return best;
}
