// The search for a solution: the direct way first, then a homotopy, then other starts.
import { type Failure, failed } from "../outcome.js";
import { solveToTolerance } from "./adapt.js";
import { keeping } from "./budget.js";
import { FIRST_INTERVALS, byHomotopy } from "./follow.js";
import { effortFor } from "./resolve.js";
import { begin, ownStart } from "./start.js";
import type { Reached, Start, Workspace } from "./workspace.js";

/** A guess is followed more closely than a polynomial, and a second try looks more closely too. */
const CLOSER = 8;
/** On the coarsest mesh, slow convergence mostly means that the mesh is at fault. */
const NEWTON_STEPS = { coarsest: 10, usual: 100 };
/** A problem that shows no right digit with so many intervals is better reached by the homotopy. */
const BLIND_INTERVALS = 600;

/** A failure is the most telling one. */
export function search<T>(
  w: Workspace<T>,
  tolerance: number,
  start?: Start<T>,
): Reached<T> | Failure {
  const guessed = w.kernel.guess;
  // One interval may do for a linear problem, and else shows as much as two of where to refine.
  const first = w.linear ? 1 : (guessed ? CLOSER : 1) * FIRST_INTERVALS;
  begin(w, start ?? ownStart(w), first);
  const steps = guessed ? NEWTON_STEPS.usual : NEWTON_STEPS.coarsest;
  const direct = solveToTolerance(
    w,
    tolerance,
    effortFor(w, steps, BLIND_INTERVALS),
    w.work.derivatives === 0,
  );
  if (direct.status === "solved" || isFinal(w, direct)) return direct;

  // A hard problem may be too sensitive to be shaken.
  const attempt = (
    from: Start<T>,
    intervals: number,
    blind = BLIND_INTERVALS,
  ): Reached<T> | Failure => {
    if (w.work.budget <= 0) return direct;
    begin(w, from, intervals);
    return solveToTolerance(w, tolerance, effortFor(w, NEWTON_STEPS.usual, blind), false);
  };
  const own = start ?? w.hooks.newton?.ownStart(w, 1) ?? ownStart(w);
  const retried = w.linear ? direct : attempt(own, CLOSER * first);
  if (isFinal(w, retried)) return retried;
  // A linear problem may just need a very fine mesh, so half of the work is kept for that.
  const near = keeping(w.work, w.linear ? w.work.budget / 2 : 0, () => byHomotopy(w, own));
  const followed = "status" in near ? undefined : attempt(near, FIRST_INTERVALS, Infinity);
  if (followed && isFinal(w, followed)) return followed;
  if (w.linear) return attempt(own, first, Infinity);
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
