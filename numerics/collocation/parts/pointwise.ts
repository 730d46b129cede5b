// A solution, and the equations about it, at any point and on no mesh.
import { type Vector, gapOf, sizeOf } from "../../arithmetic.js";
import type { Terms } from "../model.js";
import type { Curve, Domain, Reached, Start, Workspace } from "../workspace.js";

export function slotsAt<T>({ real, layout }: Workspace<T>, solution: Curve<T>, x: T): Vector<T> {
  const values = real.vector(layout.slots.length);
  layout.slots.forEach(
    ([j, derivative], slot) => (values[slot] = solution.value(j, derivative, x)),
  );
  return values;
}

export interface AtPoint {
  /** The entries of the linearised equations. */
  readonly partials: Float64Array;
  readonly residuals: readonly number[];
  /** For each equation, the sum of its terms' sizes. */
  readonly terms: readonly number[];
}

export function equationsAt<T, P>(
  w: Workspace<T, P>,
  p: P,
  x: T,
  slots: Vector<T>,
  sides: Vector<T> = w.natural,
): AtPoint {
  const { real, sizes, layout } = w;
  const [mesh, out] = [real.vector(2), real.vector(sizes.entries + sizes.equations)];
  mesh.fill(x);
  w.kernel.linearise(p, real.one, mesh, 0, w.tables.points, 0, 1, slots, 0, 0, out, sides);
  const sums = Array.from({ length: sizes.equations }, (_, e) => real.neg(out[sizes.entries + e]));
  const terms = sums.map((sum) => sizeOf(real, sum));
  layout.entries.forEach(([equation, slot], entry) => {
    const term = real.mul(out[entry], slots[slot]);
    sums[equation] = real.add(sums[equation], term);
    terms[equation] += sizeOf(real, term);
  });
  return {
    partials: Float64Array.from({ length: sizes.entries }, (_, entry) => real.toNumber(out[entry])),
    residuals: sums.map(real.toNumber),
    terms,
  };
}

/** The factor of function j's highest derivative in equation j. */
export function leadingFactor<T>(
  { layout }: Workspace<T>,
  { partials }: AtPoint,
  j: number,
): number {
  const { entries, slots, orders } = layout;
  return partials[
    entries.findIndex(
      ([e, slot]) => e === j && slots[slot][0] === j && slots[slot][1] === orders[j],
    )
  ];
}

/** Each of some terms as a function of x along a solution. */
export function termsAlong<T, P>(
  w: Workspace<T, P>,
  terms: Terms<T, P>,
  solution: Curve<T>,
): ((x: T) => T)[] {
  const { p, stations } = w.domain;
  const at = (x: T): T[] => terms(p, x, slotsAt(w, solution, x), 0);
  return at(stations[0]).map((_, j) => (x) => at(x)[j]);
}

/** A solution without a mesh is sampled as if it had so many intervals. */
const PLAIN_INTERVALS = 16;

/** Points that follow a solution's mesh, with more in each interval than its polynomial has zeros. */
export function gridAlong<T>(
  w: Workspace<T>,
  { stations, caps, length }: Domain<T>,
  { nodes }: Start<T>,
): T[] {
  const { real } = w;
  const [a, b] = stations.map(real.toNumber);
  const plain = Array.from(
    { length: PLAIN_INTERVALS },
    (_, i) => a + (i * length) / PLAIN_INTERVALS,
  );
  const marks = [...plain, ...(nodes ?? []), ...caps.flatMap(({ from, to }) => [from, to])];
  const edges = [a, ...new Set(marks.filter((x) => x > a && x < b)), b].sort((x, y) => x - y);
  const count = w.sizes.k + 4;
  const inner = edges
    .slice(1)
    .flatMap((end, i) =>
      Array.from({ length: count }, (_, j) =>
        real.fromDouble(edges[i] + ((end - edges[i]) * (j + 0.5)) / count),
      ),
    );
  return [stations[0], ...inner, stations[1]];
}

/** The largest |derivative| of a component at these points. */
export function largestAt<T>(
  { real }: Workspace<T>,
  solution: Curve<T>,
  points: readonly T[],
  j: number,
  derivative = 0,
): number {
  return points.reduce(
    (size, x) => Math.max(size, sizeOf(real, solution.value(j, derivative, x))),
    0,
  );
}

/** What the tolerance is relative to where a component is small: its floor, or its scale if that is less. */
export function floorOf<T>(w: Workspace<T>, { floors, scales }: Reached<T>, j: number): number {
  return j < w.layout.unknowns.length ? Math.min(floors?.[j] ?? 1, scales[j]) : scales[j];
}

/** How far another solution is from the latest one, at its nodes, in the measure of the tolerance. */
export function distanceTo<T>(w: Workspace<T>, latest: Reached<T>, other: Curve<T>): number {
  const { real, layout, sizes } = w;
  const nodes = latest.spline.nodes();
  let largest = 0;
  for (let j = 0; j < sizes.equations + layout.parameters.length; j++) {
    for (const x of j < layout.unknowns.length ? nodes : j < sizes.equations ? [] : [nodes[0]]) {
      const value = latest.spline.value(j, 0, x);
      const gap = gapOf(real, value, other.value(j, 0, x));
      largest = Math.max(
        largest,
        gap && gap / Math.max(floorOf(w, latest, j), sizeOf(real, value)),
      );
    }
  }
  return largest;
}

/** The same solution, with an error from another source added. */
export function withError<T>(reached: Reached<T>, error: number): Reached<T> {
  const derivativeErrors = reached.derivativeErrors?.map((errors) =>
    errors.map((own) => own + error),
  );
  return { ...reached, error: reached.error + error, derivativeErrors };
}
