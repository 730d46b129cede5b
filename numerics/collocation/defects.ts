// How well the pieces satisfy the equations and the conditions, away from where they were made to.
import { sizeOf } from "../arithmetic.js";
import { copyStations } from "./iterate.js";
import type { Pieces } from "./pieces.js";
import { localScale } from "./scales.js";
import type { Workspace } from "./workspace.js";

/** A defect below this many units of its terms' round-off says nothing. */
export const DEFECT_NOISE_UNITS = 16;

/** Writes all the slots at an interval's two check points to `slotValues`. */
export function sampleChecks<T>(
  w: Workspace<T>,
  { x, coefficients }: Pieces<T>,
  i: number,
  checks = w.checks,
): void {
  const h = w.real.sub(x[i + 1], x[i]);
  w.kernel.sample(h, coefficients, i * w.sizes.coefficients, checks.taus, 2, true, w.slotValues, 0);
  w.remedy?.confine(w.slotValues, 2 * w.layout.slots.length, w.layout.slots.length);
}

/** Linearises the equations about the current pieces, at an interval's two check points. */
export function lineariseAtChecks<T>(w: Workspace<T>, i: number, checks = w.checks): void {
  const { current, domain } = w;
  sampleChecks(w, current, i, checks);
  w.kernel.linearise(
    domain.p,
    domain.viscosity,
    current.x,
    i,
    checks.shares,
    0,
    2,
    w.slotValues,
    0,
    w.layout.slots.length,
    w.linearised,
    domain.sidesAt?.(current.x[i]) ?? w.natural,
  );
}

/**
 * For each interval, the relative error that would explain its defect. An error e in u puts
 * e/(C h^l) into u^(l), so this suits stiff intervals too, and is free of units. Returns the
 * interval with the largest. With `careful`, the terms' own cancellation counts as round-off too.
 */
export function measureDefects<T>(
  w: Workspace<T>,
  noiseUnits: number,
  careful: boolean,
  checks = w.checks,
): number {
  const { real, current, linearised, slotValues, slotScales, slotGains, entrySlots, entryEnds } = w;
  const { slotComponents, slotDerivatives } = w;
  const { entries, equations } = w.sizes;
  const bounds = careful ? w.hooks.rounding?.bounds : undefined;
  let worst = 0;
  for (let i = 0; i < current.n; i++) {
    lineariseAtChecks(w, i, checks);
    const rate = 1 / current.width(i);
    for (let slot = 0, component = -1, scale = 0; slot < slotGains.length; slot++) {
      if (slotComponents[slot] !== component)
        scale = localScale(w, i, (component = slotComponents[slot]));
      let size = scale * slotGains[slot];
      for (let d = slotDerivatives[slot]; d > 0; d--) size *= rate;
      slotScales[slot] = size;
    }
    let error = 0;
    for (let point = 0; point < 2; point++) {
      const at = point * (entries + equations);
      const offset = point * slotGains.length;
      const roundings = bounds?.equations?.(
        w.domain.p,
        current.point(i, checks.shares[point]),
        slotValues,
        offset,
      );
      for (let equation = 0, entry = 0; equation < equations; equation++) {
        let defect = linearised[at + entries + equation];
        let terms = sizeOf(real, defect);
        let sensitivity = 0;
        for (const end = entryEnds[equation]; entry < end; entry++) {
          const slot = entrySlots[entry];
          const term = real.mul(linearised[at + entry], slotValues[offset + slot]);
          defect = real.sub(defect, term);
          terms += sizeOf(real, term);
          sensitivity += sizeOf(real, linearised[at + entry]) * slotScales[slot];
        }
        let noise = noiseUnits * terms;
        if (roundings) noise += DEFECT_NOISE_UNITS * (real.toNumber(roundings[equation]) || 0);
        const size = sizeOf(real, defect);
        if (!(size <= real.epsilon * noise)) error = Math.max(error, size / sensitivity);
      }
    }
    // An undefined defect counts as a wholly wrong interval.
    current.defects[i] = error < Infinity ? error : 1;
    if (current.defects[i] > current.defects[worst]) worst = i;
  }
  return worst;
}

/** The largest residual of a condition, relative to its terms and to the components' sizes. Leaves their rows unshaken. */
export function conditionResidual<T>(w: Workspace<T>): number {
  const { real } = w;
  const { rows, weights } = w.marching;
  const { states } = w.sizes;
  const values = w.newton.iterates[0];
  const offset = w.stationsAt(w.current.n);
  copyStations(w, w.current, values);
  w.kernel.conditions(w.domain.p, values, offset, rows);
  let largest = 0;
  for (let row = 0; row < states; row++) {
    let residual = rows[row * (states + 1) + states];
    let size = 0;
    for (let state = 0; state < states; state++) {
      const entry = rows[row * (states + 1) + state];
      if (entry === real.zero) continue;
      const value = values[offset + w.layout.conditions[row] * states + state];
      residual = real.sub(residual, real.mul(entry, value));
      size += sizeOf(real, entry) * (sizeOf(real, value) + 1 / weights[state]);
    }
    largest = Math.max(largest, sizeOf(real, residual) / size);
  }
  return largest;
}
