// The problems of the comparison, in their groups.
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { range } from "../generator/lists.js";
import { approximate } from "../generator/problem/constants.js";
import type { Problem } from "../generator/problem/problem.js";
import { loadProblem } from "../src/input/load.js";
import { packagePath } from "../src/package-files.js";

export const GROUPS = {
  exact: "Single equations with exact solutions",
  nonlinear: "The test set's other single equations",
  systems: "Systems",
};

export type Group = keyof typeof GROUPS;

export interface Case {
  readonly name: string;
  readonly group: Group;
  readonly problem: Problem;
  readonly interval: readonly [number, number];
  /** Where every solver's true error is measured. */
  readonly points: readonly number[];
}

const SAMPLES = 2000;
const FOLDERS = ["examples", "examples/testset", "bench/problems", "examples/systems"];

export function benchmarkCases(): Case[] {
  return FOLDERS.flatMap((folder) =>
    readdirSync(packagePath(folder))
      .filter((file) => file.endsWith(".yaml"))
      .map((file) => caseOf(basename(file, ".yaml"), loadProblem(packagePath(folder, file)))),
  );
}

function caseOf(name: string, problem: Problem): Case {
  const [a, b] = problem.interval.map((end) => approximate(problem.parameters, end));
  // Chebyshev's points reach into the layers at the ends, and are dense enough for those inside.
  const points = range(0, SAMPLES).map((i) =>
    Math.min(b, a + (b - a) * Math.sin((Math.PI * i) / (2 * SAMPLES)) ** 2),
  );
  const single = problem.exact.size > 0 ? "exact" : "nonlinear";
  const group = problem.unknowns.length > 1 ? "systems" : single;
  return { name, group, problem, interval: [a, b], points };
}
