// Where a half-line is cut first: beyond all that the problem marks, and at the scale of its tail.
import { sizeOf } from "../../arithmetic.js";
import type { Start, Workspace } from "../workspace.js";
import { slowestDecay } from "./far-field.js";

/** The first cut is this multiple of the furthest marked distance, or of 1. */
const FIRST_LENGTH = 4;
/** A guess has settled where it is within this share of its range from its limit. */
const GUESS_SETTLED = 0.1;
/** A cut is moved by so many doublings at most. */
const DOUBLINGS = 40;
/** By the first power of e a bound state has room to decay. Beyond the second, Newton's method sees only a layer. */
const DECAY_POWERS = { least: 8, most: 1000 };

export function firstCut<T, P>(
  w: Workspace<T, P>,
  p: P,
  a: T,
  tails: readonly number[],
  landmarks: readonly T[],
): number {
  const { real, kernel, layout } = w;
  const at = (distance: number): T => real.add(a, real.fromDouble(distance));
  const marked = [...kernel.stations(p), ...landmarks]
    .map((x) => real.toNumber(real.sub(x, a)))
    .filter(Number.isFinite);
  const least = FIRST_LENGTH * Math.max(0, ...marked);
  let length = Math.max(least, FIRST_LENGTH * (sizeOf(real, a) || 1));
  if (w.linear) return length;

  const distances = Array.from({ length: DOUBLINGS }, (_, i) => (length / FIRST_LENGTH) * 2 ** i);
  layout.unknowns.forEach((_, j) => {
    const values = distances
      .map((distance) => real.toNumber(kernel.guess?.(p, j, tails[j], at(distance)) ?? real.zero))
      .filter(Number.isFinite);
    const gaps = values.map((value) => Math.abs(value - values[values.length - 1]));
    const unsettled = gaps.map((gap) => gap > GUESS_SETTLED * Math.max(...gaps)).lastIndexOf(true);
    if (unsettled > 0 && unsettled < DOUBLINGS / 2)
      length = Math.max(length, FIRST_LENGTH * distances[unsettled]);
  });

  const limits = kernel.given(p).filter(([, station]) => station === 1);
  /** The limits that are given, with the unknown parameters at their starts. */
  const limit: Start<T> = {
    value(j, derivative, x) {
      if (j >= w.sizes.equations) return kernel.guess?.(p, j, 0, x) ?? real.zero;
      const [[, order] = [0, -1], , value] = limits.find(([[of]]) => of === j) ?? [];
      const growth = real.toNumber(real.sub(x, a)) ** (order - derivative);
      return value === undefined || order < derivative
        ? real.zero
        : real.mul(value, real.fromDouble(growth));
    },
  };
  /** Over the outer half of a cut. */
  const decay = (cut: number): number => (cut / 2) * slowestDecay(w, p, limit, at(0.75 * cut));
  if (layout.parameters.length > 0) {
    const roomy = distances.find(
      (distance) => distance >= length && decay(distance) >= DECAY_POWERS.least,
    );
    length = roomy ?? length;
  }
  if (decay(length) > DECAY_POWERS.most)
    for (
      let i = 0;
      i < 4 * DOUBLINGS && length / 2 > least && decay(length / 2) > DECAY_POWERS.least;
      i++
    )
      length /= 2;
  return length;
}
