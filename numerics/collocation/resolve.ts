// From a first mesh and iterate to a mesh on which the defects are small.
import type { Failure } from "../outcome.js";
import { DEFECT_NOISE_UNITS, measureDefects } from "./defects.js";
import { shortestAt } from "./domain.js";
import { unresolved } from "./failures.js";
import { THOROUGH, converge, ownIterate } from "./iterate.js";
import { adaptMesh, mostIntervals } from "./mesh.js";
import { SHAKE_UNITS, shake } from "./rounding.js";
import type { Cap, Workspace } from "./workspace.js";

export interface Effort {
  /** Newton steps on one mesh. */
  readonly steps: number;
  /** Whether to give up early, so that another way can be tried. */
  readonly hasty: boolean;
  /** How many intervals to add while the solution has no right digit, and how many to have in all. */
  readonly blindIntervals: number;
  readonly intervals: number;
}

export interface Aim {
  readonly tolerance: number;
  /** The largest defect that will do. */
  readonly target: number;
  readonly caps: readonly Cap[];
  /** Whether to solve the shaken problem. */
  readonly shaken: boolean;
}

/** A larger defect means that the solution is not yet resolved. */
export const RESOLVED = 1e-2;
/** Meshes aim at this share of the defect that would just do, so that one try is mostly enough. */
export const AIM = 0.3;
/** In the first passes, an end may still hide a layer. */
const EARLY_PASSES = 3;
/** For so many passes an interval may grow by this factor. Then none may, which rules out cycles. */
const FREE_PASSES = 12;
const FREE_WIDENING = 4;
/** Above this target, round-off seldom shows in a defect; and on fewer intervals, to chase it costs little. */
const CAREFUL = { target: 1e-6, intervals: 40 };
/** Terms seldom cancel by more than this, so spare digits make the bounds needless. */
const CANCELLED = 1e16;
/** An error of the iteration on a coarse mesh only adds to the estimate, which counts a fraction of it. */
const COARSE_SHARE = 4;
/** The shortest step of an iteration in haste. */
const HASTY_DAMPING = 1 / 4;
/** What it may take to resolve one narrow feature. */
const FEATURE_INTERVALS = 40;
const PASS_LIMIT = 300;
/** Defects of an unresolved solution are a poor guide, so its mesh grows more slowly. */
const GROWTH = { blind: 2, guided: 8, spare: 8 };

export function effortFor<T>(
  w: Workspace<T>,
  steps: number,
  blindIntervals: number,
  hasty = false,
): Effort {
  return { steps, hasty, blindIntervals, intervals: mostIntervals(w) };
}

/** Whether defects are worth comparing with the bounds on their terms' rounding. */
export function isCareful<T>({ real, current }: Workspace<T>, { shaken, target }: Aim): boolean {
  return (
    target < CANCELLED * real.epsilon &&
    (current.n > CAREFUL.intervals || (!shaken && target < CAREFUL.target))
  );
}

/**
 * Adapts until no defect is above the target. Leaves the solution in `w.current`. A first mesh seldom is
 * the last, so in haste Newton's method is not finished there until the defects are known.
 */
export function resolve<T>(
  w: Workspace<T>,
  aim: Aim,
  effort: Effort,
  isFirst = false,
): Failure | undefined {
  const { tolerance, target, caps, shaken } = aim;
  const disturbance = shaken ? shake(w, true) : undefined;
  const noiseUnits = DEFECT_NOISE_UNITS + (shaken ? w.sizes.k * SHAKE_UNITS : 0);
  const leastDamping = effort.hasty ? HASTY_DAMPING : THOROUGH.leastDamping;
  const blindLimit =
    effort.blindIntervals + FEATURE_INTERVALS * w.domain.caps.length + GROWTH.blind * w.current.n;
  for (let pass = 0; ; pass++) {
    const probing = isFirst && effort.hasty && pass === 0;
    const share = probing && w.current.n > 1 ? Infinity : COARSE_SHARE;
    const pace = { share, leastDamping, probing };
    const trouble = converge(w, tolerance, effort.steps, pace, disturbance);
    if (trouble) return trouble;
    const worst = measureDefects(w, noiseUnits, isCareful(w, aim));
    const { n, defects } = w.current;
    if (defects[worst] <= target) {
      if (w.newton.left <= COARSE_SHARE * tolerance || share < Infinity) return undefined;
      ownIterate(w);
      continue;
    }
    const blind = defects[worst] > RESOLVED;
    const near = w.current.at(worst);
    if (
      pass === PASS_LIMIT ||
      w.work.budget < 0 ||
      n >= Math.min(effort.intervals, blind ? blindLimit : Infinity) ||
      w.current.width(worst) < shortestAt(w.domain, near)
    ) {
      return unresolved(w, near);
    }
    adaptMesh(w, {
      target: AIM * target,
      widening: pass < FREE_PASSES ? FREE_WIDENING : 1,
      most: Math.min(effort.intervals, blind ? GROWTH.blind * n + GROWTH.spare : GROWTH.guided * n),
      caps,
      // On a single interval, even a smooth solution has a defect.
      seekLayers: pass < EARLY_PASSES && (n > 1 || blind),
    });
  }
}
