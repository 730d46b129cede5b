// From a branch point onto the branch that crosses there.
import { gapOf, sizeOf } from "../arithmetic.js";
import type { ProblemConstants } from "../collocation/model.js";
import type { Spline } from "../collocation/pieces.js";
import type { Disturbance } from "../collocation/workspace.js";
import type { Failure } from "../outcome.js";
import { scatterFrom } from "../scatter.js";
import type { ClosedProblem } from "./closed-problem.js";
import type { Mark } from "./events.js";
import { UNLOCATED } from "./locate.js";
import type { Metric } from "./metric.js";
import { type Passed, Stride } from "./stride.js";

/** The first solution on a side lies at the first of these arclengths that works, and at most so many of them from its prediction. */
const SIDE_STEP = { lengths: [0.02, 5e-3, 1e-3, 0.08, 1e-4, 1e-6], reach: 4 };
/** Two branch points are one if their parameters are within so many times their errors, and their solutions within this length. */
const SAME_CROSSING = { errors: 100, length: 0.1 };

export class Crossing<T, P extends ProblemConstants<T>> {
  readonly mark: Mark<T, P>;
  /** The sides, 1 and −1, that a branch has already taken or come in by. */
  readonly taken = new Set<number>();
  readonly #stride: Stride<T, P>;
  /** Beside the branch point, any load shows the other direction: the response to it is nearly all null function. */
  readonly #direction: (sign: number) => Spline<T> | Failure;

  constructor(stride: Stride<T, P>, mark: Mark<T, P>) {
    const { problem, plane } = stride;
    const nodes = mark.before.tangent.nodes().map(problem.real.toNumber);
    this.mark = mark;
    this.#stride = stride;
    this.#direction = (sign) =>
      problem.response(plane, mark.before, scatteredLoad(problem, sign), { nodes, halvings: 1 });
  }

  isAt({ parameter, errorEstimate, before }: Mark<T, P>): boolean {
    const { real } = this.#stride.problem;
    const error = (errorEstimate + this.mark.errorEstimate) * Math.max(1, sizeOf(real, parameter));
    const own = this.#stride.metric.curveOf(this.mark.before.reached.spline);
    return (
      gapOf(real, parameter, this.mark.parameter) <= SAME_CROSSING.errors * error &&
      this.#stride.miss(before, own) < SAME_CROSSING.length
    );
  }

  /** Notes the side on which a branch has come in. */
  arriveFrom({ reached: { spline } }: Passed<T, P>, metric: Metric<T>): void {
    const stride = this.#strideTo(1, metric);
    if ("status" in stride) return;
    const { real, sizes, layout } = stride.problem.w;
    const { at, normal, level } = stride.plane;
    const curve = metric.curveOf(spline);
    const height = layout.orders.reduce(
      (sum, _, j) => real.add(sum, real.mul(normal[sizes.stateAt[j]], curve.value(j, 0, at))),
      real.neg(level),
    );
    this.taken.add(Math.sign(real.toNumber(height)));
  }

  /** The first solution on one side, and its arclength. */
  leave(side: number, metric: Metric<T>, tolerance: number): Passed<T, P> | Failure {
    const stride = this.#strideTo(side, metric);
    if ("status" in stride) return stride;
    let failure = UNLOCATED;
    for (const length of SIDE_STEP.lengths) {
      const s = stride.problem.real.fromDouble(length);
      const prediction = stride.ahead(s);
      const point = stride.at(s, prediction, stride.origin.reached, tolerance);
      if ("status" in point) failure = point;
      else if (stride.miss(point, prediction) < SIDE_STEP.reach * length) return point;
    }
    return {
      ...failure,
      reason: `No solution was found beside the branch point. ${failure.reason}`,
    };
  }

  #strideTo(side: number, metric: Metric<T>): Stride<T, P> | Failure {
    const { before } = this.mark;
    const tangent = this.#direction(side);
    if ("status" in tangent) return tangent;
    metric.note(before.reached);
    return new Stride(
      this.#stride.problem,
      metric,
      { ...before, tangent },
      metric.curveOf(before.tangent),
    );
  }
}

function scatteredLoad<T, P extends ProblemConstants<T>>(
  { w }: ClosedProblem<T, P>,
  sign: number,
): Disturbance<T> {
  const { real, sizes } = w;
  const { k, entries, equations } = sizes;
  const next = scatterFrom(0);
  return (linearised, i) => {
    for (let e = 0; e < equations && i >= 0; e++) {
      const load = real.fromDouble(sign * next());
      for (let r = 0, at = entries + e; r < k; r++, at += entries + equations)
        linearised[at] = real.add(linearised[at], load);
    }
  };
}
