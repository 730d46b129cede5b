import type { Arithmetic, Vector } from "../arithmetic.js";
import { roughly } from "../outcome.js";
import { BadRequest } from "../request.js";

/** Knots are a + j h. The midpoint grid has both ends as well; the open one leaves out b. */
export type GridKind = "knots" | "midpoints" | "knots-open";

export interface UniformMesh<T> {
  readonly n: number;
  readonly a: T;
  readonly b: T;
  readonly h: T;
  /** The nodes, x[0] … x[last]. */
  readonly x: Vector<T>;
  readonly last: number;
}

export function uniformMesh<T>(
  real: Arithmetic<T>,
  grid: GridKind,
  a: T,
  b: T,
  n: number,
): UniformMesh<T> {
  const last = { knots: n, midpoints: n + 1, "knots-open": n - 1 }[grid];
  const length = real.sub(b, a);
  const halves = real.from(2 * n);
  const x = real.vector(last + 1);
  x[0] = a;
  for (let i = 1, back = grid === "midpoints" ? 1 : 0; i <= last; i++) {
    x[i] = real.add(a, real.div(real.mul(length, real.from(2 * i - back)), halves));
  }
  if (grid !== "knots-open") x[last] = b;
  return { n, a, b, h: real.div(length, real.from(n)), x, last };
}

/** (x − a)/h */
export function stepsFromLeft<T>(real: Arithmetic<T>, mesh: UniformMesh<T>, x: T): T {
  return real.div(real.sub(x, mesh.a), mesh.h);
}

/** The numbers of the knots at the breakpoints inside the interval, in order. */
export function breakpointKnots<T>(
  real: Arithmetic<T>,
  mesh: UniformMesh<T>,
  breakpoints: readonly T[],
): number[] {
  const knots = breakpoints.map((point) => {
    const steps = real.toNumber(stepsFromLeft(real, mesh, point));
    if (steps <= 0 || steps >= mesh.n || Math.abs(steps - Math.round(steps)) < 1e-12 * mesh.n) {
      return Math.round(steps);
    }
    throw new BadRequest(
      `The breakpoint at ${roughly(real.toNumber(point))} is not a knot when n is ${mesh.n}, which would cost the scheme its order. Choose an n that puts a knot there.`,
    );
  });
  return knots.filter((knot) => knot > 0 && knot < mesh.n).sort((p, q) => p - q);
}
