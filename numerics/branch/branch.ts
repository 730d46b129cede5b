// Pseudo-arclength continuation: the first solution, the branch through it, and then those that cross it.
import type { ProblemConstants } from "../collocation/model.js";
import { CollocationSolution } from "../collocation/solution.js";
import { type ElementModule, belowRoundOff, cutBefore } from "../collocation/solver.js";
import { startFromSolution } from "../collocation/start.js";
import { type Failure, type Solution, roughly } from "../outcome.js";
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
import { linearisedAbout } from "./linearised.js";
import { Metric } from "./metric.js";
import type { BranchOptions, BranchOutcome, Path, SideBranch } from "./model.js";
import { STEP } from "./stepping.js";
import type { Visited } from "./stride.js";
import { type Territory, Walk } from "./walk.js";

export interface BranchModule<T, P, Unknown extends string, Request>
  extends ElementModule<T, P, string, Request>, Presenter<T, P, Unknown> {
  /** The constant that holds the parameter's first value, and the condition that reads it. */
  readonly firstValue: string;
  readonly holding: number;
}

type WithParameters<T, Unknown extends string> = BranchOptions<T, Unknown> & {
  readonly parameters?: object;
};

/** The points between the events are for drawing, and need no more digits than this. */
const PATH_TOLERANCE = 1e-10;
/** For each unit of effort. */
const MOST_SIDES = 40;

/** The `branch` of an emitted module. */
export function branchSolver<
  T,
  P extends ProblemConstants<T>,
  Unknown extends string,
  Request extends WithParameters<T, Unknown>,
>(module: BranchModule<T, P, Unknown, Request>): (request: Request) => BranchOutcome<T, Unknown> {
  const { real } = module;
  const followed = (request: Request): BranchOutcome<T, Unknown> | Failure => {
    const [from, to] = (["from", "to"] as const).map((key) =>
      finiteValue(real, key, real.from(request[key] ?? NaN)),
    );
    const territory = territoryOf(module, request, from, to);
    const { w } = territory.problem;
    const first =
      belowRoundOff(w, territory.tolerance) ?? firstOnBranch(territory, from, request.start);
    if ("status" in first) return first;
    const metric = new Metric(w, [
      real.toNumber(territory.range[0]),
      real.toNumber(territory.range[1]),
    ]);
    metric.note(first.reached);
    metric.allowFor(first.tangent);
    const main = new Walk(territory, metric).from(first, from, STEP.first);
    const { sides, isCutShort } = sideBranches(
      territory,
      request.sides ? MOST_SIDES * territory.effort : 0,
    );
    const warnings = warningsAlong([main, ...sides], territory.tolerance);
    if (request.sides && isCutShort)
      warnings.push(
        `Only the first ${sides.length} side branches are followed. A greater effort follows more.`,
      );
    return { ...main, sides, warnings };
  };
  return (request) => ({
    points: [],
    events: [],
    sides: [],
    warnings: [],
    ...answering(() => followed(request)),
  });
}

function territoryOf<
  T,
  P extends ProblemConstants<T>,
  Unknown extends string,
  Request extends WithParameters<T, Unknown>,
