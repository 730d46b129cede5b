// To a solution that meets a tolerance: resolve on a coarse mesh, halve it, and compare.
import type { Failure } from "../outcome.js";
import { DEFECT_NOISE_UNITS, conditionResidual, measureDefects } from "./defects.js";
import { capAround, shortestAt } from "./domain.js";
import {
  type ErrorEstimate,
  LEAST_NODAL_RATE,
  type SlowStation,
  estimateError,
  slowStations,
} from "./estimate.js";
import { beyondPrecision, singular, unresolved } from "./failures.js";
import { converge, transfer } from "./iterate.js";
import { adaptMesh, halveMesh } from "./mesh.js";
import { unfollowedModes } from "./modes.js";
import { reached } from "./reached.js";
import { AIM, type Aim, type Effort, RESOLVED, isCareful, resolve } from "./resolve.js";
import { SHAKE_UNITS, hasSmallPivot, measureRounding } from "./rounding.js";
import { raiseFloor } from "./scales.js";
import type { Cap, Reached, Workspace } from "./workspace.js";

/** Halving gains 2^order, of which this share is counted on. */
const COUNTED_GAIN = 1 / 4;
/** Shaking needs a tolerance that is this many times above it. */
const SHAKE_HEADROOM = 64;
/** Of a singular problem, the pivot falls faster than this with each halving, down to round-off. */
const PIVOT_FALL = 16;
/** Round-off above this share of the tolerance is random enough for two meshes to agree by chance. */
const NOISY_SHARE = 1 / 32;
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

/** What one round found. */
interface Comparison extends ErrorEstimate {
  /** The fine mesh's largest. */
  readonly defect: number;
  readonly slow: readonly SlowStation[];
  /** Whether the problem may turn out to be singular on a finer mesh. */
  readonly doubtful: boolean;
}

/**
 * With `shaken`, the coarse mesh solves the shaken problem, so that the comparison bounds the effect
 * of round-off at no cost. Only if that bound is too high is the effect measured by itself.
 */
export function solveToTolerance<T>(
  w: Workspace<T>,
  tolerance: number,
  effort: Effort,
  shaken: boolean,
): Reached<T> | Failure {
  let aim: Aim = {
    tolerance,
    target: Math.min(RESOLVED / 10, tolerance * w.halvingGain * COUNTED_GAIN),
    caps: [],
    shaken: shaken && tolerance > SHAKE_HEADROOM * SHAKE_UNITS * w.real.epsilon,
  };
  let best = Infinity;
  let previous = Infinity;
  let fruitless = 0;
  let rounding = 0;
  for (let round = 0; ; round++) {
    const coarse = resolveWithModes(w, aim, effort);
    if ("status" in coarse) return coarse;
    aim = coarse.aim;
    halveMesh(w);
    const trouble = converge(w, tolerance, effort.steps);
    if (trouble) return trouble;

    let found = compare(w, aim, false);
    const bound = aim.shaken ? roundingBound(w, found, tolerance, round) : undefined;
    if (bound === undefined) {
      const measured = measureRounding(w, tolerance, found.doubtful || found.error > tolerance);
      if (measured.singular) return singular(w.real.name);
      rounding = measured.error;
      if (aim.shaken && rounding * SHAKE_UNITS > tolerance && found.error + rounding > tolerance) {
        aim = { ...aim, shaken: false };
        w.swap();
        transfer(w);
        continue;
      }
      found = compare(w, aim, !aim.shaken && rounding > NOISY_SHARE * tolerance);
    } else rounding = bound;
    const error = found.error + rounding;
    const confirmed = aim.shaken || rounding <= NOISY_SHARE * tolerance || previous <= tolerance;
    if (error <= tolerance && !found.doubtful && confirmed)
      return reached(w, error, tolerance, coarse.warnings);

    if (
      rounding > tolerance &&
      !found.doubtful &&
      found.error < Math.max(RESOLVED, EXPLAINED * rounding)
    )
      return roundedAway(w, rounding);
    fruitless = error < best / 2 || error <= tolerance ? 0 : fruitless + 1;
    [best, previous] = [Math.min(best, error), error];
    if (
      fruitless > (found.slow.length > 0 ? ROUND_LIMIT.atSingularPoint : ROUND_LIMIT.fruitless) ||
      round > ROUND_LIMIT.all ||
      w.work.budget < 0 ||
      w.current.n >= 2 * effort.intervals
    ) {
      const failure = givenUp(w, found, Math.max(best, tolerance), rounding);
      const eased =
        failure.cause === "precision" &&
        w.floors.map((floor, j) => +raiseFloor(w, j, best * floor, tolerance)).includes(1);
      if (!eased) return failure;
      fruitless = 1;
    }
    const next = refine(w, aim, found, effort, fruitless > 0);
    if ("status" in next) return next;
    aim = next;
  }
}

