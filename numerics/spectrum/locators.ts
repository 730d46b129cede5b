// The two ways from an index to its eigenvalues, on the posed interval or cut.
import { capAround, shortestAt } from "../collocation/domain.js";
import { halveMesh } from "../collocation/mesh.js";
import type { Aim } from "../collocation/resolve.js";
import { type Failure, failed } from "../outcome.js";
import { ritzValues } from "./arnoldi.js";
import { type Counted, bisectToCluster } from "./bisection.js";
import { type Cluster, type IndexOrder, type Located, ODD_SHARE } from "./model.js";
import { type EigenProblem, MeshPencil } from "./pencil.js";
import { type PolishGoal, type Polished, polishCluster, resolveCluster } from "./polish.js";
import { type RitzPair, Slices } from "./slices.js";
import { isSingularEnd, sturmCount, sturmSign } from "./sturm.js";
import type { WaveMesh } from "./wave-mesh.js";

export interface Found<T> {
  readonly cluster: Cluster;
  readonly members: readonly Polished<T>[];
}

export interface Locator<T> {
  readonly evidence: "count" | "meshes";
  locate(index: number): Located;
  /** The cluster may change, if a better mesh shows it in another place. */
  polish(index: number, cluster: Cluster): Found<T> | Failure;
}

export interface Setting<T, P> extends PolishGoal {
  readonly problem: EigenProblem<T, P>;
  readonly mesh: WaveMesh<T, P>;
  /** Undefined if the waves show no endless spectrum. */
  readonly order: IndexOrder | undefined;
  /** Where the continuum begins. */
  readonly edge: number;
}

/** How a count gives up, if a fine mesh shows that Sturm's theorem does not hold after all. */
export const NOT_STURM = failed("unresolved", "The weight changes its sign.");

export const OUT_OF_WORK = failed(
  "unresolved",
  "The limit on the work is reached. A greater effort goes further.",
);

/** A mesh is laid for no more than this many times the half waves that an index needs, and so many more. */
const SPARE_WAVES = { times: 2, more: 4 };
/** So often a count on a better mesh may move a cluster. */
const RECOUNTS = 6;

export function byCounting<T, P>(setting: Setting<T, P>): Locator<T> {
  const { problem, mesh, edge } = setting;
  const { w } = problem;
  const singular = [0, 1].map((end) => isSingularEnd(w, end));
  let known: Counted[] = [];
  const countHere = (value: number): number => {
    problem.pose(w.real.fromDouble(value));
    return sturmCount(w, singular);
  };
  return {
    evidence: "count",
    locate(index) {
      const most = Math.PI * SPARE_WAVES.times * (index + SPARE_WAVES.more);
      let laidFor = -Infinity;
      const countAt = (value: number): number => {
        if (value > laidFor) laidFor = mesh.lay(value, most) < Infinity ? value : -Infinity;
        return value <= laidFor ? countHere(value) : Infinity;
      };
      if (edge === -Infinity) return { count: 0 };
      // Too many for a lower index may not be too many for this one.
      known = known.filter(([, count]) => count < Infinity);
      if (edge < Infinity && !known.some(([, count]) => count > index)) {
        const count = mesh.lay(edge, most) < Infinity ? countHere(edge) : Infinity;
        if (count <= index) return { count };
        known.push([edge, count]);
      }
      return bisectToCluster(countAt, index, known, problem.sign);
    },
    polish(index, first) {
      mesh.lay(first.high, Infinity);
      for (let cluster = first, tries = 0; ; tries++) {
        const members = polishCluster(problem, cluster, setting);
        if ("status" in members && (tries === RECOUNTS || members.cause !== "no-convergence"))
          return members;
        if (sturmSign(problem) !== 1) return NOT_STURM;
        const values =
          "status" in members ? [] : members.map(({ value }) => w.real.toNumber(value));
        const counts = [
          (values.at(0) ?? cluster.low) - ODD_SHARE * cluster.room,
          (values.at(-1) ?? cluster.high) + ODD_SHARE * cluster.room,
        ].map((value): Counted => [value, countHere(value)]);
        const isProved =
          counts[0][1] === cluster.first && counts[1][1] === cluster.first + cluster.size;
        if (isProved && !("status" in members)) return { cluster, members };
        if (tries === RECOUNTS)
          return failed("unresolved", "The count of zeros changes from mesh to mesh.");
        const moved = bisectToCluster(countHere, index, counts, problem.sign);
        if ("status" in moved) return moved;
        cluster = moved;
      }
    },
  };
}

