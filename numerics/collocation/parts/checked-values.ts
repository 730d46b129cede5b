import { gapOf, sizeOf } from "../../arithmetic.js";
import { failed } from "../../outcome.js";
import { place } from "../failures.js";
import type { Slot } from "../model.js";
import type { Part } from "../workspace.js";
import { floorOf } from "./pointwise.js";

/** Values at singular ends that boundedness makes needless. They are not imposed, but checked. */
export function checkedValues<T, P>(
  list: (p: P) => (readonly [of: Slot, station: number, value: T])[],
): Part<T, P> {
  return {
    around: (w, solve) => (tolerance, start) => {
      const { real, layout } = w;
      const outcome = solve(tolerance, start);
      if (outcome.status === "failed") return outcome;
      for (const [[j], station, given] of list(w.domain.p)) {
        const at = w.domain.stations[station];
        const found = outcome.spline.value(j, 0, at);
        const scale = Math.max(sizeOf(real, given), floorOf(w, outcome, j));
        if (gapOf(real, found, given) <= tolerance * scale) continue;
        const reason = `At ${place(w, real.toNumber(at))} the equation is singular, and the bounded solution has ${layout.unknowns[j]} = ${real.format(found)} there, not ${real.format(given)}. Give its slope there in place of its value.`;
        return failed("singular", reason, real.toNumber(at));
      }
      return outcome;
    },
  };
}
