// Indices without a count: the spectrum is listed from its bottom up, slice by slice. In each, two
// runs of Arnoldi's method that differ in mesh, starts and length must agree.
import type { Complex } from "../eigenvalues.js";
import { type Failure, failed, roughly } from "../outcome.js";
import { type Cluster, type Located, ODD_SHARE, type Obstacle, notReal } from "./model.js";

/** Relative to the distance from the shift: two runs agree, or at least see something in the same place. */
const AGREEMENT = { close: 1e-6, rough: 0.3 };
/** Neighbours within so many times that agreement are one cluster, and an imaginary part beyond it is real. */
const CLUSTER_WIDTH = 100;
/** With nothing in between, a shift goes this share of the way to the first value that is in doubt. */
const APPROACH = 0.93;
/** So many slices in a row may add nothing, and so many may move the bottom down. */
const IDLE_SLICES = 24;

/** Two lists of Ritz's values. `doubt` is a value that the last pair did not agree on, in so many `tries`. */
export type RitzPair = (
  shift: number,
  doubt: number | undefined,
  tries: number,
) => readonly [Complex[], Complex[]] | Failure;

export interface SliceRange {
  readonly start: number;
  /** What lies below the floor is no part of the spectrum that is asked for, nor is what lies above the ceiling. */
  readonly floor: number;
  readonly ceiling: number;
  /** Whether the eigenvalues may come to an end. */
  readonly mayEnd: boolean;
}

export class Slices {
  /** The first eigenvalue seen that is not real. No index is given beyond it. */
  nonReal: Obstacle | undefined;
  readonly #pair: RitzPair;
  readonly #range: SliceRange;
  readonly #sign: number;
  /** All the eigenvalues below the shift, each with the width of a cluster around it. */
  readonly #found: { readonly value: number; readonly width: number }[] = [];
  #shift: number;
  #isAtBottom = false;
  #isComplete = false;
  #doubt: number | undefined;
  #idle = 0;

  constructor(pair: RitzPair, range: SliceRange, sign: number) {
    this.#pair = pair;
    this.#range = range;
    this.#sign = sign;
    this.#shift = range.start;
  }

