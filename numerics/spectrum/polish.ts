// A cluster's eigenvalues and modes, to the tolerance: resolve the modes' defects, halve, and compare.
import { gapOf, sizeOf } from "../arithmetic.js";
import { firstTarget, refineMesh } from "../collocation/adapt.js";
import { DEFECT_NOISE_UNITS, measureDefects } from "../collocation/defects.js";
import { shortestAt } from "../collocation/domain.js";
import { type ErrorEstimate, estimateError } from "../collocation/estimate.js";
import { beyondPrecision, unresolved } from "../collocation/failures.js";
import { adaptMesh, halveMesh, mostIntervals } from "../collocation/mesh.js";
import type { Spline } from "../collocation/pieces.js";
import { AIM, type Aim, effortFor, isCareful } from "../collocation/resolve.js";
import { SHAKE_UNITS, shake } from "../collocation/rounding.js";
import { forgetScales, measureScales } from "../collocation/scales.js";
import type { Workspace } from "../collocation/workspace.js";
import type { Failure } from "../outcome.js";
import { type Settled, innerProduct, settleCluster } from "./inverse-iteration.js";
import type { Cluster } from "./model.js";
import { alignWithCoarse, normalisedMode, scaleToPeak } from "./mode-scaling.js";
import { type EigenProblem, MeshPencil } from "./pencil.js";

/** Passes that resolve the defects, which a singular end needs many of; comparisons; and those that may gain nothing. */
const POLISH_LIMIT = { passes: 200, rounds: 24, fruitless: 2 };
/** A pass adds at most so many times the intervals. */
const POLISH_GROWTH = 4;
/** The fine mesh's eigenvalue is taken to be no better than the coarse one's, and round-off may be this much worse than it looks. */
const VALUE_SAFETY = 2;
/** No eigenvalue is surer than so many units of round-off. */
const VALUE_UNITS = 4;

export interface Polished<T> {
  readonly value: T;
  /** Absolute: the whole error, and round-off's part in it. */
  readonly error: number;
  readonly rounding: number;
  readonly mode: Spline<T>;
  /** Relative to its peak. */
  readonly modeError: number;
  readonly warning?: string;
}

export interface PolishGoal {
  readonly tolerance: number;
  /** The components whose squares add up to a mode's norm. */
  readonly measured: readonly number[];
}

/** From the current mesh, which follows the waves. Leaves the fine mesh current. */
export function polishCluster<T, P>(
  problem: EigenProblem<T, P>,
  cluster: Cluster,
  { tolerance, measured }: PolishGoal,
): Polished<T>[] | Failure {
  const { w } = problem;
  const { real } = w;
  const size = Math.abs(cluster.low + cluster.high) / 2;
  // Small eigenvalues are measured by their spacing, so that the units do not matter.
  const allowed = tolerance * Math.max(size, Math.min(1, cluster.room));
  let aim: Aim = { tolerance, target: firstTarget(w, tolerance), caps: [], shaken: false };
  let values = Array.from({ length: cluster.size }, () =>
    real.fromDouble((cluster.low + cluster.high) / 2),
  );
  for (let round = 0, fruitless = 0, best = Infinity; ; round++) {
    const coarse = resolveCluster(problem, cluster, values, aim);
    if ("status" in coarse) return coarse;
    halveMesh(w);
    const fine = comparedOnHalves(problem, cluster, coarse, aim, measured);
    if ("status" in fine) return fine;
    const { members, estimate } = fine;
    const valueError = Math.max(...members.map(({ error }) => error));
    const modeError = Math.max(...members.map((member) => member.modeError));
    const error = Math.max(modeError, (tolerance * valueError) / allowed);
    if (error <= tolerance) return members;
    fruitless = error < best / 2 ? 0 : fruitless + 1;
    best = Math.min(best, error);
    if (fruitless === POLISH_LIMIT.fruitless || round === POLISH_LIMIT.rounds) {
      // A mode that has a close neighbour is far less sure than its eigenvalue. The caller says so.
      if (valueError <= tolerance * Math.max(size, 1, cluster.room)) return members;
      return estimate.slow.length > 0
        ? unresolved(w, estimate.slow[0].at)
        : beyondPrecision(w, valueError / Math.max(size, 1), "the eigenvalue is that sensitive");
    }
    const next = refineMesh(w, aim, { ...estimate, error }, effortFor(w, 0, 0), fruitless > 0);
    if ("status" in next) return next;
    [aim, values] = [next, members.map(({ value }) => value)];
  }
}

