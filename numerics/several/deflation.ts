// As many solutions as can be found. Deflation on a fixed mesh gives candidates, and each candidate
// is then solved like any start, with all the usual checks.
import { gapOf, sizeOf } from "../arithmetic.js";
import { solveToTolerance } from "../collocation/adapt.js";
import { pose } from "../collocation/domain.js";
import type { CollocationRequest, ProblemConstants } from "../collocation/model.js";
import { Spline } from "../collocation/pieces.js";
import { effortFor } from "../collocation/resolve.js";
import { search } from "../collocation/search.js";
import { CollocationSolution } from "../collocation/solution.js";
import {
  DEFAULT_TOLERANCE,
  type ElementModule,
  beginWork,
  belowRoundOff,
  cutBefore,
  withParts,
} from "../collocation/solver.js";
import { begin, halved, ownStart, startAgain } from "../collocation/start.js";
import { type Curve, type Reached, type Solve, Workspace } from "../collocation/workspace.js";
import { type Failure, type Solution, failed } from "../outcome.js";
import { answering, requireEffort, requireTolerance } from "../request.js";
import { type Presenter, presented } from "../restated/restating.js";
import { DeflatedNewton } from "./deflated-newton.js";
import { disturbedStart } from "./starts.js";

export interface AllSolutions<T, Unknown extends string = string> {
  readonly status: "solved";
  /** What was found, by the rising mean of the first unknown. There may be others. */
  readonly solutions: readonly Solution<T, Unknown>[];
  /** How many starts were tried, and how many had been when the last new solution came. */
  readonly starts: number;
  readonly lastFound: number;
}

/** For each unit of effort: the starts; the work, in that of single solves; and the most solutions. */
const SEARCH_LIMIT = { starts: 400, work: 2, solutions: 100 };
/** The shares of a single solve's work that the ordinary search, and the check of one candidate, may take. */
const SEARCH_SHARE = { ordinary: 1, candidate: 1 / 16 };
/** The fixed mesh has at least so many intervals, and is no coarser than the first solution's, up to this many. */
const SEARCH_MESH = { least: 24, most: 200 };
/** A candidate that takes more of Newton's steps, or more intervals to show a right digit, is no solution. */
const CANDIDATE = { steps: 20, blindIntervals: 400 };
/** Two solutions are one if they differ by less than so many times their errors. */
const SAME_SOLUTION = 100;

type AllRequest<T> = Pick<CollocationRequest<T>, "tol" | "derivatives" | "effort" | "parameters">;

/** The `solveAll` of an emitted module. */
export function allSolutions<
  T,
  P extends ProblemConstants<T>,
  Unknown extends string,
  Request extends AllRequest<T>,
>(
  module: ElementModule<T, P, string, Request> & Presenter<T, P, Unknown>,
  request: Request,
): AllSolutions<T, Unknown> | Failure {
  return answering(() => {
    const { real, layout, tables, kernel, parts } = module;
    const { tol = DEFAULT_TOLERANCE, derivatives = 0, effort = 1 } = request;
    requireTolerance(tol);
    requireEffort(effort);
    const p = module.constantsOf(request);
    const [w, scout] = [0, 1].map(() => new Workspace(real, layout, tables, kernel, parts));
    const found: { reached: Reached<T>; solution: Solution<T, Unknown> }[] = [];
    let spent = 0;
    /** Solves with all the parts, and keeps the solution if it is new. */
    const tried = (share: number, inner: Solve<T>, start?: Spline<T>): Failure | undefined => {
      beginWork(w, share, derivatives);
      const cut = start && 2 * cutBefore(real, start.nodes());
      const reached = pose(w, p, cut) ?? withParts(w, inner)(tol, start && startAgain(w, start));
      if (start) spent += share * layout.budget - w.work.budget;
      if (reached.status === "failed") return reached;
      const solution = presented(module, p, new CollocationSolution(w, reached));
      if (solution.status === "failed") return solution;
      if (!found.some((own) => isSameSolution(w, own.reached, reached, tol)))
        found.push({ reached, solution });
      return undefined;
    };
    const refusal = belowRoundOff(w, tol);
    const ordinary =
      refusal ?? tried(SEARCH_SHARE.ordinary, (wanted, from) => search(w, wanted, from));
    if (ordinary && (refusal || w.linear)) return ordinary;

    let [starts, lastFound] = [1, found.length];
    const newton = w.linear ? undefined : prepareScout(scout, p, found.at(0)?.reached.spline);
    if (newton && "status" in newton) return newton;
    const directly: Solve<T> = (wanted, from = ownStart(w)) => {
      begin(w, from, 1);
      return solveToTolerance(
        w,
        wanted,
        effortFor(w, CANDIDATE.steps, CANDIDATE.blindIntervals),
        true,
      );
    };
    beginWork(scout, SEARCH_LIMIT.work * effort);
    const hasMore = (): boolean =>
      starts < SEARCH_LIMIT.starts * effort &&
      scout.work.budget > spent &&
      found.length < SEARCH_LIMIT.solutions * effort;
    for (; newton && hasMore(); starts++) {
      const start = startNumber(
        scout,
        starts,
        found.map(({ reached }) => reached),
      );
      // A start that has led to one solution may lead to another, once that is deflated.
      while (hasMore() && newton.convergesFrom(start)) {
        newton.avoidCurrent();
        const before = found.length;
        tried(SEARCH_SHARE.candidate, directly, new Spline(scout.current));
        if (found.length === before) break;
        lastFound = starts + 1;
      }
    }
    if (found.length === 0)
      return failed(
        ordinary?.cause ?? "no-convergence",
        `No solution was found from ${starts} starts. From the first: ${ordinary?.reason}`,
      );
    const means = new Map(
      found.map(({ reached, solution }) => [solution, meanOf(scout, reached.spline)]),
    );
    const solutions = [...means].sort(([, p], [, q]) => p - q).map(([solution]) => solution);
    return { status: "solved", solutions, starts, lastFound };
  });
}

