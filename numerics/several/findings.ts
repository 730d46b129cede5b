// The solutions so far: each has passed all the usual checks, and none is listed twice.
import { gapOf, sizeOf } from "../arithmetic.js";
import { solveToTolerance } from "../collocation/adapt.js";
import { pose } from "../collocation/domain.js";
import type { ProblemConstants } from "../collocation/model.js";
import type { Spline } from "../collocation/pieces.js";
import { effortFor } from "../collocation/resolve.js";
import { search } from "../collocation/search.js";
import { CollocationSolution } from "../collocation/solution.js";
import { beginWork, withParts } from "../collocation/solver.js";
import { begin, ownStart, startAgain } from "../collocation/start.js";
import type { Reached, Solve, Workspace } from "../collocation/workspace.js";
import type { Failure, Outcome, Solution } from "../outcome.js";

/** A candidate is no solution if it takes more of Newton's steps, more intervals to show a right digit, or more of a solve's work. */
const CANDIDATE = { steps: 20, blindIntervals: 400, share: 1 / 16 };
/** Two solutions are one if they differ by less than the tolerance, or than so many times their errors. */
const SAME_SOLUTION = 10;
/** Enough points to tell most solutions apart. Each leans a little to the left, which orders mirror images. */
const MEAN_POINTS = { count: 64, lean: 0.01 };

export interface Checking<T, P, Unknown extends string> {
  readonly w: Workspace<T, P>;
  readonly p: P;
  readonly tolerance: number;
  readonly derivatives: number;
  present(solution: Solution<T>): Outcome<T, Unknown>;
}

export class Findings<T, P extends ProblemConstants<T>, Unknown extends string> {
  readonly reached: Reached<T>[] = [];
  /** The intervals that candidates have taken. */
  spent = 0;
  readonly #checking: Checking<T, P, Unknown>;
  readonly #solutions: Solution<T, Unknown>[] = [];

  constructor(checking: Checking<T, P, Unknown>) {
    this.#checking = checking;
  }

  /** The one that an ordinary solve gives. */
  addOrdinary(): Failure | undefined {
    const { w } = this.#checking;
    return this.#add(1, (tolerance, start) => search(w, tolerance, start));
  }

  /** Whether it leads to a new solution. */
  addCandidate(candidate: Spline<T>): boolean {
    const { w } = this.#checking;
    const before = this.reached.length;
    const directly: Solve<T> = (tolerance, start = ownStart(w)) => {
      begin(w, start, 1);
      return solveToTolerance(
        w,
        tolerance,
        effortFor(w, CANDIDATE.steps, CANDIDATE.blindIntervals),
        true,
      );
    };
    this.#add(CANDIDATE.share, directly, candidate);
    this.spent += CANDIDATE.share * w.layout.budget - w.work.budget;
    return this.reached.length > before;
  }

  #add(effort: number, inner: Solve<T>, start?: Spline<T>): Failure | undefined {
    const { w, p, tolerance, derivatives, present } = this.#checking;
    beginWork(w, effort, derivatives);
    const cut = start && gapOf(w.real, start.node(start.n), start.node(0));
    const reached =
      pose(w, p, cut) ?? withParts(w, inner)(tolerance, start && startAgain(w, start));
    if (reached.status === "failed") return reached;
    const solution = present(new CollocationSolution(w, reached));
    if (solution.status === "failed") return solution;
    if (this.reached.some((known) => this.#areSame(known, reached))) return undefined;
    this.reached.push(reached);
    this.#solutions.push(solution);
    return undefined;
  }

  #areSame(one: Reached<T>, other: Reached<T>): boolean {
    const { w, tolerance } = this.#checking;
    const { real, layout, sizes } = w;
    const curves = [one, other].map(({ spline }) => startAgain(w, spline));
    const points = [...one.spline.nodes(), ...other.spline.nodes()];
    const allowed = Math.max(2 * tolerance, SAME_SOLUTION * (one.error + other.error));
    const components = [
      ...layout.unknowns.keys(),
      ...layout.parameters.map((_, i) => sizes.equations + i),
    ];
    return components.every((j) => {
      const size = Math.max(one.scales[j], other.scales[j]);
      const floor = Math.max(Math.min(1, size), one.floors?.[j] ?? 0, other.floors?.[j] ?? 0);
      // Two that are 0 but for round-off have no size to go by.
      if (size < real.epsilon ** 2) return true;
      return points.every((x) => {
        const [p, q] = curves.map((curve) => curve.value(j, 0, x));
        return gapOf(real, p, q) <= allowed * Math.max(sizeOf(real, p), Math.min(size, floor));
      });
    });
  }

  /** By the first unknown parameter, if there is one, or else by the mean of the first unknown. */
  inOrder(): Solution<T, Unknown>[] {
    const { w } = this.#checking;
    const { real, layout, sizes, domain } = w;
    const component = layout.parameters.length > 0 ? sizes.equations : 0;
    const means = this.reached.map(({ spline }) => {
      const curve = startAgain(w, spline);
      let sum = 0;
      for (let share = 0.5 / MEAN_POINTS.count; share < 1; share += 1 / MEAN_POINTS.count) {
        const x = real.add(domain.stations[0], real.fromDouble(share * domain.length));
        sum += (1 - MEAN_POINTS.lean * share) * real.toNumber(curve.value(component, 0, x));
      }
      return sum;
    });
    return [...means.keys()].sort((i, j) => means[i] - means[j]).map((i) => this.#solutions[i]);
  }
}
