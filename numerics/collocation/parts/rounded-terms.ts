// Terms that cancel, such as 1 − erf(x), have a rounding error far above their own size times ε.
import { sizeOf } from "../../arithmetic.js";
import { sampleChecks } from "../defects.js";
import { copyStations } from "../iterate.js";
import type { Part, RoundingBounds, Workspace } from "../workspace.js";

/** A bound adds up every rounding at its worst, and is this many times the likely error. */
const PESSIMISM = 4;
/** The credit that the estimate gives a shaken comparison leaves room for a bound of so many units. */
const COVERED_UNITS = 16;

export function roundedTerms<T, P>(bounds: RoundingBounds<T, P>): Part<T, P> {
  const ofConditions = (w: Workspace<T, P>): T[] => {
    if (!bounds.conditions) return [];
    const [values] = w.newton.iterates;
    copyStations(w, w.current, values);
    return bounds.conditions(w.domain.p, values, w.stationsAt(w.current.n));
  };
  return {
    rounding: {
      bounds,
      /** The largest ratio of a bound to the terms that were shaken. */
      excess(w) {
        const { real, other: coarse, checks, slotValues, entrySlots, entryEnds } = w;
        const { entries, states } = w.sizes;
        const slots = w.layout.slots.length;
        let largest = 0;
        for (let i = 0; i < coarse.n && bounds.equations; i++) {
          sampleChecks(w, coarse, i);
          // Each inner node is seen from its right alone.
          const found = bounds.equations(
            w.domain.p,
            coarse.point(i, checks.shares[0]),
            slotValues,
            0,
          );
          const last =
            i + 1 === coarse.n
              ? bounds.equations(w.domain.p, coarse.point(i, checks.shares[1]), slotValues, slots)
              : found;
          for (let equation = 0, entry = 0; equation < entryEnds.length; equation++) {
            let terms = 0;
            for (; entry < entryEnds[equation]; entry++)
              terms +=
                Math.abs(coarse.partials[i * entries + entry]) *
                real.maxAbs(slotValues, entrySlots[entry], 2 * slots, slots);
            largest = Math.max(
              largest,
              real.toNumber(found[equation]) / terms || 0,
              real.toNumber(last[equation]) / terms || 0,
            );
          }
        }
        if (!bounds.conditions) return largest / COVERED_UNITS;
        ofConditions(w).forEach((bound, row) => {
          const at = row * (states + 1);
          largest = Math.max(
            largest,
            real.toNumber(bound) / sizeOf(real, w.marching.rows[at + states]) || 0,
          );
        });
        return largest / COVERED_UNITS;
      },
      /** Adds these multiples of the bounds to the right sides. */
      load(w, amount) {
        const { real, current, sizes, tables, slotValues } = w;
        const stride = sizes.entries + sizes.equations;
        const conditionBounds = ofConditions(w);
        return (linearised, i) => {
          const add = (found: readonly T[], first: number, step: number): void =>
            found.forEach((bound, row) => {
              const load = ((real.toNumber(bound) || 0) * amount(i, row)) / PESSIMISM;
              linearised[first + row * step] = real.add(
                linearised[first + row * step],
                real.fromDouble(load),
              );
            });
          if (i < 0) return add(conditionBounds, sizes.states, sizes.states + 1);
          const h = real.sub(current.x[i + 1], current.x[i]);
          w.kernel.sample(
            h,
            current.coefficients,
            i * sizes.coefficients,
            w.pointTaus,
            sizes.k,
            true,
            slotValues,
            0,
          );
          for (let r = 0; r < sizes.k && bounds.equations; r++) {
            const point = current.point(i, tables.points[r]);
            add(
              bounds.equations(w.domain.p, point, slotValues, r * w.layout.slots.length),
              r * stride + sizes.entries,
              1,
            );
          }
        };
      },
    },
  };
}
