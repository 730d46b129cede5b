// Pulses and steps in the unknowns, such as exp(−((u − 1)/w)²). Only a solution tells where they lie.
import { gapOf, sizeOf } from "../../arithmetic.js";
import { failed } from "../../outcome.js";
import { zerosOnGrid } from "../../zeros.js";
import { ownIterate } from "../iterate.js";
import type { Terms } from "../model.js";
import { startAgain } from "../start.js";
import type { Part, Workspace } from "../workspace.js";
import { type Feature, withFeatures } from "./features.js";
import { gridAlong, termsAlong } from "./pointwise.js";

/** An interval that is this many times a feature's cap may not have felt it. */
const UNFELT = 8;
/** A feature moves when the mesh first feels it, and may then take others with it. */
const STEEP_ROUNDS = 30;

/** The first `relative` arguments are relative ones. */
export function steepTerms<T, P>(argumentsAt: Terms<T, P>, relative: number): Part<T, P> {
  return {
    around: (w, solve) => (tolerance, start) => {
      const { real, domain } = w;
      for (let round = 0; round < STEEP_ROUNDS; round++) {
        const outcome = solve(tolerance, start);
        const { caps } = w.domain;
        w.domain = domain;
        if (outcome.status === "failed") return outcome;
        if (feelsAll(w, argumentsAt, relative)) return outcome;
        const { spline } = outcome;
        start = startAgain(w, spline);
        const grid = gridAlong(w, domain, start);
        const found = termsAlong(w, argumentsAt, start).flatMap((argument, j) => {
          const { crossings, dips } = zerosOnGrid(real, argument, grid);
          // A divisor's zero is a pole, and the solve has dealt with that.
          return [...(j < relative ? [] : crossings), ...dips].map((centre): Feature<T> => [
            centre,
            argument,
            j < relative,
          ]);
        });
        const marked = withFeatures(w, { ...domain, caps: [] }, found);
        if ("status" in marked) return marked;
        const unfelt = marked.caps.filter(({ from, to, size }) => {
          const i = Math.min(spline.n - 1, spline.nodeBefore(real.fromDouble((from + to) / 2)));
          return real.toNumber(real.sub(spline.node(i + 1), spline.node(i))) > UNFELT * size;
        });
        if (unfelt.length === 0) return outcome;
        w.domain = { ...domain, caps: [...caps, ...unfelt] };
      }
      w.domain = domain;
      return failed(
        "unresolved",
        "A narrow pulse or step in the unknowns moves with every mesh that is laid on it.",
      );
    },
  };
}

/** The quick test: no argument changes much from one point of the current mesh to the next. */
function feelsAll<T, P>(w: Workspace<T, P>, argumentsAt: Terms<T, P>, relative: number): boolean {
  const { real, current, tables, sizes, layout } = w;
  const values = ownIterate(w);
  let before: T[] | undefined;
  for (let at = 0; at < current.n * sizes.k; at++) {
    const point = current.point(Math.floor(at / sizes.k), tables.points[at % sizes.k]);
    const now = argumentsAt(w.domain.p, point, values, at * layout.nonlinearSlots);
    for (let j = 0; before && j < now.length; j++) {
      const allowed = j < relative ? sizeOf(real, now[j]) / 2 : 1;
      if (gapOf(real, now[j], before[j]) > allowed) return false;
    }
    before = now;
  }
  return true;
}
