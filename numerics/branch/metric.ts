// Lengths along a branch. Each component counts in units of its own size, and the largest change at
// any point decides, so that a narrow spike weighs as much as a broad arch.
import { type Scalars, sizeOf } from "../arithmetic.js";
import type { Spline } from "../collocation/pieces.js";
import { cutBefore } from "../collocation/solver.js";
import { startAgain } from "../collocation/start.js";
import type { Curve, Reached, Workspace } from "../collocation/workspace.js";
import type { Plane } from "./closed-problem.js";

/** The parameter's unit is this multiple of its size, but no more than its range; across 0, no less than this share of that. */
const PARAMETER_UNIT = { times: 4, least: 0.2 };
/** Of the points where a direction is at least this share of its largest, the plane stands at the first. */
const PLANE_SHARE = 0.8;

/** A sum of curves, each times its factor. */
export function combination<T>(
  real: Scalars<T>,
  ...terms: readonly (readonly [T, Curve<T>])[]
): Curve<T> {
  return {
    value(component, derivative, x) {
      let sum = real.zero;
      for (let i = 0; i < terms.length; i++)
        sum = real.add(sum, real.mul(terms[i][0], terms[i][1].value(component, derivative, x)));
      return sum;
    },
  };
}

export class Metric<T> {
  readonly #w: Workspace<T>;
  /** The unknown functions and the unknown parameters, of which the branch's own is the first. */
  readonly #components: readonly number[];
  readonly #range: readonly [number, number];
  /** The largest that each has been, which is 0 for as long as it has been 0. */
  readonly sizes: number[];
  #parameterUnit = 1;

  constructor(w: Workspace<T>, range: readonly [number, number]) {
    const { unknowns, parameters, orders } = w.layout;
    this.#w = w;
    this.#range = range;
    this.#components = [...unknowns.keys(), ...parameters.map((_, i) => w.sizes.equations + i)];
    this.sizes = orders.map(() => 0);
  }

  /** For a branch that leaves this one's. */
  copy(): Metric<T> {
    const metric = new Metric(this.#w, this.#range);
    metric.sizes.splice(0, Infinity, ...this.sizes);
    metric.#parameterUnit = this.#parameterUnit;
    return metric;
  }

  /** Takes the units for the next step from this solution. What has been 0 so far will grow to `headroom` times its size. */
  note({ spline, scales }: Reached<T>, headroom = 1): void {
    const { real, sizes } = this.#w;
    const [low, high] = this.#range;
    for (const j of this.#components)
      this.sizes[j] = Math.max(this.sizes[j], scales[j]) * (this.sizes[j] > 0 ? 1 : headroom);
    const own =
      PARAMETER_UNIT.times * sizeOf(real, spline.value(sizes.equations, 0, spline.node(0)));
    const least = low * high > 0 ? 0 : PARAMETER_UNIT.least * (high - low);
    this.#parameterUnit = Math.min(high - low, Math.max(own, least));
  }

  /** A component that sets out from next to nothing gets the size that this rate of change in the parameter would give it, up to 1. */
  allowFor(tangent: Spline<T>): void {
    for (const j of this.#components) {
      const rate = Math.max(
        ...this.pointsOf(tangent).map((x) => sizeOf(this.#w.real, tangent.value(j, 0, x))),
      );
      this.sizes[j] = Math.max(this.sizes[j], Math.min(1, rate * this.#parameterUnit));
    }
  }

  /** What has been 0 all along counts in units of 1. */
  unitOf(j: number): number {
    return j === this.#w.sizes.equations ? this.#parameterUnit : this.sizes[j] || 1;
  }

  /** Its nodes and the middles between them. */
  pointsOf(spline: Spline<T>): T[] {
    const { real } = this.#w;
    const half = real.fromDouble(0.5);
    const points = [spline.node(0)];
    for (let i = 1; i <= spline.n; i++)
      points.push(real.mul(half, real.add(spline.node(i - 1), spline.node(i))), spline.node(i));
    return points;
  }

  #valuesAt(curve: Curve<T>, x: T): number[] {
    return this.#components.map(
      (j) => this.#w.real.toNumber(curve.value(j, 0, x)) / this.unitOf(j),
    );
  }

  lengthOf(curve: Curve<T>, points: readonly T[]): number {
    const { real, layout } = this.#w;
    let length = 0;
    for (const j of this.#components) {
      // A constant is the same at every point.
      for (let i = layout.orders[j] > 0 ? points.length - 1 : 0; i >= 0; i--)
        length = Math.max(length, sizeOf(real, curve.value(j, 0, points[i])) / this.unitOf(j));
    }
    return length;
  }

  /** A spline, which on a half-line goes on beyond its cut. */
  curveOf(spline: Spline<T>): Curve<T> {
    return this.#w.hooks.tail ? startAgain(this.#w, spline) : spline;
  }

  /**
   * The plane through a solution that is normal to a direction, where that is largest. A step along
   * the direction raises its level by 1. With `beside`, a step along that one leaves it as it is.
   */
  planeAcross(
    direction: Curve<T>,
    through: Spline<T>,
    mesh: Spline<T>,
    beside?: Curve<T>,
  ): Plane<T> {
    const { real, sizes, hooks } = this.#w;
    const furthest = hooks.tail ? cutBefore(real, through.nodes()) : Infinity;
    const points = this.pointsOf(mesh).filter(
      (x) => real.toNumber(real.sub(x, through.node(0))) < furthest,
    );
    const dot = (p: readonly number[], q: readonly number[]): number =>
      p.reduce((sum, value, i) => sum + value * q[i], 0);
    const normals = points.map((x) => {
      const own = this.#valuesAt(direction, x);
      const other = beside ? this.#valuesAt(beside, x) : [];
      const along = (beside && dot(own, other) / dot(other, other)) || 0;
      return own.map((value, i) => value - along * (other[i] ?? 0));
    });
    const squares = normals.map((normal) => dot(normal, normal));
    const largest = squares.reduce((p, q) => Math.max(p, q));
    const chosen = Math.max(
      0,
      squares.findIndex((square) => square >= PLANE_SHARE * largest),
    );
    const at = points[chosen];
    const normal = Array.from({ length: sizes.states }, () => real.zero);
    let level = real.zero;
    this.#components.forEach((j, i) => {
      const entry = real.fromDouble(normals[chosen][i] / squares[chosen] / this.unitOf(j));
      normal[sizes.stateAt[j]] = entry;
      level = real.add(level, real.mul(entry, through.value(j, 0, at)));
    });
    return { at, normal, level };
  }
}
