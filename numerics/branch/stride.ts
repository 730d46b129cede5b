// One step along a branch: the family of parallel planes that it crosses, and the solutions on them.
import { sizeOf } from "../arithmetic.js";
import type { ProblemConstants } from "../collocation/model.js";
import type { Curve, Reached, Start } from "../collocation/workspace.js";
import type { Failure } from "../outcome.js";
import type { ClosedProblem, Plane, Solved } from "./closed-problem.js";
import { type Linearised, linearisedAbout } from "./linearised.js";
import { type Metric, combination } from "./metric.js";

/** Each plane adds a node. So a mesh whose error is below this share of the tolerance is made this much coarser. */
const THINNING = { share: 0.01, factor: 1.25 };

/** A solution on the branch. Its tangent points onwards. */
export interface Visited<T, P> extends Solved<T, P>, Linearised<T> {}

/** …at the arclength s from the start of a stride, with its tangent's factor for a unit of that. */
export interface Passed<T, P> extends Visited<T, P> {
  readonly s: T;
  readonly factor: T;
}

export class Stride<T, P extends ProblemConstants<T>> {
  readonly problem: ClosedProblem<T, P>;
  readonly metric: Metric<T>;
  readonly origin: Passed<T, P>;
  readonly plane: Plane<T>;

  /** `beside` is the direction of another branch through the origin, which no plane must meet nearby. */
  constructor(
    problem: ClosedProblem<T, P>,
    metric: Metric<T>,
    origin: Visited<T, P>,
    beside?: Curve<T>,
  ) {
    const { real } = problem;
    const { tangent, reached } = origin;
    const factor = real.fromDouble(1 / metric.lengthOf(tangent, metric.pointsOf(tangent)));
    this.problem = problem;
    this.metric = metric;
    problem.largest = metric.sizes;
    this.origin = { ...origin, s: real.zero, factor };
    this.plane = metric.planeAcross(
      combination(real, [factor, tangent]),
      reached.spline,
      tangent,
      beside,
    );
  }

  /** From the origin along its tangent. */
  ahead(s: T): Curve<T> {
    const { real } = this.problem;
    const { reached, tangent, factor } = this.origin;
    const curves = [reached.spline, tangent].map((spline) => this.metric.curveOf(spline));
    return combination(real, [real.one, curves[0]], [real.mul(s, factor), curves[1]]);
  }

  /** Hermite's cubic between two solutions. */
  between(before: Passed<T, P>, after: Passed<T, P>, s: T): Curve<T> {
    const { real } = this.problem;
    const span = real.sub(after.s, before.s);
    const t = real.div(real.sub(s, before.s), span);
    const rest = real.sub(real.one, t);
    const bulge = real.mul(real.mul(t, rest), span);
    const share = real.mul(real.mul(t, t), real.add(real.one, real.add(rest, rest)));
    return combination(
      real,
      [real.sub(real.one, share), this.metric.curveOf(before.reached.spline)],
      [share, this.metric.curveOf(after.reached.spline)],
      [real.mul(real.mul(bulge, rest), before.factor), this.metric.curveOf(before.tangent)],
      [real.neg(real.mul(real.mul(bulge, t), after.factor)), this.metric.curveOf(after.tangent)],
    );
  }

  /** The solution at arclength s. `near` lends its mesh. */
  at(s: T, prediction: Curve<T>, near: Reached<T>, tolerance: number): Passed<T, P> | Failure {
    const { problem } = this;
    const { real } = problem;
    const plane = { ...this.plane, level: real.add(this.plane.level, s) };
    const solved = this.on(plane, prediction, near, tolerance);
    if ("status" in solved) return solved;
    const linearised = linearisedAbout(problem, plane, solved);
    return "status" in linearised ? linearised : { ...solved, ...linearised, s, factor: real.one };
  }

  on(
    plane: Plane<T>,
    prediction: Curve<T>,
    near: Reached<T>,
    tolerance: number,
  ): Solved<T, P> | Failure {
    const nodes = near.spline.nodes().map(this.problem.real.toNumber);
    const isLavish = near.error < THINNING.share * tolerance;
    const start: Start<T> = {
      value: prediction.value,
      nodes: isLavish ? thinnedNodes(nodes) : nodes,
    };
    return this.problem.correct(plane, tolerance, start, near.spline);
  }

  /** How far a solution lies from its prediction. */
  miss({ reached: { spline } }: Solved<T, P>, prediction: Curve<T>): number {
    const { real } = this.problem;
    const gap = combination(real, [real.one, spline], [real.neg(real.one), prediction]);
    return this.metric.lengthOf(gap, spline.nodes());
  }

  /** How far the tangent has turned since the origin. */
  turn({ tangent }: Passed<T, P>): number {
    const { real } = this.problem;
    const before = this.metric.curveOf(this.origin.tangent);
    const gap = combination(real, [real.one, tangent], [real.neg(this.origin.factor), before]);
    return this.metric.lengthOf(gap, this.metric.pointsOf(tangent));
  }

  parameterOf({ reached: { spline } }: Solved<T, P>): T {
    return spline.value(this.problem.w.sizes.equations, 0, spline.node(0));
  }

  /** dλ/ds */
  slopeOf({ tangent, factor }: Pick<Passed<T, P>, "tangent" | "factor">): T {
    const { real, w } = this.problem;
    return real.mul(factor, tangent.value(w.sizes.equations, 0, tangent.node(0)));
  }

  /** …in the parameter's units. */
  relativeSlopeOf(point: Passed<T, P>): number {
    const { real, w } = this.problem;
    return sizeOf(real, this.slopeOf(point)) / this.metric.unitOf(w.sizes.equations);
  }
}

function thinnedNodes(nodes: readonly number[]): number[] {
  const last = nodes.length - 1;
  const count = Math.max(2, Math.floor(last / THINNING.factor));
  return Array.from({ length: count + 1 }, (_, i) => {
    const place = (i * last) / count;
    const before = Math.min(Math.floor(place), last - 1);
    return i === count
      ? nodes[last]
      : nodes[before] + (place - before) * (nodes[before + 1] - nodes[before]);
  });
}
