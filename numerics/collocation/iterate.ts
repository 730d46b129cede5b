// Solving on one mesh. A linear problem takes one march; a nonlinear one goes on from there.
import type { Vector } from "../arithmetic.js";
import { type Failure, failed } from "../outcome.js";
import { march } from "./march.js";
import type { Pieces } from "./pieces.js";
import { measureScales } from "./scales.js";
import type { Disturbance, Pace, Workspace } from "./workspace.js";

/** For a solution that may be the answer. */
export const THOROUGH: Pace = { share: 0.1, leastDamping: 2 ** -12, probing: false };

/** How a probing iteration gives up. */
export const TOO_COARSE = failed("unresolved", "One interval is too few.");

export const STALLED = failed("no-convergence", "Newton's method does not converge.");

/** Solves on the current mesh, from the first of the iterates. */
export function converge<T>(
  w: Workspace<T>,
  tolerance: number,
  stepLimit: number,
  pace = THOROUGH,
  disturbance?: Disturbance<T>,
): Failure | undefined {
  // Newton's method would stop for lack of work after the first march, which on a fine mesh is long.
  if (!w.linear && w.work.budget <= w.current.n) {
    w.work.budget -= w.current.n;
    return STALLED;
  }
  const trouble = march(w, w.newton.iterates[0], w.current, disturbance);
  if (trouble) return trouble;
  measureScales(w, tolerance);
  w.newton.noise = w.newton.left = 0;
  if (w.remedy?.corrector) return w.remedy.corrector.iterate(w, tolerance);
  return w.hooks.newton?.iterate(w, tolerance, stepLimit, pace, disturbance);
}

/** Makes the current solution the first iterate, and returns that. */
export function ownIterate<T>(w: Workspace<T>): Vector<T> {
  const iterate = w.newton.iterates[0];
  w.hooks.newton?.sample(w, iterate);
  return iterate;
}

/** Starts on the current mesh from the solution on the other. */
export function transfer<T>(w: Workspace<T>): void {
  w.reserve();
  w.hooks.newton?.transfer(w);
}

export function copyStations<T>(w: Workspace<T>, from: Pieces<T>, out: Vector<T>): void {
  const { states } = w.sizes;
  for (
    let station = 0, at = w.stationsAt(w.current.n);
    station < w.domain.stations.length;
    station++
  ) {
    for (let state = 0; state < states; state++)
      out[at++] = from.states[from.nodeOf[station] * states + state];
  }
}
