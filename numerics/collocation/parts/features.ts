// A pulse or a step can be so narrow that no point of a mesh feels it. It comes from a steep function
// of some argument, and lies at a zero or a turning point of that argument. The mesh is led there.
import { type Failure, failed } from "../../outcome.js";
import { capAround, shortestAt } from "../domain.js";
import { place } from "../failures.js";
import { mostIntervals } from "../mesh.js";
import type { Cap, Domain, Part, Workspace } from "../workspace.js";

/** A relative argument matters when it changes by its own size, as a divisor does; another when it changes by 1. */
export type Feature<T> = readonly [centre: T, argument: (x: T) => T, relative: boolean];

/** A wider share of the interval cannot hide between the first meshes' points. No period divides it. */
export const WIDE_FEATURE = 1 / 32.7;
/** Beyond this, exp has underflowed and the other steep functions are flat. */
const SATURATED_ARGUMENT = 746;
/** An interval of this many widths has points that feel a feature. */
const WIDTHS_PER_INTERVAL = 4;
/** At the least, with those that grade the mesh towards it. */
const INTERVALS_PER_FEATURE = 8;
/** A pulse too narrow for doubles gets fixed nodes: this far apart in widths, and further out in this ratio. */
const LADDER = { step: 0.5, ratio: 1.2 };
/** A pulse must be so many units of the arithmetic's round-off wide for its shape to show. */
export const PLACEABLE_UNITS = 256;

/** For centres that have a closed form. */
export function features<T, P>(list: (p: P) => Feature<T>[]): Part<T, P> {
  return { survey: (w, domain) => withFeatures(w, domain, list(domain.p)) };
}

export function withFeatures<T, P>(
  w: Workspace<T, P>,
  domain: Domain<T, P>,
  list: readonly Feature<T>[],
): Domain<T, P> | Failure {
  const { real } = w;
  const [a, b] = domain.stations;
  const marks: Marks<T> = { caps: [], pins: [] };
  for (const [anywhere, argument, relative] of list) {
    const centre = real.compare(anywhere, a) < 0 ? a : real.compare(anywhere, b) > 0 ? b : anywhere;
    const failure = mark(w, domain, [centre, argument, relative], marks);
    if (failure) return failure;
  }
  const { caps, pins } = marks;
  if (caps.length + pins.length === 0) return domain;
  if (INTERVALS_PER_FEATURE * caps.length + pins.length > mostIntervals(w, domain))
    return tooMany();
  return {
    ...domain,
    stations: [
      ...domain.stations,
      ...pins.filter((x) => real.compare(x, a) > 0 && real.compare(x, b) < 0),
    ],
    caps: [...domain.caps, ...caps].sort((p, q) => p.from - q.from),
  };
}

interface Marks<T> {
  readonly caps: Cap[];
  /** Points that must be nodes. */
  readonly pins: T[];
}

/** Measures a feature's width, and adds what a mesh needs to feel it. */
function mark<T>(
  w: Workspace<T>,
  domain: Domain<T>,
  [centre, argument, relative]: Feature<T>,
  { caps, pins }: Marks<T>,
): Failure | undefined {
  const { real } = w;
  const [at, value] = [real.toNumber(centre), real.toNumber(argument(centre))];
  const valueAt = (by: number): number =>
    real.toNumber(argument(real.add(centre, real.fromDouble(by))));
  // At a pole of its argument, as in exp(−w/x), a function is flat, and changes where the argument falls to 1.
  const isPole = !relative && !(Math.abs(value) < SATURATED_ARGUMENT);
  const allowed = relative ? Math.abs(value) : 1;
  const isChanged = (other: number): boolean =>
    isPole ? Math.abs(other) < 1 : Math.abs(other - value) > allowed;
  const changes = (by: number): boolean => isChanged(valueAt(by)) || isChanged(valueAt(-by));
  if (allowed === 0) pins.push(centre);
  let width = WIDE_FEATURE * domain.length;
  if (!(allowed > 0 && changes(width))) return undefined;
  const shortest = shortestAt(domain, at);
  while (width > shortest && changes(width)) width /= 2;
  if (!changes(width)) {
    caps.push(capAround(at, WIDTHS_PER_INTERVAL * width));
    return undefined;
  }

  // It is too narrow for a mesh in doubles. So sharp a step, or a zero of a divisor, needs only a node.
  pins.push(centre);
  const isPeak = (valueAt(width) - value) * (valueAt(-width) - value) > 0;
  if (!isPeak && (relative || !domain.stations.slice(0, 2).includes(centre))) return undefined;
  caps.push(capAround(at, WIDTHS_PER_INTERVAL * width));
  const least = PLACEABLE_UNITS * real.epsilon * Math.abs(at) || width;
  while (width > least && changes(width)) width /= 2;
  // A divisor that is so narrow cannot be told from the round-off of a double zero.
  if (changes(width))
    return relative
      ? undefined
      : failed(
          "precision",
          `A pulse at ${place(w, at)} is too narrow for ${real.name} to place.`,
          at,
        );
  const step = LADDER.step * width;
  for (
    let by = step;
    by < WIDTHS_PER_INTERVAL * shortest;
    by = Math.max(by + step, by * LADDER.ratio)
  )
    pins.push(real.add(centre, real.fromDouble(by)), real.sub(centre, real.fromDouble(by)));
  return undefined;
}

export function tooMany(): Failure {
  return failed("unresolved", "The equations have more switches or pulses than a mesh can hold.");
}
