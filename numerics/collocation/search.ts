// The search for a solution: the direct way first, then a homotopy, then other starts. An iteration
// that creeps seldom arrives, so the first two are tried in haste before any is tried with patience.
import { type Failure, failed } from "../outcome.js";
import { solveToTolerance } from "./adapt.js";
import { keeping } from "./budget.js";
import { FIRST_INTERVALS, byHomotopy } from "./follow.js";
import { TOO_COARSE } from "./iterate.js";
import { effortFor } from "./resolve.js";
import { begin, ownStart } from "./start.js";
import type { Reached, Start, Workspace } from "./workspace.js";

/** A guess is followed more closely than a polynomial, and a second try looks more closely too. */
const CLOSER = 8;
/** On the coarsest mesh, slow convergence mostly means that the mesh is at fault. */
const NEWTON_STEPS = { coarsest: 10, usual: 100 };
/** The share of the work that a homotopy in haste may take. */
const HASTY_SHARE = 1 / 16;
/** A problem that shows no right digit with so many intervals is better reached by the homotopy. */
const BLIND_INTERVALS = 600;

/** A failure is the most telling one. */
export function search<T>(
  w: Workspace<T>,
  tolerance: number,
  start?: Start<T>,
): Reached<T> | Failure {
  const guessed = !w.linear && w.kernel.guess;
  const shape = guessed ? (w.hooks.guessIntervals?.(w) ?? CLOSER * FIRST_INTERVALS) : 0;
  const first = Math.max(shape, FIRST_INTERVALS);
  // A homotopy forgets its start, so one that has a shape is followed with patience first.
  const hasty = !w.linear && !start && shape === 0;
  const effort = effortFor(
    w,
    guessed ? NEWTON_STEPS.usual : NEWTON_STEPS.coarsest,
    BLIND_INTERVALS,
    hasty,
  );
  const given = start ?? ownStart(w);
  const directly = (intervals: number): Reached<T> | Failure => {
    begin(w, given, intervals);
    return solveToTolerance(w, tolerance, effort, true);
  };
  // One interval may do, and for a linear problem it else shows as much as two of where to refine.
  let direct = directly(w.linear || (hasty && !guessed) ? 1 : first);
  if (direct === TOO_COARSE) direct = directly(first);
  if (direct.status === "solved" || isFinal(w, direct)) return direct;

  const attempt = (
    from: Start<T>,
    intervals: number,
    blind = BLIND_INTERVALS,
    early = false,
  ): Reached<T> | Failure => {
    if (w.work.budget <= 0) return direct;
    begin(w, from, intervals);
    return solveToTolerance(w, tolerance, effortFor(w, NEWTON_STEPS.usual, blind), early);
  };
  const own = start ?? w.hooks.newton?.ownStart(w, 1) ?? given;
  if (hasty) {
    const outcome = keeping(w.work, (1 - HASTY_SHARE) * w.work.budget, () => {
      const near = byHomotopy(w, own, true);
      return "status" in near ? near : attempt(near, FIRST_INTERVALS, BLIND_INTERVALS, true);
    });
    if (outcome.status === "solved") return outcome;
  }
  const retried = w.linear ? direct : attempt(own, CLOSER * first);
  if (isFinal(w, retried)) return retried;
  // A linear problem may just need a very fine mesh, so half of the work is kept for that.
  const near = keeping(w.work, w.linear ? w.work.budget / 2 : 0, () => byHomotopy(w, own));
  const followed = "status" in near ? undefined : attempt(near, FIRST_INTERVALS, Infinity);
  if (followed && isFinal(w, followed)) return followed;
  if (w.linear) return attempt(own, 1, Infinity);
  for (
    let variant = start ? 1 : 2, other;
    (other = w.hooks.newton?.ownStart(w, variant));
    variant++
  ) {
    const outcome = attempt(other, CLOSER * FIRST_INTERVALS);
    if (isFinal(w, outcome)) return outcome;
  }
  return (
    followed ??
    failed(
      direct.cause,
      `${direct.reason} ${(near as Failure).reason} There may be no solution; if there is one, give a guess or use continuation.`,
      direct.near,
    )
  );
}

/** No other start would mend a lack of precision, or anything but the mesh in a linear problem. */
function isFinal<T>(w: Workspace<T>, outcome: Reached<T> | Failure): boolean {
  return (
    outcome.status === "solved" ||
    outcome.cause === "precision" ||
    (w.linear && outcome.cause !== "unresolved")
  );
}
