// New meshes. Each has a node at every station.
import { layerRate } from "./defects.js";
import { transfer } from "./iterate.js";
import type { Workspace } from "./workspace.js";

/** Makes the mesh of the size field the current one, with at most about so many intervals. */
export function meshFromField<T>(w: Workspace<T>, most: number): void {
  const { real, field, stations } = w;
  for (const { at, size } of w.caps) field.limit(at - size, at + size, size);
  const sorted = stations.length === 2 ? stations : [...stations].sort(real.compare);
  const edges = sorted.map((station) => field.split(real.toNumber(station)));
  field.settle();
  const shrink = Math.min(1, most / field.count(0, edges[edges.length - 1]));
  const inner: number[] = [];
  const before = [0];
  for (let s = 1; s < edges.length; s++) {
    const intervals =
      edges[s] === edges[s - 1]
        ? 0
        : Math.max(1, Math.ceil(shrink * field.count(edges[s - 1], edges[s]) - 1e-6));
    field.place(edges[s - 1], edges[s], intervals, inner);
    before.push(before[s - 1] + intervals);
  }

  w.swap();
  const { current } = w;
  current.resize(before[before.length - 1]);
  current.nodeOf.length = stations.length;
  for (let s = 0, next = 0; s < sorted.length; s++) {
    current.x[before[s]] = sorted[s];
    for (let i = before[s] + 1; i < before[s + 1]; i++)
      current.x[i] = real.fromDouble(inner[next++]);
    current.nodeOf[s] = before[sorted.indexOf(stations[s])];
  }
}

/** n equal intervals, or as nearly so as the stations allow. */
export function uniformMeshOf<T>(w: Workspace<T>, n: number): void {
  const { real, field, stations } = w;
  field.begin(real.toNumber(stations[0]));
  field.append(real.toNumber(stations[1]), w.length / n);
  meshFromField(w, Infinity);
  // In more digits than a double has, each run between stations is made equal again.
  const { x, nodeOf } = w.current;
  const nodes = [...nodeOf].sort((i, j) => i - j);
  for (let s = 1; s < nodes.length; s++) {
    const [first, count] = [nodes[s - 1], nodes[s] - nodes[s - 1]];
    const span = real.sub(x[nodes[s]], x[first]);
    for (let i = 1; i < count; i++)
      x[first + i] = real.add(x[first], real.div(real.mul(span, real.from(i)), real.from(count)));
  }
}

export function halveMesh<T>(w: Workspace<T>): void {
  const { real } = w;
  w.swap();
  const { current, other } = w;
  current.resize(2 * other.n);
  for (let i = 0; i < other.n; i++) {
    current.x[2 * i] = other.x[i];
    current.x[2 * i + 1] = real.mul(w.half, real.add(other.x[i], other.x[i + 1]));
  }
  current.x[current.n] = other.x[other.n];
  current.nodeOf.length = other.nodeOf.length;
  for (let s = 0; s < other.nodeOf.length; s++) current.nodeOf[s] = 2 * other.nodeOf[s];
  transfer(w);
}

/** An end interval that is this many layer widths long cannot see the layer. */
const UNSEEN_LAYER = 12;

/** Equidistributes the defects, so that each would be `target`. No interval grows by more than `widening`. */
export function adaptMesh<T>(
  w: Workspace<T>,
  target: number,
  widening: number,
  most: number,
  seekLayers: boolean,
): void {
  const { current, field, layout } = w;
  const { n, defects } = current;
  const exponent = 1 / layout.order;
  const rates = [0, 1].map((side) => {
    const i = side * (n - 1);
    const rate = seekLayers && defects[i] > target ? layerRate(w, side) : 0;
    return rate * current.width(i) > UNSEEN_LAYER ? rate : 0;
  });
  // An unseen layer spoils the solution everywhere, so then the defects are no guide.
  const blind = rates[0] > 0 || rates[1] > 0;
  field.begin(current.at(0));
  for (let i = 0; i < n; i++) {
    const factor = blind
      ? 1
      : Math.min(widening, Math.exp(exponent * Math.log(target / defects[i])));
    field.append(current.at(i + 1), factor * current.width(i));
  }
  if (rates[0] > 0) gradeLayer(w, current.at(0), 1 / rates[0], target);
  if (rates[1] > 0) gradeLayer(w, current.at(n), -1 / rates[1], target);
  meshFromField(w, blind ? Infinity : most);
  transfer(w);
}

/** Bakhvalov's mesh: equal errors for exp(−distance/|width|). The width is negative at the right end. */
function gradeLayer<T>(
  { field, layout }: Workspace<T>,
  end: number,
  width: number,
  target: number,
): void {
  const { order, layerConstant } = layout;
  const first = Math.min(order / 2, (target / layerConstant) ** (1 / order));
  for (
    let reached = 0, size = first;
    reached < -Math.log(target) + size / 4;
    reached += size, size = first * Math.exp(reached / order)
  ) {
    const [near, far] = [end + width * reached, end + width * (reached + size)];
    field.limit(Math.min(near, far), Math.max(near, far), Math.abs(width) * size);
  }
}
