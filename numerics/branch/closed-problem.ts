// The problem with its parameter set free, and closed by one more condition: a plane that the branch
// crosses. The state at one point fixes a solution, so the plane is a condition like any other, at a
// station of its own. The kernel, the adaptive driver and all its parts then serve as they are.
import type { Scalars } from "../arithmetic.js";
import { solveToTolerance } from "../collocation/adapt.js";
import { pose } from "../collocation/domain.js";
import type { ProblemConstants } from "../collocation/model.js";
import { Spline } from "../collocation/pieces.js";
import { effortFor } from "../collocation/resolve.js";
import { search } from "../collocation/search.js";
import { type ElementModule, beginWork, cutBefore, withParts } from "../collocation/solver.js";
import { begin } from "../collocation/start.js";
import {
  type Domain,
  type Part,
  type Reached,
  type Solve,
  type Start,
  Workspace,
} from "../collocation/workspace.js";
import type { Failure } from "../outcome.js";
/** A corrector that needs more of Newton's steps, or this multiple of the intervals and so many more, has lost the branch. */
const CORRECTOR = { steps: 10, times: 2, more: 40 };
/** The share of a whole solve's work that one step may take. */
const CORRECTOR_SHARE = 1 / 8;
/** Beside a branch point, round-off may be above the tolerance. That is then loosened by this factor, while over half its digits are left. */
const LOOSENING = 30;
/** A component counts as no smaller than this share of its largest, up to 1. Else no iteration would settle on 0. */
const LEAST_SCALE = 1e-3;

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

export class ClosedProblem<T, P extends ProblemConstants<T>> {
  readonly real: Scalars<T>;
  readonly w: Workspace<T, P>;
  /** The condition that the plane replaces. */
  readonly row: number;
  /** Intervals visited, over all solves. */
  spent = 0;
  /** The largest that each component has been along the branch. */
  largest: readonly number[] = [];
  readonly #p: P;
  readonly #effort: number;
  #plane: Plane<T>;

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
    this.row = row;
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
    const blindIntervals = CORRECTOR.times * near.n + CORRECTOR.more;
    const inner: Solve<T> = (wanted, from = prediction) => {
      begin(w, from, 1);
      return solveToTolerance(w, wanted, effortFor(w, CORRECTOR.steps, blindIntervals), true);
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

  /** Poses a solution's own domain again, with this plane. */
  impose(plane: Plane<T>, domain: Domain<T, P>): void {
    const stations = [...domain.stations];
    stations[this.w.layout.conditions[this.row]] = plane.at;
    this.#plane = plane;
    this.w.domain = { ...domain, stations };
  }
}
