import { type Vector, vectorOf } from "../../arithmetic.js";
import { zerosOnGrid } from "../../zeros.js";
import { shortestAt } from "../domain.js";
import type { Terms } from "../model.js";
import type { Domain, Start, Workspace } from "../workspace.js";
import { gridAlong, termsAlong } from "./pointwise.js";
import { type Saltation, crossingFor, saltationAt } from "./saltation.js";

/** A symmetric test may touch zero at the very middle. */
const OFF_MIDDLE = 0.47;

export interface Pattern<T, P> {
  readonly domain: Domain<T, P>;
  /** Of the switches. */
  readonly count: number;
  /** The first that the iterate cannot cross, if there is one. */
  readonly sticking?: number;
}

/** The smooth problem that has an iterate's switches. */
export function patternAlong<T, P>(
  w: Workspace<T, P>,
  domain: Domain<T, P>,
  tests: Terms<T, P>,
  iterate: Start<T>,
  hold: boolean,
): Pattern<T, P> {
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
  if (!hold || w.natural.length === 0)
    return { domain: { ...domain, stations }, count: points.length };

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
    count: points.length,
    sticking,
  };
}
