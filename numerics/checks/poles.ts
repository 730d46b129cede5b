import type { Scalars } from "../arithmetic.js";
import { type Failure, type Solution, acrossPole } from "../outcome.js";
import { thinned } from "./compare.js";
import type { MeshChecks } from "./model.js";

/** Enough to see any stretch that lies beyond a pole. */
const POLE_POINTS = 500;

/** Fails a solution along which a divisor of the equations changes its sign. */
export function poleAlong<T, P, Unknown extends string>(
  real: Scalars<T>,
  { variable, divisors }: MeshChecks<T, P, Unknown>,
  p: P,
  solution: Solution<T, Unknown>,
): Failure | undefined {
  if (!divisors) return undefined;
  let first: number[] | undefined;
  for (const x of thinned(solution.nodes().slice(1, -1), POLE_POINTS)) {
    const values = divisors(p, x, (name, derivative) => solution.evaluate(name, x, derivative));
    const signs = values.map((value) => Math.sign(real.compare(value, real.zero)));
    first ??= signs;
    if (first.some((sign, j) => sign * signs[j] < 0)) return acrossPole(variable, real.toNumber(x));
  }
  return undefined;
}
