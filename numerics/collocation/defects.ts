// How well the pieces satisfy the equations and the conditions, away from where they were made to.
import { copyStations } from "./iterate.js";
import { localScale } from "./scales.js";
import type { Workspace } from "./workspace.js";

/** A defect below this many units of its terms' round-off says nothing. */
const DEFECT_NOISE_UNITS = 16;

/** Linearises the equations about the current pieces, at an interval's two check points. */
function lineariseAtChecks<T>(w: Workspace<T>, i: number): void {
  const { real, current, sizes } = w;
  const h = real.sub(current.x[i + 1], current.x[i]);
  w.kernel.sample(
    h,
    current.coefficients,
    i * sizes.coefficients,
    w.checkTaus,
    2,
    true,
    w.slotValues,
    0,
  );
  w.kernel.linearise(
    w.p,
    w.viscosity,
    current.x,
    i,
    w.tables.points,
    sizes.k,
    sizes.k + 2,
    w.slotValues,
    0,
    w.layout.slots.length,
    w.linearised,
  );
}

/**
 * For each interval, the relative error that would explain its defect. An error e in u puts
 * e/(C h^l) into u^(l), so this suits stiff intervals too, and is free of units. Returns the
 * interval with the largest.
 */
export function measureDefects<T>(w: Workspace<T>): number {
  const { real, current, linearised, slotValues, slotScales, slotGains, entrySlots, entryEnds } = w;
  const { slots } = w.layout;
  const [entries, equations] = [entrySlots.length, entryEnds.length];
  const noise = DEFECT_NOISE_UNITS * real.epsilon;
  let worst = 0;
  current.roundOffRisk = 0;
  for (let i = 0; i < current.n; i++) {
    lineariseAtChecks(w, i);
    const rate = 1 / current.width(i);
    // Terms that vary on the scale of this interval also feel the rounding of x.
    const exposure = (real.epsilon * (1 / rate + Math.abs(current.at(i)))) / w.length;
    for (let slot = 0, component = -1, scale = 0; slot < slotGains.length; slot++) {
      if (slots[slot][0] !== component) scale = localScale(w, i, (component = slots[slot][0]));
      let size = scale * slotGains[slot];
      let overall = scale;
      for (let d = slots[slot][1]; d > 0; d--) {
        size *= rate;
        overall /= w.length;
      }
      slotScales[slot] = size;
      slotScales[slot + slotGains.length] = overall;
    }
    let error = 0;
    for (let point = 0; point < 2; point++) {
      const at = point * (entries + equations);
      for (let equation = 0, entry = 0; equation < equations; equation++) {
        let defect = linearised[at + entries + equation];
        let terms = Math.abs(real.toNumber(defect));
        let [sensitivity, stiffness] = [0, 0];
        for (const end = entryEnds[equation]; entry < end; entry++) {
          const slot = entrySlots[entry];
          const term = real.mul(
            linearised[at + entry],
            slotValues[point * slotGains.length + slot],
          );
          defect = real.sub(defect, term);
          terms += Math.abs(real.toNumber(term));
          const partial = Math.abs(real.toNumber(linearised[at + entry]));
          sensitivity += partial * slotScales[slot];
          stiffness += partial * slotScales[slot + slotGains.length];
        }
        if (terms > 0) current.roundOffRisk += (exposure * terms) / stiffness;
        const size = Math.abs(real.toNumber(defect));
        if (!(size <= noise * terms)) error = Math.max(error, size / sensitivity);
      }
    }
    // An undefined defect counts as a wholly wrong interval.
    current.defects[i] = error < Infinity ? error : 1;
    if (current.defects[i] > current.defects[worst]) worst = i;
  }
  return worst;
}

/** The largest residual of a condition, relative to its terms and to the components' sizes. */
export function conditionResidual<T>(w: Workspace<T>): number {
  const { real, rows } = w;
  const { states } = w.sizes;
  const [values] = w.iterates;
  const offset = w.stationsAt(w.current.n);
  copyStations(w, w.current, values);
  if (!w.layout.linearConditions) w.kernel.conditions(w.p, values, offset, rows);
  let largest = 0;
  for (let row = 0; row < states; row++) {
    let residual = rows[row * (states + 1) + states];
    let size = 0;
    for (let state = 0; state < states; state++) {
      const [entry, value] = [
        rows[row * (states + 1) + state],
        values[offset + w.layout.conditions[row] * states + state],
      ];
      residual = real.sub(residual, real.mul(entry, value));
      size +=
        Math.abs(real.toNumber(entry)) * (Math.abs(real.toNumber(value)) + 1 / w.weights[state]);
    }
    largest = Math.max(largest, Math.abs(real.toNumber(residual)) / size);
  }
  return largest;
}

/**
 * How fast a layer could decay away from an end (0 for the left, 1 for the right): the largest
 * balance between an equation's highest derivative and a lower one of the same function.
 */
export function layerRate<T>(w: Workspace<T>, side: number): number {
  const { real, linearised } = w;
  const { entries, slots, orders } = w.layout;
  lineariseAtChecks(w, side * (w.current.n - 1));
  const at = side * (entries.length + w.sizes.equations);
  let [fastest, decaying] = [0, false];
  for (let top = 0; top < entries.length; top++) {
    const [component, order] = slots[entries[top][1]];
    for (let entry = 0; entry < entries.length && order === orders[component]; entry++) {
      const slot = slots[entries[entry][1]];
      if (entries[entry][0] !== entries[top][0] || slot[0] !== component || entry === top) continue;
      const [gap, ratio] = [
        order - slot[1],
        real.toNumber(linearised[at + entry]) / real.toNumber(linearised[at + top]),
      ];
      const rate = gap === 1 ? Math.abs(ratio) : Math.abs(ratio) ** (1 / gap);
      if (!(rate > fastest && rate < Infinity)) continue;
      fastest = rate;
      // The modes are exp(λx) with λ^gap = −ratio.
      decaying = gap > 2 || (gap === 2 ? ratio < 0 : ratio > 0 === (side === 0));
    }
  }
  return decaying ? fastest : 0;
}