  locate(index: number): Located {
    while (this.#found.length <= index) {
      if (this.nonReal) return this.nonReal;
      if (this.#isComplete) return { count: this.#found.length };
      const failure = this.#nextSlice();
      if (failure) return failure;
    }
    return this.#clusterOf(index);
  }

  #clusterOf(index: number): Cluster {
    const found = this.#found;
    const isJoined = (j: number): boolean =>
      j > 0 && j < found.length && found[j].value - found[j - 1].value <= found[j].width;
    let [first, last] = [index, index];
    while (isJoined(first)) first--;
    while (isJoined(last + 1)) last++;
    const [low, high] = [found[first].value, found[last].value];
    const below = first > 0 ? low - found[first - 1].value : Infinity;
    const above = (found[last + 1]?.value ?? this.#shift) - high;
    const margin = found[first].width / CLUSTER_WIDTH;
    const room = Math.min(below, above) - margin;
    return { first, size: last - first + 1, low: low - margin, high: high + margin, room };
  }

  #nextSlice(): Failure | undefined {
    const { floor, ceiling, mayEnd } = this.#range;
    const shift = this.#shift;
    // Doubts in the continuum are no fault of the mesh. The shift just closes in on its edge.
    const isEdge = this.#doubt !== undefined && this.#doubt >= ceiling;
    const runs = isEdge
      ? this.#pair(shift, undefined, 0)
      : this.#pair(shift, this.#doubt, this.#idle);
    if ("status" in runs) return runs;
    if (this.#idle++ === IDLE_SLICES) return this.#unsettled();
    const [lower, upper] = [-1, 1].map((side) =>
      matched(runs, shift, ([re]) => side * (re - shift) > 0 && re > floor),
    );
    if (!this.#isAtBottom && this.#movesDown(lower, upper)) return undefined;
    this.#isAtBottom = true;

    const agreed = this.#agreedIn(upper);
    const doubt = upper.at(agreed.length);
    const distance = doubt ? doubt.distance * (1 - Math.min(doubt.gap, AGREEMENT.rough)) : Infinity;
    const isLast = mayEnd && !this.nonReal && !(doubt && doubt.gap < AGREEMENT.rough);
    const reach = isLast ? Infinity : (this.nonReal ? 1 : APPROACH) * distance;
    if (reach === Infinity && !isLast && agreed.length === 0) return undefined;
    this.#advance(agreed, reach, isLast || !!this.nonReal);
    this.#doubt = this.#idle > 0 ? doubt?.value[0] : undefined;
    while ((this.#found.at(-1)?.value ?? -Infinity) >= ceiling) this.#found.pop();
    this.#isComplete = isLast || this.#shift >= ceiling;
    return undefined;
  }

  /** Whether anything lies below the shift, which then goes below that. */
  #movesDown(lower: readonly Matched[], upper: readonly Matched[]): boolean {
    const seen = lower.filter(
      (each) => each.gap < (isRealValue(each) ? AGREEMENT.rough : AGREEMENT.close),
    );
    const lowest = seen.reduce((least, { value: [re] }) => Math.min(least, re), Infinity);
    if (lowest === Infinity) return false;
    const complex = seen.find((each) => !isRealValue(each));
    if (complex) this.#noteNonReal(complex);
    const spread = Math.max(this.#shift - lowest, (upper.at(0)?.value[0] ?? -Infinity) - lowest);
    const { floor } = this.#range;
    this.#shift = Math.max(lowest - ODD_SHARE * spread, floor);
    this.#doubt = seen.every(({ gap }) => gap < AGREEMENT.close) ? undefined : lowest;
    return true;
  }

  /** The leading values that are real, and that both runs have. */
  #agreedIn(upper: readonly Matched[]): Matched[] {
    const end = upper.findIndex((each) => !(each.gap < AGREEMENT.close && isRealValue(each)));
    if (end >= 0 && upper[end].gap < AGREEMENT.close) this.#noteNonReal(upper[end]);
    return end < 0 ? [...upper] : upper.slice(0, end);
  }

  #noteNonReal({ value: [re, im] }: Matched): void {
    this.nonReal ??= notReal(this.#sign * re, Math.abs(im));
  }

  /** Takes the agreed values up to the last clear gap within reach, and puts the next shift into that. */
  #advance(agreed: readonly Matched[], reach: number, takesAll: boolean): void {
    const distances = [0, ...agreed.map(({ distance }) => distance)];
    const furthest = distances[agreed.length];
    distances.push(Math.min(reach, 4 * furthest || reach));
    let count = agreed.length;
    const isClear = (gap: number): boolean =>
      distances[gap + 1] - distances[gap] > (ODD_SHARE * distances[gap]) / (gap + 1);
    while (count > 0 && !takesAll && !isClear(count)) count--;
    for (const { value, distance } of agreed.slice(0, count))
      this.#found.push({ value: value[0], width: CLUSTER_WIDTH * AGREEMENT.close * distance });
    const [from, to] = [distances[count], distances[count + 1]];
    this.#shift += agreed.length === 0 ? reach : from + (1 - ODD_SHARE) * Math.abs(to - from);
    if (count > 0) this.#idle = 0;
  }

  #unsettled(): Failure {
    const reason = this.#isAtBottom
      ? `No two meshes agree on the eigenvalues beyond ${roughly(this.#sign * this.#shift)}. They may not be discrete there, or be too sensitive for this arithmetic.`
      : "The spectrum seems to have no first eigenvalue to count from.";
    return failed("unresolved", reason);
  }
}

/** The first of some rising shifts that has an eigenvalue below it; or else `top`. */
export function lowestSeen(pair: RitzPair, shifts: readonly number[], top: number): number {
  for (const shift of shifts) {
    const runs = pair(shift, undefined, 0);
    const lower = "status" in runs ? [] : matched(runs, shift, ([re]) => re < shift);
    const seen = lower.filter((each) => each.gap < AGREEMENT.rough && isRealValue(each));
    if (seen.length > 0)
      return shift + (1 + ODD_SHARE) * Math.min(...seen.map(({ value: [re] }) => re - shift));
  }
  return top;
}

/** A value of the second run, with its distance from the shift, and its relative gap to the first run's. */
interface Matched {
  readonly value: Complex;
  readonly distance: number;
  readonly gap: number;
}

function matched(
  runs: readonly [Complex[], Complex[]],
  shift: number,
  isOnSide: (value: Complex) => boolean,
): Matched[] {
  const [first, second] = runs.map((values) => values.filter(isOnSide));
  return second.map((value, j) => {
    const [re, im] = value;
    const [otherRe, otherIm] = first.at(j) ?? [Infinity, 0];
    const distance = Math.hypot(re - shift, im);
    const gap = Math.hypot(re - otherRe, Math.abs(im) - Math.abs(otherIm)) / distance;
    return { value, distance, gap };
  });
}

function isRealValue({ value, distance }: Matched): boolean {
  return Math.abs(value[1]) < CLUSTER_WIDTH * AGREEMENT.close * distance;
}
