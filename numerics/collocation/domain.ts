// From a problem's constants to the domain that is solved.
import type { Failure } from "../outcome.js";
import { BadRequest, requireInterval } from "../request.js";
import type { ProblemConstants } from "./model.js";
import type { Cap, Domain, Workspace } from "./workspace.js";

/** Makes these constants the workspace's problem. A half-line is cut after `cut`, or else first. */
export function pose<T, P extends ProblemConstants<T>>(
  w: Workspace<T, P>,
  p: P,
  cut?: number,
): Failure | undefined {
  const { real, kernel, layout, hooks } = w;
  const a = p.interval[0];
  const b = hooks.tail
    ? real.add(a, real.fromDouble(cut ?? hooks.tail.firstCut(w, p, a)))
    : p.interval[1];
  requireInterval(real, a, b);
  const stations = [a, b];
  for (const point of kernel.stations(p)) {
    const inside = real.compare(point, a) >= 0 && real.compare(point, b) <= 0;
    if (!inside && layout.conditions.includes(stations.length)) {
      throw new BadRequest(
        `These parameters put a condition at ${real.toNumber(point)}, outside the interval.`,
      );
    }
    stations.push(inside ? point : b);
  }
  const domain = surveyed(w, p, stations);
  if ("status" in domain) return domain;
  w.domain = domain;
  return undefined;
}

/** The domain between the first two stations, with all that the parts find in it. */
export function surveyed<T, P>(
  w: Workspace<T, P>,
  p: P,
  stations: readonly T[],
): Domain<T, P> | Failure {
  const { real } = w;
  let domain: Domain<T, P> | Failure = {
    p,
    stations,
    length: real.toNumber(real.sub(stations[1], stations[0])),
    caps: [],
    blurs: [],
    viscosity: real.one,
    crossings: [],
    sidesAt: undefined,
  };
  for (const { survey } of w.parts) if (survey && "p" in domain) domain = survey(w, domain);
  return domain;
}

export function capAround(at: number, size: number): Cap {
  return { from: at - size, to: at + size, size };
}

/** Meshes are laid out in doubles, and a shorter interval's points could not be told apart. */
const SHORTEST_ULPS = 256;
/** Next to 0, doubles are dense, but powers of a shorter share of the interval would underflow. */
const SHORTEST_SHARE = 1e-60;

export function shortestAt<T>({ length }: Domain<T>, x: number): number {
  return SHORTEST_ULPS * Number.EPSILON * Math.abs(x) + SHORTEST_SHARE * length;
}
