// The sizes to which every tolerance is relative.
import { gapOf, sizeOf } from "../arithmetic.js";
import type { Workspace } from "./workspace.js";

/** Units of round-off that a solve costs at the least. */
export const ROUND_OFF_UNITS = 8;
/** A raised floor leaves round-off no more than this share of the tolerance. */
const ROUND_OFF_SHARE = 1 / 8;
/** Inside an interval, this share of what halving should gain is counted on. */
const INSIDE_GAIN = 1 / 8;
/** A gap may take this share of the tolerance without raising a floor. */
const GAP_SHARE = 1 / 4;

export function forgetScales<T>({ scales, leastFloors }: Workspace<T>): void {
  for (let j = 0; j < scales.length; j++) scales[j] = 0;
  for (let j = 0; j < leastFloors.length; j++) leastFloors[j] = 1;
}

/** Measures each component of the current pieces, at the nodes and the midpoints. */
export function measureScales<T>(w: Workspace<T>, tolerance: number): void {
  const { real, scales, floors, sizes } = w;
  const { n, states, coefficients } = w.current;
  for (let j = 0; j < scales.length; j++) {
    scales[j] = Math.max(
      real.maxAbs(states, sizes.stateAt[j], (n + 1) * sizes.states, sizes.states),
      real.maxAbs(coefficients, sizes.coefficientAt[j], n * sizes.coefficients, sizes.coefficients),
    );
  }
  w.hooks.raiseScales?.(w, tolerance);
  for (let j = 0; j < floors.length; j++) {
    floors[j] = w.leastFloors[j];
    // Where a large unknown passes through 0, its round-off alone may be above the tolerance.
    for (let i = 0; i < n && ROUND_OFF_UNITS * real.epsilon * scales[j] > tolerance; i++) {
      const noise = ROUND_OFF_UNITS * real.epsilon * roundedSize(w, i, j);
      if (noise > tolerance && smallestOn(w, i, j) === 0)
        floors[j] = Math.max(floors[j], noise / (ROUND_OFF_SHARE * tolerance));
    }
  }
}

/** Makes an unknown's floor high enough for an absolute error that no mesh can lower. Says if that changed it. */
export function raiseFloor<T>(
  w: Workspace<T>,
  j: number,
  error: number,
  tolerance: number,
): boolean {
  const needed = Math.min(w.scales[j], error / (ROUND_OFF_SHARE * tolerance));
  const worthwhile = needed > 2 * w.floors[j];
  if (worthwhile) w.floors[j] = w.leastFloors[j] = needed;
  return worthwhile;
}

/**
 * Defects cannot guide a mesh below the round-off of the large values. Where the two meshes then differ
 * by less than that, and yet too much for a small value, this raises the unknown's floor.
 */
export function allowForGaps<T>(w: Workspace<T>, tolerance: number): void {
  const { real, current: fine, other: coarse, sizes } = w;
  for (let j = 0; j < w.floors.length; j++) {
    for (let node = 0; node < fine.n; node++) {
      const value = coarse.value(node >> 1, j, node & 1 ? real.zero : real.neg(real.one));
      const gap = gapOf(real, fine.states[node * sizes.states + sizes.stateAt[j]], value);
      const error = node & 1 ? gap / (INSIDE_GAIN * w.halvingGain) : gap;
      if (
        gap < real.epsilon * w.scales[j] &&
        error > GAP_SHARE * tolerance * localScale(w, node, j)
      )
        raiseFloor(w, j, error, tolerance);
    }
  }
}

/** What a tolerance is relative to on one interval: max(1, |u|), or less if u is small throughout. */
export function localScale<T>(w: Workspace<T>, i: number, component: number): number {
  const scale = w.scales[component];
  if (!(scale > w.floors[component])) return scale;
  return Math.max(w.floors[component], smallestOn(w, i, component));
}

/** The size whose round-off an unknown has on an interval. Rounding x alone moves it by ε times its slope. */
export function roundedSize<T>(w: Workspace<T>, i: number, j: number): number {
  const { real, sizes, current } = w;
  const at = i * sizes.coefficients + sizes.coefficientAt[j];
  const slope = (2 * sizeOf(real, current.coefficients[at + 1])) / current.width(i);
  const middle = sizeOf(real, current.coefficients[at]);
  return Math.min(w.scales[j], middle + slope * w.domain.length);
}

/** About the least |u| on an interval. */
function smallestOn<T>({ real, sizes, current }: Workspace<T>, i: number, j: number): number {
  const left = real.toNumber(current.states[i * sizes.states + sizes.stateAt[j]]);
  const right = real.toNumber(current.states[(i + 1) * sizes.states + sizes.stateAt[j]]);
  const middle = real.toNumber(
    current.coefficients[i * sizes.coefficients + sizes.coefficientAt[j]],
  );
  if (left * middle <= 0 || right * middle <= 0) return 0;
  // A parabola through the three values can dip below them all by a quarter of its curvature.
  const dip = Math.max(0, Math.sign(middle) * ((left + right) / 2 - middle)) / 4;
  return Math.max(0, Math.min(Math.abs(left), Math.abs(middle), Math.abs(right)) - dip);
}
