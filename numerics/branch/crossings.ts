// From a branch point onto the branch that crosses there.
import { gapOf, sizeOf } from "../arithmetic.js";
import type { ProblemConstants } from "../collocation/model.js";
import type { Disturbance } from "../collocation/workspace.js";
import type { Failure } from "../outcome.js";
import { scatterFrom } from "../scatter.js";
import type { ClosedProblem } from "./closed-problem.js";
import type { Mark } from "./events.js";
import { responseAbout } from "./linearised.js";
import { UNLOCATED } from "./locate.js";
import type { Metric } from "./metric.js";
import { type Passed, Stride } from "./stride.js";

/** The first solution on a side lies at the first of these arclengths that works, and at most so many of them from its prediction. */
const SIDE_STEP = { lengths: [0.02, 5e-3, 1e-3, 0.08, 1e-4, 1e-6], reach: 4 };
/** Two branch points are one if their parameters are within so many times their errors, and their solutions within this length. */
const SAME_CROSSING = { errors: 100, length: 0.1 };

/** What a side branch sets in motion is expected to grow to this multiple of its first size. */
const SIDE_HEADROOM = 20;

export class Crossing<T, P extends ProblemConstants<T>> {
  /** The sides, 1 and −1, that a branch has already taken or come in by. */
  readonly taken = new Set<number>();
  readonly #mark: Mark<T, P>;
  readonly #stride: Stride<T, P>;
  /** As it was at the branch point. */
  readonly #metric: Metric<T>;

  constructor(stride: Stride<T, P>, mark: Mark<T, P>) {
    this.#mark = mark;
    this.#stride = stride;
    this.#metric = stride.metric.copy();
  }

  isAt({ parameter, errorEstimate, before }: Mark<T, P>, stride: Stride<T, P>): boolean {
    const { real } = stride.problem;
    const own = this.#mark;
    const error = (errorEstimate + own.errorEstimate) * Math.max(1, sizeOf(real, parameter));
    return (
      gapOf(real, parameter, own.parameter) <= SAME_CROSSING.errors * error &&
      stride.miss(before, stride.metric.curveOf(own.before.reached.spline)) < SAME_CROSSING.length
    );
  }

  /** Notes the side on which a branch has come in. */
  arriveFrom({ reached: { spline } }: Passed<T, P>): void {
    const stride = this.#strideTo(1);
    if ("status" in stride) return;
    const { real, sizes, layout } = stride.problem.w;
    const { at, normal, level } = stride.plane;
    const curve = stride.metric.curveOf(spline);
    const height = layout.orders.reduce(
      (sum, _, j) => real.add(sum, real.mul(normal[sizes.stateAt[j]], curve.value(j, 0, at))),
      real.neg(level),
    );
    this.taken.add(Math.sign(real.toNumber(height)));
  }

  /** The first solution on one side, and the metric to go on with. */
  leave(side: number, tolerance: number): readonly [Passed<T, P>, Metric<T>] | Failure {
    const stride = this.#strideTo(side);
    if ("status" in stride) return stride;
    let failure = UNLOCATED;
    for (const length of SIDE_STEP.lengths) {
      const s = stride.problem.real.fromDouble(length);
      const prediction = stride.ahead(s);
      const point = stride.at(s, prediction, stride.origin.reached, tolerance);
      if ("status" in point) failure = point;
      else if (stride.miss(point, prediction) < SIDE_STEP.reach * length) {
        stride.metric.note(point.reached, SIDE_HEADROOM);
        return [point, stride.metric];
      }
    }
    return {
      ...failure,
      reason: `No solution was found beside the branch point. ${failure.reason}`,
    };
  }

  /** Beside a branch point, any load shows the other direction: the response to it is nearly all null function. */
  #strideTo(side: number): Stride<T, P> | Failure {
    const { problem, plane } = this.#stride;
    const { before } = this.#mark;
    const nodes = before.tangent.nodes().map(problem.real.toNumber);
    const tangent = responseAbout(problem, plane, before, scatteredLoad(problem, side), 1, nodes);
    if ("status" in tangent) return tangent;
    const metric = this.#metric.copy();
    return new Stride(problem, metric, { ...before, tangent }, metric.curveOf(before.tangent));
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
      for (let r = 0; r < k; r++) linearised[r * (entries + equations) + entries + e] = load;
    }
  };
}
