import { type Scalars, type Vector, gapOf, sizeOf } from "../arithmetic.js";
import { roughly } from "../outcome.js";
import { BadRequest } from "../request.js";
import type { GridKind, UniformMesh } from "./mesh.js";

/** Here h is the mean step. */
export interface GradedMesh<T> extends UniformMesh<T> {
  /** steps[j] = knot j − knot (j − 1) for j = 1 … n; steps[0] = steps[1], and steps[n + 1] = steps[n]. */
  readonly steps: Vector<T>;
}

/** A breakpoint may miss its knot by this share of the step that it lies in, besides round-off. */
const BREAKPOINT_MISS = 1e-10;
/** In units of round-off of the ends: what computing a knot from the ends may cost. */
const KNOT_ROUND_OFF = 8;

export function gradedMesh<T>(real: Scalars<T>, grid: GridKind, knots: Vector<T>): GradedMesh<T> {
  const n = knots.length - 1;
  const [a, b] = [knots[0], knots[n]];
  const steps = real.vector(n + 2);
  for (let j = 1; j <= n; j++) steps[j] = real.sub(knots[j], knots[j - 1]);
  [steps[0], steps[n + 1]] = [steps[1], steps[n]];

  const last = { knots: n, midpoints: n + 1, "knots-open": n - 1 }[grid];
  const x = real.vector(last + 1);
  for (let i = 0; i <= last; i++) {
    const isMidpoint = grid === "midpoints" && i > 0 && i < last;
    x[i] = isMidpoint ? midpointOfStep(real, knots[i - 1], knots[i]) : knots[Math.min(i, n)];
  }
  return { n, a, b, h: real.div(real.sub(b, a), real.from(n)), x, last, steps };
}

function midpointOfStep<T>(real: Scalars<T>, left: T, right: T): T {
  const middle = real.div(real.add(left, right), real.from(2));
  if (real.compare(left, middle) < 0 && real.compare(middle, right) < 0) return middle;
  throw new BadRequest(
    `The mesh has a step at ${roughly(real.toNumber(left))} too short to have a midpoint in ${real.name}. More digits are needed (--digits).`,
  );
}

/** The first i in from … to for which `holds`, or to + 1. Once it holds, it must go on holding. */
export function firstIndexWhere(from: number, to: number, holds: (i: number) => boolean): number {
  let [low, high] = [from, to + 1];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The numbers of the knots at the breakpoints inside the interval, in order. */
export function gradedBreakpointKnots<T>(
  real: Scalars<T>,
  knots: Vector<T>,
  breakpoints: readonly T[],
): number[] {
  const n = knots.length - 1;
  const roundOff =
    KNOT_ROUND_OFF * real.epsilon * (sizeOf(real, knots[0]) + sizeOf(real, knots[n]));
  const found = breakpoints.map((point) => {
    const right = firstIndexWhere(0, n, (j) => real.compare(knots[j], point) >= 0);
    if (right === 0 || right > n) return 0;
    const [before, after] = [right - 1, right].map((j) => gapOf(real, knots[j], point));
    if (Math.min(before, after) <= roundOff + BREAKPOINT_MISS * (before + after))
      return before < after ? right - 1 : right;
    throw new BadRequest(
      `The breakpoint at ${roughly(real.toNumber(point))} is not a knot when n is ${n}, which would cost the scheme its order. Choose a mesh that puts a knot there.`,
    );
  });
  return found.filter((knot) => knot > 0 && knot < n).sort((p, q) => p - q);
}
