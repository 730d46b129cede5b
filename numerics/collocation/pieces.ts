import type { Scalars, Vector } from "../arithmetic.js";
import type { ElementLayout } from "./model.js";

/** Where each component's numbers lie. */
export interface Sizes {
  readonly k: number;
  readonly equations: number;
  /** The partial derivatives of all equations. */
  readonly entries: number;
  readonly states: number;
  /** Of each component's first entry in a state. */
  readonly stateAt: readonly number[];
  readonly coefficients: number;
  /** Of each component's first coefficient in an interval; one more gives the total. */
  readonly coefficientAt: readonly number[];
}

export function sizesOf(
  { orders, entries }: Pick<ElementLayout, "orders" | "entries">,
  k: number,
): Sizes {
  const [stateAt, coefficientAt] = [[0], [0]];
  orders.forEach((order, j) => {
    stateAt.push(stateAt[j] + (order || 1));
    coefficientAt.push(coefficientAt[j] + (order ? order + k : 1));
  });
  const equations = orders.filter((order) => order > 0).length;
  return {
    k,
    equations,
    entries: entries.length,
    stateAt,
    coefficientAt,
    states: stateAt[orders.length],
    coefficients: coefficientAt[orders.length],
  };
}

/** Storage grows by more than is needed, so that it grows seldom. */
export function roomFor(count: number): number {
  return Math.ceil(1.25 * count) + 64;
}

/** A piecewise polynomial on a mesh. Its storage grows, and is used again from solve to solve. */
export class Pieces<T> {
  readonly real: Scalars<T>;
  readonly sizes: Sizes;
  n = 0;
  x: Vector<T>;
  /** At each node, from its right. */
  states: Vector<T>;
  /** On each interval, of the powers of τ, which runs from −1 to 1. */
  coefficients: Vector<T>;
  /** The relative error that each interval's defect suggests. */
  defects = new Float64Array(0);
  /** The entries of the linearised equations, near the middle of each interval. */
  partials = new Float64Array(0);
  /** The node of each station. */
  readonly nodeOf: number[] = [];
  /** The smallest pivot of a condition, relative to its row. It tends to 0 for a singular problem. */
  pivot = 1;

  constructor(real: Scalars<T>, sizes: Sizes) {
    this.real = real;
    this.sizes = sizes;
    this.x = this.states = this.coefficients = real.vector(0);
  }

  /** Forgets the contents. */
  resize(n: number): void {
    this.n = n;
    if (n < this.x.length) return;
    const room = roomFor(n);
    this.x = this.real.vector(room);
    this.states = this.real.vector(room * this.sizes.states);
    this.coefficients = this.real.vector(room * this.sizes.coefficients);
    this.defects = new Float64Array(room);
    this.partials = new Float64Array(room * this.sizes.entries);
  }

  countStations(count: number): void {
    // Setting a length is slow even if it does not change.
    if (this.nodeOf.length !== count) this.nodeOf.length = count;
  }

  /** Takes another's mesh, with each interval cut into one part or two. */
  copyMesh(from: Pieces<T>, parts: 1 | 2): void {
    const { real } = this;
    this.resize(parts * from.n);
    for (let i = 0; i <= from.n; i++) this.x[parts * i] = from.x[i];
    for (let i = 1; i < this.n && parts === 2; i += 2)
      this.x[i] = real.div(real.add(this.x[i - 1], this.x[i + 1]), real.from(2));
    this.countStations(from.nodeOf.length);
    for (let s = 0; s < from.nodeOf.length; s++) this.nodeOf[s] = parts * from.nodeOf[s];
  }

  /** The point at a share t of interval i. */
  point(i: number, t: T): T {
    const { real, x } = this;
    return real.add(x[i], real.mul(real.sub(x[i + 1], x[i]), t));
  }

  at(node: number): number {
    return this.real.toNumber(this.x[node]);
  }

  width(i: number): number {
    return this.real.toNumber(this.real.sub(this.x[i + 1], this.x[i]));
  }

  /** A component on interval i, at τ. */
  value(i: number, component: number, tau: T): T {
    const { real, coefficients, sizes } = this;
    const first = i * sizes.coefficients + sizes.coefficientAt[component];
    let at = i * sizes.coefficients + sizes.coefficientAt[component + 1] - 1;
    let sum = coefficients[at];
    while (at > first) sum = real.add(real.mul(sum, tau), coefficients[--at]);
    return sum;
  }
}

/** Below this length, a plain array is allocated several times faster than a typed one. */
const SHORT_ARRAY = 2000;

/** A copy of some pieces that no later solve can change. */
export class Spline<T> {
  readonly real: Scalars<T>;
  readonly n: number;
  readonly #sizes: Sizes;
  /** The nodes, the states and the coefficients. One allocation costs a third as much as three. */
  readonly #data: Vector<T>;

  constructor({ real, sizes, n, x, states, coefficients }: Pieces<T>) {
    this.real = real;
    this.#sizes = sizes;
    this.n = n;
    const size = (n + 1) * (1 + sizes.states) + n * sizes.coefficients;
    const data = (this.#data = size < SHORT_ARRAY ? new Array<T>(size) : real.vector(size));
    let at = 0;
    for (let i = 0; i <= n; i++) data[at++] = x[i];
    for (let i = 0, end = (n + 1) * sizes.states; i < end; i++) data[at++] = states[i];
    for (let i = 0; at < size; i++) data[at++] = coefficients[i];
  }

  node(i: number): T {
    return this.#data[i];
  }

  nodes(): T[] {
    const nodes: T[] = [];
    for (let i = 0; i <= this.n; i++) nodes.push(this.#data[i]);
    return nodes;
  }

  /** The last node that is not beyond x. */
  nodeBefore(x: T): number {
    let i = 0;
    for (let end = this.n + 1; end - i > 1;) {
      const middle = (i + end) >> 1;
      if (this.real.compare(this.#data[middle], x) <= 0) i = middle;
      else end = middle;
    }
    return i;
  }

  /** At a node, from its right. */
  value(component: number, derivative: number, x: T): T {
    const { real, n } = this;
    const data = this.#data;
    const sizes = this.#sizes;
    let i = this.nodeBefore(x);
    const state = sizes.stateAt[component] + derivative;
    if (state < sizes.stateAt[component + 1] && real.compare(data[i], x) === 0)
      return data[n + 1 + i * sizes.states + state];
    i = Math.min(i, n - 1);
    const rate = real.div(real.from(2), real.sub(data[i + 1], data[i]));
    const tau = real.sub(real.mul(real.sub(x, data[i]), rate), real.one);
    const first =
      (n + 1) * (1 + sizes.states) + i * sizes.coefficients + sizes.coefficientAt[component];
    let sum = real.zero;
    for (
      let power = sizes.coefficientAt[component + 1] - sizes.coefficientAt[component] - 1;
      power >= derivative;
      power--
    ) {
      let term = data[first + power];
      for (let d = 0; d < derivative; d++)
        term = real.mul(term, real.mul(rate, real.from(power - d)));
      sum = real.add(real.mul(sum, tau), term);
    }
    return sum;
  }
}
