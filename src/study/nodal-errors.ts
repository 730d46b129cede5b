// A scheme's largest error over all its nodes, since a layer's error may show at one node alone.
import type { Problem } from "../../generator/problem/problem.js";
import { nodalUnknowns, writtenOf } from "../../generator/problem/structure.js";
import type { Scheme } from "../../generator/scheme/scheme.js";
import { gapOf, sizeOf } from "../../numerics/arithmetic.js";
import { ROUND_OFF_LEVEL } from "../../numerics/checks/compare.js";
import {
  type Failure,
  type Outcome,
  type Solution,
  failed,
  placeName,
} from "../../numerics/outcome.js";
import type { GradedSolution } from "../../numerics/stencil/solve-layers.js";
import type { Real, Solver } from "../compile/solver.js";
import { finerSize } from "./convergence.js";
import { ExactSolution } from "./exact.js";
import { heldAtEnds } from "./solutions.js";

/** What errors are measured against. A "finer mesh" is the scheme's own, for a larger n. */
export type Reference = "exact" | "bisected mesh" | "finer mesh";

export interface NodalError {
  readonly status: "measured";
  readonly error: number;
  /** Whether the error is too near the arithmetic's limit to say anything about the scheme. */
  readonly roundOff: boolean;
  /** Whether it is small enough to be round-off that a stiff matrix has magnified. */
  readonly mayBeRoundOff: boolean;
  readonly warnings: readonly string[];
}

export function referenceFor(scheme: Scheme, problem: Problem): Reference {
  if (nodalUnknowns(problem).some((name) => problem.exact.has(name))) return "exact";
  // A layer mesh depends on n, so its own mesh for 2n has other nodes and another transition.
  return scheme.kind === "stencil" && scheme.graded ? "bisected mesh" : "finer mesh";
}

/** The error as a function of n. */
export function nodalErrors(
  solver: Solver,
  scheme: Scheme,
  problem: Problem,
): (n: number) => NodalError | Failure {
  const { real } = solver;
  const reference = referenceFor(scheme, problem);
  const exact = new ExactSolution(problem, solver.digits);
  let latest: { n: number; outcome: Outcome<Real> } | undefined;
  const solved = (n: number): Outcome<Real> => {
    if (latest?.n !== n) latest = { n, outcome: solver.solve({ n }) };
    return latest.outcome;
  };
  const errorOf = (solution: Solution<Real>, n: number): number | Failure => {
    if (reference === "exact") return errorAgainstExact(exact, problem, solution);
    const finer =
      reference === "finer mesh"
        ? solved(finerSize(scheme, n))
        : solver.solve({ nodes: bisected(solver, (solution as GradedSolution<Real>).knots()) });
    if (finer.status === "failed")
      return { ...finer, reason: `On the ${reference} that it is compared with: ${finer.reason}` };
    const other = heldAtEnds(real, finer);
    return largestAtNodes(problem, solution, (name, x) =>
      gapOf(real, solution.evaluate(name, x), other.evaluate(name, x)),
    );
  };
  return (n) => {
    const solution = solved(n);
    if (solution.status === "failed") return solution;
    const error = errorOf(solution, n);
    if (typeof error !== "number") return error;
    if (!Number.isFinite(error)) return failed("undefined-term", "The error is not finite.");
    const size = largestAtNodes(problem, solution, (name, x) =>
      sizeOf(real, solution.evaluate(name, x)),
    );
    return {
      status: "measured",
      error,
      roundOff: error <= ROUND_OFF_LEVEL * real.epsilon * size,
      mayBeRoundOff: error <= Math.sqrt(real.epsilon) * size,
      warnings: solution.warnings,
    };
  };
}

function largestAtNodes(
  problem: Problem,
  solution: Solution<Real>,
  measure: (unknown: string, x: Real) => number,
): number {
  const names = nodalUnknowns(problem);
  return solution
    .nodes()
    .reduce<number>((largest, x) => Math.max(largest, ...names.map((name) => measure(name, x))), 0);
}

function errorAgainstExact(
  exact: ExactSolution,
  problem: Problem,
  solution: Solution<Real>,
): number | Failure {
  const { real } = exact;
  // In a thin layer it matters that a double is not quite the decimal that it prints as.
  const widened = (value: Real): Real =>
    typeof value === "number" ? real.fromDouble(value) : value;
  const nodes = solution.nodes();
  let largest = 0;
  for (const name of nodalUnknowns(problem).filter((unknown) => problem.exact.has(unknown))) {
    const values = nodes.map((x) => exact.at(name, widened(x)));
    for (const [i, value] of values.entries()) {
      if (value !== undefined) {
        const computed = widened(solution.evaluate(name, nodes[i]));
        largest = Math.max(largest, gapOf(real, computed, value));
      } else if (i > 0 && values[i - 1] === undefined) {
        // One such node may be a removable singularity, but a run of them could hide the error.
        const place = placeName(writtenOf(problem).variable, real.toNumber(widened(nodes[i])));
        return failed(
          "undefined-term",
          `The exact solution is undefined or overflows near ${place}. Write it in a form that stays finite, or leave it out.`,
        );
      }
    }
  }
  return largest;
}

function bisected({ real }: Solver, knots: readonly Real[]): Real[] {
  const two = real.from(2);
  return knots.flatMap((x, j) => (j === 0 ? [x] : [real.div(real.add(knots[j - 1], x), two), x]));
}
