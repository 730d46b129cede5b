// Continuation: from a solved problem, in steps, to another.
import { type Failure, failed, roughly } from "../outcome.js";
import { Spline } from "./pieces.js";
import { type Aim, effortFor, resolve } from "./resolve.js";
import { begin, startFromSpline } from "./start.js";
import type { Start, Workspace } from "./workspace.js";

/** Enough to show a smooth solution's shape. */
export const FIRST_INTERVALS = 2;
/** On the way, solutions need only be good starts. */
const PATH_AIM: Aim = { tolerance: 1e-3, target: 1e-5, caps: [], shaken: false };
const PATH_STEPS = 2000;
const SHORTEST_STRIDE = 1e-5;
/** A step may take so many of Newton's on each mesh. If it takes no more in all, the next is longer. */
const EASY_STEPS = 12;
const STRIDE_FACTOR = { easy: 1.6, failed: 1 / 3 };
/** A step that needs this many times the intervals, and so many more, has lost the solution. */
const LOST = { times: 2, more: 40 };
/** The homotopy tries these factors on the highest derivatives, until one makes the problem easy. */
const VISCOSITIES = [10, 1e3, 1e6, 1e10];
const EASY_PROBLEM = { steps: 30, intervals: 100 };

/**
 * From the solved problem at share 0 to the one at share 1, which `moveTo` sets up. Returns a start
 * there, or else the share at which it got stuck.
 */
export function follow<T>(
  w: Workspace<T>,
  first: Spline<T>,
  stride: number,
  moveTo: (share: number) => void,
  hasty = false,
): Start<T> | number {
  let [done, spline] = [0, first];
  for (let step = 0; done < 1; step++) {
    if (step === PATH_STEPS || stride < SHORTEST_STRIDE || w.work.budget < 0) return done;
    const [share, before] = [Math.min(1, done + stride), w.work.iterations];
    moveTo(share);
    begin(w, startFromSpline(w, spline), FIRST_INTERVALS);
    if (resolve(w, PATH_AIM, effortFor(w, EASY_STEPS, LOST.times * spline.n + LOST.more, hasty))) {
      stride = (share - done) * STRIDE_FACTOR.failed;
      continue;
    }
    [done, spline] = [share, new Spline(w.current)];
    if (w.work.iterations - before <= EASY_STEPS) stride *= STRIDE_FACTOR.easy;
  }
  return startFromSpline(w, spline);
}

/**
 * With its highest derivatives multiplied by a large factor, a problem has wide layers and a weak
 * nonlinearity. Bringing the factor down to 1 is continuation in a small parameter, named or not.
 */
export function byHomotopy<T>(w: Workspace<T>, start: Start<T>, hasty = false): Start<T> | Failure {
  const { domain } = w;
  const thicken = (viscosity: number): void => {
    w.domain = { ...domain, viscosity: w.real.fromDouble(viscosity) };
  };
  const top = VISCOSITIES.find((viscosity) => {
    thicken(viscosity);
    begin(w, start, FIRST_INTERVALS);
    return !resolve(w, PATH_AIM, effortFor(w, EASY_PROBLEM.steps, EASY_PROBLEM.intervals, hasty));
  });
  const end =
    top &&
    follow(
      w,
      new Spline(w.current),
      Math.log(3) / Math.log(top),
      (share) => thicken(top ** (1 - share)),
      hasty,
    );
  w.domain = domain;
  if (typeof end === "object") return end;
  return failed(
    "no-convergence",
    top
      ? `A homotopy stopped with the highest derivatives multiplied by ${roughly(top ** (1 - (end ?? 0)))}, as at a fold.`
      : "A homotopy found no easier problem.",
  );
}
