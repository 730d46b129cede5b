import type { Arithmetic } from "../arithmetic.js";
import { type Failure, type Outcome, type Solution, failed, roughly } from "../outcome.js";
import {
  BadRequest,
  answering,
  evaluationTarget,
  requireInterval,
  requireSize,
} from "../request.js";
import { beyondPrecision } from "./adapt.js";
import { effortFor, follow, solveSomehow } from "./continuation.js";
import { continued, firstTruncation, solveHalfLine } from "./half-line.js";
import { converge } from "./iterate.js";
import { uniformMeshOf } from "./mesh.js";
import type {
  CollocationKernel,
  CollocationLayout,
  CollocationRequest,
  CollocationTables,
  ProblemConstants,
} from "./model.js";
import { solveNearStarts } from "./parameters.js";
import { Spline } from "./pieces.js";
import {
  type Start,
  fillIterate,
  ownStart,
  pose,
  startFromCurrent,
  startFromSolution,
} from "./start.js";
import { Workspace } from "./workspace.js";

export const DEFAULT_TOLERANCE = 1e-8;
/** Entries of columns that one solve may compute: a few seconds' work in either arithmetic. */
const WORK_LIMIT = { float64: 6e7, big: 2e6 };
/** A workspace that has grown beyond this many entries is not kept for the next solve. */
const KEPT_ENTRIES = 1e6;

/** The `solve` of an emitted module. `constantsOf` may also give the value of a parameter by name. */
export function collocationSolver<
  T,
  P extends ProblemConstants<T>,
  Unknown extends string,
  Request extends CollocationRequest<T>,
>(
  real: Arithmetic<T>,
  layout: CollocationLayout<Unknown>,
  tables: CollocationTables<T>,
  kernel: CollocationKernel<T, P>,
  constantsOf: (request: Request) => P,
  parameterOf: (p: P, name: string) => T | undefined = () => undefined,
): (request: Request) => Outcome<T, Unknown> {
  let idle: Workspace<T, P> | undefined;
  return (request) => {
    // A callback may itself call solve, so the workspace is taken while it is in use.
    const w = idle ?? new Workspace(real, layout, tables, kernel);
    idle = undefined;
    const outcome = answering(() => {
      const error = run(w, request, constantsOf, parameterOf);
      if (typeof error === "object") return error;
      const unmet =
        error === undefined ? undefined : unmetValue(w, request.tol ?? DEFAULT_TOLERANCE);
      return unmet ?? new CollocationSolution<T, Unknown>(w, error);
    });
    if (w.columns.length <= KEPT_ENTRIES) idle = w;
    return outcome;
  };
}

/** Leaves the solution in the workspace, and returns its error estimate if it has one. */
function run<T, P extends ProblemConstants<T>, Request extends CollocationRequest<T>>(
  w: Workspace<T, P>,
  request: Request,
  constantsOf: (request: Request) => P,
  parameterOf: (p: P, name: string) => T | undefined,
): number | undefined | Failure {
  const { real, layout } = w;
  const { n, tol = DEFAULT_TOLERANCE, continue: path } = request;
  const p = constantsOf(request);
  const poseFor = (constants: P, length?: number): void => {
    const [a, b] = constants.interval;
    if (!layout.tails) requireInterval(real, a, b);
    pose(
      w,
      constants,
      a,
      !layout.tails
        ? b
        : length
          ? real.add(a, real.fromDouble(length))
          : firstTruncation(w, constants, a),
    );
  };
  if (!(tol > 0 && tol < 1))
    throw new BadRequest(`The tolerance must lie between 0 and 1, but is ${tol}.`);
  if (request.start && request.start.status !== "solved")
    throw new BadRequest('"start" must be a solved result.');
  w.iterations = 0;
  w.viscosity = real.one;
  // In a large system, the local elimination costs more than the columns.
  const cost = Math.max(w.columnSize * w.columnCount, (w.sizes.equations * w.sizes.k) ** 3 / 100);
  w.budget = (real.bits > 53 ? WORK_LIMIT.big : WORK_LIMIT.float64) / cost;
  poseFor(
    p,
    request.start &&
      layout.tails &&
      real.toNumber(real.sub(request.start.nodes().pop() as T, p.interval[0])) / 2,
  );
  let start = request.start && startFromSolution(w, request.start);
  if (n !== undefined) return onFixedMesh(w, n, start);
  if (tol < 20 * real.epsilon) return beyondPrecision(w, 20 * real.epsilon);

  if (path) {
    const { parameter, from } = path;
    const goal = parameterOf(p, parameter);
    if (goal === undefined || !Number.isFinite(from))
      throw new BadRequest(
        `To continue in "${parameter}", it must be a parameter that the problem uses, with a finite start.`,
      );
    const to = real.toNumber(goal);
    const valueAt = (share: number): number =>
      from * to > 0 ? from * (to / from) ** share : from + (to - from) * share;
    const moveTo = (share: number): void =>
      poseFor(
        share === 1
          ? p
          : constantsOf({
              ...request,
              parameters: { ...request.parameters, [parameter]: valueAt(share) },
            }),
        w.length,
      );
    moveTo(0);
    const first = solveSomehow(w, 1e-4, start);
    if (typeof first !== "number")
      return failed(
        first.cause,
        `At ${parameter} = ${from}, where continuation starts: ${first.reason}`,
        first.near,
      );
    const stuck = follow(w, 0.1, moveTo);
    if (stuck !== undefined)
      return failed(
        "no-convergence",
        `Continuation stopped at ${parameter} = ${roughly(valueAt(stuck))}. The solutions may fold back or end there.`,
      );
    start = startFromCurrent(w);
  }
  return layout.tails ? solveHalfLine(w, layout.tails, tol, start) : solveNearStarts(w, tol, start);
}

