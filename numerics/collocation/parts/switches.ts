// Tests on the unknowns, and their absolute values. The switches are found along an iterate and made
// nodes, and each test is held at one side between them, which leaves a smooth problem. With the jumps
// of saltation.ts, to solve that problem is a step of Newton's method for where the switches are.
import { type Vector, vectorOf } from "../../arithmetic.js";
import { type Failure, failed } from "../../outcome.js";
import { zerosOnGrid } from "../../zeros.js";
import { shortestAt } from "../domain.js";
import { place } from "../failures.js";
import type { Terms } from "../model.js";
import { ownStart, startAgain } from "../start.js";
import type { Domain, Part, Reached, Solve, Start, Workspace } from "../workspace.js";
import { distanceTo, gridAlong, termsAlong, withError } from "./pointwise.js";
import { type Saltation, crossingFor, saltationAt } from "./saltation.js";

/** Each solve takes this share of the tolerance, so that two of them can agree within it. */
const SWITCH_SHARE = 1 / 4;
/** While the switches still move, a solve need be no better than this. */
const MOVING_TOLERANCE = 1e-5;
/** An initial value problem may place just one more switch in each step. */
const SWITCH_STEPS = { least: 40, perSwitch: 2 };
/** An iterate may stick, but not in so many steps at the same one of so many places. */
const STUCK = { steps: 8, places: 200 };
/** An earlier iterate with less weight than this is dropped from a damped one. */
const LEAST_WEIGHT = 1e-6;
/** A symmetric test may touch zero at the very middle. */
const OFF_MIDDLE = 0.47;

/** The first `layout.heldTests` tests make a term jump. The others only leave kinks. */
export function switches<T, P>(tests: Terms<T, P>): Part<T, P> {
  return {
    around: (w, solve) => (tolerance, start) => {
      const { domain, work } = w;
      // A held branch may leave its own domain, so half of the work is kept for tests that decide freely.
      const kept = w.natural.length > 0 ? work.budget / 2 : 0;
      work.budget -= kept;
      let outcome = settleSwitches(w, tests, solve, tolerance, start, true);
      work.budget += kept;
      w.domain = domain;
      if (
        outcome.status === "failed" &&
        kept > 0 &&
        !["precision", "unresolved"].includes(outcome.cause)
      )
        outcome = settleSwitches(w, tests, solve, tolerance, start, false);
      w.domain = domain;
      return outcome;
    },
  };
}

function settleSwitches<T, P>(
  w: Workspace<T, P>,
  tests: Terms<T, P>,
  solve: Solve<T>,
  tolerance: number,
  start: Start<T> | undefined,
  hold: boolean,
): Reached<T> | Failure {
  const { domain } = w;
  let mixture: Mixture<T> = [[1, start ?? ownStart(w)]];
  const stuck = new Map<number, number>();
  const images: Start<T>[] = [];
  let [change, damping, settledCount, sticking] = [
    Infinity,
    1,
    -1,
    undefined as number | undefined,
  ];
  for (let step = 0, most = 0; step < SWITCH_STEPS.least + SWITCH_STEPS.perSwitch * most; step++) {
    const iterate = mixed(w, mixture);
    const pattern = patternAlong(w, domain, tests, iterate, hold);
    const count = pattern.domain.stations.length - domain.stations.length;
    [w.domain, most, sticking] = [
      pattern.domain,
      Math.max(most, count),
      pattern.sticking ?? sticking,
    ];
    if (pattern.sticking !== undefined) {
      const cell = Math.round((STUCK.places * pattern.sticking) / domain.length);
      stuck.set(cell, (stuck.get(cell) ?? 0) + 1);
      if (stuck.get(cell) === STUCK.steps) break;
    }
    const wanted = Math.max(SWITCH_SHARE * tolerance, Math.min(MOVING_TOLERANCE, change ** 3));
    const outcome = solve(wanted, step === 0 ? start : iterate);
    if (outcome.status === "failed") {
      if (sticking === undefined || outcome.cause === "precision") return outcome;
      break;
    }
    const [before, image] = [change, startAgain(w, outcome.spline)];
    change = distanceTo(w, outcome, iterate);
    // Without the jumps, convergence is linear, and the later changes add up.
    const remaining = hold ? change : change / Math.max(0, 1 - change / before) || 0;
    if (outcome.error + remaining <= tolerance) {
      // A switch that this step has brought may still have a large effect.
      const next =
        patternAlong(w, domain, tests, image, hold).domain.stations.length - domain.stations.length;
      if (next === count || settledCount === step - 1) return withError(outcome, remaining);
      settledCount = step;
    }
    const [last, beforeLast] = images;
    const swings =
      beforeLast && distanceTo(w, outcome, beforeLast) < distanceTo(w, outcome, last) / 2;
    damping = change < before / 2 ? Math.min(1, 4 * damping) : swings ? damping / 2 : damping;
    images.unshift(image);
    mixture = [
      [damping, image] as const,
      ...mixture.map(([weight, part]) => [weight * (1 - damping), part] as const),
    ].filter(([weight]) => weight > LEAST_WEIGHT);
    if (mixture.length === 0 || w.work.budget < 0) break;
  }
  const reason =
    sticking === undefined
      ? "The points at which the equations switch do not settle. There may be no solution; if there is one, give a guess."
      : `Near ${place(w, sticking)}, both branches of a switch drive the solution towards it, so neither holds beyond that point. There may be no solution.`;
  return failed("unresolved", reason, sticking);
}