/** Refines the mesh until no member's defect is above the target, and returns their values, rising. */
export function resolveCluster<T, P>(
  problem: EigenProblem<T, P>,
  cluster: Cluster,
  starts: readonly T[],
  aim: Aim,
): T[] | Failure {
  const { w } = problem;
  const { target, caps } = aim;
  for (let pass = 0, values = starts; ; pass++) {
    const { n, defects } = w.current;
    const largest = new Array<number>(n).fill(0);
    const found: T[] = [];
    const trouble = settleCluster(new MeshPencil(problem), cluster, values, ({ value }) => {
      poseMode(problem, value, aim);
      measureDefects(w, DEFECT_NOISE_UNITS, isCareful(w, aim));
      for (let i = 0; i < n; i++) largest[i] = Math.max(largest[i], defects[i]);
      found.push(value);
    });
    if (trouble) return trouble;
    values = found.sort(w.real.compare);
    defects.set(largest);
    const worst = largest.reduce((at, defect, i) => (defect > largest[at] ? i : at), 0);
    if (largest[worst] <= target) return found;
    const near = w.current.at(worst);
    const isSpent = pass === POLISH_LIMIT.passes || w.work.budget < 0 || n >= mostIntervals(w);
    if (isSpent || w.current.width(worst) < shortestAt(w.domain, near)) return unresolved(w, near);
    // No interval grows, so the mesh still follows the waves where the modes are too small to show it.
    adaptMesh(w, { target: AIM * target, widening: 1, most: POLISH_GROWTH * (n + 2), caps });
  }
}

function poseMode<T, P>(problem: EigenProblem<T, P>, value: T, { tolerance }: Aim): void {
  const { w } = problem;
  problem.pose(value);
  scaleToPeak(w);
  forgetScales(w);
  measureScales(w, tolerance);
  // A component that this mode does not have is left over from the start, and has no shape to resolve.
  const least = Math.sqrt(w.real.epsilon);
  for (let j = 0; j < w.scales.length; j++) w.scales[j] = Math.max(w.scales[j], least);
}

function comparedOnHalves<T, P>(
  problem: EigenProblem<T, P>,
  cluster: Cluster,
  coarse: readonly T[],
  aim: Aim,
  measured: readonly number[],
): { members: Polished<T>[]; estimate: ErrorEstimate } | Failure {
  const { w } = problem;
  const { real } = w;
  const pencil = new MeshPencil(problem);
  const found: (Polished<T> & { estimate: ErrorEstimate })[] = [];
  const trouble = settleCluster(pencil, cluster, coarse, (member) => {
    const { value, residual } = member;
    poseMode(problem, value, aim);
    alignWithCoarse(w);
    const estimate = estimateError(w, isCareful(w, aim), 0, false);
    // The two meshes may mix a cluster's modes differently, so then only the defects tell.
    const own =
      cluster.size > 1 ? { ...estimate, error: 2 * estimate.defect, carried: 0 } : estimate;
    const mode = normalisedMode(w, measured);
    const rounding = roundingOfValue(w, pencil, cluster, member);
    found.push({
      value,
      error: residual + rounding,
      rounding,
      mode,
      modeError: own.error,
      estimate: own,
    });
  });
  if (trouble) return trouble;
  found.sort((p, q) => real.compare(p.value, q.value));
  const members = found.map((member, j) => ({
    ...member,
    error: member.error + VALUE_SAFETY * gapOf(real, member.value, coarse[j]),
  }));
  const { estimate } = found.reduce((p, q) => (q.modeError > p.modeError ? q : p));
  return { members, estimate };
}

/** From the eigenvalue of the shaken equations, since both meshes share the rounding of their constants. */
function roundingOfValue<T, P>(
  w: Workspace<T, P>,
  pencil: MeshPencil<T, P>,
  { room }: Cluster,
  { value, vector }: Settled<T>,
): number {
  const { real } = w;
  const image = real.vector(pencil.size);
  const shift = real.add(value, real.fromDouble(Math.sqrt(real.epsilon) * room));
  pencil.shaking = shake(w, true);
  const trouble = pencil.invert(shift, vector, image);
  pencil.shaking = undefined;
  const distance = real.div(innerProduct(real, vector, vector), innerProduct(real, image, vector));
  const change = trouble ? Infinity : gapOf(real, real.sub(shift, distance), value);
  return (VALUE_SAFETY * change) / SHAKE_UNITS + VALUE_UNITS * real.epsilon * sizeOf(real, value);
}
