import type { Workspace } from "./workspace.js";

/** A component below this many units of the others' round-off may be nothing but that. */
const NOISE_UNITS = 1000;

/** Measures each component of the current pieces, at the nodes and the midpoints. */
export function measureScales<T>(w: Workspace<T>, tolerance: number): void {
  const { real, scales, sizes } = w;
  const { n, states, coefficients } = w.current;
  let largest = 0;
  for (let j = 0; j < scales.length; j++) {
    const atNodes = real.maxAbs(states, sizes.stateAt[j], (n + 1) * sizes.states, sizes.states);
    scales[j] = Math.max(
      atNodes,
      real.maxAbs(coefficients, sizes.coefficientAt[j], n * sizes.coefficients, sizes.coefficients),
    );
    if (j < w.layout.unknowns.length) largest = Math.max(largest, scales[j]);
  }
  const floor = Math.min(largest, 1, (NOISE_UNITS * real.epsilon * largest) / tolerance);
  for (let j = 0; j < scales.length; j++) scales[j] = Math.max(scales[j], floor);
}

/** What a tolerance is relative to on one interval: max(1, |u|), or less if u is small throughout. */
export function localScale<T>(w: Workspace<T>, i: number, component: number): number {
  const { real, sizes, current } = w;
  const scale = w.scales[component];
  if (scale <= 1 || component >= w.layout.unknowns.length) return scale;
  const left = real.toNumber(current.states[i * sizes.states + sizes.stateAt[component]]);
  const right = real.toNumber(current.states[(i + 1) * sizes.states + sizes.stateAt[component]]);
  const at = i * sizes.coefficients + sizes.coefficientAt[component];
  const middle = real.toNumber(current.coefficients[at]);
  if (left * middle <= 0 || right * middle <= 0) return 1;
  // A parabola through the three values can dip below them all by a quarter of its curvature.
  const dip = Math.max(0, Math.sign(middle) * ((left + right) / 2 - middle)) / 4;
  return Math.max(1, Math.min(Math.abs(left), Math.abs(middle), Math.abs(right)) - dip);
}
