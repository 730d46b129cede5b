import { type Scalars, gapOf, sizeOf } from "../arithmetic.js";
import type { Solution } from "../outcome.js";

/** In units of epsilon times the solution's size. */
export const ROUND_OFF_LEVEL = 200;
export const COMPARED_NODES = 100;
/** A share of an interval that no mesh has a node at. */
const BETWEEN_NODES = 0.43;

/** At most about so many of the items, evenly spread, with the first and the last. */
export function thinned<Item>(items: readonly Item[], most: number): Item[] {
  const stride = Math.ceil(items.length / most);
  const kept: Item[] = [];
  for (let i = 0; i < items.length - 1; i += stride) kept.push(items[i]);
  return [...kept, ...items.slice(-1)];
}

/** Some of the nodes, and a point between each two of those. */
export function comparedPoints<T>(real: Scalars<T>, all: readonly T[]): T[] {
  const nodes = thinned(all, COMPARED_NODES);
  const share = real.fromDouble(BETWEEN_NODES);
  const between = nodes
    .slice(1)
    .map((x, i) => real.add(nodes[i], real.mul(share, real.sub(x, nodes[i]))));
  return [...nodes, ...between];
}

/** The largest gap between two solutions at these points, and the first one's size there. */
export function solutionGap<T, Unknown extends string>(
  real: Scalars<T>,
  [one, other]: readonly [Solution<T, Unknown>, Solution<T, Unknown>],
  unknowns: readonly Unknown[],
  points: readonly T[],
  derivative = 0,
): { gap: number; size: number } {
  let [gap, size] = [0, 0];
  for (const name of unknowns) {
    for (const x of points) {
      const value = one.evaluate(name, x, derivative);
      size = Math.max(size, sizeOf(real, value));
      gap = Math.max(gap, gapOf(real, value, other.evaluate(name, x, derivative)));
    }
  }
  return { gap, size };
}
