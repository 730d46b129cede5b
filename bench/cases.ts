// The problems of the comparison, and the points at which every solver's true error is measured.
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { range } from "../generator/lists.js";
import { approximate } from "../generator/problem/constants.js";
import type { Problem } from "../generator/problem/problem.js";
import { loadProblem } from "../src/input/load.js";
import { packagePath } from "../src/package-files.js";
import { ExactSolution } from "../src/study/exact.js";

export interface Case {
  readonly name: string;
  readonly problem: Problem;
  readonly interval: readonly [number, number];
  readonly samples: readonly (readonly [x: number, exact: number])[];
}

/** The result of one solver at one tolerance. `seconds` is a median, and absent if it was not timed. */
export interface Run {
  /** The largest |error| / max(1, |u|); infinite for a failure. */
  readonly error: number;
  readonly seconds?: number;
}

/** Times the solve only if its error is within the target. */
export type Contender = (item: Case, tolerance: number, target: number) => Run;

const SAMPLES = 2000;

export function benchmarkCases(): Case[] {
  const testset = readdirSync(packagePath("examples/testset"))
    .filter((file) => file.endsWith(".yaml"))
    .map((file) => `testset/${file}`);
  return ["bratu.yaml", "fourth-order.yaml", "eighth-order.yaml", ...testset].flatMap((file) => {
    const problem = loadProblem(packagePath("examples", file));
    if (problem.exact.size === 0) return [];
    const [a, b] = problem.interval.map((end) => approximate(problem.parameters, end));
    const exact = new ExactSolution(problem, undefined);
    // Chebyshev's points reach into the layers at the ends, and are dense enough for those inside.
    const samples = range(0, SAMPLES).map((i) => {
      const x = Math.min(b, a + (b - a) * Math.sin((Math.PI * i) / (2 * SAMPLES)) ** 2);
      return [
        x,
        exact.real.toNumber(exact.at(problem.unknowns[0].name, exact.real.fromDouble(x)) ?? NaN),
      ] as const;
    });
    return [{ name: basename(file, ".yaml"), problem, interval: [a, b], samples }];
  });
}

/** At the loosest half-decade tolerance, from the target down, that truly reaches it. */
export function timeToReach(contender: Contender, item: Case, target: number): Run | undefined {
  for (const step of range(0, 8)) {
    const run = contender(item, target / 10 ** (step / 2), target);
    if (run.seconds !== undefined) return run;
  }
  return undefined;
}
