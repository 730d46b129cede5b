// Along one branch, from its first solution to its end.
import type { ProblemConstants } from "../collocation/model.js";
import { type Failure, type Solution, failed, roughly } from "../outcome.js";
import { BadRequest } from "../request.js";
import type { ClosedProblem, Solved } from "./closed-problem.js";
import { Crossing } from "./crossings.js";
import { type Goals, type Mark, marksOn } from "./events.js";
import type { Metric } from "./metric.js";
import type { BranchEvent, BranchPoint, Ending, Path } from "./model.js";
import { STEP, TOO_SHARP, type Taken, stepAlong } from "./stepping.js";
import { Stride, type Visited } from "./stride.js";

/** For each unit of effort: the points of one branch, and the work of all, in that of single solves. */
const WALK_LIMIT = { points: 2000, work: 2 };
/** So many steps of one branch may be refused because what they passed could not be located. */
const UNLOCATED_STEPS = 40;
/** A solution that has grown by this factor, and no longer moves the parameter, goes to infinity. */
const RUNAWAY_GROWTH = 1e6;

/** What the branches of one request share. */
export interface Territory<T, P extends ProblemConstants<T>, Unknown extends string> extends Goals<
  T,
  P
> {
  readonly problem: ClosedProblem<T, P>;
  readonly effort: number;
  /** Throws a BadRequest for a solution that cannot be put in the problem's own terms. */
  solutionOf(solved: Solved<T, P>): Solution<T, Unknown>;
  /** The branch points so far. */
  readonly crossings: Map<Crossing<T, P>, BranchEvent<T, Unknown>>;
}

export class Walk<T, P extends ProblemConstants<T>, Unknown extends string> {
  readonly #territory: Territory<T, P, Unknown>;
  readonly #metric: Metric<T>;
  readonly #isSide: boolean;
  readonly #points: BranchPoint<T, Unknown>[];
  readonly #events: BranchEvent<T, Unknown>[] = [];
  #unlocated = 0;

  /** A side branch has the branch point that it leaves. */
  constructor(
    territory: Territory<T, P, Unknown>,
    metric: Metric<T>,
    from?: BranchEvent<T, Unknown>,
  ) {
    this.#territory = territory;
    this.#metric = metric;
    this.#isSide = from !== undefined;
    this.#points = from ? [from] : [];
  }

  /** `parameter` is that of the first solution, which may be exact where the solution's own is rounded. */
  from(first: Visited<T, P>, parameter: T, length: number): Path<T, Unknown> & Ending {
    const path = { points: this.#points, events: this.#events };
    let ending: Ending;
    try {
      ending = this.#toTheEnd(first, parameter, length);
    } catch (error) {
      if (!(error instanceof BadRequest) || this.#points.length === 0) throw error;
      ending = failed("undefined-term", error.message);
    }
    if (ending.status === "solved") return { ...ending, ...path };
    const { real, w } = this.#territory.problem;
    const last = this.#points[this.#points.length - 1];
    const [at, value] = [last.parameter, last.value].map((each) => roughly(real.toNumber(each)));
    const reason = `It stops at ${w.layout.parameters[0]} = ${at}, where the measure is ${value}. ${ending.reason}`;
    return { ...ending, reason, ...path };
  }

  #toTheEnd(here: Visited<T, P>, parameter: T, length: number): Ending {
    const { problem, range, measure, solutionOf } = this.#territory;
    const { real } = problem;
    const metric = this.#metric;
    const firstSize = Math.max(...metric.sizes);
    if (real.compare(parameter, range[0]) < 0 || real.compare(parameter, range[1]) > 0)
      return { status: "solved", end: "range" };
    for (;;) {
      const errorEstimate = here.reached.error;
      this.#points.push({
        parameter,
        value: measure(here),
        errorEstimate,
        solution: solutionOf(here),
      });
      metric.note(here.reached);
      const stride = new Stride(problem, metric, here);
      const step = this.#limitOn(stride, firstSize) ?? this.#step(stride, length);
      if ("status" in step) return step;
      const end = this.#record(stride, step.marks);
      if (end) return { status: "solved", end };
      [here, parameter, length] = [step.end, stride.parameterOf(step.end), step.next];
    }
  }

  #limitOn(stride: Stride<T, P>, firstSize: number): Failure | undefined {
    const { problem, effort } = this.#territory;
    const hasGrown = Math.max(...this.#metric.sizes) > RUNAWAY_GROWTH * firstSize;
    if (hasGrown && stride.relativeSlopeOf(stride.origin) < 1 / RUNAWAY_GROWTH)
      return failed(
        "singular",
        "The solution grows without bound there, while the parameter stands still.",
      );
    const isSpent = problem.spent > WALK_LIMIT.work * effort * problem.w.layout.budget;
    if (!isSpent && this.#points.length < WALK_LIMIT.points * effort) return undefined;
    return failed(
      "unresolved",
      "It has not left the range within the limit on the work. Say where it should stop, or give a greater effort.",
    );
  }

  /** Halves the step until it is safe, and all that it passes is located. */
  #step(stride: Stride<T, P>, longest: number): (Taken<T, P> & { marks: Mark<T, P>[] }) | Failure {
    for (let length = longest; ; length /= 2) {
      const taken = stepAlong(stride, length, this.#territory.pathTolerance);
      if ("status" in taken) {
        if (length >= STEP.shortest) continue;
        return taken.cause === "no-convergence" ? TOO_SHARP : taken;
      }
      const marks = marksOn(stride, taken.end, this.#territory);
      if (!("status" in marks)) return { ...taken, marks };
      if (++this.#unlocated > UNLOCATED_STEPS || length < STEP.shortest) return marks;
    }
  }

  /** Returns how the branch ends, if one of the marks ends it. */
  #record(
    stride: Stride<T, P>,
    marks: readonly Mark<T, P>[],
  ): "range" | "until" | "joined" | undefined {
    const { crossings, solutionOf } = this.#territory;
    for (const mark of marks) {
      const { kind, parameter, value, errorEstimate, solved } = mark;
      const point = {
        parameter,
        value,
        errorEstimate,
        ...(solved && { solution: solutionOf(solved) }),
      };
      if (kind === "range" || kind === "until") {
        this.#points.push(point);
        return kind;
      }
      const event = { kind, ...point };
      this.#points.push(event);
      this.#events.push(event);
      if (kind === "fold") continue;
      const known = [...crossings.keys()].find((crossing) => crossing.isAt(mark, stride));
      if (!known) crossings.set(new Crossing(stride, mark), event);
      else if (this.#isSide) {
        known.arriveFrom(stride.origin);
        return "joined";
      }
    }
    return undefined;
  }
}
