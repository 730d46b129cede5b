// A half-line is cut, further and further out. A cut will do when the solution no longer changes, when
// the equations agree with its tail all the way out, and when the conditions at infinity fix it.
import { gapOf } from "../../arithmetic.js";
import { type Failure, failed, roughly } from "../../outcome.js";
import { keeping } from "../budget.js";
import { pose } from "../domain.js";
import { SLOWEST_RATE } from "../estimate.js";
import type { ProblemConstants } from "../model.js";
import type { Spline } from "../pieces.js";
import { startAgain } from "../start.js";
import type { Part, Reached, Solve, Start, Workspace } from "../workspace.js";
import { FURTHEST, type FarField, farField } from "./far-field.js";
import { firstCut } from "./first-cut.js";
import { distanceTo, withError } from "./pointwise.js";
import { withFixedTail } from "./tail-modes.js";

/** Each solve takes this share of the tolerance, so that two of them can agree within it. */
const CUT_SHARE = 1 / 4;
/** Doubling suits exponential decay; algebraic decay, and a far scale, need longer strides after these. */
const STRIDES = [2, 2, 2, 2, 2, 8, 8, 8, 8, 8, 8, 64];
/** With no solution yet, so many cuts may fail: a short one can have none. */
const FAILED_CUTS = 5;
/** While the solution changes this much from cut to cut, only this share of the work may be spent. */
const RESTLESS = { change: 0.1, share: 1 / 6 };
/** After an alarm from the far field, the next cut lies this many times further out than it. */
const BEYOND_ALARM = 8;
/** An alarm from the far field is false once so many cuts beyond such alarms have changed nothing. */
const FALSE_ALARMS = 3;

/**
 * `tails` has, for each component, the degree of the polynomial that it tends to. `landmarks` are
 * points that the first cut must lie beyond.
 */
export function halfLine<T, P extends ProblemConstants<T>>(
  tails: readonly number[],
  landmarks: (p: P) => T[] = () => [],
): Part<T, P> {
  return {
    tail: {
      noFixedMesh: "A half-line has no fixed mesh. Give a tolerance in place of n.",
      firstCut: (w, p, a) => firstCut(w, p, a, tails, landmarks(p)),
      value: (spline, component, derivative, x) =>
        tailValue(spline, tails[component], component, derivative, x),
    },
    around: (w, solve) => (tolerance, start) => cutFurther(w, solve, tolerance, start),
  };
}

/** Beyond its last node, a component goes on as a polynomial of this degree. */
function tailValue<T>(
  spline: Spline<T>,
  degree: number,
  component: number,
  derivative: number,
  x: T,
): T {
  const { real } = spline;
  const end = spline.node(spline.n);
  if (real.compare(x, end) <= 0) return spline.value(component, derivative, x);
  let sum = real.zero;
  for (let d = degree; d >= derivative; d--) {
    const higher = real.div(real.mul(sum, real.sub(x, end)), real.from(d - derivative + 1));
    sum = real.add(spline.value(component, d, end), higher);
  }
  return sum;
}

/** A solved cut. */
interface Cut<T> {
  readonly solution: Reached<T>;
  /** From the cut before. */
  readonly change: number;
  /** Known once the solution is still. */
  readonly far?: FarField;
  /** How many cuts in a row an alarm has changed nothing. */
  readonly falseAlarms: number;
  /** The error that the tail adds, if this cut will do. */
  readonly tailError?: number;
}

function cutFurther<T, P extends ProblemConstants<T>>(
  w: Workspace<T, P>,
  solve: Solve<T>,
  tolerance: number,
  start?: Start<T>,
): Reached<T> | Failure {
  const { work } = w;
  const [{ p }, furthest, reserve] = [
    w.domain,
    FURTHEST * w.domain.length,
    (1 - RESTLESS.share) * work.budget,
  ];
  let last: Cut<T> | undefined;
  let failure: Failure | undefined;
  for (let count = 0; w.domain.length < furthest; count++) {
    const kept = last && last.change > RESTLESS.change && count > 1 ? reserve : 0;
    if (work.budget <= kept) break;
    const from = last ? startAgain(w, last.solution.spline) : start;
    const outcome = keeping(work, kept, () => solve(CUT_SHARE * tolerance, from));
    if (outcome.status === "solved") {
      last = assessed(w, outcome, last, tolerance, furthest);
      if (last.tailError !== undefined) return withFixedTail(w, withError(outcome, last.tailError));
      failure = undefined;
    } else {
      const end = roughly(w.real.toNumber(w.domain.stations[1]));
      failure = { ...outcome, reason: `On the half-line, cut off at ${end}: ${outcome.reason}` };
      if (last || count >= FAILED_CUTS) break;
    }
    const stride = STRIDES[Math.min(count, STRIDES.length - 1)];
    const unposed = pose(
      w,
      p,
      Math.max(stride * w.domain.length, BEYOND_ALARM * (last?.far?.alarm ?? 0)),
    );
    if (unposed) return unposed;
  }
  return last ? unsettled(w, last, tolerance, furthest, failure) : (failure ?? notSettled(false));
}

function assessed<T, P>(
  w: Workspace<T, P>,
  solution: Reached<T>,
  before: Cut<T> | undefined,
  tolerance: number,
  furthest: number,
): Cut<T> {
  if (!before) return { solution, change: Infinity, falseAlarms: 0 };
  const change = distanceTo(w, solution, startAgain(w, before.solution.spline));
  // The changes still to come are a geometric series, unless this one is only the solves' own error.
  const rate =
    change > 2 * solution.error + before.solution.error
      ? Math.min(change / before.change, SLOWEST_RATE)
      : 0;
  const remaining = change * Math.max(1, (2 * rate) / (1 - rate));
  if (!(solution.error + remaining <= tolerance)) return { solution, change, falseAlarms: 0 };
  const far = farField(w, solution, startAgain(w, solution.spline), tolerance / 2, furthest);
  const falseAlarms = before.far ? before.falseAlarms + 1 : 0;
  const tailError =
    far.alarm === undefined
      ? Math.max(remaining, far.error)
      : falseAlarms >= FALSE_ALARMS
        ? remaining
        : undefined;
  return { solution, change, far, falseAlarms, tailError };
}

/** Why no cut would do. */
function unsettled<T, P extends ProblemConstants<T>>(
  w: Workspace<T, P>,
  { solution, change }: Cut<T>,
  tolerance: number,
  furthest: number,
  failure?: Failure,
): Failure {
  const { spline } = solution;
  const rough = Math.sqrt(tolerance);
  pose(w, w.domain.p, gapOf(w.real, spline.node(spline.n), spline.node(0)));
  const { persists } = farField(w, solution, startAgain(w, spline), rough, furthest);
  // A free mode amplifies every error, and so may be what kept the cuts from agreeing.
  const fixed = !persists && (w.linear || change < rough) ? withFixedTail(w, solution) : solution;
  if (fixed.status === "failed") return fixed;
  const isCause = failure && ((failure.attainable ?? 1) < rough || (!persists && change < rough));
  return isCause ? failure : notSettled(persists);
}

function notSettled(persists: boolean): Failure {
  const cause = persists
    ? "Far out, the equations do not hold for the limit that is given at infinity, so there may be no solution."
    : "There may be none with this limit at infinity.";
  return failed(
    "unresolved",
    `The solution does not settle as the half-line is cut off further out. ${cause}`,
    Infinity,
  );
}
