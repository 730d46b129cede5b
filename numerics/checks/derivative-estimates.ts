import type { Scalars } from "../arithmetic.js";
import type { Solution } from "../outcome.js";
import { solutionGap } from "./compare.js";
import type { MeshChecks } from "./model.js";

/** A derivative converges no slower than h, so the other mesh has at most half of its error. */
const DERIVATIVE_SAFETY = 2;
/** An error of this share of a derivative's size leaves no digit where it is smaller. */
const DIGITLESS_SHARE = 0.1;

/** The errors of the derivatives up to `highest`, from the solution on another mesh. */
export function derivativeEstimates<T, P, Unknown extends string>(
  real: Scalars<T>,
  { unknowns, orders }: MeshChecks<T, P, Unknown>,
  pair: readonly [Solution<T, Unknown>, Solution<T, Unknown>],
  points: readonly T[],
  highest: number,
): { derivativeErrors: Record<Unknown, number[]>; warnings: string[] } {
  const warnings = [...pair[0].warnings];
  const errors = unknowns.map((name, j) => {
    const estimates = Array.from({ length: highest }, (_, lower) => {
      const derivative = lower + 1;
      const { gap, size } = solutionGap(real, pair, [name], points, derivative);
      // Both meshes give 0 beyond the degree of their pieces.
      const estimate = size === 0 && derivative > orders[j] ? Infinity : DERIVATIVE_SAFETY * gap;
      const title = derivative < 4 ? name + "'".repeat(derivative) : `${name}^(${derivative})`;
      if (!(estimate <= DIGITLESS_SHARE * size)) warnings.push(`${title} may have no right digit.`);
      return estimate;
    });
    return [name, estimates];
  });
  return { warnings, derivativeErrors: Object.fromEntries(errors) };
}
