import type { Matrix, Profile, Vector } from "./arithmetic.js";
import { type Envelope, envelopeOf } from "./envelope.js";

/** Banded LU as in LAPACK's dgbtf2, but each row has its own width, so wide end rows cost little. */
export class Float64Matrix implements Matrix<number> {
  readonly entries: Float64Array;
  readonly rowStart: Int32Array;
  private readonly envelope: Envelope;
  private readonly pivotRow: Int32Array;
  /** The last column of each row of U. */
  private readonly rowEnd: Int32Array;
  private readonly rowSize: Float64Array;

  constructor(profile: Profile) {
    const size = profile.first.length;
    this.envelope = envelopeOf(profile);
    this.rowStart = this.envelope.rowStart;
    this.entries = new Float64Array(this.envelope.offset[size]);
    this.pivotRow = new Int32Array(size);
    this.rowEnd = new Int32Array(size);
    this.rowSize = new Float64Array(size);
  }

  factor(): number {
    const { entries, rowStart, pivotRow, rowEnd, rowSize } = this;
    const { bottom, reach, offset } = this.envelope;
    const size = rowStart.length;
    for (let i = 0; i < size; i++) {
      let largest = 0;
      for (let k = offset[i], end = offset[i + 1]; k < end; k++) {
        const entry = Math.abs(entries[k]);
        if (entry > largest) largest = entry;
      }
      rowSize[i] = largest;
    }
    for (let j = 0, end = 0; j < size; j++) {
      const lastRow = bottom[j];
      let pivot = j;
      let best = 0;
      for (let i = j; i <= lastRow; i++) {
        const candidate = Math.abs(entries[rowStart[i] + j]) / rowSize[i];
        if (candidate > best) {
          best = candidate;
          pivot = i;
        }
      }
      if (best === 0) return j;
      pivotRow[j] = pivot;
      rowEnd[j] = end = Math.max(end, reach[pivot]);
      const top = rowStart[j];
      if (pivot !== j) {
        for (let k = j, other = rowStart[pivot]; k <= end; k++) {
          const held = entries[top + k];
          entries[top + k] = entries[other + k];
          entries[other + k] = held;
        }
        rowSize[pivot] = rowSize[j];
      }
      // The diagonal keeps the pivot's reciprocal, so that solving needs no division.
      const reciprocal = (entries[top + j] = 1 / entries[top + j]);
      for (let i = j + 1; i <= lastRow; i++) {
        const row = rowStart[i];
        const multiplier = (entries[row + j] *= reciprocal);
        if (multiplier === 0) continue;
        for (let k = j + 1; k <= end; k++) entries[row + k] -= multiplier * entries[top + k];
      }
    }
    return -1;
  }

  solve(v: Vector<number>): void {
    const { entries, rowStart, pivotRow, rowEnd } = this;
    const { bottom } = this.envelope;
    const size = rowStart.length;
    for (let j = 0; j < size; j++) {
      const value = v[pivotRow[j]];
      v[pivotRow[j]] = v[j];
      v[j] = value;
      for (let i = j + 1, end = bottom[j]; i <= end; i++) v[i] -= entries[rowStart[i] + j] * value;
    }
    for (let i = size - 1; i >= 0; i--) {
      const row = rowStart[i];
      let sum = v[i];
      for (let k = rowEnd[i]; k > i; k--) sum -= entries[row + k] * v[k];
      v[i] = sum * entries[row + i];
    }
  }
}
