// The problem with its parameter set free, and closed by one more condition: a plane that the branch
// crosses. The state at one point fixes a solution, so the plane is a condition like any other, at a
// station of its own. The kernel, the adaptive driver and all its parts then serve as they are.
import type { Scalars } from "../arithmetic.js";
import { solveToTolerance } from "../collocation/adapt.js";
import { pose } from "../collocation/domain.js";
import { march } from "../collocation/march.js";
import { halveMesh } from "../collocation/mesh.js";
import type { ProblemConstants } from "../collocation/model.js";
import { ratesAt } from "../collocation/modes.js";
import { Spline } from "../collocation/pieces.js";
import { effortFor } from "../collocation/resolve.js";
import { search } from "../collocation/search.js";
import { type ElementModule, beginWork, cutBefore, withParts } from "../collocation/solver.js";
import { begin, halved, startAgain } from "../collocation/start.js";
import { WAVE_REACH, wavesAmong } from "../collocation/waves.js";
import {
  type Cap,
  type Disturbance,
  type Domain,
  type Part,
  type Reached,
  type Solve,
  type Start,
  Workspace,
} from "../collocation/workspace.js";
import type { Failure } from "../outcome.js";
import { type Determinant, determinantOfMarch } from "./determinant.js";

/** A corrector that needs more of Newton's steps, or this multiple of the intervals and so many more, has lost the branch. */
const CORRECTOR = { steps: 10, times: 2, more: 40 };
/** The share of a whole solve's work that one step may take. */
const CORRECTOR_SHARE = 1 / 8;
/** Beside a branch point, round-off may be above the tolerance. That is then loosened by this factor, while over half its digits are left. */
const LOOSENING = 30;
/** A component counts as no smaller than this share of its largest, up to 1. Else no iteration would settle on 0. */
const LEAST_SCALE = 1e-3;
/** The mesh for the linearised problem is refined for its waves so often at most. */
const WAVE_ROUNDS = 4;

/** Σ normal × state = level, for the state at one point. */
export interface Plane<T> {
  readonly at: T;
  readonly normal: readonly T[];
  readonly level: T;
}

/** A solution, with the domain that the parts have left for it. */
export interface Solved<T, P> {
  readonly reached: Reached<T>;
  readonly domain: Domain<T, P>;
}

/** What the problem linearised about a solution shows, for the posed plane. */
export interface Linearised<T> {
  /** The solution's rate of change with the plane's level. */
  readonly tangent: Spline<T>;
  readonly determinant: Determinant<T>;
  /** Of all its waves, along the whole interval. */
  readonly phase: number;
}

export class ClosedProblem<T, P extends ProblemConstants<T>> {
  readonly real: Scalars<T>;
  readonly w: Workspace<T, P>;
  /** Intervals visited, over all solves. */
  spent = 0;
  /** The largest that each component has been along the branch. */
  largest: readonly number[] = [];
  readonly #p: P;
  readonly #row: number;
  readonly #effort: number;
  #plane: Plane<T>;

