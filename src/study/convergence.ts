// A scheme's errors over a series of meshes, and what they say about its order.
import { leastSize } from "../../generator/emit/module.js";
import { InputError } from "../../generator/input-error.js";
import { LIMITS } from "../../generator/limits.js";
import { range } from "../../generator/lists.js";
import type { Problem } from "../../generator/problem/problem.js";
import { nodalUnknowns } from "../../generator/problem/structure.js";
import { areNodes, roughShares } from "../../generator/problem/tables.js";
import type { Scheme } from "../../generator/scheme/scheme.js";
import { ROUND_OFF_LEVEL, thinned } from "../../numerics/checks/compare.js";
import type { Failure, Solution } from "../../numerics/outcome.js";
import type { Real, Solver } from "../compile/solver.js";
import type { Progress } from "../report.js";
import {
  type Judgement,
  type MeshResult,
  judgeErrors,
  orderBetween,
} from "./convergence-verdict.js";
import { ExactSolution } from "./exact.js";
import { nodalGap } from "./nodal-gap.js";

export { ORDER_SLACK } from "./convergence-verdict.js";

export interface Study extends Judgement {
  /** What the errors are measured against. */
  readonly reference: "exact" | "finer mesh" | "converged";
  readonly meshes: readonly MeshResult[];
}

export interface StudyOptions {
  /** By default the study chooses, and goes on for a while if the order is not yet reached. */
  readonly sizes?: readonly number[];
  /** How many meshes to try at least. */
  readonly count?: number;
  readonly progress?: Progress;
}

const USUAL_MESHES = 5;
const FURTHER_MESHES = 4;
const MEASURED_POINTS = 300;
/** The error of an end row may show at a few nodes only, so these many at each end are never thinned out. */
const END_POINTS = 12;

export function studyConvergence(
  solver: Solver,
  scheme: Scheme,
  problem: Problem,
  { sizes, count = USUAL_MESHES, progress }: StudyOptions = {},
): Study {
  const exact = new ExactSolution(problem, solver.digits);
  const outcomes = new Map<number, { outcome: Solution<Real> | Failure; milliseconds: number }>();
  const solved = (n: number): { outcome: Solution<Real> | Failure; milliseconds: number } => {
    const start = performance.now();
    const known = outcomes.get(n) ?? {
      outcome: solver.solve({ n }),
      milliseconds: performance.now() - start,
    };
    outcomes.set(n, known);
    if (
      known.outcome.status === "failed" &&
      known.outcome.cause === "bad-input" &&
      (sizes ?? [plan[0]]).includes(n)
    )
      throw new InputError(known.outcome.reason);
    return known;
  };
  let reference: Study["reference"] = "exact";
  const errorOf = (solution: Solution<Real>, n: number): number | Failure => {
    const nodes = solution.nodes();
    const nearEnds = [...nodes.slice(0, END_POINTS), ...nodes.slice(-END_POINTS)];
    const points = [...new Set([...thinned(nodes, MEASURED_POINTS), ...nearEnds])];
    const errors = nodalUnknowns(problem).flatMap(
      (name) => exact.largestError(solution, name, points) ?? [],
    );
    if (errors.length > 0) return Math.max(...errors);
    reference = "finer mesh";
    const finer = solved(finerSize(scheme, n)).outcome;
    return finer.status === "solved" ? nodalGap(solver.real, problem, solution, finer).gap : finer;
  };

  const plan = sizes ?? meshSeries(scheme, problem, count + FURTHER_MESHES);
  const study = judgedSeries(scheme, plan, { sizes, count, progress }, (n) => {
    const { outcome, milliseconds } = solved(n);
    const error = outcome.status === "solved" ? errorOf(outcome, n) : outcome;
    if (typeof error !== "number" || outcome.status === "failed")
      return { n, roundOff: false, milliseconds, failure: error as Failure, warnings: [] };
    const noise =
      ROUND_OFF_LEVEL * solver.real.epsilon * nodalGap(solver.real, problem, outcome).size;
    return { n, error, roundOff: error <= noise, milliseconds, warnings: outcome.warnings };
  });
  return { ...study, reference };
}

/** Measures the meshes of a plan: all that the user gave, or else `count`, and more while the order is not reached. */
export function judgedSeries(
  scheme: Scheme,
  plan: readonly number[],
  { sizes, count = USUAL_MESHES, progress }: StudyOptions,
  measure: (n: number) => MeshResult,
): Omit<Study, "reference"> {
  const meshes: MeshResult[] = [];
  for (const n of plan) {
    const { verdict } = judgeErrors(meshes, scheme.order);
    if (!sizes && meshes.length >= count && verdict !== "missed" && verdict !== "unsettled") break;
    progress?.(meshes.length, sizes?.length ?? Math.max(count, meshes.length + 1), `n = ${n}`);
    const [before, mesh] = [meshes.at(-1), measure(n)];
    const order =
      before?.error && mesh.error && !mesh.roundOff
        ? orderBetween({ n: before.n, error: before.error }, { n, error: mesh.error })
        : undefined;
    meshes.push({ ...mesh, order });
  }
  const judgement = judgeErrors(meshes, scheme.order);
  // A slow instability shows on no mesh that a study can afford.
  const overruled = scheme.instability && judgement.verdict !== "unsolved";
  return { ...judgement, verdict: overruled ? "missed" : judgement.verdict, meshes };
}

/** A size at which the error is far smaller. */
export function finerSize({ order }: Scheme, n: number): number {
  return order === undefined ? n + 4 : 2 * n;
}

/** Doubling from a coarse mesh that has a knot at each breakpoint; a basis grows by steps instead. */
export function meshSeries(scheme: Scheme, problem: Problem, count: number): number[] {
  const least = leastSize(scheme, problem);
  const shares = roughShares(problem);
  const coarse = 2 ** Math.ceil(Math.log2(Math.max(4, least)));
  const sizes = [
    scheme.order === undefined
      ? least + 2
      : (range(coarse, 1000).find((n) => areNodes(shares, n)) ?? coarse),
  ];
  while (sizes.length < count) sizes.push(finerSize(scheme, sizes[sizes.length - 1]));
  return sizes;
}

/** Enough for the errors on the finest mesh of a study to stand clear of round-off. */
export function digitsToShowOrder({ order = 12 }: Scheme, problem: Problem): number {
  const conditioning = Math.max(...problem.unknowns.map((unknown) => unknown.order));
  return Math.min(LIMITS.digits, Math.ceil(24 + 3.2 * (order + conditioning)));
}
