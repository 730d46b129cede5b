// Pseudo-arclength continuation: step, look for what the step has passed, and go on; then the sides.
import type { ProblemConstants } from "../collocation/model.js";
import { CollocationSolution } from "../collocation/solution.js";
import { type ElementModule, belowRoundOff, cutBefore } from "../collocation/solver.js";
import { startFromSolution } from "../collocation/start.js";
import { type Failure, type Solution, failed, roughly } from "../outcome.js";
import {
  BadRequest,
  answering,
  fineTolerance,
  finiteValue,
  requireEffort,
  requireTolerance,
} from "../request.js";
import { type Presenter, presented } from "../restated/restating.js";
import { ClosedProblem, type Solved } from "./closed-problem.js";
import { Crossing } from "./crossings.js";
import { type Goals, type Mark, marksOn } from "./events.js";
import { Metric } from "./metric.js";
import type {
  BranchEvent,
  BranchOutcome,
  BranchPoint,
  BranchOptions,
  Ending,
  Path,
  SideBranch,
} from "./model.js";
import { STEP, stepAlong } from "./stepping.js";
import { Stride, type Visited } from "./stride.js";

export interface BranchModule<T, P, Unknown extends string, Request>
  extends ElementModule<T, P, string, Request>, Presenter<T, P, Unknown> {
  /** The constant that holds the parameter's first value, and the condition that reads it. */
  readonly firstValue: string;
  readonly holding: number;
}

/** The points between the events are for drawing, and need no more digits than this. */
const PATH_TOLERANCE = 1e-10;
/** For each unit of effort: the points of one branch, the side branches, and the work in that of single solves. */
const BRANCH_LIMIT = { points: 2000, sides: 40, work: 4 };
/** So many steps of one branch may be refused because what they passed could not be located. */
const UNLOCATED_STEPS = 40;

/** Thrown where a solution cannot be put in the problem's own terms, as beyond the end of a table. */
class Unpresentable extends Error {
  readonly failure: Failure;
  constructor(failure: Failure) {
    super(failure.reason);
    this.failure = failure;
  }
}

/** The `branch` of an emitted module. */
export function branchSolver<
  T,
  P extends ProblemConstants<T>,
  Unknown extends string,
  Request extends BranchOptions<T, Unknown> & { readonly parameters?: object },
>(module: BranchModule<T, P, Unknown, Request>): (request: Request) => BranchOutcome<T, Unknown> {
  return (request) => ({
    points: [],
    events: [],
    sides: [],
    warnings: [],
    ...answering(() => new Continuation(module, request).run()),
  });
}

class Continuation<
  T,
  P extends ProblemConstants<T>,
  Unknown extends string,
  Request extends BranchOptions<T, Unknown> & { readonly parameters?: object },