type Mixture<T> = readonly (readonly [weight: number, part: Start<T>])[];

function mixed<T>({ real }: Workspace<T>, mixture: Mixture<T>): Start<T> {
  const [[, latest]] = mixture;
  if (mixture.length === 1) return latest;
  const total = mixture.reduce((sum, [weight]) => sum + weight, 0);
  return {
    nodes: latest.nodes,
    value: (j, derivative, x) =>
      mixture.reduce(
        (sum, [weight, part]) =>
          real.add(sum, real.mul(real.fromDouble(weight / total), part.value(j, derivative, x))),
        real.zero,
      ),
  };
}

/** The smooth problem that has an iterate's switches, and a place where that iterate cannot cross one. */
function patternAlong<T, P>(
  w: Workspace<T, P>,
  domain: Domain<T, P>,
  tests: Terms<T, P>,
  iterate: Start<T>,
  hold: boolean,
): { domain: Domain<T, P>; sticking?: number } {
  const { real } = w;
  const [a, b] = domain.stations;
  const [along, grid] = [termsAlong(w, tests, iterate), gridAlong(w, domain, iterate)];
  w.work.budget -= grid.length * along.length;
  const clear = (from: T, to: T): boolean =>
    real.toNumber(real.sub(to, from)) > shortestAt(domain, real.toNumber(to));
  const found = along
    .flatMap((f, test) => zerosOnGrid(real, f, grid).crossings.map((at) => ({ at, test })))
    .filter(({ at }) => clear(a, at) && clear(at, b))
    .sort((p, q) => real.compare(p.at, q.at));
  const points = found.map(({ at }) => at);
  const stations = [...domain.stations, ...points];
  if (!hold || w.natural.length === 0) return { domain: { ...domain, stations } };

  // Each test is read well inside its own stretches, where its sign is clearest.
  const sideAfter = (test: number, from: T, next: number): T => {
    while (next < found.length && found[next].test !== test) next++;
    const to = found[next]?.at ?? b;
    const value = along[test](real.add(from, real.mul(real.sub(to, from), real.from(OFF_MIDDLE))));
    return real.from(Math.sign(real.compare(value, real.zero)) || 0);
  };
  const sides = [
    vectorOf(
      real,
      Array.from(w.natural, (_, test) => sideAfter(test, a, 0)),
    ),
  ];
  found.forEach(({ at, test }, s) => {
    sides.push(
      vectorOf(
        real,
        Array.from(sides[s], (side, j) => (j === test ? sideAfter(test, at, s + 1) : side)),
      ),
    );
  });
  let sticking: number | undefined;
  const jumps = found.flatMap(({ at, test }, s): [number, Saltation<T>][] => {
    if (test >= w.natural.length) return [];
    const jump = saltationAt(w, tests, test, iterate, at, [sides[s], sides[s + 1]]);
    if (jump === "sticks") sticking ??= real.toNumber(at);
    return typeof jump === "object" ? [[domain.stations.length + s, jump]] : [];
  });
  const sidesAt = (x: T): Vector<T> => {
    const next = points.findIndex((point) => real.compare(point, x) > 0);
    return sides[next < 0 ? points.length : next];
  };
  return {
    domain: {
      ...domain,
      stations,
      sidesAt,
      crossings: [...domain.crossings, crossingFor(w, jumps)],
    },
    sticking,
  };
}
