// What the closed problem shows when it is linearised about a solution: its tangent, its determinant and its waves.
import { march } from "../collocation/march.js";
import { halveMesh } from "../collocation/mesh.js";
import type { ProblemConstants } from "../collocation/model.js";
import { ratesAt } from "../collocation/modes.js";
import { Spline } from "../collocation/pieces.js";
import { begin, halved, startAgain } from "../collocation/start.js";
import { WAVE_REACH, wavesAmong } from "../collocation/waves.js";
import type { Cap, Disturbance, Workspace } from "../collocation/workspace.js";
import type { Failure } from "../outcome.js";
import type { ClosedProblem, Plane, Solved } from "./closed-problem.js";
import { type Determinant, determinantOfMarch } from "./determinant.js";

/** The mesh is refined for the waves so often at most. */
const WAVE_ROUNDS = 4;

export interface Linearised<T> {
  /** The solution's rate of change with the plane's level. */
  readonly tangent: Spline<T>;
  readonly determinant: Determinant<T>;
  /** Of all the waves, along the whole interval. */
  readonly phase: number;
}

/**
 * On the solution's coarse mesh, halved so often. With `like`, on that one's mesh and domain, so that
 * determinants can be compared.
 */
export function linearisedAbout<T, P extends ProblemConstants<T>>(
  problem: ClosedProblem<T, P>,
  plane: Plane<T>,
  solved: Solved<T, P>,
  halvings = 0,
  like?: Solved<T, P> & Linearised<T>,
): Linearised<T> | Failure {
  const { w, real, row } = problem;
  const level = (row + 1) * (w.sizes.states + 1) - 1;
  const raised: Disturbance<T> = (rows, i) => {
    if (i < 0) rows[level] = real.one;
  };
  const nodes = like && halved(like.tangent.nodes().map(real.toNumber));
  let { domain } = like ?? solved;
  for (let round = 0; ; round++) {
    const tangent = responseAbout(problem, plane, { ...solved, domain }, raised, halvings, nodes);
    if ("status" in tangent) return tangent;
    const { phase, unfollowed } = wavesOnMesh(w);
    if (like || unfollowed.length === 0 || round === WAVE_ROUNDS)
      return { tangent, determinant: determinantOfMarch(w), phase };
    const caps = unfollowed.map((cap) => ({ ...cap, size: cap.size * 2 ** halvings }));
    domain = { ...domain, caps: [...domain.caps, ...caps] };
  }
}

/** The solution of the linearised problem whose only load is what `load` puts in. `nodes` are as a start's. */
export function responseAbout<T, P extends ProblemConstants<T>>(
  problem: ClosedProblem<T, P>,
  plane: Plane<T>,
  { reached, domain }: Solved<T, P>,
  load: Disturbance<T>,
  halvings: number,
  nodes?: readonly number[],
): Spline<T> | Failure {
  const { w } = problem;
  const curve = startAgain(w, reached.spline);
  problem.impose(plane, domain);
  begin(w, nodes ? { ...curve, nodes } : curve, 1);
  for (let i = 0; i < halvings; i++) halveMesh(w);
  if (halvings > 0) w.hooks.newton?.fill(w, curve);
  w.scales.set(reached.scales);
  problem.spent += w.current.n;
  return responseOnMesh(w, load);
}

function responseOnMesh<T>(w: Workspace<T>, load: Disturbance<T>): Spline<T> | Failure {
  const { real, current, spare, sizes, domain } = w;
  const { k, entries, equations, states } = sizes;
  const [iterate] = w.newton.iterates;
  const unloaded: Disturbance<T> = (rows, i) => {
    const [blocks, before, count] = i < 0 ? [states, states, 1] : [k, entries, equations];
    for (let block = 0; block < blocks; block++)
      for (let row = 0; row < count; row++)
        rows[block * (before + count) + before + row] = real.zero;
  };
  const trouble = march(w, iterate, current, (rows, i) => {
    unloaded(rows, i);
    load(rows, i);
  });
  if (trouble || !domain.sidesAt) return trouble ?? new Spline(current);
  // A switch that is held adds a load of its own, whose response is taken away.
  spare.copyMesh(current, 1);
  const other = march(w, iterate, spare, unloaded);
  for (const values of ["states", "coefficients"] as const)
    for (let i = (current.n + 1) * sizes[values] - 1; i >= 0; i--)
      current[values][i] = real.sub(current[values][i], spare[values][i]);
  return other ?? new Spline(current);
}

/** The solution may be flat where the linearised problem has waves, so its own mesh need not follow them. */
function wavesOnMesh<T>(w: Workspace<T>): { phase: number; unfollowed: Cap[] } {
  const { current, sizes } = w;
  const unfollowed: Cap[] = [];
  let phase = 0;
  for (let i = 0; i < current.n; i++) {
    const { followed, total } = wavesAmong(w, ratesAt(w, current.partials, i * sizes.entries));
    const [h, from, to] = [current.width(i), current.at(i), current.at(i + 1)];
    phase += total * h;
    if (followed * h > WAVE_REACH)
      unfollowed.push({ from, to, size: Math.min(h / 2, WAVE_REACH / followed) });
  }
  return { phase, unfollowed };
}
