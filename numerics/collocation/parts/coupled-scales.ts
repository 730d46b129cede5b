// A component may be small because of its units, or because it is nothing but the round-off of the
// others. The equations tell which: it is compared with what the others would make of it.
import { sizeOf } from "../../arithmetic.js";
import type { Part, Workspace } from "../workspace.js";

/** A component below this many units of the others' round-off may be nothing but that. */
const COUPLED_NOISE_UNITS = 1000;

export function coupledScales<T, P>(): Part<T, P> {
  return {
    raiseScales(w, tolerance) {
      const { real, scales, layout } = w;
      const noise = Math.min(1, (COUPLED_NOISE_UNITS * real.epsilon) / tolerance);
      let largest = 0;
      let least = Infinity;
      for (let j = 0; j < scales.length; j++) {
        if (j < layout.unknowns.length) largest = Math.max(largest, scales[j]);
        least = Math.min(least, scales[j]);
      }
      const most = Math.min(1, noise * largest);
      if (least >= most) return;
      // Round-off is handed on from one component to the next, at one link for each pass.
      const sizes = Array.from(scales, (scale) => noise * scale);
      for (let pass = 0, raised = true; pass < scales.length && raised; pass++) {
        raised = false;
        drivenSizes(w, sizes).forEach((driven, j) => {
          if (!(Math.min(most, driven) > scales[j])) return;
          scales[j] = sizes[j] = Math.min(most, driven);
          raised = true;
        });
      }
    },
  };
}

/** How large each component would be if the others, at these sizes, drove it with no cancellation. */
function drivenSizes<T>(w: Workspace<T>, sizes: readonly number[]): number[] {
  const { real, layout, current, domain } = w;
  const { equations, entries, states, stateAt } = w.sizes;
  const rows = Array.from({ length: equations + states }, () => sizes.map(() => 0));
  layout.entries.forEach(([equation, slot], entry) => {
    const [j, derivative] = layout.slots[slot];
    let mean = 0;
    for (let i = 0; i < current.n; i++)
      mean += Math.abs(current.partials[i * entries + entry]) * current.width(i);
    rows[equation][j] += mean / domain.length ** (derivative + 1);
  });
  for (let row = 0; row < states; row++) {
    sizes.forEach((_, j) => {
      for (let state = stateAt[j]; state < stateAt[j + 1]; state++)
        rows[equations + row][j] +=
          sizeOf(real, w.marching.rows[row * (states + 1) + state]) /
          domain.length ** (state - stateAt[j]);
    });
  }
  return sizes.map((_, j) => {
    const driven = (row: number[]): number =>
      row.reduce((sum, weight, other) => (other === j ? sum : sum + weight * sizes[other]), 0) /
      row[j];
    const holding = (j < equations ? [rows[j], ...rows.slice(equations)] : rows).filter(
      (row) => row[j] > 0,
    );
    return Math.max(0, ...holding.map(driven));
  });
}
