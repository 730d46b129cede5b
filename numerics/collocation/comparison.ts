// One round's evidence: a solution on a coarse mesh against that on its halves, and what round-off does.
import type { Failure } from "../outcome.js";
import { type ErrorEstimate, LEAST_NODAL_RATE, estimateError } from "./estimate.js";
import { singular } from "./failures.js";
import { converge } from "./iterate.js";
import { halveMesh } from "./mesh.js";
import { type Aim, type Effort, isCareful } from "./resolve.js";
import { SHAKE_UNITS, hasSmallPivot, measureRounding } from "./rounding.js";
import { allowForGaps } from "./scales.js";
import type { Workspace } from "./workspace.js";

/** Round-off above this share of the tolerance is random enough for two meshes to agree by chance. */
const NOISY_SHARE = 1 / 32;
/** Up to so many intervals, halving again costs less than a new pair of meshes. */
const FEW_INTERVALS = 3;

/**
 * Halves the current mesh, and solves on that. If the coarse mesh solved the shaken problem, the
 * comparison bounds the effect of round-off at no cost; only if that bound is too high is the effect
 * measured by itself. A first round that fails is mostly due to the mesh, and needs neither.
 * If its gap at the nodes is negligible, that `shakenGap` serves one more halving too.
 */
export function compareWithHalves<T>(
  w: Workspace<T>,
  aim: Aim,
  effort: Effort,
  isFirst: boolean,
  shakenGap = 0,
): ErrorEstimate | Failure {
  const { tolerance, shaken } = aim;
  halveMesh(w);
  const trouble = converge(w, tolerance, effort.steps);
  if (trouble) return trouble;
  if (w.remedy?.corrector) allowForGaps(w, tolerance);
  const careful = isCareful(w, aim);
  const found = estimateError(w, careful, 0, false);
  const { error, nodalGap, floor, doubtful } = found;
  if (shaken && !hasSmallPivot(w)) {
    if (error > tolerance && isFirst) {
      const again = w.other.n <= FEW_INTERVALS && !doubtful && SHAKE_UNITS * nodalGap < tolerance;
      return again ? compareWithHalves(w, aim, effort, false, nodalGap) : found;
    }
    const excess = Math.max(1, w.hooks.rounding?.excess(w) ?? 0);
    const uncovered = (excess - 1) * Math.max(nodalGap, floor) + excess * shakenGap;
    found.rounding = floor + LEAST_NODAL_RATE * uncovered;
    if (error + found.rounding <= tolerance) return found;
  }
  const rounding = measureRounding(w, tolerance, doubtful || error > tolerance);
  // Corrections leave none of the solve's own round-off for two meshes to agree on.
  const mayAgree = !shaken && !w.remedy?.corrector;
  // The measure may have raised a floor, and with it every scale.
  return rounding === undefined
    ? singular(w.real.name)
    : estimateError(w, careful, rounding, mayAgree && rounding > NOISY_SHARE * tolerance);
}
