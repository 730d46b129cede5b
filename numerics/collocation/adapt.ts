// From a first mesh and iterate to a solution that meets a tolerance.
import { type Failure, failed, roughly } from "../outcome.js";
import { conditionResidual, measureDefects } from "./defects.js";
import { type ErrorEstimate, estimateError, slowStations } from "./estimate.js";
import { converge } from "./iterate.js";
import { singular } from "./march.js";
import { adaptMesh, halveMesh } from "./mesh.js";
import type { Workspace } from "./workspace.js";

export interface Effort {
  /** Newton steps on one mesh. */
  readonly steps: number;
  /** How far to refine while the solution has no right digit, and how far in all. */
  readonly blindIntervals: number;
  readonly intervals: number;
}

/** A larger defect means that the solution is not yet resolved. */
const RESOLVED = 1e-2;
/** Meshes aim at this share of the defect that would just do, so that one try is mostly enough. */
const AIM = 0.3;
/** After so many meshes, none may get coarser, which rules out cycles. */
const FREE_PASSES = 12;
const PASS_LIMIT = 300;
/** Of a singular problem, the pivot falls faster than this with each halving, down to round-off. */
const PIVOT_FALL = 16;
const PIVOT_NOISE_UNITS = 100;
/** A zero solution shows no defect, so only the pivot can tell whether it is the only one. */
const ZERO_SOLUTION_INTERVALS = 256;

/** Adapts until no defect is above the target. Leaves the solution in `w.current`. */
export function resolve<T>(
  w: Workspace<T>,
  target: number,
  tolerance: number,
  effort: Effort,
): Failure | undefined {
  for (let pass = 0; ; pass++) {
    const trouble = converge(w, tolerance, effort.steps);
    if (trouble) return trouble;
    const worst = measureDefects(w);
    const { n, defects } = w.current;
    if (defects[worst] <= target) return undefined;
    const blind = defects[worst] > RESOLVED;
    if (
      pass === PASS_LIMIT ||
      w.budget < 0 ||
      n >= (blind ? effort.blindIntervals : effort.intervals) ||
      isTooShort(w, worst)
    ) {
      return unresolved(w.current.at(worst), n);
    }
    adaptMesh(
      w,
      AIM * target,
      pass < FREE_PASSES ? 4 : 1,
      Math.min(effort.intervals, blind ? 2 * n + 8 : 8 * n),
      pass < 3,
    );
  }
}

/** Resolves on a coarse mesh, halves it, and compares; again with a lower target if that fails. */
export function solveToTolerance<T>(
  w: Workspace<T>,
  tolerance: number,
  effort: Effort,
): number | Failure {
  const { real, halvingGain } = w;
  // Halving gains 2^order, of which a quarter is counted on.
  let target = Math.min(RESOLVED / 10, (tolerance * halvingGain) / 4);
  let [best, previous] = [Infinity, Infinity];
  for (let fruitless = 0, round = 0; ; round++) {
    let trouble = resolve(w, target, tolerance, effort);
    if (trouble) return trouble;
    halveMesh(w);
    trouble = converge(w, tolerance, effort.steps);
    if (trouble) return trouble;
    const { current: fine, other: coarse } = w;
    const worst = measureDefects(w);
    const slow = slowStations(w);
    const noisy = !(fine.roundOffRisk < tolerance);
    const estimate = estimateError(w, slow, noisy);
    const error = Math.max(estimate.error, conditionResidual(w));
    if (fine.pivot < PIVOT_NOISE_UNITS * real.epsilon) return singular();
    const isZero = w.scales[0] === 0 && fine.n < ZERO_SOLUTION_INTERVALS;
    const doubtful =
      coarse.pivot > PIVOT_FALL * fine.pivot ||
      (isZero && Math.abs(coarse.pivot / fine.pivot - 1) > 0.01);
    // Round-off is random, and two meshes may agree by chance; so then another pair must agree too.
    if (error <= tolerance && !doubtful && (!noisy || previous <= tolerance)) return error;
    previous = error;

    if (
      estimate.floor > tolerance &&
      estimate.error < RESOLVED * Math.max(1, estimate.floor / real.epsilon)
    )
      return beyondPrecision(w, estimate.floor);
    fruitless = error < best / 2 || error <= tolerance ? 0 : fruitless + 1;
    best = Math.min(best, error);
    if (fruitless > (slow.length > 0 ? 6 : 3) || round > 40 || fine.n >= 2 * effort.intervals)
      return givenUp(w, estimate, Math.max(best, tolerance), slow[0]?.at);
    const wanted = Math.min(AIM, (AIM * tolerance) / error);
    const singularPoints = estimate.carried > tolerance / 2 ? slow : [];
    for (const { at, width, rate } of singularPoints) {
      const size = width * Math.max(1e-6, Math.min(0.25, wanted ** (-1 / Math.log2(rate))));
      if (size < shortestAt(w, at)) return unresolved(at, fine.n);
      w.caps.push({ at, size });
    }
    if (singularPoints.length === 0 || fruitless > 0) {
      const seen = Math.min(target, fine.defects[worst] * halvingGain);
      target = Math.max(seen * Math.max(wanted / AIM, 1 / halvingGain) * 0.7, real.epsilon);
    }
    // Without defects to go by, the fine mesh becomes the coarse one.
    const unguided = doubtful || fruitless > 0 || fine.defects[worst] === 0;
    adaptMesh(
      w,
      AIM * target,
      unguided ? 1 : 2,
      Math.min(effort.intervals, 2 * fine.n + 40 * singularPoints.length),
      false,
    );
  }
}

/** A shorter interval's points could not be told apart. */
function shortestAt<T>({ length }: Workspace<T>, x: number): number {
  return 256 * Number.EPSILON * Math.abs(x) + 1e-60 * length;
}

function isTooShort<T>(w: Workspace<T>, i: number): boolean {
  return w.current.width(i) < shortestAt(w, w.current.at(i));
}

function unresolved(near: number, n: number): Failure {
  return failed(
    "unresolved",
    `A layer or a singularity near x = ${roughly(near)} is unresolved with ${n} intervals. There may be no solution that is bounded there.`,
    near,
  );
}

export function beyondPrecision<T>({ real }: Workspace<T>, attainable: number): Failure {
  return failed(
    "precision",
    `The tolerance is below what ${real.name} allows for this problem, about ${attainable.toPrecision(1)}. Loosen it, or use more digits (--digits).`,
  );
}

function givenUp<T>(
  w: Workspace<T>,
  { carried, error, near }: ErrorEstimate,
  best: number,
  singularPoint?: number,
): Failure {
  const explained = w.current.roundOffRisk > best / 10;
  if (singularPoint !== undefined || (carried < error / 2 && !explained))
    return unresolved(singularPoint ?? near, w.current.n);
  return w.current.pivot < Math.sqrt(w.real.epsilon) && best > RESOLVED
    ? singular()
    : beyondPrecision(w, best);
}