/** Lays out the fixed mesh. */
function prepareScout<T, P extends ProblemConstants<T>>(
  scout: Workspace<T, P>,
  p: P,
  first: Spline<T> | undefined,
): DeflatedNewton<T> | Failure {
  const { real } = scout;
  const unposed = pose(scout, p, first && cutBefore(real, first.nodes()));
  if (unposed) return unposed;
  const nodes = first?.nodes().map(real.toNumber) ?? [];
  const isSmall = nodes.length <= SEARCH_MESH.most;
  begin(scout, { ...ownStart(scout), nodes: isSmall ? halved(nodes) : nodes }, SEARCH_MESH.least);
  return new DeflatedNewton(scout);
}

/** First the ordinary search's own starts; then disturbances of the first of these and of the solutions, in turn. */
function startNumber<T>(
  scout: Workspace<T>,
  number: number,
  found: readonly Reached<T>[],
): Curve<T> {
  const own = scout.hooks.newton?.ownStart(scout, number - 1);
  if (own) return own;
  const sizes = scout.layout.unknowns.map((_, j) =>
    Math.max(0, ...found.map(({ scales }) => scales[j])),
  );
  const around = number % 2 === 0 ? undefined : found.at((number >> 1) % found.length);
  const base = around ? startAgain(scout, around.spline) : ownStart(scout);
  // The solutions so far may be far smaller than the others, so every third start takes no size from them.
  return disturbedStart(
    scout,
    base,
    sizes.map((size) => (number % 3 !== 0 && size) || 1),
    number,
  );
}

function isSameSolution<T>(
  w: Workspace<T>,
  one: Reached<T>,
  other: Reached<T>,
  tolerance: number,
): boolean {
  const { real, layout, sizes } = w;
  const curves = [one, other].map(({ spline }) => startAgain(w, spline));
  const points = [...one.spline.nodes(), ...other.spline.nodes()];
  const allowed = SAME_SOLUTION * Math.max(one.error + other.error, tolerance / SAME_SOLUTION);
  const components = [
    ...layout.unknowns.keys(),
    ...layout.parameters.map((_, i) => sizes.equations + i),
  ];
  return components.every((j) =>
    points.every((x) => {
      const [p, q] = curves.map((curve) => curve.value(j, 0, x));
      const size = Math.max(one.scales[j], other.scales[j]);
      // Two solutions that are 0 but for round-off have no size to go by.
      return (
        gapOf(real, p, q) <= allowed * Math.max(sizeOf(real, p), Math.min(1, size)) ||
        size < real.epsilon ** 2
      );
    }),
  );
}

/** Enough points to tell most solutions apart. Each leans a little to the left, which orders mirror images. */
const MEAN_POINTS = { count: 64, lean: 0.01 };

function meanOf<T>(scout: Workspace<T>, spline: Spline<T>): number {
  const { real, domain } = scout;
  const curve = startAgain(scout, spline);
  let sum = 0;
  for (let i = 0.5; i < MEAN_POINTS.count; i++) {
    const share = i / MEAN_POINTS.count;
    const x = real.add(domain.stations[0], real.fromDouble(share * domain.length));
    sum += (1 - MEAN_POINTS.lean * share) * real.toNumber(curve.value(0, 0, x));
  }
  return sum;
}
