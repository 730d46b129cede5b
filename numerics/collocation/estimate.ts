// The error of a solution, from the one on the mesh with half as many intervals.
import { localScale } from "./scales.js";
import type { Workspace } from "./workspace.js";

export interface ErrorEstimate {
  /** Relative to what the tolerance is. */
  readonly error: number;
  /** The part of it that is seen at the coarse nodes, and so comes from elsewhere. */
  readonly carried: number;
  /** What round-off alone would give. */
  readonly floor: number;
  readonly near: number;
}

/** A station beside which halving gains far less than it should, and what it does gain. */
export interface SlowStation {
  readonly at: number;
  readonly width: number;
  /** The factor by which one halving shrinks its effect on the whole solution. */
  readonly rate: number;
}

/** Covers what two check points and three differences an interval can miss. */
const SAFETY = 2;
/** Units of round-off that a solve costs at the least. */
const ROUND_OFF_UNITS = 8;
const SLOWEST_RATE = 0.97;

/**
 * Inside an interval, the difference shrinks by the factor that the defects are seen to. At the
 * nodes it gets far less credit, since it may be round-off or come from a singular point.
 */
export function estimateError<T>(
  w: Workspace<T>,
  slow: readonly SlowStation[],
  noisy: boolean,
): ErrorEstimate {
  const { real, current: fine, other: coarse, half, layout } = w;
  const { states, stateAt, coefficients, coefficientAt, equations } = w.sizes;
  const fastest = 1 / w.halvingGain;
  const minusHalf = real.neg(half);
  let [error, carried, floor, worst, worstCarried] = [0, 0, 0, 0, 0];
  for (let i = 0; i < coarse.n; i++) {
    const defect = Math.max(fine.defects[2 * i], fine.defects[2 * i + 1]);
    const rate = Math.max(fastest, Math.min(1, defect && defect / coarse.defects[i]));
    let local = defect;
    for (let j = 0; j < layout.unknowns.length; j++) {
      const scale = Math.min(localScale(w, 2 * i, j), localScale(w, 2 * i + 1, j));
      if (scale === 0) continue;
      const [state, centre] = [stateAt[j], 2 * i * coefficients + coefficientAt[j]];
      const inside = Math.max(
        Math.abs(real.toNumber(real.sub(fine.coefficients[centre], coarse.value(i, j, minusHalf)))),
        Math.abs(
          real.toNumber(
            real.sub(fine.coefficients[centre + coefficients], coarse.value(i, j, half)),
          ),
        ),
        Math.abs(
          real.toNumber(
            real.sub(
              fine.states[(2 * i + 1) * states + state],
              coarse.coefficients[i * coefficients + coefficientAt[j]],
            ),
          ),
        ),
      );
      const atNodes = Math.max(
        Math.abs(
          real.toNumber(
            real.sub(fine.states[2 * i * states + state], coarse.states[i * states + state]),
          ),
        ),
        Math.abs(
          real.toNumber(
            real.sub(
              fine.states[(2 * i + 2) * states + state],
              coarse.states[(i + 1) * states + state],
            ),
          ),
        ),
      );
      local = Math.max(local, (rate * inside) / scale);
      if (atNodes / scale > carried) [carried, worstCarried] = [atNodes / scale, i];
      // Rounding x alone moves u by ε times its slope; that matters where a large u passes through 0.
      const slope = (4 * Math.abs(real.toNumber(fine.coefficients[centre + 1]))) / coarse.width(i);
      const size = Math.min(w.scales[j], scale + slope * w.length);
      floor = Math.max(floor, ((ROUND_OFF_UNITS * real.epsilon + w.noise) * size) / scale);
    }
    if (!(local <= error)) [error, worst] = [local, i];
  }
  for (let j = equations; j < equations + layout.parameters.length; j++) {
    const gap = Math.abs(
      real.toNumber(real.sub(fine.states[stateAt[j]], coarse.states[stateAt[j]])),
    );
    carried = Math.max(carried, gap && gap / w.scales[j]);
  }
  let remaining = noisy ? 2 * SAFETY : slow.length > 0 ? 1 : nodalRate(w);
  for (const { rate } of slow) remaining = Math.max(remaining, (SAFETY * rate) / (1 - rate));
  carried *= remaining;
  error *= SAFETY;
  return {
    error: Math.max(error + carried, floor),
    carried,
    floor,
    near: fine.at(2 * (carried > error ? worstCarried : worst) + 1),
  };
}

/** If the difference at the nodes were all round-off after all, this would bound the harm. */
const LEAST_NODAL_RATE = 1 / 8;

/** The share of the difference at the nodes that the fine solution may still have. */
function nodalRate<T>(w: Workspace<T>): number {
  const { real, current: fine, other: coarse } = w;
  let [before, after] = [0, 0];
  for (let i = 0; i < coarse.n; i++) {
    before = Math.max(before, coarse.defects[i]);
    after = Math.max(after, fine.defects[2 * i], fine.defects[2 * i + 1]);
  }
  // Errors at the nodes go like the defect to the power 3/2 or so, and round-off is amplified as they are.
  const roundOff = real.epsilon / (before * Math.sqrt(before));
  return before === 0
    ? 1
    : Math.min(1, Math.max(LEAST_NODAL_RATE, (after / before) * 4 * w.stateLag, roundOff));
}

/** Halving a smooth interval gains 2^order. This much less marks a singular point. */
const SLOW_DEFECT_RATIO = 1 / 40;

export function slowStations<T>({
  current: fine,
  other: coarse,
  stateLag,
}: Workspace<T>): SlowStation[] {
  const slow: SlowStation[] = [];
  for (let station = 0; station < 2 * coarse.nodeOf.length; station++) {
    const [node, side] = [coarse.nodeOf[station >> 1], station & 1];
    if (node - side < 0 || node - side >= coarse.n) continue;
    const beside = 2 * node - side;
    const ratio = fine.defects[beside] / coarse.defects[node - side];
    const rate = ratio * stateLag;
    if (
      rate > SLOW_DEFECT_RATIO &&
      rate < Infinity &&
      fine.defects[beside] > 10 * fine.defects[beside ^ 1]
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
