import { expect, test } from "vitest";
import { derivativeName } from "../../generator/expression/print.js";
import { solveAll } from "../../src/index.js";
import { problemText, run } from "../support/cli.js";
import { referencesIn, relativeError } from "../support/drivers.js";
import { quickOrLong } from "../support/size.js";

const FIXED_ENDS = "u(0) = 0, u(1) = 0";
/** The last new solution of each of these problems comes early, so the quick run stops early too. */
const EFFORT = quickOrLong(0.15, 1);

test.each(referencesIn("several").filter(([name]) => quickOrLong(name !== "carrier-16", true)))(
  "%s has each of its reference solutions once",
  (_, path, { measures, solutions: expected }) => {
    const at = measures.map(({ x }) => x);
    const { status, solutions } = solveAll(path, {
      at,
      derivatives: 2,
      tol: 1e-10,
      effort: EFFORT,
    });
    const matches = solutions.map(({ values }) =>
      expected.findIndex((figures) =>
        measures.every(
          ({ unknown, derivative }, i) =>
            relativeError(values[derivativeName(unknown, derivative)][i], figures[i]) < 1e-8,
        ),
      ),
    );
    expect(matches.sort((i, j) => i - j)).toEqual([...expected.keys()]);
    expect(status).toBe(expected.length > 0 ? "solved" : "failed");
  },
);

test.each([
  ["0 and a pair for each buckled mode", "u'' + 100*sin(u) = 0", FIXED_ENDS, 7],
  ["two beside a fold", "u'' + 3.51383071*exp(u) = 0", FIXED_ENDS, 2],
  ["two in tiny units", "u'' + 1e-6*exp(u/1e-6) = 0", FIXED_ENDS, 2],
  ["the roots of a condition", "u'' = 0", "u(0) = 0, u(1)^3 = u(1)", 3],
  ["one of a linear problem", "u'' + u = 1", FIXED_ENDS, 1],
])("it finds %s", (_, equation, conditions, count) => {
  expect(solveAll(problemText(equation, conditions), { effort: EFFORT }).solutions).toHaveLength(
    count,
  );
});

test("it says what it found and how hard it looked, and claims no more", async () => {
  const { status, out } = await run(
    "solve",
    "examples/several/bratu-1.yaml",
    "--all",
    "--effort",
    "0.1",
    "--at",
    "0.5",
  );
  expect(status).toBe(0);
  expect(out).toMatch(/Found 2 solutions from 60 starts.*There may be others/);
});

test("more digits start from the solutions of float64", () => {
  const { solutions } = solveAll(problemText("u'' = 0", "u(0) = 0, u(1)^2 = 2"), {
    digits: 30,
    tol: 1e-25,
    at: [1],
    effort: 0.05,
  });
  expect(solutions.map(({ values }) => values.u[0].slice(0, 26))).toEqual([
    "-1.41421356237309504880168",
    "1.414213562373095048801688",
  ]);
});

test.each([
  [["--all", "--n", "10"], /neither --n nor --continue/],
  [["--all", "--scheme", "compact"], /Leave out --scheme/],
  [["--all", "--effort", "0"], /effort must be above 0/],
  [["--effort", "2"], /goes with --all/],
])("%j is refused with its cause", async (flags, cause) => {
  const { status, err } = await run("solve", "examples/several/bratu-1.yaml", ...flags);
  expect([status, err]).toEqual([2, expect.stringMatching(cause)]);
});