> {
  readonly #request: Request;
  readonly #problem: ClosedProblem<T, P>;
  readonly #goals: Goals<T, P>;
  readonly #from: T;
  readonly #effort: number;
  readonly #pathTolerance: number;
  readonly #solutionOf: (solved: Solved<T, P>) => Solution<T, Unknown>;
  readonly #crossings = new Map<Crossing<T, P>, BranchEvent<T, Unknown>>();
  readonly #warnings = new Set<string>();

  constructor(module: BranchModule<T, P, Unknown, Request>, request: Request) {
    const { real } = module;
    const { tol = fineTolerance(real), effort = 1, measure, until, start } = request;
    const [from, to] = (["from", "to"] as const).map((key) =>
      finiteValue(real, key, real.from(request[key] ?? NaN)),
    );
    requireTolerance(tol);
    requireEffort(effort);
    if (real.compare(from, to) === 0)
      throw new BadRequest("The two ends of the range must differ.");
    if (typeof measure !== "function")
      throw new BadRequest('"measure" must be a function of a solution.');
    if (start && start.status !== "solved")
      throw new BadRequest('"start" must be a solved result.');
    const p = module.constantsOf({
      ...request,
      parameters: { ...request.parameters, [module.firstValue]: from },
    });
    const goal = until && finiteValue(real, "until", real.from(until.value));
    this.#request = request;
    this.#problem = new ClosedProblem(module, module.holding, p, effort);
    this.#from = from;
    this.#effort = effort;
    this.#pathTolerance = Math.max(tol, PATH_TOLERANCE);
    this.#solutionOf = ({ reached }) => {
      const outcome = presented(module, p, new CollocationSolution(this.#problem.w, reached));
      if (outcome.status === "failed") throw new Unpresentable(outcome);
      return outcome;
    };
    this.#goals = {
      range: real.compare(from, to) < 0 ? [from, to] : [to, from],
      tolerance: tol,
      measure: (solved) => measure(this.#solutionOf(solved)),
      remaining:
        goal === undefined
          ? undefined
          : (solved) => real.sub((until?.measure ?? measure)(this.#solutionOf(solved)), goal),
    };
  }

  run(): BranchOutcome<T, Unknown> | Failure {
    const first = belowRoundOff(this.#problem.w, this.#goals.tolerance) ?? this.#firstPoint();
    if ("status" in first) return first;
    const metric = this.#newMetric();
    metric.note(first.reached);
    metric.allowFor(first.tangent);
    const main = this.#follow(first, metric, STEP.first, []);
    const sides = this.#request.sides ? this.#sides() : [];
    return { ...main, sides, warnings: [...this.#warnings] };
  }

  #newMetric(): Metric<T> {
    const { real, w } = this.#problem;
    const [low, high] = this.#goals.range.map(real.toNumber);
    return new Metric(w, [low, high]);
  }

  #firstPoint(): Visited<T, P> | Failure {
    const [problem, from] = [this.#problem, this.#from];
    const { real, w } = problem;
    const [name] = w.layout.parameters;
    const given = this.#request.start?.restated ?? this.#request.start;
    const start = given && { ...given, parameters: { ...given.parameters, [name]: from } };
    const plane = problem.planeOfParameter(from, from === this.#goals.range[0] ? 1 : -1);
    const cut = start && cutBefore(real, start.nodes());
    const solved = problem.search(
      plane,
      this.#pathTolerance,
      cut,
      () => start && startFromSolution(w, start),
    );
    const linearised = "status" in solved ? solved : problem.linearised(plane, solved);
    if (!("status" in solved || "status" in linearised)) return { ...solved, ...linearised };
    const failure = linearised as Failure;
    return {
      ...failure,
      reason: `At ${name} = ${roughly(real.toNumber(from))}, where the branch starts: ${failure.reason}`,
    };
  }

  /** A map is walked in the order of its entries, those that are added on the way included. */
  #sides(): SideBranch<T, Unknown>[] {
    const sides: SideBranch<T, Unknown>[] = [];
    for (const [crossing, from] of this.#crossings) {
      for (const side of [1, -1]) {
        if (crossing.taken.has(side)) continue;
        if (sides.length >= BRANCH_LIMIT.sides * this.#effort) {
          this.#warnings.add(
            `Only the first ${sides.length} side branches are followed. A greater effort follows more.`,
          );
          return sides;
        }
        crossing.taken.add(side);
        const metric = this.#newMetric();
        const first = crossing.leave(side, metric, this.#pathTolerance);
        const path =
          "status" in first
            ? { ...first, points: [from], events: [] }
            : this.#follow(first, metric, this.#problem.real.toNumber(first.s), [from]);
        sides.push({ from, ...path });
      }
    }
    return sides;
  }

  #follow(
    first: Visited<T, P>,
    metric: Metric<T>,
    length: number,
    points: BranchPoint<T, Unknown>[],
  ): Path<T, Unknown> & Ending {
    const events: BranchEvent<T, Unknown>[] = [];
    let ending: Ending;
    try {
      ending = this.#walk(first, metric, length, points, events);
    } catch (error) {
      if (!(error instanceof Unpresentable)) throw error;
      ending = error.failure;
    }
    const last = points.at(-1);
    if (ending.status === "solved" || !last) return { ...ending, points, events };
    const { real, w } = this.#problem;
    const [parameter, value] = [last.parameter, last.value].map((each) =>
      roughly(real.toNumber(each)),
    );
    const reason = `The branch stops at ${w.layout.parameters[0]} = ${parameter}, where the measure is ${value}. ${ending.reason}`;
    return { ...ending, reason, points, events };
  }

  #walk(
    first: Visited<T, P>,
    metric: Metric<T>,
    length: number,
    points: BranchPoint<T, Unknown>[],
    events: BranchEvent<T, Unknown>[],
  ): Ending {
    const problem = this.#problem;
    const { real, w } = problem;
    const [low, high] = this.#goals.range;
    for (let here = first, unlocated = 0; ;) {
      metric.note(here.reached);
      const stride = new Stride(problem, metric, here);
      const parameter =
        here === first && points.length === 0 ? this.#from : stride.parameterOf(here);
      if (real.compare(parameter, low) < 0 || real.compare(parameter, high) > 0)
        return { status: "solved", end: "range" };
      const solution = this.#solutionOf(here);
      points.push({
        parameter,
        value: this.#request.measure(solution),
        errorEstimate: here.reached.error,
        solution,
      });
      for (const warning of solution.warnings) this.#warnings.add(warning);
      if (
        points.length >= BRANCH_LIMIT.points * this.#effort ||
        problem.spent > BRANCH_LIMIT.work * this.#effort * w.layout.budget
      )
        return failed(
          "unresolved",
          "It has not left the range within the limit on the work. Say where it should stop, or give a greater effort.",
        );

      for (; ; length /= 2) {
        const taken = stepAlong(stride, length, this.#pathTolerance);
        const marks = "status" in taken ? taken : marksOn(stride, taken.end, this.#goals);
        if ("status" in marks) {
          unlocated += Number(marks !== taken);
          if (length < STEP.shortest || unlocated > UNLOCATED_STEPS) return marks;
          continue;
        }
        const end = this.#record(stride, marks, points, events);
        if (end) return { status: "solved", end };
        if (!("status" in taken)) [here, length] = [taken.end, taken.next];
        break;
      }
    }
  }

  /** Returns how the branch ends, if one of the marks ends it. */
  #record(
    stride: Stride<T, P>,
    marks: readonly Mark<T, P>[],
    points: BranchPoint<T, Unknown>[],
    events: BranchEvent<T, Unknown>[],
  ): "range" | "until" | "joined" | undefined {
    for (const mark of marks) {
      const { kind, parameter, value, errorEstimate, solved } = mark;
      const point = {
        parameter,
        value,
        errorEstimate,
        ...(solved && { solution: this.#solutionOf(solved) }),
      };
      if (kind === "range" || kind === "until") {
        points.push(point);
        return kind;
      }
      const event = { kind, ...point };
      points.push(event);
      events.push(event);
      if (kind === "fold") continue;
      const known = [...this.#crossings.keys()].find((crossing) => crossing.isAt(mark));
      if (!known) this.#crossings.set(new Crossing(stride, mark), event);
      else if (points[0] !== undefined && "kind" in points[0]) {
        known.arriveFrom(stride.origin, this.#newMetric());
        return "joined";
      }
    }
    return undefined;
  }
}
