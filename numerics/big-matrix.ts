import type { Matrix, Profile, Vector } from "./arithmetic.js";
import { BIG_ZERO, type BigFloat, bigDiv, bigMul, bigSub } from "./big-float.js";
import { envelopeOf } from "./envelope.js";

/** The algorithm of Float64Matrix. Pivots are compared by their binary exponents alone. */
export function bigMatrix(profile: Profile, bits: number): Matrix<BigFloat> {
  const { rowStart, bottom, reach, offset } = envelopeOf(profile);
  const size = rowStart.length;
  const entries = new Array<BigFloat>(offset[size]).fill(BIG_ZERO);
  const pivotRow = new Int32Array(size);
  const lessProduct = (a: BigFloat, b: BigFloat, c: BigFloat): BigFloat =>
    b === BIG_ZERO || c === BIG_ZERO ? a : bigSub(a, bigMul(b, c, bits), bits);

  function factor(): number {
    const rowTop = Array.from(rowStart, (_, i) =>
      entries.slice(offset[i], offset[i + 1]).reduce((top, a) => Math.max(top, a.top), -Infinity),
    );
    for (let j = 0; j < size; j++) {
      let pivot = j;
      let best = -Infinity;
      for (let i = j; i <= bottom[j]; i++) {
        const candidate = entries[rowStart[i] + j].top - rowTop[i];
        if (candidate > best) [best, pivot] = [candidate, i];
      }
      if (best === -Infinity) return j;
      pivotRow[j] = pivot;
      rowTop[pivot] = rowTop[j];
      const [top, other, end] = [rowStart[j], rowStart[pivot], reach[bottom[j]]];
      for (let k = j; k <= end; k++) {
        [entries[top + k], entries[other + k]] = [entries[other + k], entries[top + k]];
      }
      for (let i = j + 1; i <= bottom[j]; i++) {
        const row = rowStart[i];
        const multiplier = (entries[row + j] = bigDiv(entries[row + j], entries[top + j], bits));
        for (let k = j + 1; k <= end; k++) {
          entries[row + k] = lessProduct(entries[row + k], multiplier, entries[top + k]);
        }
      }
    }
    return -1;
  }

  function solve(v: Vector<BigFloat>): void {
    for (let j = 0; j < size; j++) {
      [v[j], v[pivotRow[j]]] = [v[pivotRow[j]], v[j]];
      for (let i = j + 1; i <= bottom[j]; i++)
        v[i] = lessProduct(v[i], entries[rowStart[i] + j], v[j]);
    }
    for (let i = size - 1; i >= 0; i--) {
      const row = rowStart[i];
      for (let k = reach[bottom[i]]; k > i; k--) v[i] = lessProduct(v[i], entries[row + k], v[k]);
      v[i] = bigDiv(v[i], entries[row + i], bits);
    }
  }

  return { entries, rowStart, factor, solve };
}
