// The determinant of the linearised problem, from the pivots that the last march has left.
import { sizeOf } from "../arithmetic.js";
import type { Workspace } from "../collocation/workspace.js";

/** mantissa × 2^exponent, since the modes may grow beyond any double. */
export interface Determinant<T> {
  readonly mantissa: T;
  readonly exponent: number;
}

/** That of the conditions on the solutions that set out from unit states, which no mesh changes if it follows the modes. */
export function determinantOfMarch<T>({
  real,
  marching,
  sizes,
  layout,
  current,
}: Workspace<T>): Determinant<T> {
  const { columnCount, mixing, rowMixing, rowPivots, rowOrder, weights } = marching;
  const { states } = sizes;
  let [mantissa, exponent] = [real.one, 0];
  const rescale = (value: T): void => {
    const power = Math.round(Math.log2(sizeOf(real, value)));
    mantissa = real.mul(value, real.fromDouble(2 ** -power));
    exponent += power;
  };
  for (const weight of weights) rescale(real.div(mantissa, real.fromDouble(1 / weight)));
  for (let node = 0, used = 0; node <= current.n; node++) {
    for (let c = 1; node > 0 && c <= states - used; c++)
      rescale(real.div(mantissa, mixing[(node * columnCount + c) * columnCount + c]));
    for (; used < states && current.nodeOf[layout.conditions[rowOrder[used]]] === node; used++) {
      const pivot = rowMixing[used * (states + 1) + rowPivots[used]];
      // The last column takes the place of the pivot's, and the rows are met out of their order.
      let swaps = Number(rowPivots[used] !== states - used);
      for (let earlier = 0; earlier < used; earlier++)
        swaps += Number(rowOrder[earlier] > rowOrder[used]);
      rescale(real.mul(mantissa, swaps % 2 === 0 ? pivot : real.neg(pivot)));
    }
  }
  return { mantissa, exponent };
}
