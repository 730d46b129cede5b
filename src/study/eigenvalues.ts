// Eigenvalues to a tolerance, or a stencil scheme's own beside those.
import { leastSize } from "../../generator/emit/module.js";
import { InputError } from "../../generator/input-error.js";
import { range } from "../../generator/lists.js";
import type { Problem } from "../../generator/problem/problem.js";
import { type Scheme, isAdaptive } from "../../generator/scheme/scheme.js";
import type { SpectrumOutcome } from "../../numerics/index.js";
import type { Real } from "../compile/solver.js";
import { DEFAULT_FAMILY, deriveScheme, loadMethod } from "../input/load.js";
import { type Driven, accepted, compileDrivers } from "./drivers.js";

/** A mode's mesh grows with its index, and all are kept: these take about a gigabyte. */
const INDEX_LIMIT = { highest: 100_000, sum: 1_000_000 };

/** As in "0:4,50", with both ends of a range; or a list. */
export type Indices = string | readonly number[];

export function readIndices(given: Indices): number[] {
  const parts = typeof given === "string" ? given.split(",") : given.map(String);
  const ranges = parts.map((part) => {
    const [, from, to = from] = /^\s*(\d+)\s*(?::\s*(\d+)\s*)?$/.exec(part) ?? [];
    if (!(Number(from) <= Number(to)))
      throw new InputError(
        `--index takes whole numbers from 0, and rising ranges, as in 0:4,50. "${part}" is neither.`,
      );
    if (Number(to) > INDEX_LIMIT.highest)
      throw new InputError(`--index goes up to ${INDEX_LIMIT.highest}, not ${to}.`);
    return [Number(from), Number(to)];
  });
  if (
    ranges.reduce((sum, [from, to]) => sum + ((from + to) * (to - from + 1)) / 2, 0) >
    INDEX_LIMIT.sum
  )
    throw new InputError(
      `The indices of one run may add up to ${INDEX_LIMIT.sum}. Ask for them in parts.`,
    );
  if (ranges.length === 0) throw new InputError("--index must name at least one index.");
  return [...new Set(ranges.flatMap(([from, to]) => range(from, to)))].sort((i, j) => i - j);
}

export interface Sought {
  readonly index: readonly number[];
  readonly n?: number;
  readonly tol?: number;
  readonly effort?: number;
  readonly digits?: number;
}

export interface Eigenvalues {
  readonly driver: Driven;
  readonly outcome: SpectrumOutcome<Real>;
  /** For a scheme on a fixed mesh: the problem's own. */
  readonly converged?: SpectrumOutcome<Real>;
}

export function eigenvaluesBy(
  scheme: Scheme,
  problem: Problem,
  { index, n, tol, effort, digits }: Sought,
): Eigenvalues {
  if (n !== undefined && (isAdaptive(scheme) || tol !== undefined))
    throw new InputError(
      tol === undefined
        ? "--n gives a stencil scheme's own eigenvalues, and so needs such a scheme as --scheme."
        : "Give either --n or --tol, not both.",
    );
  const driver = compileDrivers(scheme, problem, digits);
  if (isAdaptive(scheme))
    return { driver, outcome: accepted(driver.spectrum({ index, tol, effort })) };
  if (n === undefined)
    throw new InputError(
      `This scheme works on a fixed mesh: give --n (${leastSize(scheme, problem)} or more). For the problem's own eigenvalues, leave out --scheme.`,
    );
  // The scheme has about n eigenvalues for each unknown, and the others need no value to compare with.
  const reachable = index.filter((j, i) => i === 0 || j <= (n + 1) * problem.unknowns.length);
  const converged = convergedEigenvalues(problem, { index: reachable, effort, digits });
  const order = converged.status === "solved" ? converged.order : undefined;
  return { driver, outcome: accepted(driver.spectrum({ index, n, order })), converged };
}

export function convergedEigenvalues(problem: Problem, sought: Sought): SpectrumOutcome<Real> {
  const scheme = deriveScheme(loadMethod(DEFAULT_FAMILY), {}, problem, sought.digits);
  return eigenvaluesBy(scheme, problem, sought).outcome;
}
