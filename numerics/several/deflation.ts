// As many solutions as can be found. Deflation on a fixed mesh gives candidates, and each candidate
// is then solved like any start, with all the usual checks.
import { gapOf } from "../arithmetic.js";
import { pose } from "../collocation/domain.js";
import type { CollocationRequest, ProblemConstants } from "../collocation/model.js";
import { Spline } from "../collocation/pieces.js";
import {
  DEFAULT_TOLERANCE,
  type ElementModule,
  beginWork,
  belowRoundOff,
  cutBefore,
} from "../collocation/solver.js";
import { begin, halved, ownStart, startAgain } from "../collocation/start.js";
import { type Reached, Workspace } from "../collocation/workspace.js";
import { type Failure, type Outcome, type Solution, failed } from "../outcome.js";
import { answering, requireEffort, requireTolerance } from "../request.js";
import { type Presenter, presented } from "../restated/restating.js";
import { DeflatedNewton } from "./deflated-newton.js";
import { Findings } from "./findings.js";
import { startNumber } from "./starts.js";

export interface AllSolutions<T, Unknown extends string = string> {
  readonly status: "solved";
  /** What was found, by the rising mean of the first unknown. There may be others. */
  readonly solutions: readonly Solution<T, Unknown>[];
  /** How many starts were tried, and how many had been when the last new solution came. */
  readonly starts: number;
  readonly lastFound: number;
}

/** For each unit of effort: the starts; the work, in that of single solves; and the most solutions. */
const SEARCH_LIMIT = { starts: 600, work: 1, solutions: 100 };
/**
 * The fixed mesh has at least so many intervals, and is that of a solution, or half as fine if that has more than so many.
 * It is laid anew for a solution whose shortest interval is this many times shorter.
 */
const SEARCH_MESH = { least: 24, most: 100, sharper: 2 };
/** Deflation hides a solution that lies right beside a known one, so one start in so many goes without. */
const PLAIN_EVERY = 7;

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
    const { tol: tolerance = DEFAULT_TOLERANCE, derivatives = 0, effort = 1 } = request;
    requireTolerance(tolerance);
    requireEffort(effort);
    const p = module.constantsOf(request);
    const [w, scout] = [0, 1].map(() => new Workspace(real, layout, tables, kernel, parts));
    const refusal = belowRoundOff(w, tolerance);
    if (refusal) return refusal;
    const present = (solution: Solution<T>): Outcome<T, Unknown> => presented(module, p, solution);
    const findings = new Findings({ w, p, tolerance, derivatives, present });
    const ordinary = findings.addOrdinary();
    const effortMade = w.linear
      ? (ordinary ?? { starts: 1, lastFound: 1 })
      : deflateFromStarts(scout, p, findings, effort);
    if ("status" in effortMade) return effortMade;
    if (ordinary && findings.reached.length === 0)
      return failed(
        ordinary.cause,
        `No solution was found from ${effortMade.starts} starts. From the first: ${ordinary.reason}`,
      );
    return { status: "solved", solutions: findings.inOrder(), ...effortMade };
  });
}

function deflateFromStarts<T, P extends ProblemConstants<T>>(
  scout: Workspace<T, P>,
  p: P,
  findings: Findings<T, P, string>,
  effort: number,
): Pick<AllSolutions<T>, "starts" | "lastFound"> | Failure {
  const { reached } = findings;
  let [starts, lastFound] = [1, reached.length];
  let newton = onMeshOf(scout, p, reached);
  beginWork(scout, SEARCH_LIMIT.work * effort);
  const hasMore = (): boolean =>
    scout.work.budget > findings.spent && reached.length < SEARCH_LIMIT.solutions * effort;
  for (; starts < SEARCH_LIMIT.starts * effort && hasMore(); starts++) {
    if ("status" in newton) return newton;
    const start = startNumber(scout, starts, reached);
    const before = reached.length;
    // A start that has led to one solution may lead to another, once that is deflated.
    while (hasMore() && newton.convergesFrom(start, starts % PLAIN_EVERY !== 0)) {
      newton.avoidCurrent();
      if (!findings.addCandidate(new Spline(scout.current))) break;
      lastFound = starts + 1;
    }
    const latest = reached.at(-1)?.spline;
    if (
      latest &&
      reached.length > before &&
      SEARCH_MESH.sharper * shortestIn(latest) < shortestIn(new Spline(scout.current))
    )
      newton = onMeshOf(scout, p, reached);
  }
  return { starts, lastFound };
}

/** Lays out the mesh of the last solution, and deflates them all. */
function onMeshOf<T, P extends ProblemConstants<T>>(
  scout: Workspace<T, P>,
  p: P,
  known: readonly Reached<T>[],
): DeflatedNewton<T> | Failure {
  const { real } = scout;
  const last = known.at(-1)?.spline.nodes();
  const unposed = pose(scout, p, last && cutBefore(real, last));
  if (unposed) return unposed;
  const nodes = last?.map(real.toNumber) ?? [];
  begin(
    scout,
    { ...ownStart(scout), nodes: nodes.length > SEARCH_MESH.most ? nodes : halved(nodes) },
    SEARCH_MESH.least,
  );
  const newton = new DeflatedNewton(scout);
  for (const { spline } of known)
    if (newton.convergesFrom(startAgain(scout, spline), false)) newton.avoidCurrent();
  return newton;
}

function shortestIn<T>(spline: Spline<T>): number {
  let shortest = Infinity;
  for (let i = 0; i < spline.n; i++)
    shortest = Math.min(shortest, gapOf(spline.real, spline.node(i + 1), spline.node(i)));
  return shortest;
}