>(
  module: BranchModule<T, P, Unknown, Request>,
  request: Request,
  from: T,
  to: T,
): Territory<T, P, Unknown> {
  const { real } = module;
  const { tol = fineTolerance(real), effort = 1, measure, until, start } = request;
  requireTolerance(tol);
  requireEffort(effort);
  if (real.compare(from, to) === 0) throw new BadRequest("The two ends of the range must differ.");
  if (typeof measure !== "function")
    throw new BadRequest('"measure" must be a function of a solution.');
  if (start && start.status !== "solved") throw new BadRequest('"start" must be a solved result.');
  const p = module.constantsOf({
    ...request,
    parameters: { ...request.parameters, [module.firstValue]: from },
  });
  const problem = new ClosedProblem(module, module.holding, p, effort);
  const solutionOf = ({ reached }: Solved<T, P>): Solution<T, Unknown> => {
    const outcome = presented(module, p, new CollocationSolution(problem.w, reached));
    if (outcome.status === "failed") throw new BadRequest(outcome.reason);
    return outcome;
  };
  const goal = until ? finiteValue(real, "until", real.from(until.value)) : real.zero;
  const finite = (value: T): T => finiteValue(real, "measure", value);
  return {
    problem,
    effort,
    solutionOf,
    range: real.compare(from, to) < 0 ? [from, to] : [to, from],
    tolerance: tol,
    pathTolerance: Math.max(tol, PATH_TOLERANCE),
    measure: (solved) => finite(measure(solutionOf(solved))),
    remaining:
      until && ((solved) => real.sub(finite((until.measure ?? measure)(solutionOf(solved))), goal)),
    crossings: new Map(),
  };
}

function firstOnBranch<T, P extends ProblemConstants<T>, Unknown extends string>(
  { problem, range, pathTolerance }: Territory<T, P, Unknown>,
  from: T,
  earlier: Solution<T> | undefined,
): Visited<T, P> | Failure {
  const { real, w } = problem;
  const [name] = w.layout.parameters;
  const given = earlier?.restated ?? earlier;
  const start = given && { ...given, parameters: { ...given.parameters, [name]: from } };
  const plane = problem.planeOfParameter(from, from === range[0] ? 1 : -1);
  const cut = start && cutBefore(real, start.nodes());
  const atStart = (failure: Failure): Failure => ({
    ...failure,
    reason: `At ${name} = ${roughly(real.toNumber(from))}, where it starts: ${failure.reason}`,
  });
  const solved = problem.search(
    plane,
    pathTolerance,
    cut,
    () => start && startFromSolution(w, start),
  );
  if ("status" in solved) return atStart(solved);
  const linearised = linearisedAbout(problem, plane, solved);
  return "status" in linearised ? atStart(linearised) : { ...solved, ...linearised };
}

/** The map of branch points is walked in its order, and so includes those that the sides add. */
function sideBranches<T, P extends ProblemConstants<T>, Unknown extends string>(
  territory: Territory<T, P, Unknown>,
  most: number,
): { sides: SideBranch<T, Unknown>[]; isCutShort: boolean } {
  const { real, w } = territory.problem;
  const sides: SideBranch<T, Unknown>[] = [];
  for (const [crossing, from] of territory.crossings) {
    for (const side of [1, -1]) {
      if (crossing.taken.has(side)) continue;
      if (sides.length >= most) return { sides, isCutShort: true };
      crossing.taken.add(side);
      const left = crossing.leave(side, territory.pathTolerance);
      if ("status" in left) {
        sides.push({ ...left, from, points: [from], events: [] });
        continue;
      }
      const [first, metric] = left;
      const { spline } = first.reached;
      const parameter = spline.value(w.sizes.equations, 0, spline.node(0));
      sides.push({
        from,
        ...new Walk(territory, metric, from).from(first, parameter, real.toNumber(first.s)),
      });
    }
  }
  return { sides, isCutShort: false };
}

/** Of warnings that differ only in their numbers, the last. */
function warningsAlong<T, Unknown extends string>(
  paths: readonly Path<T, Unknown>[],
  tolerance: number,
): string[] {
  const all = paths.flatMap(({ points }) =>
    points.flatMap(({ solution }) => solution?.warnings ?? []),
  );
  const warnings = [...new Map(all.map((text) => [text.replace(/[\d.e+-]/g, ""), text])).values()];
  const worst = Math.max(
    ...paths.flatMap(({ events }) => events.map(({ errorEstimate }) => errorEstimate)),
  );
  if (worst > tolerance)
    warnings.push(
      `Round-off leaves a fold or a branch point unsure by ${worst.toPrecision(1)}, which is above the tolerance.`,
    );
  return warnings;
}
