// A half-line is cut, further and further out. A cut will do when the solution no longer changes, when
// the equations agree with its tail all the way out, and when the conditions at infinity fix it.
import { type Failure, failed, roughly } from "../../outcome.js";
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

function cutFurther<T, P extends ProblemConstants<T>>(
  w: Workspace<T, P>,
  solve: Solve<T>,
  tolerance: number,
  start?: Start<T>,
): Reached<T> | Failure {
  const furthest = FURTHEST * w.domain.length;
  let last: { solution: Reached<T>; change: number; far?: FarField } | undefined;
  const { budget } = w.work;
  let failure: Failure | undefined;
  for (
    let cut = 0, falseAlarms = 0;
    w.domain.length < furthest / STRIDES[STRIDES.length - 1];
    cut++
  ) {
    const { p, length } = w.domain;
    let next = length * STRIDES[Math.min(cut, STRIDES.length - 1)];
    const kept =
      last && last.change > RESTLESS.change && cut > 1
        ? Math.min(w.work.budget, (1 - RESTLESS.share) * budget)
        : 0;
    w.work.budget -= kept;
    const outcome = solve(CUT_SHARE * tolerance, start);
    w.work.budget += kept;
    if (outcome.status === "solved" && kept > 0 && w.work.budget < kept) break;
    if (outcome.status === "failed") {
      failure = {
        ...outcome,
        reason: `On the half-line, cut off at ${roughly(w.real.toNumber(w.domain.stations[1]))}: ${outcome.reason}`,
      };
      if (last || cut >= FAILED_CUTS || w.work.budget < 0) break;
    } else {
      failure = undefined;
      const change = last && start ? distanceTo(w, outcome, start) : Infinity;
      // The changes still to come are a geometric series, unless this one is only the solves' own error.
      const rate =
        last && change > 2 * outcome.error + last.solution.error
          ? Math.min(change / last.change, SLOWEST_RATE)
          : 0;
      const remaining = change * Math.max(1, (2 * rate) / (1 - rate));
      start = startAgain(w, outcome.spline);
      const still = outcome.error + remaining <= tolerance;
      falseAlarms = still && last?.far ? falseAlarms + 1 : 0;
      const far = still ? farField(w, outcome, start, tolerance / 2, furthest) : undefined;
      if (far && (far.alarm === undefined || falseAlarms >= FALSE_ALARMS)) {
        const total = Math.max(remaining, far.alarm === undefined ? far.error : 0);
        return withFixedTail(w, withError(outcome, total));
      }
      last = { solution: outcome, change, far };
      next = Math.max(next, Math.min(furthest, STRIDES[STRIDES.length - 2] * (far?.alarm ?? 0)));
    }
    failure = pose(w, p, next) ?? failure;
    if (w.domain.length === length) break;
  }
  return last
    ? unsettled(w, last.solution, last.change, tolerance, furthest, failure)
    : (failure as Failure);
}

/** Why no cut would do. */
function unsettled<T, P extends ProblemConstants<T>>(
  w: Workspace<T, P>,
  solution: Reached<T>,
  change: number,
  tolerance: number,
  furthest: number,
  failure?: Failure,
): Failure {
  const { spline } = solution;
  pose(w, w.domain.p, w.real.toNumber(w.real.sub(spline.node(spline.n), spline.node(0))));
  const { persists } = farField(w, solution, startAgain(w, spline), Math.sqrt(tolerance), furthest);
  const fixed = withFixedTail(w, solution);
  if (fixed.status === "failed" && (w.linear || change < Math.sqrt(tolerance))) return fixed;
  if (failure && !persists && change < Math.sqrt(tolerance)) return failure;
  const cause = persists
    ? "Far out, the equations do not hold for the limit that is given at infinity, so no solution has it."
    : "There may be none with this limit at infinity.";
  return failed(
    "unresolved",
    `The solution does not settle as the half-line is cut off further out. ${cause}`,
    Infinity,
  );
}
