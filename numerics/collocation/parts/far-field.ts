// What the equations say of a half-line beyond its cut.
import { sizeOf } from "../../arithmetic.js";
import { denseProfile } from "../../envelope.js";
import { Float64Matrix } from "../../float64-matrix.js";
import { DEFECT_NOISE_UNITS } from "../defects.js";
import { surveyed } from "../domain.js";
import { ratesAt } from "../modes.js";
import type { Reached, Start, Workspace } from "../workspace.js";
import { equationsAt, floorOf, slotsAt } from "./pointwise.js";

/** Nothing is looked for, or cut, beyond this multiple of the first cut. */
export const FURTHEST = 1e50;
/** Each sample is this much further out than the last: up to so many times the cut, and beyond. */
const FAR_RATIO = { near: 1.7, nearLimit: 1e9, beyond: 70 };
/** Narrow features are searched in so many windows, each this much longer, until one has this many. */
const WINDOWS = { count: 8, ratio: 16, crowded: 500 };
/** A slow change is taken to go like x to this power, which is no likely exponent of a mode. */
const SLOW_POWER = -0.83;

export interface FarField {
  /** The largest relative error that the tail's residuals suggest. */
  readonly error: number;
  /** The distance at which it first exceeds the tolerance. */
  readonly alarm?: number;
  /** Whether it still does at the furthest point. */
  readonly persists: boolean;
}

/** Puts the tail into the equations, and finds the slow change that would make them hold. */
export function farField<T, P>(
  w: Workspace<T, P>,
  solution: Reached<T>,
  tail: Start<T>,
  tolerance: number,
  furthest: number,
): FarField {
  const { real, layout, sizes, domain } = w;
  const [a, cut] = domain.stations;
  // What is below the tolerance stands for 0, and must not add up over the rest of the line.
  const vanishes = layout.orders.map(
    (order, j) =>
      order > 0 &&
      sizeOf(real, tail.value(j, 0, cut)) <= tolerance * floorOf(w, solution, j) &&
      real.compare(tail.value(j, 1, real.add(cut, real.sub(cut, a))), real.zero) === 0,
  );
  const limit: Start<T> = { value: (j, d, x) => (vanishes[j] ? real.zero : tail.value(j, d, x)) };
  const [matrix, change] = [
    new Float64Matrix(denseProfile(sizes.equations)),
    new Float64Array(sizes.equations),
  ];
  const errorAt = (distance: number): number => {
    const x = real.add(a, real.fromDouble(distance));
    const { partials, residuals, terms } = equationsAt(w, domain.p, x, slotsAt(w, limit, x));
    const felt = residuals.map((residual, e) =>
      Math.abs(residual) > DEFECT_NOISE_UNITS * real.epsilon * terms[e] ? residual : 0,
    );
    if (felt.every((residual) => residual === 0)) return 0;
    change.set(felt);
    matrix.entries.fill(0);
    layout.entries.forEach(([equation, slot], entry) => {
      const [j, d] = layout.slots[slot];
      const at = matrix.rowStart[equation] + j;
      if (j < sizes.equations) matrix.entries[at] += partials[entry] * (SLOW_POWER / distance) ** d;
    });
    if (matrix.factor() >= 0) return 0;
    matrix.solve(change);
    const errors = layout.unknowns.map((_, j) => {
      const scale = Math.max(floorOf(w, solution, j), sizeOf(real, limit.value(j, 0, x)));
      return Math.abs(change[j]) / scale || 0;
    });
    return Math.max(...errors);
  };
  const distances = markedDistances(w);
  for (
    let d = FAR_RATIO.near * domain.length;
    d < furthest;
    d *= d < FAR_RATIO.nearLimit * domain.length ? FAR_RATIO.near : FAR_RATIO.beyond
  )
    distances.push(d);
  const errors = distances.sort((p, q) => p - q).map(errorAt);
  return {
    error: errors.reduce((largest, error) => Math.max(largest, error), 0),
    alarm: distances[errors.findIndex((error) => error > tolerance)],
    persists: errors[errors.length - 1] > tolerance,
  };
}

/** Of the pulses beyond the cut, and of the stretches between the breakpoints there. */
function markedDistances<T, P>(w: Workspace<T, P>): number[] {
  const { real, domain } = w;
  const a = real.toNumber(domain.stations[0]);
  const distances: number[] = [];
  for (
    let window = 0;
    window < WINDOWS.count && distances.length < WINDOWS.crowded / WINDOWS.ratio;
    window++
  ) {
    const ends = [window, window + 1].map((power) =>
      real.fromDouble(a + domain.length * WINDOWS.ratio ** power),
    );
    const found = surveyed(w, domain.p, ends);
    if ("status" in found) break;
    const points = found.stations.map(real.toNumber).sort((p, q) => p - q);
    const marks = [
      ...found.caps.map(({ from, to }) => (from + to) / 2),
      ...points.slice(2).map((x, i) => (points[i + 1] + x) / 2),
    ];
    for (const x of marks.slice(0, WINDOWS.crowded)) distances.push(x - a);
  }
  return distances;
}

/** The rate of the slowest mode that decays at x, about this solution; 0 if none does. */
export function slowestDecay<T, P>(w: Workspace<T, P>, p: P, solution: Start<T>, x: T): number {
  const { partials } = equationsAt(w, p, x, slotsAt(w, solution, x));
  return -(ratesAt(w, partials, 0).find(({ rise }) => rise < 0)?.rise ?? 0);
}