/** The first shift lies where the waves have this phase. A slice's mesh follows so many more half waves than its shift has. */
const SLICE_WAVES = { first: 2, ahead: 16 };
/** Arnoldi's steps: at least, for each start, and for each try in vain. The second run takes this many times more. */
const KRYLOV_STEPS = { least: 36, perStart: 6, perTry: 6, second: 1.25 };
/** A mode in doubt is resolved this well, and every so many tries the mesh is halved besides, up to so often. */
const IN_DOUBT = { target: 1e-7, tries: 4, halvings: 3 };
/** The interval at a singular end, as a share of the whole. */
const SINGULAR_SHARE = 1e-8;
/** For a spectrum with no end on either side, so that an eigenvalue 0 counts: the share of the first shift below 0. */
const BELOW_ZERO = 1e-5;

export function bySlices<T, P>(setting: Setting<T, P>): Locator<T> {
  const { problem, mesh, order, edge } = setting;
  const { w } = problem;
  const least = order === "nonnegative" ? 0 : -Infinity;
  const first = order ? mesh.valueWithPhase(SLICE_WAVES.first, least, Infinity) : ODD_SHARE;
  const floor = order === "nonnegative" ? -BELOW_ZERO * first : -Infinity;
  const start = order === "nonnegative" ? floor : first;
  const range = { start, floor, ceiling: edge, mayEnd: !order };
  const slices = new Slices(meshPair(setting), range, problem.sign);
  return {
    evidence: "meshes",
    locate(index) {
      if (edge === -Infinity) return { count: 0 };
      const located = slices.locate(index);
      return slices.nonReal ?? located;
    },
    polish(_, cluster) {
      mesh.lay(cluster.high, Infinity);
      const members = polishCluster(problem, cluster, setting);
      if ("status" in members) return members;
      const strays = members.some(({ value }) => {
        const found = w.real.toNumber(value);
        return Math.max(cluster.low - found, found - cluster.high) > cluster.room / 4;
      });
      return strays
        ? failed("unresolved", "A finer mesh moves the eigenvalue too far to be sure of its index.")
        : { cluster, members };
    },
  };
}

/** Runs on a mesh for the slice, and on its halves. */
function meshPair<T, P>({ problem, mesh, order }: Setting<T, P>): RitzPair {
  const { w } = problem;
  const graded = [0, 1].flatMap((end) => {
    const at = w.real.toNumber(w.domain.stations[end]);
    const size = Math.max(SINGULAR_SHARE * w.domain.length, 4 * shortestAt(w.domain, at));
    return isSingularEnd(w, end) ? [capAround(at, size)] : [];
  });
  return (shift, doubt, tries) => {
    const { caps } = w.domain;
    const phase = mesh.lay(shift, Infinity);
    if (w.work.budget < 0 || phase === Infinity) return OUT_OF_WORK;
    const ahead = phase + Math.PI * SLICE_WAVES.ahead;
    const top = order ? mesh.valueWithPhase(ahead, shift, Infinity) : shift;
    w.domain = { ...w.domain, caps: [...graded, ...caps] };
    mesh.lay(top, Infinity);
    w.domain = { ...w.domain, caps };
    if (doubt !== undefined) resolveDoubt(problem, doubt, Math.abs(doubt - shift));
    const halvings = Math.min(IN_DOUBT.halvings, Math.floor(tries / IN_DOUBT.tries));
    for (let i = 0; i < halvings; i++) halveMesh(w);
    // No more modes can share an eigenvalue than the left conditions leave free.
    const starts = Math.max(2, w.marching.columnCount - 1) + (tries >> 1);
    const { least, perStart, perTry, second } = KRYLOV_STEPS;
    const steps = least + perStart * starts + perTry * tries;
    const coarse = ritzValues(new MeshPencil(problem), shift, starts, steps);
    if ("status" in coarse) return coarse;
    halveMesh(w);
    const fine = ritzValues(new MeshPencil(problem), shift, starts + 1, Math.ceil(second * steps));
    return "status" in fine ? fine : [coarse, fine];
  };
}

/** Adapts the mesh to the mode nearest to a value, if there is one. */
function resolveDoubt<T, P>(problem: EigenProblem<T, P>, value: number, room: number): void {
  const { target } = IN_DOUBT;
  const aim: Aim = { tolerance: target, target, caps: [], shaken: false };
  const cluster = { first: 0, size: 1, low: value, high: value, room };
  resolveCluster(problem, cluster, [problem.w.real.fromDouble(value)], aim);
}
