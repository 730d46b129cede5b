// Iterates in doubles, in which some unknowns keep their sign and are treated by their logarithms.
import type { Workspace } from "../workspace.js";

/** A component, and the sign that it keeps. */
export type KeptSign = readonly [component: number, sign: number];

/** For each derivative of such an unknown: its slot at a point, and its state at a station; or −1. */
export interface SignedSlots {
  readonly component: number;
  readonly sign: number;
  readonly ofPoint: Int32Array;
  readonly ofStation: Int32Array;
}

export interface SavedIterate {
  readonly nodes: Float64Array;
  readonly values: Float64Array;
}

export function signedSlots<T>(
  { layout, sizes }: Workspace<T>,
  [component, sign]: KeptSign,
): SignedSlots {
  const read = layout.slots.slice(0, layout.nonlinearSlots);
  const order = layout.orders[component];
  const derivatives = { length: order + 1 };
  return {
    component,
    sign,
    ofPoint: Int32Array.from(derivatives, (_, d) =>
      read.findIndex((slot) => slot[0] === component && slot[1] === d),
    ),
    ofStation: Int32Array.from(derivatives, (_, d) =>
      d < order ? sizes.stateAt[component] + d : -1,
    ),
  };
}

/** Of the first iterate. */
export function savedIterate<T>(w: Workspace<T>): SavedIterate {
  const { real, current, domain, sizes } = w;
  const [iterate] = w.newton.iterates;
  const nodes = new Float64Array(current.n + 1);
  const values = new Float64Array(w.stationsAt(current.n) + domain.stations.length * sizes.states);
  for (let i = 0; i < nodes.length; i++) nodes[i] = current.at(i);
  for (let at = 0; at < values.length; at++) values[at] = real.toNumber(iterate[at]);
  return { nodes, values };
}

/** Interpolates between the points of each old interval. Of a signed unknown it takes log |u|, u'/u, and so on. */
export function onCurrentMesh<T>(
  w: Workspace<T>,
  signed: readonly SignedSlots[],
  { nodes, values }: SavedIterate,
): Float64Array {
  const { real, current, sizes, tables } = w;
  const stride = w.layout.nonlinearSlots;
  const [oldEnd, end] = [w.stationsAt(nodes.length - 1), w.stationsAt(current.n)];
  const logs = values.slice(0, oldEnd);
  for (const { ofPoint } of signed) takeLogarithms(logs, stride, ofPoint);
  const shares = Float64Array.from({ length: sizes.k }, (_, r) => real.toNumber(tables.points[r]));
  const points = new Float64Array(current.n * sizes.k);
  for (let i = 0, at = 0; i < current.n; i++)
    for (let r = 0; r < sizes.k; r++) points[at++] = current.at(i) + current.width(i) * shares[r];
  const found = new Float64Array(end + values.length - oldEnd);
  interpolateSlots(nodes, shares, logs, points, found);
  for (const { ofPoint, sign } of signed)
    undoLogarithms(found.subarray(0, end), stride, ofPoint, sign);
  found.set(values.subarray(oldEnd), end);
  return found;
}

function takeLogarithms(values: Float64Array, stride: number, slots: Int32Array): void {
  for (let at = 0; at < values.length; at += stride) {
    const size = Math.abs(values[at + slots[0]]) || 1;
    for (let d = 1; d < slots.length; d++) if (slots[d] >= 0) values[at + slots[d]] /= size;
    values[at + slots[0]] = Math.log(size);
  }
}

function undoLogarithms(
  values: Float64Array,
  stride: number,
  slots: Int32Array,
  sign: number,
): void {
  for (let at = 0; at < values.length; at += stride) {
    const size = Math.exp(values[at + slots[0]]);
    for (let d = 1; d < slots.length; d++) if (slots[d] >= 0) values[at + slots[d]] *= size;
    values[at + slots[0]] = sign * size;
  }
}

/** Lagrange's formula, from the values at these shares of each interval, at rising points. */
function interpolateSlots(
  nodes: Float64Array,
  shares: Float64Array,
  values: Float64Array,
  points: Float64Array,
  out: Float64Array,
): void {
  const k = shares.length;
  const stride = values.length / (k * (nodes.length - 1));
  const divisors = shares.map((share, r) => productOfGaps(shares, r, share));
  for (let point = 0, i = 0; point < points.length; point++) {
    while (i + 2 < nodes.length && nodes[i + 1] < points[point]) i++;
    const t = (points[point] - nodes[i]) / (nodes[i + 1] - nodes[i]);
    for (let r = 0; r < k; r++) {
      const weight = productOfGaps(shares, r, t) / divisors[r];
      for (let slot = 0; slot < stride; slot++)
        out[point * stride + slot] += weight * values[(i * k + r) * stride + slot];
    }
  }
}

function productOfGaps(shares: Float64Array, without: number, t: number): number {
  let product = 1;
  for (let r = 0; r < shares.length; r++) if (r !== without) product *= t - shares[r];
  return product;
}

/**
 * Where a step leads from u to v, this leads to u exp(v/u − 1), as the same step in log u would. The
 * derivatives are that function's, by Leibniz's rule, since the terms that read them cancel.
 */
export function exponentialStep(
  slots: Int32Array,
): (old: Float64Array, next: Float64Array, at: number) => void {
  const [u, ratio, slope, power] = [0, 1, 2, 3].map(() => new Float64Array(slots.length));
  return (old, next, at) => {
    for (let d = 0; d < slots.length; d++) {
      const isRead = slots[d] >= 0;
      u[d] = isRead ? old[at + slots[d]] : 0;
      ratio[d] = 0;
      ratio[d] = ((isRead ? next[at + slots[d]] : 0) - leibniz(u, ratio, d)) / u[0];
      if (d > 0) slope[d - 1] = ratio[d];
      power[d] = d === 0 ? Math.exp(ratio[0] - 1) : leibniz(slope, power, d - 1);
      if (isRead) next[at + slots[d]] = leibniz(u, power, d);
    }
  };
}

/** Derivative d of a product. */
function leibniz(f: Float64Array, g: Float64Array, d: number): number {
  let sum = 0;
  for (let i = 0, binomial = 1; i <= d; binomial *= (d - i) / (i + 1), i++)
    sum += binomial * f[i] * g[d - i];
  return sum;
}
