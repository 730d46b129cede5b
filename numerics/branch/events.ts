// What one step has passed: folds, branch points, and the end of the branch.
import { gapOf } from "../arithmetic.js";
import type { ProblemConstants } from "../collocation/model.js";
import type { Failure } from "../outcome.js";
import type { Solved } from "./closed-problem.js";
import { linearisedAbout } from "./linearised.js";
import { type Accuracy, type Place, type SignTest, UNLOCATED, locateChange } from "./locate.js";
import { LEVEL_SLOPE } from "./stepping.js";
import type { Passed, Stride } from "./stride.js";

/** A fold within this share of the step from a branch point is that point, seen from the side branch of a pitchfork. */
const SAME_PLACE = 1e-3;
/** The arclength at the end of the range is sought to this many bits, for a prediction. */
const RANGE_BISECTIONS = 30;

export interface Goals<T, P> extends Accuracy<T, P> {
  readonly range: readonly [low: T, high: T];
  measure(solved: Solved<T, P>): T;
  /** The branch ends where this is 0. */
  readonly remaining: ((solved: Solved<T, P>) => T) | undefined;
}

export interface Mark<T, P> extends Place<T, P> {
  readonly kind: "fold" | "branch-point" | "range" | "until";
  readonly solved?: Solved<T, P>;
}

/** In order, up to the first that ends the branch. */
export function marksOn<T, P extends ProblemConstants<T>>(
  stride: Stride<T, P>,
  end: Passed<T, P>,
  goals: Goals<T, P>,
): Mark<T, P>[] | Failure {
  const { real } = stride.problem;
  const marks: Mark<T, P>[] = [];
  for (const [kind, test] of changedTests(stride, end, goals)) {
    const place = locateChange(stride, end, test, goals);
    if (place && "status" in place) return place;
    const isSeen = (mark: Mark<T, P>): boolean =>
      kind === "fold" &&
      gapOf(real, mark.s, place?.s ?? mark.s) < SAME_PLACE * real.toNumber(end.s);
    if (!place || marks.some(isSeen)) continue;
    const { s, before, after } = place;
    const point =
      kind === "branch-point"
        ? undefined
        : stride.at(s, stride.between(before, after, s), before.reached, goals.tolerance);
    marks.push({ ...place, kind, solved: point && !("status" in point) ? point : undefined });
  }
  marks.sort((p, q) => real.compare(p.s, q.s));

  const [low, high] = goals.range;
  const isOutside = (parameter: T): boolean =>
    real.compare(parameter, low) < 0 || real.compare(parameter, high) > 0;
  const outside = [...marks, { s: end.s, parameter: stride.parameterOf(end) }].find(
    ({ parameter }) => isOutside(parameter),
  );
  const inside = marks.filter(({ s }) => !outside || real.compare(s, outside.s) < 0);
  const until = inside.findIndex(({ kind }) => kind === "until");
  if (until >= 0 || !outside) return until >= 0 ? inside.slice(0, until + 1) : inside;
  const bound = real.compare(outside.parameter, low) < 0 ? low : high;
  const last = atBound(
    stride,
    end,
    [inside.at(-1)?.s ?? real.zero, outside.s],
    bound,
    isOutside,
    goals,
  );
  return "status" in last ? last : [...inside, last];
}

/** A branch point comes first, so that a fold in its place can be told. */
function changedTests<T, P extends ProblemConstants<T>>(
  stride: Stride<T, P>,
  end: Passed<T, P>,
  { remaining }: Goals<T, P>,
): [Mark<T, P>["kind"], SignTest<T, P>][] {
  const { problem, plane, origin } = stride;
  const { real } = problem;
  const changes = (valueOf: (point: Passed<T, P>) => T): boolean =>
    real.compare(valueOf(origin), real.zero) > 0 !== real.compare(valueOf(end), real.zero) > 0;
  const tests: [Mark<T, P>["kind"], SignTest<T, P>][] = [];
  if (changes(({ determinant }) => determinant.mantissa)) {
    let unit: number | undefined;
    const valueAt = (point: Passed<T, P>, halvings: number): T | Failure => {
      const found = linearisedAbout(problem, plane, point, halvings, end);
      if ("status" in found) return found;
      const { mantissa, exponent } = found.determinant;
      return real.mul(mantissa, real.fromDouble(2 ** (exponent - (unit ??= exponent))));
    };
    tests.push(["branch-point", { valueAt, isOnMesh: true }]);
  }
  const isSteep = [origin, end].some((point) => stride.relativeSlopeOf(point) > LEVEL_SLOPE);
  if (isSteep && changes((point) => stride.slopeOf(point))) {
    const valueAt = (point: Passed<T, P>, halvings: number): T | Failure => {
      const found = linearisedAbout(problem, plane, point, halvings);
      return "status" in found ? found : stride.slopeOf({ ...found, factor: real.one });
    };
    tests.push(["fold", { valueAt, isOnMesh: true }]);
  }
  if (remaining && changes(remaining) && real.compare(remaining(origin), real.zero) !== 0)
    tests.push(["until", { valueAt: remaining, isOnMesh: false }]);
  return tests;
}

/** The solution whose parameter is exactly the bound, between an arclength inside the range and one outside. */
function atBound<T, P extends ProblemConstants<T>>(
  stride: Stride<T, P>,
  end: Passed<T, P>,
  [inside, outside]: [T, T],
  bound: T,
  isOutside: (parameter: T) => boolean,
  { tolerance, measure }: Goals<T, P>,
): Mark<T, P> | Failure {
  const { problem, origin, plane } = stride;
  const { real, w } = problem;
  for (let i = 0; i < RANGE_BISECTIONS; i++) {
    const middle = real.mul(real.fromDouble(0.5), real.add(inside, outside));
    if (isOutside(stride.between(origin, end, middle).value(w.sizes.equations, 0, plane.at)))
      outside = middle;
    else inside = middle;
  }
  const prediction = stride.between(origin, end, inside);
  const solved = stride.on(problem.planeOfParameter(bound), prediction, end.reached, tolerance);
  if ("status" in solved) return solved;
  if (stride.miss(solved, prediction) > real.toNumber(end.s) / 4) return UNLOCATED;
  const [value, errorEstimate] = [measure(solved), solved.reached.error];
  return {
    kind: "range",
    s: inside,
    parameter: bound,
    value,
    errorEstimate,
    solved,
    before: origin,
    after: end,
  };
}
