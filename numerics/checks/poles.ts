import type { Scalars } from "../arithmetic.js";
import { type Failure, type Solution, acrossPole } from "../outcome.js";
import { thinned } from "./compare.js";
import type { MeshChecks, Posed } from "./model.js";

/** Enough to see any stretch that lies beyond a pole. */
const POLE_POINTS = 500;
/** At an end, a divisor has a sign of its own if it is this share of its value at the next node. */
const CLEAR_AT_END = 0.1;

/** Fails a solution along which a divisor of the equations changes its sign. */
export function poleAlong<T, P extends Posed<T>, Unknown extends string>(
  real: Scalars<T>,
  { variable, divisors }: MeshChecks<T, P, Unknown>,
  p: P,
  solution: Solution<T, Unknown>,
): Failure | undefined {
  if (!divisors) return undefined;
  const [a, b] = p.interval;
  const inner = solution.nodes().filter((x) => real.compare(x, a) > 0 && real.compare(x, b) < 0);
  const nodes = [a].concat(inner, [b]);
  const points = thinned(nodes, POLE_POINTS);
  const valuesAt = (x: T): number[] =>
    divisors(p, x, (name, derivative) => solution.evaluate(name, x, derivative)).map(real.toNumber);
  const rows = points.map(valuesAt);
  // A divisor may vanish at an end, where its sign is then that of an error.
  for (const [end, next] of [
    [0, 1],
    [rows.length - 1, nodes.length - 2],
  ]) {
    const beside = valuesAt(nodes[next]);
    rows[end] = rows[end].map((value, j) =>
      Math.abs(value) > CLEAR_AT_END * Math.abs(beside[j]) ? value : beside[j],
    );
  }
  const crossing = rows.findIndex((row) => row.some((value, j) => value * rows[0][j] < 0));
  return crossing < 0 ? undefined : acrossPole(variable, real.toNumber(points[crossing]));
}
