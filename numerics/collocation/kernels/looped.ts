// The kernel's `expand` and `sample` as loops, for a system so large that straight-line code would be
// slow to compile, and too long for the engine to optimise.
import type { Scalars, Vector } from "../../arithmetic.js";
import type { ElementKernel, ElementLayout } from "../model.js";
import { sizesOf } from "../pieces.js";

/**
 * powers[m − 1] is for the functions of order m. For each power of τ, it has the weights of the m states,
 * each times (h/2)^derivative, and then of the k highest derivatives, times (h/2)^m.
 */
export function loopedExpand<T>(
  real: Scalars<T>,
  layout: ElementLayout,
  k: number,
  powers: readonly Vector<T>[],
): ElementKernel<T, unknown>["expand"] {
  const { orders } = layout;
  const sizes = sizesOf(layout, k);
  const { states, stateAt, coefficientAt, equations } = sizes;
  const columnSize = states + equations * k;
  const column = real.vector(columnSize);
  const scaled = real.vector(powers.length + k);
  const half = real.from(0.5);
  return (columns, from, amounts, count, pieces, i) => {
    for (let at = 0; at < columnSize; at++) column[at] = columns[from + at];
    // Two columns at a time halve the stores. An odd one out is paired with nothing of itself.
    for (let c = 1; c < count; c += 2) {
      const one = from + c * columnSize;
      const other = c + 1 < count ? one + columnSize : one;
      const amount = amounts[c];
      const otherAmount = c + 1 < count ? amounts[c + 1] : real.zero;
      for (let at = 0; at < columnSize; at++) {
        const added = real.mul(amount, columns[one + at]);
        const otherAdded = real.mul(otherAmount, columns[other + at]);
        column[at] = real.add(column[at], real.add(added, otherAdded));
      }
    }
    for (let state = 0; state < states; state++) pieces.states[i * states + state] = column[state];
    const radius = real.mul(half, real.sub(pieces.x[i + 1], pieces.x[i]));
    for (let j = 0; j < orders.length; j++) {
      const order = orders[j];
      const first = i * sizes.coefficients + coefficientAt[j];
      if (order === 0) {
        pieces.coefficients[first] = column[stateAt[j]];
        continue;
      }
      let step = real.one;
      for (let d = 0; d < order; d++, step = real.mul(step, radius))
        scaled[d] = real.mul(step, column[stateAt[j] + d]);
      for (let s = 0; s < k; s++) scaled[order + s] = real.mul(step, column[states + j * k + s]);
      const size = order + k;
      const weights = powers[order - 1];
      for (let power = 0; power < size; power++) {
        let sum = real.zero;
        for (let s = size - 1; s >= Math.min(power, order); s--)
          sum = real.add(sum, real.mul(weights[power * size + s], scaled[s]));
        pieces.coefficients[first + power] = sum;
      }
    }
  };
}

/** Horner's rule for each slot. */
export function loopedSample<T>(
  real: Scalars<T>,
  layout: ElementLayout,
  k: number,
): ElementKernel<T, unknown>["sample"] {
  const { slots, nonlinearSlots, orders } = layout;
  const { coefficientAt } = sizesOf(layout, k);
  const derived = real.vector(Math.max(...orders) + k);
  const wholes = real.vector(derived.length + 2);
  for (let n = 0; n < wholes.length; n++) wholes[n] = real.from(n);
  return (h, coefficients, offset, tau, count, all, out, at) => {
    const sampled = all ? slots.length : nonlinearSlots;
    const rate = real.div(wholes[2], h);
    for (let slot = 0; slot < sampled; slot++) {
      const j = slots[slot][0];
      let degree = coefficientAt[j + 1] - coefficientAt[j] - 1;
      for (let power = 0; power <= degree; power++)
        derived[power] = coefficients[offset + coefficientAt[j] + power];
      for (let d = slots[slot][1]; d > 0; d--, degree--) {
        for (let power = 1; power <= degree; power++)
          derived[power - 1] = real.mul(derived[power], real.mul(wholes[power], rate));
      }
      for (let i = 0; i < count; i++) {
        const t = tau[i];
        let sum = derived[degree];
        for (let power = degree - 1; power >= 0; power--)
          sum = real.add(real.mul(sum, t), derived[power]);
        out[at + i * sampled + slot] = sum;
      }
    }
  };
}