function onFixedMesh<T>(w: Workspace<T>, n: number, start?: Start<T>): Failure | undefined {
  const { intervals, steps } = effortFor(w, 100, 0);
  requireSize(n, 1, 20 * intervals);
  if (w.layout.tails)
    throw new BadRequest("A half-line has no fixed mesh. Give a tolerance in place of n.");
  w.caps = [];
  w.budget = Infinity;
  uniformMeshOf(w, n);
  fillIterate(w, start ?? ownStart(w));
  return converge(w, w.real.epsilon, steps);
}

function unmetValue<T>(w: Workspace<T>, tolerance: number): Failure | undefined {
  const { real, layout, sizes, current } = w;
  for (let i = 0; i < layout.redundantValues; i++) {
    const [[component], station, given] = w.kernel.given(w.p)[i];
    const found = current.states[current.nodeOf[station] * sizes.states + sizes.stateAt[component]];
    const [near, size] = [real.toNumber(w.stations[station]), Math.abs(real.toNumber(given))];
    if (
      Math.abs(real.toNumber(real.sub(found, given))) <=
      tolerance * Math.max(size, Math.min(1, w.scales[component]))
    )
      continue;
    const reason = `At x = ${roughly(near)} the equation is singular, and the bounded solution has ${layout.unknowns[component]} = ${real.format(found)} there, not ${real.format(given)}. Give its slope there in place of its value.`;
    return failed("singular", reason, near);
  }
  return undefined;
}

const NO_WARNINGS: readonly string[] = Object.freeze([]);

class CollocationSolution<T, Unknown extends string> implements Solution<T, Unknown> {
  readonly status = "solved";
  readonly intervals: number;
  readonly iterations: number;
  readonly parameters: Record<string, T> = {};
  readonly errorEstimate: number | undefined;
  readonly warnings = NO_WARNINGS;
  readonly #spline: Spline<T>;
  readonly #layout: CollocationLayout;

  constructor(
    { current, layout, sizes, iterations }: Workspace<T>,
    errorEstimate: number | undefined,
  ) {
    this.#spline = new Spline(current);
    this.#layout = layout;
    this.intervals = current.n;
    this.iterations = iterations;
    this.errorEstimate = errorEstimate;
    for (let i = 0; i < layout.parameters.length; i++)
      this.parameters[layout.parameters[i]] = current.states[sizes.stateAt[sizes.equations + i]];
  }

  // Arrow functions, so that they can be taken from the result and called alone.
  readonly nodes = (): T[] => this.#spline.nodes();

  readonly evaluate = (unknown: Unknown, point: T | number | string, derivative = 0): T => {
    const [spline, { unknowns, tails }] = [this.#spline, this.#layout];
    const { real } = spline;
    const x = real.from(point);
    const end = tails && real.compare(x, spline.node(spline.n)) > 0 ? x : spline.node(spline.n);
    const component = evaluationTarget(
      real,
      unknowns,
      unknown,
      [spline.node(0), x, end],
      derivative,
    );
    return tails
      ? continued(spline, tails, component, derivative, x)
      : spline.value(component, derivative, x);
  };
}
