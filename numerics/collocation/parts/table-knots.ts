// An interpolant is smooth only between its knots, and one row can be a spike. So wherever a table's
// argument passes a knot, the mesh has a node.
import { type Scalars, sizeOf } from "../../arithmetic.js";
import type { Interpolant } from "../../interpolant.js";
import { failed } from "../../outcome.js";
import { shortestAt } from "../domain.js";
import type { Terms } from "../model.js";
import { startAgain } from "../start.js";
import type { Domain, Part, Workspace } from "../workspace.js";
import { distanceTo, gridAlong, termsAlong, withError } from "./pointwise.js";

/** An argument in the variable alone is taken to be monotone on each of so many cells. */
const ARGUMENT_CELLS = 512;
/** An argument that changes by fewer units of round-off than this stands still. */
const STILL_UNITS = 1000;
/** The secant method doubles its digits in less than two steps. */
const SECANT_STEPS = 16;
/** Each solve takes this share of the tolerance, so that two of them can agree within it. */
const KNOT_SHARE = 1 / 4;
/** The first solve only finds where the knots are passed, and its mesh does not know them. */
const SCOUTING = 1e-4;
/** A misplaced knot leaves an error of the square of its distance, so few rounds are needed. */
const KNOT_ROUNDS = 12;
/** Of a solution's mesh, so many nodes are enough to follow the turns of an argument. */
const GRID_NODES = 2000;
/** Each knot adds an interval to every mesh, and so this many visits to the limit on the work. */
const VISITS_PER_KNOT = 40;

type Reading<T> = readonly [table: Interpolant<T>, argument: (x: T) => T];

/** For arguments in the variable alone. */
export function tableKnots<T, P>(list: (p: P) => Reading<T>[]): Part<T, P> {
  return {
    survey(w, domain) {
      const { real } = w;
      const [a, b] = domain.stations;
      const grid = Array.from({ length: ARGUMENT_CELLS }, (_, i) =>
        real.add(a, real.mul(real.sub(b, a), real.fromDouble(i / ARGUMENT_CELLS))),
      );
      return withKnots(w, domain, list(domain.p), [...grid, b]);
    },
  };
}

/** For arguments that hold unknowns, whose knots move with the solution. */
export function movingKnots<T, P>(terms: Terms<T, P>, tables: () => Interpolant<T>[]): Part<T, P> {
  return {
    around: (w, solve) => (tolerance, start) => {
      const { domain } = w;
      let last = solve(Math.max(tolerance, SCOUTING), start);
      for (let round = 0; round < KNOT_ROUNDS && last.status === "solved"; round++) {
        const curve = startAgain(w, last.spline);
        const stride = Math.ceil(last.spline.n / GRID_NODES);
        const coarse = { ...curve, nodes: curve.nodes?.filter((_, i) => i % stride === 0) };
        const along = termsAlong(w, terms, curve);
        const readings = tables().map((table, j): Reading<T> => [table, along[j]]);
        w.domain = withKnots(w, domain, readings, gridAlong(w, domain, coarse));
        last = solve(KNOT_SHARE * tolerance, curve);
        const change = last.status === "solved" ? distanceTo(w, last, curve) : NaN;
        w.domain = domain;
        if (last.status === "solved" && last.error + change <= tolerance)
          return withError(last, change);
      }
      return last.status === "failed"
        ? last
        : failed(
            "unresolved",
            "The points at which the solution passes a table's rows do not settle. The table may be too rough.",
          );
    },
  };
}

function withKnots<T, P>(
  w: Workspace<T, P>,
  domain: Domain<T, P>,
  readings: readonly Reading<T>[],
  grid: readonly T[],
): Domain<T, P> {
  const { real } = w;
  const [a, b] = domain.stations.map(real.toNumber);
  const isInside = (x: number): boolean =>
    Math.min(x - a, b - x) > shortestAt(domain, Math.max(Math.abs(x), b - a));
  const points = readings
    .flatMap((reading) => passings(real, reading, grid))
    .filter((x) => isInside(real.toNumber(x)));
  w.work.budget += VISITS_PER_KNOT * points.length;
  return { ...domain, stations: domain.stations.concat(points) };
}

/** Where the argument is at a knot. */
function passings<T>(real: Scalars<T>, [table, argument]: Reading<T>, grid: readonly T[]): T[] {
  const { knots } = table;
  const values = grid.map(argument);
  const points: T[] = [];
  for (let i = 1; i < grid.length; i++) {
    const [from, to] = [values[i - 1], values[i]];
    const [low, high] = real.compare(from, to) < 0 ? [from, to] : [to, from];
    if (!(sizeOf(real, real.sub(high, low)) > STILL_UNITS * real.epsilon * sizeOf(real, high)))
      continue;
    for (
      let j = table.knotBefore(low);
      j < knots.length && real.compare(knots[j], high) <= 0;
      j++
    ) {
      if (real.compare(knots[j], low) < 0 || real.compare(knots[j], from) === 0) continue;
      const miss = (x: T): T => real.sub(argument(x), knots[j]);
      points.push(
        secantZero(
          real,
          miss,
          [grid[i - 1], real.sub(from, knots[j])],
          [grid[i], real.sub(to, knots[j])],
        ),
      );
    }
  }
  return points;
}

/** Between two points at which f has these values of opposite signs. A linear f takes one step. */
function secantZero<T>(
  real: Scalars<T>,
  f: (x: T) => T,
  ...ends: (readonly [x: T, value: T])[]
): T {
  let [other, best] =
    sizeOf(real, ends[0][1]) < sizeOf(real, ends[1][1]) ? [ends[1], ends[0]] : ends;
  for (let step = 0; step < SECANT_STEPS && sizeOf(real, best[1]) > 0; step++) {
    const slope = real.div(real.sub(best[1], other[1]), real.sub(best[0], other[0]));
    const x = real.sub(best[0], real.div(best[1], slope));
    if (!(real.compare(x, ends[0][0]) >= 0 && real.compare(x, ends[1][0]) <= 0)) break;
    const next = [x, f(x)] as const;
    if (sizeOf(real, next[1]) < sizeOf(real, best[1])) [other, best] = [best, next];
    else if (step > 0) break;
    else other = next;
  }
  return best[0];
}
