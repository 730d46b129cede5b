// To a solution that meets a tolerance: resolve on a coarse mesh, halve it, and compare.
import type { Failure } from "../outcome.js";
import { compareWithHalves } from "./comparison.js";
import { capAround, shortestAt } from "./domain.js";
import type { ErrorEstimate } from "./estimate.js";
import { beyondPrecision, singular, unresolved } from "./failures.js";
import { transfer } from "./iterate.js";
import { adaptMesh } from "./mesh.js";
import { unfollowedModes } from "./modes.js";
import { reached } from "./reached.js";
import { AIM, type Aim, type Effort, RESOLVED, resolve } from "./resolve.js";
import { SHAKE_UNITS, hasSmallPivot } from "./rounding.js";
import { raiseFloor } from "./scales.js";
import type { Cap, Reached, Workspace } from "./workspace.js";

/** However loose the tolerance, the coarse solution must have a few right digits for its comparison to mean anything. */
const FIRST_TARGET = 1e-3;
/** Halving gains 2^order, of which this share is counted on. */
const COUNTED_GAIN = 1 / 8;
/** Shaking needs a tolerance that is this many times above it. */
const SHAKE_HEADROOM = 64;
/** A difference within this multiple of the round-off is explained by it. */
const EXPLAINED = 30;
/** Rounds that may pass without halving the error, and in all. A singular point needs more. */
const ROUND_LIMIT = { fruitless: 3, atSingularPoint: 6, all: 40 };
/** Modes are followed with at most this share of the intervals that memory allows. */
const MODE_SHARE = 1 / 8;
/** One round shrinks the interval at a singular point by a factor in this range, and adds about so many. */
const GRADING = { mildest: 0.25, steepest: 1e-6, intervals: 40 };
/** An error below this that no mesh lowers is round-off, even if that of x, which is not shaken. */
const STAGNANT = 1e-5;
/** A new target is a little below the one that would just do. */
const UNDERSHOOT = 0.7;

/** The defect on a coarse mesh whose halves should meet the tolerance. */
export function firstTarget<T>(w: Workspace<T>, tolerance: number): number {
  return Math.min(FIRST_TARGET, tolerance * w.halvingGain * COUNTED_GAIN);
}

/** `isEarly` marks an attempt that a more patient one may follow. */
export function solveToTolerance<T>(
  w: Workspace<T>,
  tolerance: number,
  effort: Effort,
  isEarly: boolean,
): Reached<T> | Failure {
  let aim: Aim = {
    tolerance,
    target: firstTarget(w, tolerance),
    caps: [],
    // A hard problem may be too sensitive to be shaken.
    shaken:
      isEarly &&
      w.work.derivatives === 0 &&
      tolerance > SHAKE_HEADROOM * SHAKE_UNITS * w.real.epsilon,
  };
  for (let round = 0, fruitless = 0, best = Infinity, previous = Infinity; ; round++) {
    const warnings: string[] = [];
    const resolved =
      resolve(w, aim, effort, isEarly && round === 0) ?? followModes(w, aim, effort, warnings);
    if ("status" in resolved) return resolved;
    aim = resolved;
    const found = compareWithHalves(w, aim, effort, round === 0);
    if ("status" in found) return found;
    const { rounding, doubtful, noisy } = found;
    const error = found.error + rounding;
    // Two noisy meshes may agree by chance, so then the pair before must have agreed too.
    if (error <= tolerance && !doubtful && (!noisy || previous <= tolerance))
      return reached(w, error, tolerance, warnings);

    if (aim.shaken && error > tolerance && SHAKE_UNITS * rounding > tolerance) {
      // The shaking itself has spoilt the comparison, so the coarse mesh is solved again without it.
      aim = { ...aim, shaken: false };
      w.swap();
      transfer(w);
      continue;
    }
    // The measure is itself noisy at a double root, so one bad round after a good one is no verdict.
    if (
      Math.min(rounding, previous) > tolerance &&
      !doubtful &&
      found.error < Math.max(RESOLVED, EXPLAINED * rounding)
    )
      return roundedAway(w, rounding);
    fruitless = error < best / 2 || error <= tolerance ? 0 : fruitless + 1;
    best = Math.min(best, error);
    previous = error;
    const patience = found.slow.length > 0 ? ROUND_LIMIT.atSingularPoint : ROUND_LIMIT.fruitless;
    const spent =
      round > ROUND_LIMIT.all || w.work.budget < 0 || w.current.n >= 2 * effort.intervals;
    const next =
      ((spent || fruitless > patience) &&
        givenUp(w, found, Math.max(best, tolerance), tolerance)) ||
      refineMesh(w, aim, found, effort, fruitless > 0);
    if ("status" in next) return next;
    aim = next;
  }
}

