import { readFileSync, readdirSync } from "node:fs";
import { expect } from "vitest";
import { reportedNames } from "../../generator/problem/structure.js";
import { compileSolver } from "../../src/compile/solver.js";
import { deriveScheme, loadMethod, loadProblem } from "../../src/input/load.js";
import { ExactSolution } from "../../src/study/exact.js";
import { readJson } from "./corpus.js";

export const yamlFiles = (folder) =>
  readdirSync(folder)
    .filter((file) => file.endsWith(".yaml"))
    .map((file) => `${folder}/${file}`);
export const stem = (path) => path.replace(/.*\/|\.yaml$/g, "");

export function compiled(
  source,
  { scheme = "gauss-collocation", set = {}, parameters = {}, digits = undefined } = {},
) {
  const problem = loadProblem(source, parameters);
  const derived = deriveScheme(loadMethod(scheme), set, problem, digits);
  return { problem, scheme: derived, solver: compileSolver(derived, problem, digits) };
}

/** The largest |error| / max(1, |u|), at several points of every interval and so inside every layer. */
export function trueError(problem, solution, floor = 1) {
  const exact = new ExactSolution(problem, undefined);
  const nodes = solution.nodes();
  const stride = Math.ceil(nodes.length / 100);
  const fractions = [0, 0.13, 0.31, 0.5, 0.78];
  const points = nodes.flatMap((x, i) =>
    i % stride === 0 && i + 1 < nodes.length
      ? fractions.map((t) => x + t * (nodes[i + 1] - x))
      : [],
  );
  let largest = 0;
  for (const name of reportedNames(problem)) {
    for (const x of [...points, nodes.at(-1)]) {
      const value = exact.at(name, exact.real.fromDouble(x))?.toNumber();
      if (value !== undefined)
        largest = Math.max(
          largest,
          Math.abs(solution.evaluate(name, x) - value) / Math.max(floor, Math.abs(value)),
        );
    }
  }
  return largest;
}

export function harderValue(path) {
  const [, name, value] = /Harder at (\w+) = ([\d.e-]*\d)/.exec(readFileSync(path, "utf8"));
  return { [name]: value };
}

/** Against the exact solution, or else against the recorded reference. */
export function testsetError(path, problem, solution, harder) {
  if (problem.exact.size > 0) return trueError(problem, solution);
  const { x, y } = readJson(`examples/testset/reference${harder ? "-harder" : ""}.json`)[
    stem(path)
  ];
  const errors = x.map(
    (point, i) => Math.abs(solution.evaluate("y", point) - y[i]) / Math.max(1, Math.abs(y[i])),
  );
  return Math.max(...errors);
}

/** No solved result is three times over its tolerance, 99.8% are within it, and only precision is a reason to refuse. */
export function expectWithinTolerance(problems) {
  const ratios = problems.flatMap(({ source, tol, scale, label }) => {
    const { problem, solver } = compiled(source);
    const outcome = solver.solve({ tol });
    if (outcome.status === "solved") {
      // A floor may be raised only for round-off, and never silently.
      const raised = outcome.floors?.u ?? 1;
      if (raised > 1) expect([outcome.warnings.length > 0, scale > 1], label).toEqual([true, true]);
      return [trueError(problem, outcome, Math.min(1, scale) * raised) / tol];
    }
    expect(outcome.cause, label).toBe("precision");
    return [];
  });
  const summary = {
    solved: ratios.length,
    within: ratios.filter((ratio) => ratio <= 1).length,
    worst: Math.max(...ratios),
  };
  expect(summary.solved).toBeGreaterThan(0.9 * problems.length);
  expect(summary.worst).toBeLessThanOrEqual(3);
  expect(summary.within).toBeGreaterThanOrEqual(0.998 * summary.solved);
  return summary;
}
