// From a request to its outcome.
import type { Scalars } from "../arithmetic.js";
import { type Failure, type Outcome, failed, roughly } from "../outcome.js";
import { BadRequest, answering, requireSize, requireTolerance } from "../request.js";
import { pose } from "./domain.js";
import { beyondPrecision } from "./failures.js";
import { follow } from "./follow.js";
import { converge } from "./iterate.js";
import { mostIntervals, uniformMeshOf } from "./mesh.js";
import type {
  CollocationRequest,
  CollocationTables,
  ElementKernel,
  ElementLayout,
  ProblemConstants,
} from "./model.js";
import { Spline } from "./pieces.js";
import { search } from "./search.js";
import { CollocationSolution } from "./solution.js";
import { fillIterate, ownStart, startFromSolution } from "./start.js";
import { type Part, type Reached, type Solve, type Start, Workspace } from "./workspace.js";

export const DEFAULT_TOLERANCE = 1e-8;
/** No tolerance below so many units of round-off can be confirmed. */
const LEAST_TOLERANCE_UNITS = 20;
const MOST_DERIVATIVES = 100;
/** A workspace that has grown beyond this many entries is not kept for the next solve. */
const KEPT_ENTRIES = 1e6;
/** A mesh that the user fixes may take this many times the memory of an adapted one. */
const FIXED_MESH = { memory: 20, steps: 100 };
/** The measured share of such a mesh that fits in 2 GB. */
const FIXED_2_GB = { float64: 0.4, big: 0.099 };
/** Continuation starts from a rough solution, with this share of the way as its first stride. */
const CONTINUATION = { tolerance: 1e-4, stride: 0.1 };

/** All that a module hands to the driver. */
export interface ElementModule<T, P, Unknown extends string, Request> {
  readonly real: Scalars<T>;
  readonly layout: ElementLayout<Unknown>;
  readonly tables: CollocationTables<T>;
  readonly kernel: ElementKernel<T, P>;
  readonly parts: readonly Part<T, P>[];
  readonly constantsOf: (request: Request) => P;
  /** The value of a parameter by name. */
  readonly parameterOf?: (p: P, name: string) => T | undefined;
}

/** The `solve` of an emitted module. */
export function elementSolver<
  T,
  P extends ProblemConstants<T>,
  Unknown extends string,
  Request extends CollocationRequest<T>,
>(module: ElementModule<T, P, Unknown, Request>): (request: Request) => Outcome<T, Unknown> {
  const { real, layout, tables, kernel, parts } = module;
  let idle: Workspace<T, P> | undefined;
  return (request) => {
    // A callback may itself call solve, so the workspace is taken while it is in use.
    const w = idle ?? new Workspace(real, layout, tables, kernel, parts);
    idle = undefined;
    const found = answering(() => answer(w, module, request));
    if (w.marching.columns.length <= KEPT_ENTRIES) idle = w;
    return found.status === "failed" ? found : new CollocationSolution<T, Unknown>(w, found);
  };
}

function answer<T, P extends ProblemConstants<T>, Request extends CollocationRequest<T>>(
  w: Workspace<T, P>,
  module: ElementModule<T, P, string, Request>,
  request: Request,
): Reached<T> | Failure {
  const { real } = w;
  const { n, tol = DEFAULT_TOLERANCE, derivatives = 0, effort = 1, start: earlier } = request;
  const p = module.constantsOf(request);
  requireTolerance(tol);
  if (earlier && earlier.status !== "solved")
    throw new BadRequest('"start" must be a solved result.');
  if (!(derivatives >= 0 && derivatives <= MOST_DERIVATIVES && effort > 0))
    throw new BadRequest(
      `"derivatives" goes from 0 to ${MOST_DERIVATIVES}, and "effort" must be above 0.`,
    );
  beginWork(w, effort, derivatives);
  const unposed = pose(w, p, earlier && cutBefore(real, earlier.nodes()));
  if (unposed) return unposed;
  let start: Start<T> | Failure | undefined = earlier && startFromSolution(w, earlier);
  if (n !== undefined) return onFixedMesh(w, n, start);
  const tooFine = belowRoundOff(w, tol);
  if (tooFine) return tooFine;

  if (request.continue) start = continued(w, module, request, request.continue, start);
  if (start && "status" in start) return start;
  return withParts(w, (tolerance, from) => search(w, tolerance, from))(tol, start);
}

