// New meshes. Each has a node at every station.
import { sizeOf } from "../arithmetic.js";
import { transfer } from "./iterate.js";
import { layerRate } from "./modes.js";
import type { Cap, Domain, Workspace } from "./workspace.js";

/** Stations within so many units of round-off are one node: an interval between them could not be halved. */
const SAME_NODE_UNITS = 8;
/** A count of intervals that is whole but for rounding must not be rounded up. */
const COUNT_SLACK = 1e-6;
/** A layer's defects are foretold well, and its count of intervals is rounded up, so its mesh needs no margin. */
const LAYER_ALLOWANCE = 4;
/** A table's knots are nodes whatever they cost, and leave this much room to refine. */
const INTERVALS_PER_STATION = 4;
const BOTH_ENDS = [0, 1];
/** The columns take most of the memory: some 200 MB with so many entries. */
const ENTRY_LIMIT = { float64: 6e6, big: 2e5 };

/** Of a coarse mesh. */
export function mostIntervals<T>(w: Workspace<T>, { stations }: Domain<T> = w.domain): number {
  const { real, marching } = w;
  const entries = real.bits > 53 ? ENTRY_LIMIT.big : ENTRY_LIMIT.float64;
  const usual = Math.floor(entries / (marching.columnSize * marching.columnCount));
  return Math.max(usual, INTERVALS_PER_STATION * stations.length);
}

/** Makes the mesh of the size field the current one, with at most about so many intervals. */
export function meshFromField<T>(w: Workspace<T>, most: number): void {
  const { real, field } = w;
  const { stations, caps } = w.domain;
  for (const { from, to, size } of caps) field.limit(from, to, size);
  const order =
    stations.length === 2
      ? BOTH_ENDS
      : [...stations.keys()].sort((s, t) => real.compare(stations[s], stations[t]));
  const edges =
    order === BOTH_ENDS
      ? [0, field.cells]
      : field.splitAll(order.map((s) => real.toNumber(stations[s])));
  field.settle();
  const shrink = Math.min(1, most / field.count(0, edges[edges.length - 1]));
  const inner: number[] = [];
  const before = [0];
  for (let s = 1; s < edges.length; s++) {
    const at = stations[order[s]];
    const gap = real.toNumber(real.sub(at, stations[order[s - 1]]));
    const apart = gap > SAME_NODE_UNITS * real.epsilon * sizeOf(real, at);
    const placed = inner.length;
    const wanted = Math.ceil(shrink * field.count(edges[s - 1], edges[s]) - COUNT_SLACK);
    if (apart) field.place(edges[s - 1], edges[s], wanted, inner);
    before.push(before[s - 1] + Number(apart) + inner.length - placed);
  }

  w.swap();
  const { current } = w;
  current.resize(before[before.length - 1]);
  current.countStations(stations.length);
  for (let s = 0, next = 0; s < order.length; s++) {
    current.x[before[s]] = stations[order[s]];
    for (let i = before[s] + 1; i < before[s + 1]; i++)
      current.x[i] = real.fromDouble(inner[next++]);
    current.nodeOf[order[s]] = before[s];
  }
  current.x[0] = stations[0];
}

/** n equal intervals, or as nearly so as the stations allow. */
export function uniformMeshOf<T>(w: Workspace<T>, n: number): void {
  const { real, field } = w;
  const { stations, length } = w.domain;
  field.begin(real.toNumber(stations[0]));
  field.append(real.toNumber(stations[1]), length / n);
  meshFromField(w, Infinity);
  // In more digits than a double has, each run between stations is made equal again.
  const { x, nodeOf } = w.current;
  const nodes = [...nodeOf].sort((i, j) => i - j);
  for (let s = 1; s < nodes.length; s++) {
    const first = nodes[s - 1];
    const count = nodes[s] - nodes[s - 1];
    const span = real.sub(x[nodes[s]], x[first]);
    for (let i = 1; i < count; i++)
      x[first + i] = real.add(x[first], real.div(real.mul(span, real.from(i)), real.from(count)));
  }
}

export function halveMesh<T>(w: Workspace<T>): void {
  w.swap();
  w.current.copyMesh(w.other, 2);
  transfer(w);
}

export interface Remeshing {
  /** The defect that each interval should have. */
  readonly target: number;
  /** No interval grows by more than this factor. */
  readonly widening: number;
  readonly most: number;
  /** Besides the domain's own. */
  readonly caps: readonly Cap[];
  readonly seekLayers?: boolean;
}

/** Equidistributes the defects. */
export function adaptMesh<T>(
  w: Workspace<T>,
  { target, widening, most, caps, seekLayers }: Remeshing,
): void {
  const { current, field, layout } = w;
  const { n, defects } = current;
  const exponent = 1 / layout.order;
  const left = seekLayers && defects[0] > target ? layerRate(w, 0) : 0;
  const right = seekLayers && defects[n - 1] > target ? layerRate(w, 1) : 0;
  // An unseen layer spoils the solution everywhere, so then the defects are no guide.
  const blind = left > 0 || right > 0;
  field.begin(current.at(0));
  for (let i = 0; i < n; i++) {
    const factor = blind
      ? 1
      : Math.min(widening, Math.exp(exponent * Math.log(target / defects[i])));
    field.append(current.at(i + 1), factor * current.width(i));
  }
  if (left > 0) gradeLayer(w, current.at(0), 1 / left, target);
  if (right > 0) gradeLayer(w, current.at(n), -1 / right, target);
  for (const { from, to, size } of caps) field.limit(from, to, size);
  meshFromField(w, Math.min(mostIntervals(w), blind ? Infinity : most));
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
  const depth = -Math.log(target);
  const first = Math.min(depth, ((LAYER_ALLOWANCE * target) / layerConstant) ** (1 / order));
  for (
    let reached = 0, size = first;
    reached + size / 4 < depth;
    reached += size, size = first * Math.exp(reached / order)
  ) {
    const near = end + width * reached;
    const far = end + width * (reached + size);
    field.limit(Math.min(near, far), Math.max(near, far), Math.abs(width) * size);
  }
}
