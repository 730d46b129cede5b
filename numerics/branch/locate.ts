// Where a test along a stride changes its sign. At a branch point the problem is singular, so the
// solutions are taken on both sides of the place, never at it, and are interpolated in the test's value.
import { type Scalars, gapOf, sizeOf } from "../arithmetic.js";
import type { ProblemConstants } from "../collocation/model.js";
import { type Failure, failed } from "../outcome.js";
import type { Passed, Stride } from "./stride.js";

/** Each new solution lies this share of the bracket from the estimate, to the two sides in turn… */
const CLOSING_IN = 0.06;
/**
 * …but no nearer than the stride times the tolerance to one of these powers, than so many times the error of
 * a rough place, or than so many units of round-off over the tolerance allow.
 */
const STANDOFF = { power: 0.2, finePower: 0.3, errors: 10, units: 300, most: 0.05 };
/** So many solutions at most are taken, so many are interpolated, and their meshes are halved up to so often. */
const LOCATING = { solutions: 40, interpolated: 8, halvings: 6 };
/** The solutions, the interpolation and the test's mesh may each have this share of the tolerance. */
const LOCATING_SHARE = 1 / 3;
/** A solution that lies further from its prediction than this share of its distance from the place is on another branch. */
const STRAYED = 0.5;

export interface SignTest<T, P> {
  /** On the solution's coarse mesh, halved so often. */
  valueAt(point: Passed<T, P>, halvings: number): T | Failure;
  /** Whether the mesh matters. */
  readonly isOnMesh: boolean;
}

export interface Place<T, P> {
  readonly s: T;
  readonly parameter: T;
  readonly value: T;
  readonly errorEstimate: number;
  /** The nearest solutions. */
  readonly before: Passed<T, P>;
  readonly after: Passed<T, P>;
}

interface Tested<T, P> {
  readonly point: Passed<T, P>;
  readonly test: T;
  /** s, the parameter and the measure. */
  readonly values: readonly T[];
}

export const UNLOCATED = failed(
  "unresolved",
  "A fold or a branch point there cannot be located to the tolerance. A looser one, or more digits, may pass it.",
);

export interface Accuracy<T, P> {
  readonly tolerance: number;
  /** That of the stride's own ends. */
  readonly pathTolerance: number;
  measure(point: Passed<T, P>): T;
}

/** Undefined if the test has one sign at both ends after all. */
export function locateChange<T, P extends ProblemConstants<T>>(
  stride: Stride<T, P>,
  end: Passed<T, P>,
  test: SignTest<T, P>,
  accuracy: Accuracy<T, P>,
): Place<T, P> | Failure | undefined {
  const { real } = stride.problem;
  const { tolerance, pathTolerance } = accuracy;
  const standoffFor = (wanted: number, power: number): number =>
    real.toNumber(end.s) *
    Math.min(STANDOFF.most, Math.max(wanted ** power, (STANDOFF.units * real.epsilon) / wanted));
  const roughly = { ...accuracy, tolerance: pathTolerance };
  const rough = closeIn(
    stride,
    [stride.origin, end],
    test,
    roughly,
    standoffFor(pathTolerance, STANDOFF.power),
  );
  if (!rough || "status" in rough || tolerance >= pathTolerance) return rough;

  // Solutions with many digits are costly, so they are taken only right beside the place.
  const standoff = Math.max(
    rough.errorEstimate * STANDOFF.errors,
    standoffFor(tolerance, STANDOFF.finePower),
  );
  const beside: Passed<T, P>[] = [];
  for (const offset of [-standoff, standoff]) {
    const s = real.add(rough.s, real.fromDouble(offset));
    const { reached } = beside.at(0) ?? rough.before;
    const point = stride.at(
      s,
      stride.between(rough.before, rough.after, s),
      reached,
      LOCATING_SHARE * tolerance,
    );
    if ("status" in point) return point;
    beside.push(point);
  }
  return closeIn(stride, beside, test, accuracy, standoff) ?? UNLOCATED;
}