export function beginWork<T>(w: Workspace<T>, effort: number, derivatives = 0): void {
  w.work.budget = effort * w.layout.budget;
  w.work.iterations = 0;
  w.work.derivatives = derivatives;
  w.remedy = undefined;
}

/** On a half-line, a solution's last cut was there to confirm the one before. */
export function cutBefore<T>(real: Scalars<T>, nodes: readonly T[]): number {
  return real.toNumber(real.sub(nodes[nodes.length - 1], nodes[0])) / 2;
}

export function belowRoundOff<T>(w: Workspace<T>, tolerance: number): Failure | undefined {
  const least = LEAST_TOLERANCE_UNITS * w.real.epsilon;
  return tolerance < least ? beyondPrecision(w, least) : undefined;
}

/** A solve with all the checks and remedies that the module's parts add. */
export function withParts<T, P>(w: Workspace<T, P>, inner: Solve<T>): Solve<T> {
  let solve = inner;
  for (let i = w.parts.length - 1; i >= 0; i--) solve = w.parts[i].around?.(w, solve) ?? solve;
  return solve;
}

/** Follows the solution from an easy value of a parameter to the posed one, and leaves that posed. */
function continued<T, P extends ProblemConstants<T>, Request extends CollocationRequest<T>>(
  w: Workspace<T, P>,
  { constantsOf, parameterOf }: ElementModule<T, P, string, Request>,
  request: Request,
  { parameter, from }: NonNullable<Request["continue"]>,
  start?: Start<T>,
): Start<T> | Failure {
  const { p, length } = w.domain;
  const goal = parameterOf?.(p, parameter);
  if (goal === undefined || !Number.isFinite(from))
    throw new BadRequest(
      `To continue in "${parameter}", it must be a parameter in use, with a finite start.`,
    );
  const to = w.real.toNumber(goal);
  const valueAt = (share: number): number =>
    from * to > 0 ? from * (to / from) ** share : from + (to - from) * share;
  const moveTo = (share: number): Failure | undefined => {
    const parameters = { ...request.parameters, [parameter]: valueAt(share) };
    return pose(w, share === 1 ? p : constantsOf({ ...request, parameters }), length);
  };
  const first = moveTo(0) ?? search(w, CONTINUATION.tolerance, start);
  if (first.status === "failed")
    return {
      ...first,
      reason: `At ${parameter} = ${from}, where continuation starts: ${first.reason}`,
    };
  const end = follow(w, first.spline, CONTINUATION.stride, moveTo);
  if (typeof end === "object") return end;
  return failed(
    "no-convergence",
    `Continuation stopped at ${parameter} = ${roughly(valueAt(end))}. The solutions may fold or end there.`,
  );
}

function onFixedMesh<T>(w: Workspace<T>, n: number, start?: Start<T>): Reached<T> | Failure {
  requireSize(
    n,
    1,
    FIXED_MESH.memory * mostIntervals(w),
    w.real.bits > 53 ? FIXED_2_GB.big : FIXED_2_GB.float64,
  );
  if (w.hooks.tail) throw new BadRequest(w.hooks.tail.noFixedMesh);
  const { p, stations } = w.domain;
  w.domain = {
    ...w.domain,
    caps: [],
    stations: stations.slice(0, 2 + w.kernel.stations(p).length),
  };
  w.work.budget = Infinity;
  uniformMeshOf(w, n);
  const from = (first: Start<T>): Failure | undefined => {
    fillIterate(w, first);
    return converge(w, w.real.epsilon, FIXED_MESH.steps);
  };
  let trouble = from(start ?? ownStart(w));
  // A start of 0 is often outside the domain of a term.
  for (
    let variant = 1, other;
    trouble?.cause === "undefined-term" && (other = w.hooks.newton?.ownStart(w, variant));
    variant++
  )
    trouble = from(other) && trouble;
  return (
    trouble ?? {
      status: "solved",
      spline: new Spline(w.current),
      error: NaN,
      scales: [],
      warnings: [],
    }
  );
}
