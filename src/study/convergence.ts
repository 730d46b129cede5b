// A scheme's errors over a series of meshes, and what they say about its order.
import { leastSize } from "../../generator/emit/module.js";
import { InputError } from "../../generator/input-error.js";
import { LIMITS } from "../../generator/limits.js";
import { range } from "../../generator/lists.js";
import { approximate } from "../../generator/problem/constants.js";
import type { Problem } from "../../generator/problem/problem.js";
import { breakpointsOf } from "../../generator/problem/structure.js";
import type { Scheme } from "../../generator/scheme/scheme.js";
import type { Failure, Solution } from "../../numerics/outcome.js";
import type { Real, Solver } from "../compile/solver.js";
import type { Progress } from "../report.js";
import { ExactSolution, difference, thinned } from "./exact.js";

export interface MeshResult {
  readonly n: number;
  readonly error?: number;
  /** From the mesh before. */
  readonly order?: number;
  /** Whether the error is too near the arithmetic's limit to say anything about the scheme. */
  readonly roundOff: boolean;
  readonly milliseconds: number;
  readonly failure?: Failure;
  readonly warnings: readonly string[];
}

export interface Study {
  /** "round-off": too few errors stand clear of it. "unsolved": too few meshes were solved. */
  readonly verdict: "confirmed" | "missed" | "round-off" | "unsolved";
  readonly observedOrder?: number;
  /** What the errors are measured against. */
  readonly reference: "exact" | "finer mesh";
  readonly meshes: readonly MeshResult[];
}

export interface StudyOptions {
  /** By default the study chooses, and goes on for a while if the order is not yet reached. */
  readonly sizes?: readonly number[];
  /** How many meshes to try at least. */
  readonly count?: number;
  readonly progress?: Progress;
}

/** Orders are whole numbers, so a miss by one is clear of this. */
export const ORDER_SLACK = 0.5;
/** In units of epsilon times the solution's size. */
export const ROUND_OFF_LEVEL = 200;
/** A spectral method must gain at least this factor over the meshes tried. */
const SPECTRAL_GAIN = 100;
const FURTHER_MESHES = 4;
const MEASURED_POINTS = 300;

export function studyConvergence(
  solver: Solver,
  scheme: Scheme,
  problem: Problem,
  { sizes, count = 5, progress }: StudyOptions = {},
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
    const points = thinned(solution.nodes(), MEASURED_POINTS);
    const errors = problem.unknowns.flatMap(
      ({ name }) => exact.largestError(solution, name, points) ?? [],
    );
    if (errors.length > 0) return Math.max(...errors);
    reference = "finer mesh";
    const finer = solved(finerSize(scheme, n)).outcome;
    return finer.status === "solved"
      ? difference(solver.real, problem, solution, finer).gap
      : finer;
  };

  const plan = sizes ?? meshSeries(scheme, problem, count + FURTHER_MESHES);
  const meshes: MeshResult[] = [];
  for (const n of plan) {
    if (!sizes && meshes.length >= count && judge(meshes, scheme).verdict !== "missed") break;
    progress?.(meshes.length, sizes?.length ?? Math.max(count, meshes.length + 1), `n = ${n}`);
    const { outcome, milliseconds } = solved(n);
    const error = outcome.status === "solved" ? errorOf(outcome, n) : outcome;
    if (typeof error !== "number" || outcome.status === "failed") {
      meshes.push({ n, roundOff: false, milliseconds, failure: error as Failure, warnings: [] });
      continue;
    }
    const before = meshes.at(-1);
    const roundOff =
      error <=
      ROUND_OFF_LEVEL * solver.real.epsilon * difference(solver.real, problem, outcome).size;
    const order =
      before?.error && error && !roundOff
        ? Math.log(before.error / error) / Math.log(n / before.n)
        : undefined;
    meshes.push({ n, error, order, roundOff, milliseconds, warnings: outcome.warnings });
  }
  return { ...judge(meshes, scheme), reference, meshes };
}

function judge(
  meshes: readonly MeshResult[],
  { order }: Scheme,
): Pick<Study, "verdict" | "observedOrder"> {
  const errors = meshes.flatMap(({ error }) => error ?? []);
  const atRoundOff = meshes.findIndex(({ roundOff }) => roundOff);
  const lastFailure = meshes.at(-1)?.failure;
  if (errors.length < 2 || (lastFailure && lastFailure.cause !== "precision"))
    return { verdict: "unsolved" };
  if (order === undefined)
    return {
      verdict:
        atRoundOff >= 0 || Math.min(...errors) * SPECTRAL_GAIN <= Math.max(...errors)
          ? "confirmed"
          : "missed",
    };
  const observedOrder = meshes
    .slice(0, atRoundOff < 0 ? undefined : atRoundOff)
    .findLast((mesh) => mesh.order !== undefined)?.order;
  if (observedOrder !== undefined && observedOrder >= order - ORDER_SLACK)
    return { verdict: "confirmed", observedOrder };
  return { verdict: atRoundOff >= 0 || lastFailure ? "round-off" : "missed", observedOrder };
}

/** A size at which the error is far smaller. */
export function finerSize({ order }: Scheme, n: number): number {
  return order === undefined ? n + 4 : 2 * n;
}

/** Doubling from a coarse mesh that has a knot at each breakpoint; a basis grows by steps instead. */
export function meshSeries(scheme: Scheme, problem: Problem, count: number): number[] {
  const least = leastSize(scheme, problem);
  const [a, b, ...breakpoints] = [...problem.interval, ...breakpointsOf(problem)].map((point) =>
    approximate(problem.parameters, point),
  );
  const fits = (n: number): boolean =>
    breakpoints
      .map((x) => (n * (x - a)) / (b - a))
      .every((steps) => Math.abs(steps - Math.round(steps)) < 1e-9);
  const coarse = 2 ** Math.ceil(Math.log2(Math.max(4, least)));
  const sizes = [
    scheme.order === undefined ? least + 2 : (range(coarse, 1000).find(fits) ?? coarse),
  ];
  while (sizes.length < count) sizes.push(finerSize(scheme, sizes[sizes.length - 1]));
  return sizes;
}

/** Enough for the errors on the finest mesh of a study to stand clear of round-off. */
export function digitsToShowOrder({ order = 12 }: Scheme, problem: Problem): number {
  const conditioning = Math.max(...problem.unknowns.map((unknown) => unknown.order));
  return Math.min(LIMITS.digits, Math.ceil(24 + 3.2 * (order + conditioning)));
}
