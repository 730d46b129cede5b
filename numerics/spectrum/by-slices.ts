// Indices from meshes that agree, for any problem.
import { capAround, shortestAt } from "../collocation/domain.js";
import { halveMesh } from "../collocation/mesh.js";
import type { Aim } from "../collocation/resolve.js";
import { failed } from "../outcome.js";
import { ritzValues } from "./arnoldi.js";
import type { Locator, Setting } from "./locator.js";
import { ODD_SHARE } from "./model.js";
import { type EigenProblem, MeshPencil } from "./pencil.js";
import { polishCluster, resolveCluster } from "./polish.js";
import { type RitzPair, Slices, lowestSeen } from "./slices.js";
import { isSingularEnd } from "./sturm.js";

const OUT_OF_WORK = failed(
  "unresolved",
  "The limit on the work is reached. A greater effort goes further.",
);

/** The first shift lies where the waves have the first phase, and the second gives their spacing. A slice's mesh follows so many more half waves than its shift has. */
const SLICE_WAVES = { first: 2, second: 6, ahead: 16 };
/** Below the first shift, the spectrum is sounded at these multiples of its spacing. Each sounding sees some hundred times deeper. */
const SOUNDINGS = [1e9, 1e7, 1e5, 1e3, 30];
/** Arnoldi's steps: at least, for each start, and for each try in vain. The second run takes this many times more. */
const KRYLOV_STEPS = { least: 36, perStart: 6, perTry: 6, second: 1.25 };
/** Over both runs, so many products of two vectors take as long as a march. */
const KRYLOV_PRODUCTS = 8;
/** A mode in doubt is resolved this well, and every so many tries the mesh is halved besides, up to so often. */
const IN_DOUBT = { target: 1e-7, tries: 4, halvings: 3 };
/** The interval at a singular end, as a share of the whole. */
const SINGULAR_SHARE = 1e-8;
/** For a spectrum with no end on either side, so that an eigenvalue 0 counts: the share of the first shift below 0. */
const BELOW_ZERO = 1e-5;

export function bySlices<T, P>(setting: Setting<T, P>): Locator<T> {
  const { problem, mesh, edge } = setting;
  const { w } = problem;
  let slices: Slices | undefined;
  return {
    evidence: "meshes",
    locate(index) {
      if (edge === -Infinity || isInitialValueProblem(problem)) return { count: 0 };
      slices ??= slicesFor(setting);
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

function slicesFor<T, P>(setting: Setting<T, P>): Slices {
  const { problem, mesh, order, edge: ceiling } = setting;
  const range = { floor: -Infinity, ceiling, mayEnd: !order };
  const pair = meshPair(setting, order !== undefined);
  if (!order) return new Slices(pair, { ...range, start: ODD_SHARE }, problem.sign);
  const first = mesh.valueWithPhase(
    SLICE_WAVES.first,
    order === "nonnegative" ? 0 : -Infinity,
    Infinity,
  );
  if (order === "nonnegative") {
    const floor = -BELOW_ZERO * first;
    return new Slices(pair, { ...range, floor, start: floor }, problem.sign);
  }
  // A stiff condition or a narrow well may hold a mode that has no wave, far below all the others.
  const spacing = mesh.valueWithPhase(SLICE_WAVES.second, first, Infinity) - first;
  const probes = SOUNDINGS.map((depth) => first - depth * spacing);
  const start = lowestSeen(meshPair(setting, false), probes, first);
  return new Slices(pair, { ...range, start }, problem.sign);
}

/** Then 0 is the only solution, whatever the eigenvalue. */
function isInitialValueProblem<T, P>(problem: EigenProblem<T, P>): boolean {
  const { real, layout } = problem.w;
  const slopes = problem.conditionSlopes();
  return new Set(layout.conditions).size === 1 && real.maxAbs(slopes, 0, slopes.length, 1) === 0;
}

/** Runs on a mesh for the slice, and on its halves. */
function meshPair<T, P>({ problem, mesh }: Setting<T, P>, looksAhead: boolean): RitzPair {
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
    const top = looksAhead ? mesh.valueWithPhase(ahead, shift, Infinity) : shift;
    w.domain = { ...w.domain, caps: [...graded, ...caps] };
    mesh.lay(top, Infinity);
    mesh.refineFor(shift, Infinity);
    w.domain = { ...w.domain, caps };
    if (doubt !== undefined) resolveDoubt(problem, doubt, Math.abs(doubt - shift));
    const halvings = Math.min(IN_DOUBT.halvings, Math.floor(tries / IN_DOUBT.tries));
    for (let i = 0; i < halvings; i++) halveMesh(w);
    // No more modes can share an eigenvalue than the left conditions leave free.
    const starts = Math.max(2, w.marching.columnCount - 1) + (tries >> 1);
    const { least, perStart, perTry, second } = KRYLOV_STEPS;
    const steps = least + perStart * starts + perTry * tries;
    w.work.budget -= (steps ** 2 * w.current.n) / KRYLOV_PRODUCTS;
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