function closeIn<T, P extends ProblemConstants<T>>(
  stride: Stride<T, P>,
  ends: readonly Passed<T, P>[],
  { valueAt, isOnMesh }: SignTest<T, P>,
  { tolerance, measure }: Accuracy<T, P>,
  standoff: number,
): Place<T, P> | Failure | undefined {
  const { real } = stride.problem;
  const allowed = LOCATING_SHARE * tolerance;
  let halvings = 0;
  let samples: Tested<T, P>[] = [];
  const add = (point: Passed<T, P>): Failure | undefined => {
    const test = valueAt(point, halvings);
    if (isFailure(test)) return test;
    samples.push({ point, test, values: [point.s, stride.parameterOf(point), measure(point)] });
    samples.sort((p, q) => real.compare(p.point.s, q.point.s));
    return undefined;
  };
  let trouble = add(ends[0]) ?? add(ends[1]);
  let previous: T[] | undefined;
  for (let count = 0; count < LOCATING.solutions && !trouble; count++) {
    const signs = samples.map(({ test }) => real.compare(test, real.zero) > 0);
    const [change, last] = [signs.indexOf(!signs[0]), signs.lastIndexOf(signs[0])];
    if (change < 0) return undefined;
    if (last > change) return UNLOCATED;
    const [before, after] = [samples[change - 1].point, samples[change].point];
    const estimate = interpolatedAtZero(real, samples);
    const error = previous ? placeChange(real, previous, estimate) : Infinity;
    previous = estimate;
    // Where round-off has kept the solutions from the tolerance, the place can be no surer than they are.
    const own = Math.max(before.reached.error, after.reached.error);
    const enough = Math.max(allowed, ends.includes(before) || ends.includes(after) ? 0 : own);
    if (error <= enough) {
      const coarser = samples;
      let meshError = 0;
      if (isOnMesh) {
        [samples, halvings] = [[], halvings + 1];
        for (const { point } of nearestToZero(real, coarser)) trouble ??= add(point);
        meshError = trouble
          ? Infinity
          : placeChange(real, estimate, interpolatedAtZero(real, samples));
      }
      const [s, parameter, value] = interpolatedAtZero(real, samples);
      const errorEstimate = error + meshError + own;
      if (meshError <= enough) return { s, parameter, value, errorEstimate, before, after };
      if (halvings > LOCATING.halvings) break;
      previous = undefined;
      for (const { point } of coarser)
        if (!samples.some((own) => own.point === point)) trouble ??= add(point);
      continue;
    }
    const { s, distance } = nextPlace(
      real,
      samples,
      estimate[0],
      [before.s, after.s],
      standoff,
      count,
    );
    const following = samples.findIndex(({ point }) => real.compare(point.s, s) > 0);
    const right = following < 0 ? samples.length - 1 : Math.max(1, following);
    const prediction = stride.between(samples[right - 1].point, samples[right].point, s);
    const point = stride.at(s, prediction, before.reached, allowed);
    if ("status" in point) return point;
    trouble = stride.miss(point, prediction) > STRAYED * distance ? UNLOCATED : add(point);
  }
  return trouble ?? UNLOCATED;
}

function isFailure<T>(value: T | Failure): value is Failure {
  return typeof value === "object" && value !== null && "status" in value;
}

/** Beside the estimate, and clear of the places that have been taken. */
function nextPlace<T, P>(
  real: Scalars<T>,
  samples: readonly Tested<T, P>[],
  estimate: T,
  [low, high]: readonly [T, T],
  standoff: number,
  count: number,
): { s: T; distance: number } {
  const isInside = real.compare(estimate, low) >= 0 && real.compare(estimate, high) <= 0;
  const centre = isInside ? estimate : real.mul(real.fromDouble(0.5), real.add(low, high));
  const least = Math.max(standoff, CLOSING_IN * gapOf(real, low, high));
  for (let distance = least; ; distance += least) {
    const s = real.add(centre, real.fromDouble(count % 2 === 0 ? distance : -distance));
    if (samples.every(({ point }) => gapOf(real, point.s, s) > least / 2)) return { s, distance };
  }
}

function nearestToZero<T, P>(real: Scalars<T>, samples: readonly Tested<T, P>[]): Tested<T, P>[] {
  return [...samples]
    .sort((p, q) => sizeOf(real, p.test) - sizeOf(real, q.test))
    .slice(0, LOCATING.interpolated);
}

/** By Neville's scheme. */
function interpolatedAtZero<T, P>(real: Scalars<T>, samples: readonly Tested<T, P>[]): T[] {
  const nearest = nearestToZero(real, samples);
  return nearest[0].values.map((_, which) => {
    const table: T[] = nearest.map(({ values }) => values[which]);
    for (let span = 1; span < nearest.length; span++) {
      for (let i = 0; i + span < nearest.length; i++) {
        const share = real.div(nearest[i].test, real.sub(nearest[i].test, nearest[i + span].test));
        table[i] = real.add(table[i], real.mul(share, real.sub(table[i + 1], table[i])));
      }
    }
    return table[0];
  });
}

/** In the metric's own units for s, and relative to max(1, |value|) for the others. */
function placeChange<T>(real: Scalars<T>, from: readonly T[], to: readonly T[]): number {
  return Math.max(
    ...to.map((value, i) => gapOf(real, value, from[i]) / Math.max(1, sizeOf(real, value))),
  );
}