/** Resolves the solution, and then the modes that the mesh must follow. */
function resolveWithModes<T>(
  w: Workspace<T>,
  aim: Aim,
  effort: Effort,
): { aim: Aim; warnings: string[] } | Failure {
  const trouble = resolve(w, aim, effort);
  if (trouble) return trouble;
  const { caps, intervals, growth } = unfollowedModes(w);
  if (caps.length === 0) return { aim, warnings: [] };
  if (intervals > MODE_SHARE * effort.intervals) {
    const warning = `The equations have waves too short to follow, which the solution does not show. If they resonate, it is not the only one.`;
    return growth > 1
      ? roundedAway(w, w.real.epsilon * Math.exp(growth))
      : { aim, warnings: [warning] };
  }
  const finer = { ...aim, caps: [...aim.caps, ...caps] };
  adaptMesh(w, {
    target: aim.target,
    widening: 1,
    most: Infinity,
    caps: finer.caps,
    seekLayers: false,
  });
  const failure = resolve(w, finer, effort);
  const amplified = w.real.epsilon * Math.exp(growth);
  if (failure) return amplified > aim.tolerance ? roundedAway(w, amplified) : failure;
  return { aim: finer, warnings: [] };
}

function compare<T>(w: Workspace<T>, aim: Aim, noisy: boolean): Comparison {
  const worst = measureDefects(w, DEFECT_NOISE_UNITS, isCareful(w, aim));
  const slow = slowStations(w);
  const { error, nodalGap, carried, floor, near } = estimateError(w, slow, noisy);
  return {
    error: Math.max(error, conditionResidual(w)),
    nodalGap,
    carried,
    floor,
    near,
    defect: w.current.defects[worst],
    slow,
    doubtful: w.other.pivot > PIVOT_FALL * w.current.pivot,
  };
}

/** What round-off adds to a shaken comparison; undefined if it has to be measured. */
function roundingBound<T>(
  w: Workspace<T>,
  { error, nodalGap, floor }: Comparison,
  tolerance: number,
  round: number,
): number | undefined {
  if (hasSmallPivot(w)) return undefined;
  if (error > tolerance) return round > 0 ? undefined : 0;
  const excess = w.hooks.rounding?.excess(w) ?? 0;
  const bound = floor + Math.max(0, excess - 1) * LEAST_NODAL_RATE * Math.max(nodalGap, floor);
  return error + bound <= tolerance ? bound : undefined;
}

/** Lays out the next coarse mesh, and returns what it aims at. */
function refine<T>(
  w: Workspace<T>,
  aim: Aim,
  { error, carried, slow, defect, doubtful }: Comparison,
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
    seekLayers: false,
  });
  return { ...aim, target, caps };
}

function roundedAway<T>(w: Workspace<T>, rounding: number): Failure {
  const why = hasSmallPivot(w)
    ? "it is nearly singular, as at a resonance or a double root"
    : "its solution is that sensitive to the rounding of its terms and data";
  return beyondPrecision(w, rounding, why);
}

function givenUp<T>(w: Workspace<T>, found: Comparison, best: number, rounding: number): Failure {
  if (EXPLAINED * rounding > best) return roundedAway(w, best);
  if (found.slow.length > 0 || (found.carried < found.error / 2 && best > STAGNANT))
    return unresolved(w, found.slow[0]?.at ?? found.near);
  return hasSmallPivot(w) && best > RESOLVED ? singular() : beyondPrecision(w, best);
}
