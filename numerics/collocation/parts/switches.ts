// Tests on the unknowns, and their absolute values. The switches are found along an iterate and made
// nodes, and each test is held at one side between them, which leaves a smooth problem. With the jumps
// of saltation.ts, to solve that problem is a step of Newton's method for where the switches are.
import { type Failure, failed } from "../../outcome.js";
import { keeping } from "../budget.js";
import { place } from "../failures.js";
import type { Terms } from "../model.js";
import { ownStart, startAgain } from "../start.js";
import type { Part, Reached, Solve, Start, Workspace } from "../workspace.js";
import { DampedIterate } from "./damped-iterate.js";
import { distanceTo, withError } from "./pointwise.js";
import { type Pattern, patternAlong } from "./switch-pattern.js";

/** Each solve takes this share of the tolerance, so that two of them can agree within it. */
const SWITCH_SHARE = 1 / 4;
/** While the switches still move, a solve need be no better than this. */
const MOVING_TOLERANCE = 1e-5;
/** An initial value problem may place just one more switch in each step. */
const SWITCH_STEPS = { least: 40, perSwitch: 2 };
/** An iterate may stick, but not in so many steps at the same one of so many places. */
const STUCK = { steps: 8, places: 200 };

/** The first `layout.heldTests` tests make a term jump. The others only leave kinks. */
export function switches<T, P>(tests: Terms<T, P>): Part<T, P> {
  return {
    around: (w, solve) => (tolerance, start) => {
      const { domain, work } = w;
      // A held branch may leave its own domain, so half of the work is kept for tests that decide freely.
      const kept = w.natural.length > 0 ? work.budget / 2 : 0;
      let outcome = keeping(work, kept, () =>
        settleSwitches(w, tests, solve, tolerance, start, true),
      );
      w.domain = domain;
      if (
        outcome.status === "failed" &&
        kept > 0 &&
        !["precision", "unresolved"].includes(outcome.cause)
      )
        outcome = settleSwitches(w, tests, solve, tolerance, start, false);
      w.domain = domain;
      return outcome;
    },
  };
}

function settleSwitches<T, P>(
  w: Workspace<T, P>,
  tests: Terms<T, P>,
  solve: Solve<T>,
  tolerance: number,
  start: Start<T> | undefined,
  hold: boolean,
): Reached<T> | Failure {
  const { domain } = w;
  const iterate = new DampedIterate(w, start ?? ownStart(w));
  const patternOf = (curve: Start<T>): Pattern<T, P> => patternAlong(w, domain, tests, curve, hold);
  /** How often an iterate has stuck at each place. */
  const stuck = new Map<number, number>();
  let sticking: number | undefined;
  let [change, most, wasStill] = [Infinity, 0, false];
  for (
    let step = 0;
    step < SWITCH_STEPS.least + SWITCH_STEPS.perSwitch * most && w.work.budget > 0;
    step++
  ) {
    const pattern = patternOf(iterate.curve);
    w.domain = pattern.domain;
    most = Math.max(most, pattern.count);
    if (pattern.sticking !== undefined) {
      sticking = pattern.sticking;
      const cell = Math.round((STUCK.places * sticking) / domain.length);
      stuck.set(cell, (stuck.get(cell) ?? 0) + 1);
      if (stuck.get(cell) === STUCK.steps) break;
    }
    // The next change will be about the square of the last, and the solve's own error must be well below that.
    const wanted = Math.max(SWITCH_SHARE * tolerance, Math.min(MOVING_TOLERANCE, change ** 3));
    const outcome = solve(wanted, step === 0 ? start : iterate.curve);
    if (outcome.status === "failed") {
      if (sticking === undefined || outcome.cause === "precision") return outcome;
      break;
    }
    const before = change;
    change = distanceTo(w, outcome, iterate.curve);
    // Without the jumps, convergence is linear, and the later changes add up.
    const remaining = hold ? change : change / Math.max(0, 1 - change / before) || 0;
    const isStill = outcome.error + remaining <= tolerance;
    // A switch that this step has brought may yet have a large effect.
    if (isStill && (wasStill || patternOf(startAgain(w, outcome.spline)).count === pattern.count))
      return withError(outcome, remaining);
    wasStill = isStill;
    iterate.moveTowards(outcome, change < before / 2);
  }
  const reason =
    sticking === undefined
      ? "The points at which the equations switch do not settle. There may be no solution; if there is one, give a guess."
      : `Near ${place(w, sticking)}, both branches of a switch drive the solution towards it, so neither holds beyond that point. There may be no solution.`;
  return failed("unresolved", reason, sticking);
}
