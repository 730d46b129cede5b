// An unknown under a root or in a divisor may have the wrong sign where it is smaller than its error.
// The terms then read its mirror image, which needs no threshold and so suits any units.
import type { Remedy, Workspace } from "../workspace.js";
import type { KeptSign } from "./signed-iterate.js";

/** Stands for a guarded value that is exactly 0. Its square and its reciprocal's do not overflow. */
const LEAST_GUARDED = 1e-100;

export function confinerOf<T>(
  { real, layout }: Workspace<T>,
  confined: readonly KeptSign[],
): Remedy<T>["confine"] {
  return (values, end, stride) => {
    for (const [j, sign] of confined) {
      const slot = layout.slots.findIndex((other) => other[0] === j && other[1] === 0);
      for (let at = slot; at < end; at += stride) {
        const side = sign * real.compare(values[at], real.zero);
        if (side < 0) values[at] = real.neg(values[at]);
        if (side === 0) values[at] = real.fromDouble(sign * LEAST_GUARDED);
      }
    }
  };
}

/** Mirror images must hide no more than the tolerance, or the equations that were solved are others. */
export function keepsSigns<T>(
  w: Workspace<T>,
  confined: readonly KeptSign[],
  tolerance: number,
): boolean {
  const { real, current, pointTaus, sizes } = w;
  return confined.every(([j, sign]) => {
    const allowed = tolerance * Math.min(w.floors[j], w.scales[j]);
    for (let i = 0; i < current.n; i++) {
      for (let r = 0; r < sizes.k; r++)
        if (sign * real.toNumber(current.value(i, j, pointTaus[r])) < -allowed) return false;
    }
    return true;
  });
}
