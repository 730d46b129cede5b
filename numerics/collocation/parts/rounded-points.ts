// A point is rounded like any other number. That matters for a window so narrow, or an interval so far
// from 0, that few digits of its width are left.
import { gapOf } from "../../arithmetic.js";
import { type Failure, failed } from "../../outcome.js";
import { beyondPrecision, place } from "../failures.js";
import type { Blur, Part, Workspace } from "../workspace.js";
import { PLACEABLE_UNITS } from "./features.js";
import { floorOf, largestAt, withError } from "./pointwise.js";

/** The share of the tolerance that is not kept for the points. */
const SOLVE_SHARE = 0.75;

/** What is unresolved within this multiple of a point's rounding error is due to that. */
const WITHIN_BLUR = 1e4;

/** Counts the rounding of these points, and of those that other parts have located, in the estimate. */
export function roundedPoints<T, P>(list: (p: P) => Blur<T>[]): Part<T, P> {
  return {
    survey: (_, domain) => ({ ...domain, blurs: [...domain.blurs, ...list(domain.p)] }),
    around: (w, solve) => (tolerance, start) => {
      const { real, layout } = w;
      const { blurs } = w.domain;
      const outcome = solve(SOLVE_SHARE * tolerance, start);
      if (outcome.status === "failed") {
        const { near = NaN, cause } = outcome;
        const blurred = blurs.some(
          ([at, units]) => Math.abs(real.toNumber(at) - near) < WITHIN_BLUR * units * real.epsilon,
        );
        return cause === "unresolved" && blurred ? roundedAt(w, 1, near) : outcome;
      }
      const { spline } = outcome;
      const nodes = spline.nodes();
      let [total, worst, near] = [0, 0, 0];
      layout.unknowns.forEach((_, j) => {
        const order = layout.orders[j];
        const size = Math.max(
          largestAt(w, spline, nodes, j, order - 1),
          outcome.scales[j] / w.domain.length ** (order - 1),
        );
        for (const [at, units, ofCondition] of blurs) {
          const i = spline.nodeBefore(at);
          const value = (d: number, x: T): number => real.toNumber(spline.value(j, d, x));
          const inside = real.compare(at, nodes[0]) > 0 && i < spline.n;
          const before =
            inside &&
            real.add(
              nodes[i],
              real.mul(real.sub(nodes[Math.max(0, i - 1)], nodes[i]), w.tables.points[0]),
            );
          // A condition takes the value a little further along; a jump's effect begins a little late.
          const effect = ofCondition
            ? value(1, at) / Math.max(floorOf(w, outcome, j), Math.abs(value(0, at)))
            : before === false
              ? 0
              : (value(order, at) - value(order, before)) / size;
          const error = Math.abs(effect * units * real.epsilon) || 0;
          total += error;
          if (error > worst) [worst, near] = [error, real.toNumber(at)];
        }
      });
      return outcome.error + total <= tolerance
        ? withError(outcome, total)
        : roundedAt(w, total, near);
    },
  };
}

function roundedAt<T>(w: Workspace<T>, error: number, near: number): Failure {
  return beyondPrecision(w, error, `the point ${place(w, near)} is rounded`);
}

/** Refuses breakpoints that differ, but not in this arithmetic. */
export function distinctPoints<T, P>(pairs: (p: P) => (readonly [T, T])[]): Part<T, P> {
  return {
    survey(w, domain) {
      const { real } = w;
      for (const [one, other] of pairs(domain.p)) {
        const at = real.toNumber(one);
        if (gapOf(real, one, other) > PLACEABLE_UNITS * real.epsilon * Math.abs(at)) continue;
        return failed(
          "precision",
          `Two breakpoints at ${place(w, at)} are too close for ${real.name} to tell apart.`,
          at,
        );
      }
      return domain;
    },
  };
}
