// Eigenvalues by index: locate each, cut a half-line far enough for its mode, and polish it.
import { gapOf, sizeOf } from "../arithmetic.js";
import { pose } from "../collocation/domain.js";
import type { ProblemConstants } from "../collocation/model.js";
import { CollocationSolution } from "../collocation/solution.js";
import { type ElementModule, beginWork, belowRoundOff } from "../collocation/solver.js";
import { Workspace } from "../collocation/workspace.js";
import { type Failure, failed, roughly } from "../outcome.js";
import { answering, fineTolerance, requireEffort, requireTolerance } from "../request.js";
import { type Presenter, presented } from "../restated/restating.js";
import { NOT_STURM, byCounting } from "./by-counting.js";
import { bySlices } from "./by-slices.js";
import { continuumEdge, reachOfMode } from "./far-end.js";
import type { Found, Locator, Setting } from "./locator.js";
import {
  type Eigenvalue,
  type Shortage,
  type Obstacle,
  type SpectrumOutcome,
  indicesOf,
  multiplicityIn,
} from "./model.js";
import { EigenProblem } from "./pencil.js";
import { sturmSign } from "./sturm.js";
import { WaveMesh } from "./wave-mesh.js";

export interface SpectrumRequest {
  readonly index?: readonly number[];
  readonly tol?: number;
  readonly effort?: number;
  readonly parameters?: object;
}

export interface SpectrumModule<T, P, Unknown extends string, Request>
  extends ElementModule<T, P, string, Request>, Presenter<T, P, Unknown> {
  /** The parameter that is the eigenvalue. */
  readonly eigenvalue: string;
  /** The components whose squares add up to a mode's norm. */
  readonly measured: readonly number[];
  /** Whether it is one equation of second order, with a condition at each end and at most jumps of the slope. */
  readonly isSturm: boolean;
}

/** A cut grows by the first factor while an index lies in the continuum; else by the second at most, to this multiple of the mode's reach. */
const CUT_GROWTH = { inContinuum: 16, most: 8, margin: 1.25 };
/** An index is missing if so many times the first cut leave it in the continuum, which then begins within 1/this² of its scale. */
const LONGEST_CUT = { count: 1e10, meshes: 4000 };
/** A mode's tail at the cut, and its change from cut to cut, take this share of the tolerance. */
const TAIL_SHARE = 1 / 4;

/** The work that one index may take on one cut, in that of single solves. */
const INDEX_WORK = 6;

/** The `spectrum` of an emitted module. */
export function spectrumSolver<
  T,
  P extends ProblemConstants<T>,
  Unknown extends string,
  Request extends SpectrumRequest,
>(
  module: SpectrumModule<T, P, Unknown, Request>,
): (request: Request) => SpectrumOutcome<T, Unknown> {
  const { real, layout, tables, kernel, parts, constantsOf } = module;
  let w: Workspace<T, P> | undefined;
  return (request) =>
    answering(() => {
      const { tol = fineTolerance(real), effort = 1 } = request;
      const indices = indicesOf(request.index);
      requireTolerance(tol);
      requireEffort(effort);
      w ??= new Workspace(real, layout, tables, kernel, parts);
      const problem = new EigenProblem(w, (value) =>
        constantsOf({
          ...request,
          parameters: { ...request.parameters, [module.eigenvalue]: value },
        }),
      );
      const listed = (mayCount: boolean): SpectrumOutcome<T, Unknown> | undefined => {
        const search = searchFor(problem, mayCount, {
          tolerance: tol,
          measured: module.measured,
          effort,
        });
        return "status" in search ? search : listedBy(search, module, indices);
      };
      return belowRoundOff(w, tol) ?? listed(module.isSturm) ?? listed(false) ?? NOT_STURM;
    });
}

function searchFor<T, P extends ProblemConstants<T>>(
  problem: EigenProblem<T, P>,
  mayCount: boolean,
  goal: Pick<Setting<T, P>, "tolerance" | "measured" | "effort">,
): IndexSearch<T, P> | Failure {
  const { w } = problem;
  problem.sign = 1;
  const unposed = pose(w, problem.constantsAt(w.real.zero));
  if (unposed) return unposed;
  const mesh = new WaveMesh(problem);
  mesh.layBare();
  const sign = mayCount ? sturmSign(problem) : 0;
  const order = sign === 0 ? mesh.order() : sign > 0 ? "rising" : "falling";
  if (order === "falling") problem.sign = -1;
  const edge = w.hooks.tail ? continuumEdge(problem) : Infinity;
  if (typeof edge === "object") return edge;
  const setting = { problem, mesh, order, edge, ...goal };
  return new IndexSearch(setting, sign === 0 ? bySlices : byCounting);
}

/** Takes indices in rising order. On a half-line, the cut moves out as they need. */
class IndexSearch<T, P extends ProblemConstants<T>> {
  readonly setting: Setting<T, P>;
  locator: Locator<T>;
  readonly #locatorFor: (setting: Setting<T, P>) => Locator<T>;
  readonly #longest: number;

  constructor(setting: Setting<T, P>, locatorFor: (setting: Setting<T, P>) => Locator<T>) {
    this.setting = setting;
    this.#locatorFor = locatorFor;
    this.locator = locatorFor(setting);
    this.#longest = LONGEST_CUT[this.locator.evidence] * setting.problem.w.domain.length;
  }