  /** `row` is the condition that the plane replaces. */
  constructor(
    {
      real,
      layout,
      tables,
      kernel,
      parts,
    }: Omit<ElementModule<T, P, string, never>, "constantsOf">,
    row: number,
    p: P,
    effort: number,
  ) {
    const conditions = [...layout.conditions];
    const states = conditions.length;
    conditions[row] = 2 + kernel.stations(p).length;
    this.real = real;
    this.#p = p;
    this.#row = row;
    this.#effort = effort;
    this.#plane = { at: p.interval[0], normal: [], level: real.zero };
    const closed: typeof kernel = {
      ...kernel,
      stations: (constants) => [...kernel.stations(constants), this.#plane.at],
      conditions: (constants, v, offset, out) => {
        const { normal, level } = this.#plane;
        kernel.conditions(constants, v, offset, out);
        for (let state = 0; state <= states; state++)
          out[row * (states + 1) + state] = state < states ? normal[state] : level;
      },
    };
    const floored: Part<T, P> = {
      raiseScales: (w, tolerance) => {
        for (const part of parts) part.raiseScales?.(w, tolerance);
        this.largest.forEach((size, j) => {
          w.scales[j] = Math.max(w.scales[j], Math.min(1, LEAST_SCALE * size));
        });
      },
    };
    this.w = new Workspace(real, { ...layout, conditions }, tables, closed, [...parts, floored]);
  }

  /** The plane on which the parameter has this value. Its level rises with the parameter times `sign`. */
  planeOfParameter(value: T, sign = 1): Plane<T> {
    const { real, sizes } = this.w;
    const own = sizes.stateAt[sizes.equations];
    const normal = Array.from({ length: sizes.states }, (_, state) =>
      real.fromDouble(state === own ? sign : 0),
    );
    return { at: this.#p.interval[0], normal, level: sign > 0 ? value : real.neg(value) };
  }

  /** The first solution, by all the means of an ordinary solve. `startOn` is called once the problem is posed. */
  search(
    plane: Plane<T>,
    tolerance: number,
    cut: number | undefined,
    startOn: () => Start<T> | undefined,
  ): Solved<T, P> | Failure {
    const { w } = this;
    const inner: Solve<T> = (wanted, from) => search(w, wanted, from);
    return this.#solved(plane, this.#effort, cut, inner, (solve) => solve(tolerance, startOn()));
  }

  /** The solution on the plane that a close prediction leads to, and no other. `near` lends its cut. */
  correct(
    plane: Plane<T>,
    tolerance: number,
    prediction: Start<T>,
    near: Spline<T>,
  ): Solved<T, P> | Failure {
    const { w, real } = this;
    const effort = (): ReturnType<typeof effortFor> =>
      effortFor(w, CORRECTOR.steps, CORRECTOR.times * near.n + CORRECTOR.more);
    const inner: Solve<T> = (wanted, from = prediction) => {
      begin(w, from, 1);
      return solveToTolerance(w, wanted, effort(), true);
    };
    const cut = w.hooks.tail && cutBefore(real, near.nodes());
    for (let wanted = tolerance; ; wanted *= LOOSENING) {
      const outcome = this.#solved(plane, CORRECTOR_SHARE * this.#effort, cut, inner, (solve) =>
        solve(wanted, prediction),
      );
      const isRounded = "status" in outcome && outcome.cause === "precision";
      if (!isRounded || wanted ** 2 > tolerance / LOOSENING ** 3) return outcome;
    }
  }

  #solved(
    plane: Plane<T>,
    effort: number,
    cut: number | undefined,
    inner: Solve<T>,
    run: (solve: Solve<T>) => Reached<T> | Failure,
  ): Solved<T, P> | Failure {
    const { w } = this;
    this.#plane = plane;
    beginWork(w, effort);
    const { budget } = w.work;
    const unposed = pose(w, this.#p, cut);
    if (unposed) return unposed;
    // The parts that hold switches put the domain back, and the linearised problem needs theirs.
    const domains = new Map<Spline<T>, Domain<T, P>>();
    const reached = run(
      withParts(w, (tolerance, from) => {
        const outcome = inner(tolerance, from);
        if (outcome.status === "solved") domains.set(outcome.spline, w.domain);
        return outcome;
      }),
    );
    this.spent += budget - w.work.budget;
    if (reached.status === "failed") return reached;
    return { reached, domain: domains.get(reached.spline) ?? w.domain };
  }

  /**
   * About a solution, on its coarse mesh halved so often. With `like`, on that one's mesh, so that
   * determinants can be compared. The solution's own domain must have the plane's station.
   */
  linearised(
    plane: Plane<T>,
    solved: Solved<T, P>,
    halvings = 0,
    like?: Pick<Solved<T, P>, "domain"> & Pick<Linearised<T>, "tangent">,
  ): Linearised<T> | Failure {
    const { w, real } = this;
    const { states } = w.sizes;
    const at = this.#row * (states + 1) + states;
    const raised: Disturbance<T> = (rows, i) => {
      if (i < 0) rows[at] = real.add(rows[at], real.one);
    };
    let caps: readonly Cap[] = [];
    for (let round = 0; ; round++) {
      const nodes = like && halved(like.tangent.nodes().map(real.toNumber));
      const tangent = this.response(plane, { ...solved, ...like }, raised, {
        caps,
        halvings,
        nodes,
      });
      if ("status" in tangent) return tangent;
      const { phase, unfollowed } = this.#waves();
      if (like || unfollowed.length === 0 || round === WAVE_ROUNDS)
        return { tangent, determinant: determinantOfMarch(w), phase };
      caps = [...caps, ...unfollowed.map((cap) => ({ ...cap, size: cap.size * 2 ** halvings }))];
    }
  }

  /** How a disturbance changes the solution of the linearised problem. */
  response(
    plane: Plane<T>,
    { reached, domain }: Solved<T, P>,
    disturbance: Disturbance<T>,
    {
      caps = [],
      halvings = 0,
      nodes,
    }: { caps?: readonly Cap[]; halvings?: number; nodes?: readonly number[] } = {},
  ): Spline<T> | Failure {
    const { w } = this;
    const curve = startAgain(w, reached.spline);
    const stations = [...domain.stations];
    stations[w.layout.conditions[this.#row]] = plane.at;
    this.#plane = plane;
    w.domain = { ...domain, stations, caps: [...domain.caps, ...caps] };
    begin(w, nodes ? { ...curve, nodes } : curve, 1);
    for (let i = 0; i < halvings; i++) halveMesh(w);
    if (halvings > 0) w.hooks.newton?.fill(w, curve);
    w.scales.set(reached.scales);
    this.spent += w.current.n;
    return responseTo(w, disturbance);
  }

  /** The solution may be flat where the linearised problem has waves, so its own mesh need not follow them. */
  #waves(): { phase: number; unfollowed: Cap[] } {
    const { w } = this;
    const { current, sizes } = w;
    const unfollowed: Cap[] = [];
    let phase = 0;
    for (let i = 0; i < current.n; i++) {
      const { followed, total } = wavesAmong(w, ratesAt(w, current.partials, i * sizes.entries));
      const h = current.width(i);
      phase += total * h;
      if (followed * h > WAVE_REACH)
        unfollowed.push({
          from: current.at(i),
          to: current.at(i + 1),
          size: Math.min(h / 2, WAVE_REACH / followed),
        });
    }
    return { phase, unfollowed };
  }
}

/** On the current mesh, about the first iterate. */
function responseTo<T>(w: Workspace<T>, disturbance: Disturbance<T>): Spline<T> | Failure {
  const { real, current, sizes, domain } = w;
  const { k, entries, equations, states } = sizes;
  const [iterate] = w.newton.iterates;
  const unloaded: Disturbance<T> = (rows, i) => {
    const [blocks, before, count] = i < 0 ? [states, states, 1] : [k, entries, equations];
    for (let block = 0; block < blocks; block++)
      for (let row = 0; row < count; row++)
        rows[block * (before + count) + before + row] = real.zero;
  };
  const disturbed: Disturbance<T> = (rows, i) => {
    unloaded(rows, i);
    disturbance(rows, i);
  };
  const trouble = march(w, iterate, current, disturbed);
  if (trouble || !domain.sidesAt) return trouble ?? new Spline(current);
  // A switch that is held adds a load of its own, whose response is taken away.
  const { spare } = w;
  spare.copyMesh(current, 1);
  const other = march(w, iterate, spare, unloaded);
  for (const values of ["states", "coefficients"] as const)
    for (let i = (current.n + 1) * sizes[values] - 1; i >= 0; i--)
      current[values][i] = real.sub(current[values][i], spare[values][i]);
  return other ?? new Spline(current);
}