/** Refines a resolved mesh for the modes that it must follow, and returns the aim that keeps it so. */
function followModes<T>(
  w: Workspace<T>,
  aim: Aim,
  effort: Effort,
  warnings: string[],
): Aim | Failure {
  const { caps, intervals, growth } = unfollowedModes(w);
  if (caps.length === 0) return aim;
  const amplified = w.real.epsilon * Math.exp(growth);
  if (intervals > MODE_SHARE * effort.intervals) {
    warnings.push(
      "Some modes are too short to follow. If they resonate, there are other solutions.",
    );
    return growth > 1 ? roundedAway(w, amplified) : aim;
  }
  const finer = { ...aim, caps: [...aim.caps, ...caps] };
  adaptMesh(w, { ...finer, widening: 1, most: Infinity });
  const failure = resolve(w, finer, effort);
  return failure && amplified > aim.tolerance ? roundedAway(w, amplified) : (failure ?? finer);
}

/** Lays out the next coarse mesh, and returns what it aims at. */
export function refineMesh<T>(
  w: Workspace<T>,
  aim: Aim,
  { error, carried, slow, defect, doubtful }: ErrorEstimate,
  effort: Effort,
  fruitless: boolean,
): Aim | Failure {
  const wanted = AIM * Math.min(1, aim.tolerance / error);
  const graded: Cap[] = [];
  for (const { at, width, rate } of carried > aim.tolerance / 2 ? slow : []) {
    const factor = wanted ** (-1 / Math.log2(rate));
    const size = width * Math.max(GRADING.steepest, Math.min(GRADING.mildest, factor));
    if (size < shortestAt(w.domain, at)) return unresolved(w, at);
    graded.push(capAround(at, size));
  }
  const seen = Math.min(aim.target, defect * w.halvingGain);
  const lower = seen * Math.max(wanted / AIM, 1 / w.halvingGain) * UNDERSHOOT;
  const target = graded.length === 0 || fruitless ? Math.max(lower, w.real.epsilon) : aim.target;
  const caps = [...aim.caps, ...graded];
  adaptMesh(w, {
    target: AIM * target,
    // Without defects to go by, the fine mesh becomes the coarse one.
    widening: doubtful || fruitless || defect === 0 ? 1 : 2,
    most: Math.min(effort.intervals, 2 * w.current.n + GRADING.intervals * graded.length),
    caps,
  });
  return { ...aim, target, caps };
}

function roundedAway<T>(w: Workspace<T>, rounding: number): Failure {
  if (!hasSmallPivot(w))
    return beyondPrecision(w, rounding, "it is that sensitive to rounding in its data");
  // At a double root, more digits gain only half as many, and Newton's method is slow to find them.
  return beyondPrecision(
    w,
    rounding,
    "it is nearly singular, as at a resonance or a double root",
    w.linear,
  );
}

/** Why the error has stayed at `best`. Undefined if that was the round-off of large unknowns, whose floors now allow for it. */
function givenUp<T>(
  w: Workspace<T>,
  { error, carried, rounding, slow, near }: ErrorEstimate,
  best: number,
  tolerance: number,
): Failure | undefined {
  const explained = EXPLAINED * rounding > best;
  if (!explained && (slow.length > 0 || (carried < error / 2 && best > STAGNANT)))
    return unresolved(w, slow[0]?.at ?? near);
  if (!explained && hasSmallPivot(w) && best > RESOLVED) return singular();
  const raised = w.floors.filter((floor, j) => raiseFloor(w, j, best * floor, tolerance));
  return raised.length > 0 ? undefined : (explained ? roundedAway : beyondPrecision)(w, best);
}
