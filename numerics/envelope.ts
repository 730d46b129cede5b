import type { Profile } from "./arithmetic.js";

/** A profile widened to hold all the fill that row exchanges can cause. */
export interface Envelope {
  /** Entry (i, j) is stored at rowStart[i] + j. */
  readonly rowStart: Int32Array;
  /** The last row that can have an entry in each column. */
  readonly bottom: Int32Array;
  /** The last column of each row, counting that row and all above it, before elimination. */
  readonly reach: Int32Array;
  /** Where each row's storage begins; one more entry gives the total. */
  readonly offset: Int32Array;
}

export function envelopeOf({ first, last }: Profile): Envelope {
  const size = first.length;
  const rowStart = new Int32Array(size);
  const bottom = new Int32Array(size);
  const reach = new Int32Array(size);
  const offset = new Int32Array(size + 1);
  // rowStart holds each row's leftmost column until the last loop.
  for (let i = size - 1, left = size; i >= 0; i--) {
    const next = Math.min(left, first[i], i);
    for (let j = next; j < left; j++) bottom[j] = i;
    rowStart[i] = left = next;
  }
  for (let i = 0, right = 0; i < size; i++) reach[i] = right = Math.max(right, last[i], i);
  for (let i = 0; i < size; i++) {
    offset[i + 1] = offset[i] + reach[bottom[i]] - rowStart[i] + 1;
    rowStart[i] = offset[i] - rowStart[i];
  }
  return { rowStart, bottom, reach, offset };
}

export function denseProfile(size: number): Profile {
  return { first: new Int32Array(size), last: new Int32Array(size).fill(size - 1) };
}
