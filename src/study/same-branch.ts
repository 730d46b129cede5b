// Whether the solutions for two values of a parameter are joined by a branch.
import type { Problem } from "../../generator/problem/problem.js";
import { isHalfLine } from "../../generator/problem/structure.js";
import { thinned } from "../../numerics/checks/compare.js";
import type { Outcome, Solution } from "../../numerics/outcome.js";
import type { Real, Solver } from "../compile/solver.js";

export interface BranchPoint {
  readonly value: number;
  readonly solution: Solution<Real>;
}

/** On a branch, the middle solution is at most this share of the step from the straight line. */
const STRAIGHT = 0.2;
/** After so many halvings, a step that is still not straight is a jump. */
const HALVINGS = 16;
/** A step below this multiple of the solutions' errors shows nothing. */
const SIGNIFICANT = 100;
const COMPARED_POINTS = 24;

export class BranchFollower {
  private readonly real: Solver["real"];
  private readonly problem: Problem;
  private readonly solveAt: (value: number, start: Solution<Real>) => Outcome<Real>;

  constructor({ real }: Solver, problem: Problem, solveAt: BranchFollower["solveAt"]) {
    this.real = real;
    this.problem = problem;
    this.solveAt = solveAt;
  }

  /** `earlier` comes before `from` on its branch, and saves any further solve if all three are in line. */
  joins(earlier: BranchPoint | undefined, from: BranchPoint, to: BranchPoint): boolean {
    return (
      (earlier !== undefined && this.inLine(earlier, from, to)) || this.bisect(from, to, HALVINGS)
    );
  }

  /** Follows the half with the larger change, which is the one that holds a jump. */
  private bisect(from: BranchPoint, to: BranchPoint, halvings: number): boolean {
    const value = (from.value + to.value) / 2;
    const solution = this.solveAt(value, from.solution);
    if (solution.status === "failed") return false;
    const middle = { value, solution };
    if (this.inLine(from, middle, to)) return true;
    const [first, second] = [
      this.distance([from, 1], [middle, -1]),
      this.distance([middle, 1], [to, -1]),
    ];
    return (
      halvings > 0 &&
      (first > second
        ? this.bisect(from, middle, halvings - 1)
        : this.bisect(middle, to, halvings - 1))
    );
  }

  private inLine(first: BranchPoint, middle: BranchPoint, last: BranchPoint): boolean {
    const step = this.distance([first, 1], [last, -1]);
    const noise =
      SIGNIFICANT *
      Math.max(...[first, middle, last].map(({ solution }) => solution.errorEstimate ?? 0));
    return (
      step <= noise || this.distance([first, 0.5], [last, 0.5], [middle, -1]) <= STRAIGHT * step
    );
  }

  /** The size of a combination of solutions, relative to theirs, in the quantity in which it is largest. */
  private distance(...terms: readonly (readonly [BranchPoint, number])[]): number {
    const { real, problem } = this;
    const solutions = terms.map(([{ solution }]) => solution.restated ?? solution);
    const meshes = solutions.map((solution) => solution.nodes().map(real.toNumber));
    const lengthOf = (mesh: number[]): number => mesh[mesh.length - 1] - mesh[0];
    const offsets = meshes.flatMap((mesh) =>
      thinned(mesh, COMPARED_POINTS).map((x) => [x - mesh[0], lengthOf(mesh)]),
    );
    // A finite interval may stretch with the parameter.
    const pointOn = (mesh: number[], [offset, length]: number[]): number =>
      mesh[0] + (isHalfLine(problem) ? offset : (offset / length) * lengthOf(mesh));
    const quantities = [
      ...problem.unknowns.map(({ name }) =>
        offsets.map((offset) =>
          solutions.map((solution, i) =>
            real.toNumber(solution.evaluate(name, pointOn(meshes[i], offset))),
          ),
        ),
      ),
      ...problem.unknownParameters.map(({ name }) => [
        solutions.map((solution) => real.toNumber(solution.parameters[name])),
      ]),
    ];
    const sizes = quantities.map((rows) => {
      const combined = rows.map((values) =>
        Math.abs(values.reduce((sum, value, i) => sum + value * terms[i][1], 0)),
      );
      return Math.max(...combined) / Math.max(...rows.flat().map(Math.abs)) || 0;
    });
    return Math.max(...sizes);
  }
}
