// The errors of the derivatives. A third mesh shows how slowly they converge at a singular point.
import { gapOf, sizeOf } from "../arithmetic.js";
import { unknownOn } from "./algebraic.js";
import { SLOWEST_RATE } from "./estimate.js";
import { place } from "./failures.js";
import { converge } from "./iterate.js";
import { halveMesh } from "./mesh.js";
import { Spline } from "./pieces.js";
import type { Workspace } from "./workspace.js";

/** Derivatives are compared at these shares of each interval. Their errors are largest at the ends. */
const COMPARED_SHARES = [0, 0.13, 0.37, 0.81, 0.999, 1];
/** An error of this share of the scale leaves no digit where the derivative is small. */
const NO_DIGIT = 0.01;
const FINEST_STEPS = 10;

/** For each unknown, in the measure of the tolerance. `fine` is the current solution, and `w.other` the coarse one. */
export function errorsOfDerivatives<T>(
  w: Workspace<T>,
  fine: Spline<T>,
  tolerance: number,
  warnings: string[],
): number[][] {
  const { real, layout, carriers } = w;
  const coarse = new Spline(w.other);
  halveMesh(w);
  const finest = converge(w, tolerance, FINEST_STEPS) ? coarse : new Spline(w.current);
  const mesh = w.other;
  const stations = new Set(mesh.nodeOf);
  /** How many derivatives an unknown is above its component. */
  const lagOf = (j: number): number => Number(carriers.algebraic.includes(j));
  const errorOf = (j: number, d: number): [error: number, near: number] => {
    const samples = Array.from({ length: mesh.n }, (_, i) =>
      COMPARED_SHARES.map((t) => {
        const x = mesh.point(i, real.fromDouble(t));
        const value = unknownOn(real, carriers, fine, j, d, x);
        const [before, after] = [coarse, finest].map((other) =>
          gapOf(real, value, unknownOn(real, carriers, other, j, d, x)),
        );
        const rate =
          after < before && stations.has(i + t) ? Math.min(after / before, SLOWEST_RATE) : 0;
        return [(2 * after) / (1 - rate), sizeOf(real, value), mesh.at(i)];
      }),
    ).flat();
    const scale = samples.reduce(
      (most, [, size]) => Math.max(most, size),
      w.scales[j] / w.domain.length ** (d + lagOf(j)),
    );
    return samples.reduce<[number, number]>(
      (worst, [error, size, near]) => {
        const relative = error / Math.max(Math.min(w.floors[j], scale), size);
        return relative > worst[0] ? [relative, near] : worst;
      },
      [0, 0],
    );
  };
  return layout.unknowns.map((name, j) =>
    Array.from({ length: w.work.derivatives }, (_, lower) => {
      const d = lower + 1;
      // Beyond the degree of the pieces, every mesh gives 0.
      const [error, near] =
        d + lagOf(j) < w.sizes.k + layout.orders[j] ? errorOf(j, d) : [Infinity];
      const title = d < 4 ? name + "'".repeat(d) : `${name}^(${d})`;
      const verdict = error > NO_DIGIT ? "may have no right digit" : "misses the tolerance";
      if (error > tolerance)
        warnings.push(
          near === undefined
            ? `${title} has no right digit.`
            : `${title} ${verdict} near ${place(w, near)}.`,
        );
      return error;
    }),
  );
}
