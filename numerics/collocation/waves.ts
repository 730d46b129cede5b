// Which of the frozen modes are waves. Eigenvalues and branch points come about one to each half wave.
import type { Rate, Workspace } from "./workspace.js";

/** An interval may span this much of a wave, in radians. Below π, it holds one zero at most. */
export const WAVE_REACH = 2.2;
/** A mode that grows by less than this for each radian is a wave, wherever the conditions stand. */
const LIGHT_DAMPING = 0.25;
/** A power of e takes this share of the intervals that a radian does. */
const GROWTH_WEIGHT = 0.5;
/** A mean of the rates below this share of the largest is their round-off. */
const MEAN_NOISE = 1e-6;

export interface Waves {
  /** In radians for each unit of length: of the shortest wave, and of all together. */
  readonly fastest: number;
  readonly total: number;
  /** The rate that a mesh must follow: a wave's, or that of a mode which grows away from its conditions. */
  readonly followed: number;
  /** The same for the growth that all modes share. Where that is not followed, collocation has eigenvalues of its own. */
  readonly drift: number;
  /** The rates of the fastest and of the slowest mode that is no wave and no constant. */
  readonly steepest: number;
  readonly gentlest: number;
}

/**
 * Besides the lightly damped ones, a pair is a wave if one of the two belongs to each end's
 * conditions. So are the modes of strong convection, and of an odd order.
 */
export function wavesAmong<T>({ layout }: Workspace<T>, rates: readonly Rate[]): Waves {
  let onRight = 0;
  for (const station of layout.conditions) if (station === 1) onRight++;
  const isSplit = onRight > 0 && rates[onRight - 1].rise === rates[onRight]?.rise;
  let [fastest, total, followed, mean, steepest, gentlest] = [0, 0, 0, 0, 0, Infinity];
  for (let m = 0; m < rates.length; m++) {
    const { rise, turn } = rates[m];
    const [growth, speed] = [Math.abs(rise), Math.abs(turn)];
    if (!(growth + speed < Infinity)) continue;
    mean += rise / rates.length;
    if (m < onRight ? rise < 0 : rise > 0) followed = Math.max(followed, GROWTH_WEIGHT * growth);
    if (growth < LIGHT_DAMPING * speed || (isSplit && speed > 0 && rise === rates[onRight].rise)) {
      fastest = Math.max(fastest, speed);
      total += speed / 2;
    } else if (growth > 0) {
      steepest = Math.max(steepest, growth);
      gentlest = Math.min(gentlest, growth);
    }
  }
  return {
    fastest,
    total,
    followed: Math.max(followed, fastest),
    drift:
      Math.abs(mean) > MEAN_NOISE * Math.max(steepest, fastest)
        ? GROWTH_WEIGHT * Math.abs(mean)
        : 0,
    steepest,
    gentlest,
  };
}