  find(index: number): Found<T> | Shortage | Obstacle {
    const { problem, tolerance } = this.setting;
    const { w } = problem;
    let before: Found<T> | undefined;
    for (;;) {
      beginWork(w, INDEX_WORK * this.setting.effort);
      const located = this.locator.locate(index);
      if ("status" in located) return located;
      const { length } = w.domain;
      const isLongest = !w.hooks.tail || length >= this.#longest;
      let reach = Infinity;
      if ("count" in located) {
        if (isLongest) return located;
      } else {
        reach = w.hooks.tail ? reachOfMode(problem, located.high, TAIL_SHARE * tolerance) : 0;
        if (reach <= length) return this.locator.polish(index, located);
        if (reach === Infinity) {
          const found = this.locator.polish(index, located);
          if ("status" in found) return found;
          const settled = before && this.#withSlowTail(found, before);
          if (settled) return settled;
          if (isLongest)
            return failed(
              "unresolved",
              "It does not settle as the half-line is cut off further out.",
              Infinity,
            );
          before = found;
        }
      }
      const growth = "count" in located ? CUT_GROWTH.inContinuum : CUT_GROWTH.most;
      const cut = Math.min(growth * length, CUT_GROWTH.margin * reach);
      const unposed = pose(w, w.domain.p, cut);
      if (unposed) return unposed;
      this.locator = this.#locatorFor(this.setting);
    }
  }

  /** For a mode that decays like a power, or not at all: the cluster, if a longer cut has not changed its values. */
  #withSlowTail({ cluster, members }: Found<T>, before: Found<T>): Found<T> | undefined {
    const { problem, tolerance } = this.setting;
    const { real, domain } = problem.w;
    if (before.cluster.first !== cluster.first || before.cluster.size !== cluster.size)
      return undefined;
    const changes = members.map(({ value }, j) => gapOf(real, value, before.members[j].value));
    const scale = Math.max(Math.abs(cluster.low), Math.min(1, cluster.room));
    if (!changes.every((change) => change <= TAIL_SHARE * tolerance * scale)) return undefined;
    const warning = `This mode decays slowly or not at all. It is that of the half-line cut off after ${roughly(domain.length)}, and is normalised there.`;
    return {
      cluster,
      members: members.map((own, j) => ({ ...own, error: own.error + changes[j], warning })),
    };
  }
}

/** Undefined if the count has turned out not to apply. */
function listedBy<T, P extends ProblemConstants<T>, Unknown extends string>(
  search: IndexSearch<T, P>,
  module: Presenter<T, P, Unknown>,
  indices: readonly number[],
): SpectrumOutcome<T, Unknown> | undefined {
  const { problem, order = "rising", edge } = search.setting;
  const eigenvalues: Eigenvalue<T, Unknown>[] = [];
  const warnings: string[] = [];
  let latest: Found<T> | undefined;
  for (const [position, index] of indices.entries()) {
    if (!latest || index >= latest.cluster.first + latest.cluster.size) {
      const found = search.find(index);
      if (found === NOT_STURM) return undefined;
      if ("status" in found)
        return "nonReal" in found
          ? found
          : { ...found, reason: `At index ${index}: ${found.reason}`, eigenvalues };
      if ("count" in found) {
        const continuum = edge < Infinity ? { continuum: problem.sign * edge } : {};
        const missing = indices.slice(position);
        return { status: "solved", order, eigenvalues, missing, ...found, ...continuum, warnings };
      }
      latest = found;
    }
    const eigenvalue = described(search, module, latest, index);
    if ("status" in eigenvalue) return { ...eigenvalue, eigenvalues };
    eigenvalues.push(eigenvalue);
    warnings.push(...eigenvalue.mode.warnings.map((text) => `At index ${index}: ${text}`));
  }
  return { status: "solved", order, eigenvalues, missing: [], warnings };
}

function described<T, P extends ProblemConstants<T>, Unknown extends string>(
  { setting: { problem, tolerance }, locator: { evidence } }: IndexSearch<T, P>,
  module: Presenter<T, P, Unknown>,
  { cluster, members }: Found<T>,
  index: number,
): Eigenvalue<T, Unknown> | Failure {
  const { w } = problem;
  const { real } = w;
  const {
    value,
    error,
    rounding,
    mode: spline,
    modeError,
    warning,
  } = members[index - cluster.first];
  const scale = Math.max(1, sizeOf(real, value));
  const values = members.map((member) => member.value);
  const alike = tolerance * Math.max(sizeOf(real, value), Math.min(1, cluster.room));
  const multiplicity = multiplicityIn(real, values, value, Math.max(alike, 2 * error));
  // Round-off mixes a mode with its neighbours', by its effect on the value over the gap.
  const gaps = values.map((other) => gapOf(real, other, value)).filter((gap) => gap > alike);
  const mixed = Math.max(modeError, rounding / Math.min(...gaps));
  const warnings = [
    ...(warning ? [warning] : []),
    ...(error > tolerance * scale
      ? [
          `${real.name} gives this eigenvalue only to ±${error.toPrecision(1)}, since the others are so large.`,
        ]
      : []),
    ...(mixed > tolerance
      ? [
          `The eigenvalue meets the tolerance, but ${real.name} gives its mode only to ${mixed.toPrecision(1)}.`,
        ]
      : []),
  ];
  const solution = new CollocationSolution<T, string>(w, {
    status: "solved",
    spline,
    error: mixed,
    scales: [],
    warnings,
  });
  const mode = presented(module, problem.constantsAt(value), solution);
  if (mode.status === "failed") return mode;
  const errorEstimate = error / scale;
  return { index, value: problem.signed(value), errorEstimate, evidence, multiplicity, mode };
}
