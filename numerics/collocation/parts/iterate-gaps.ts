// How far apart two iterates are: in each nonlinear slot, and then in each state at the stations.
import { type Vector, gapOf, sizeOf } from "../../arithmetic.js";
import type { Workspace } from "../workspace.js";

function comparedCount<T>({ layout, sizes }: Workspace<T>): number {
  return layout.nonlinearSlots + (layout.linearConditions ? 0 : sizes.states);
}

/** Notes the largest gap and the largest value of each. */
export function compareIterates<T>(w: Workspace<T>, one: Vector<T>, other: Vector<T>): void {
  const { real } = w;
  const { gaps, extents } = w.newton;
  const { nonlinearSlots } = w.layout;
  const stationsAt = w.stationsAt(w.current.n);
  for (let slot = comparedCount(w) - 1; slot >= 0; slot--) {
    const atPoints = slot < nonlinearSlots;
    const stride = atPoints ? nonlinearSlots : w.sizes.states;
    const end = atPoints ? stationsAt : stationsAt + w.domain.stations.length * stride;
    let gap = 0;
    let extent = 0;
    for (let i = atPoints ? slot : stationsAt + slot - nonlinearSlots; i < end; i += stride) {
      const change = gapOf(real, one[i], other[i]);
      if (!(change <= gap)) gap = change < Infinity ? change : Infinity;
      if (sizeOf(real, one[i]) > extent) extent = sizeOf(real, one[i]);
      if (sizeOf(real, other[i]) > extent) extent = sizeOf(real, other[i]);
    }
    gaps[slot] = gap;
    extents[slot] = extent;
  }
}

/** Takes the scales from the last comparison, but none below what its component's size implies. */
export function rescaleSlots<T>(w: Workspace<T>): void {
  const { layout, sizes, slotScales, scales } = w;
  const { extents } = w.newton;
  const { length } = w.domain;
  for (let slot = 0; slot < layout.nonlinearSlots; slot++) {
    let floor = scales[w.slotComponents[slot]];
    for (let d = w.slotDerivatives[slot]; d > 0; d--) floor /= length;
    slotScales[slot] = Math.max(extents[slot], floor);
  }
  for (let j = 0, at = layout.nonlinearSlots; at < comparedCount(w); j++) {
    for (let floor = scales[j]; at < layout.nonlinearSlots + sizes.stateAt[j + 1]; at++) {
      slotScales[at] = Math.max(extents[at], floor);
      floor /= length;
    }
  }
}

/** The largest gap of the last comparison, in those scales. */
export function relativeGap<T>(w: Workspace<T>): number {
  const { gaps } = w.newton;
  let largest = 0;
  for (let slot = comparedCount(w) - 1; slot >= 0; slot--)
    largest = Math.max(largest, gaps[slot] && gaps[slot] / w.slotScales[slot]);
  return largest < Infinity ? largest : Infinity;
}
