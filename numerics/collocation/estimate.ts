// The error of a solution, from the one on the mesh with half as many intervals.
import { gapOf } from "../arithmetic.js";
import { DEFECT_NOISE_UNITS, conditionResidual, measureDefects } from "./defects.js";
import { ROUND_OFF_UNITS, localScale, roundedSize } from "./scales.js";
import type { Workspace } from "./workspace.js";

/** All relative to what the tolerance is. */
export interface ErrorEstimate {
  readonly error: number;
  /** The largest difference at the coarse nodes. */
  readonly nodalGap: number;
  /** The part of the error that this difference stands for, and which so comes from elsewhere. */
  readonly carried: number;
  /** What rounding the solution itself would give. */
  readonly floor: number;
  readonly near: number;
  readonly slow: readonly SlowStation[];
  /** The fine mesh's largest. */
  readonly defect: number;
  /** What round-off adds to the error. */
  rounding: number;
  /** Whether round-off may be why the meshes agree. */
  readonly noisy: boolean;
  /** Whether the problem may turn out to be singular on a finer mesh. */
  readonly doubtful: boolean;
}

/** A station beside which halving gains far less than it should, and what it does gain. */
export interface SlowStation {
  readonly at: number;
  readonly width: number;
  /** The factor by which one halving shrinks its effect on the whole solution. */
  readonly rate: number;
}

/** Of a singular problem, the pivot falls faster than this with each halving, down to round-off. */
const PIVOT_FALL = 16;
/** Covers what two check points and three differences an interval can miss. */
const SAFETY = 2;
/** Slower convergence is taken to be this slow, which keeps the sum of all later changes finite. */
export const SLOWEST_RATE = 0.97;
/** The difference at the nodes never gets more credit than this, in case it is round-off. */
export const LEAST_NODAL_RATE = 1 / 8;
/** Errors at the nodes shrink at least as fast as this multiple of the defects does. */
const NODAL_LAG = 4;
/** Halving a smooth interval gains 2^order. This much less marks a singular point… */
const SLOW_DEFECT_RATIO = 1 / 40;
/** …if the half beside the point has this multiple of the other's defect. */
const LOPSIDED_DEFECT = 10;

/**
 * Inside an interval, the difference shrinks by the factor that the defects are seen to. At the
 * nodes it gets far less credit, since it may be round-off or come from a singular point.
 */
export function estimateError<T>(
  w: Workspace<T>,
  careful: boolean,
  rounding: number,
  noisy: boolean,
): ErrorEstimate {
  const { real, current: fine, other: coarse, layout } = w;
  const { states, stateAt, coefficients, coefficientAt, equations } = w.sizes;
  const largest = measureDefects(w, DEFECT_NOISE_UNITS, careful);
  const half = real.from(0.5);
  const minusHalf = real.neg(half);
  const noise = ROUND_OFF_UNITS * real.epsilon + w.newton.noise;
  let error = 0;
  let nodalGap = 0;
  let floor = noise;
  let worst = 0;
  let worstCarried = 0;
  for (let i = 0; i < coarse.n; i++) {
    const defect = Math.max(fine.defects[2 * i], fine.defects[2 * i + 1]);
    const rate = Math.max(1 / w.halvingGain, Math.min(1, defect && defect / coarse.defects[i]));
    let local = defect;
    for (let j = 0; j < layout.unknowns.length; j++) {
      const scale = Math.min(localScale(w, 2 * i, j), localScale(w, 2 * i + 1, j));
      if (scale === 0) continue;
      const state = i * states + stateAt[j];
      const middle = i * coefficients + coefficientAt[j];
      const fineState = state + i * states;
      const fineMiddle = middle + i * coefficients;
      const inside = Math.max(
        gapOf(real, fine.coefficients[fineMiddle], coarse.value(i, j, minusHalf)),
        gapOf(real, fine.states[fineState + states], coarse.coefficients[middle]),
        gapOf(real, fine.coefficients[fineMiddle + coefficients], coarse.value(i, j, half)),
      );
      const atNodes = Math.max(
        gapOf(real, fine.states[fineState], coarse.states[state]),
        gapOf(real, fine.states[fineState + 2 * states], coarse.states[state + states]),
      );
      local = Math.max(local, (rate * inside) / scale);
      if (atNodes / scale > nodalGap) {
        nodalGap = atNodes / scale;
        worstCarried = i;
      }
      if (scale < w.scales[j]) floor = Math.max(floor, (noise * roundedSize(w, 2 * i, j)) / scale);
    }
    if (!(local <= error)) {
      error = local;
      worst = i;
    }
  }
  for (let j = equations; j < equations + layout.parameters.length; j++) {
    const change = gapOf(real, fine.states[stateAt[j]], coarse.states[stateAt[j]]);
    nodalGap = Math.max(nodalGap, change && change / w.scales[j]);
  }
  const slow = slowStations(w);
  let remaining = noisy ? 2 * SAFETY : slow.length > 0 ? 1 : nodalRate(w);
  for (const { rate } of slow) remaining = Math.max(remaining, (SAFETY * rate) / (1 - rate));
  const carried = nodalGap * remaining;
  error *= SAFETY;
  return {
    error: Math.max(error + carried + w.newton.left, conditionResidual(w)),
    rounding,
    noisy,
    defect: fine.defects[largest],
    doubtful: coarse.pivot > PIVOT_FALL * fine.pivot,
    nodalGap,
    carried,
    floor,
    slow,
    near: fine.at(2 * (carried > error ? worstCarried : worst) + 1),
  };
}

/** The share of the difference at the nodes that the fine solution may still have. */
function nodalRate<T>(w: Workspace<T>): number {
  const { real, current: fine, other: coarse } = w;
  let before = 0;
  let after = 0;
  for (let i = 0; i < coarse.n; i++) {
    before = Math.max(before, coarse.defects[i]);
    after = Math.max(after, fine.defects[2 * i], fine.defects[2 * i + 1]);
  }
  // Errors at the nodes go like the defect to the power 3/2 or so, and round-off is amplified as they are.
  const roundOff = real.epsilon / (before * Math.sqrt(before));
  return before === 0
    ? 1
    : Math.min(1, Math.max(LEAST_NODAL_RATE, (after / before) * NODAL_LAG * w.stateLag, roundOff));
}

function slowStations<T>({ current: fine, other: coarse, stateLag }: Workspace<T>): SlowStation[] {
  const slow: SlowStation[] = [];
  for (let station = 0; station < 2 * coarse.nodeOf.length; station++) {
    const node = coarse.nodeOf[station >> 1];
    const side = station & 1;
    if (node - side < 0 || node - side >= coarse.n) continue;
    const beside = 2 * node - side;
    const rate = (stateLag * fine.defects[beside]) / coarse.defects[node - side];
    if (
      rate > SLOW_DEFECT_RATIO &&
      rate < Infinity &&
      fine.defects[beside] > LOPSIDED_DEFECT * fine.defects[beside ^ 1]
    ) {
      slow.push({
        at: coarse.at(node),
        width: fine.width(beside),
        rate: Math.min(rate, SLOWEST_RATE),
      });
    }
  }
  return slow;
}
