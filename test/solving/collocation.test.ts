import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import {
  compiled,
  expectWithinTolerance,
  harderValue,
  stem,
  testsetError,
  trueError,
  yamlFiles,
} from "../support/accuracy.js";
import { problemText } from "../support/cli.js";
import { PAPERS, problemsOf, readJson } from "../support/corpus.js";
import { SOLVABLE, UNSOLVABLE } from "../support/hard-problems.js";
import { manufacturedProblems } from "../support/manufactured.js";
import { quickOrLong } from "../support/size.js";

function solved(solver, request) {
  const outcome = solver.solve(request);
  expect(outcome.reason).toBeUndefined();
  return outcome;
}

describe.each(yamlFiles("examples/testset"))("%s", (path) => {
  test("is solved to 1e-6 and to 1e-10", () => {
    const { problem, solver } = compiled(path);
    for (const tol of [1e-6, 1e-10])
      expect(testsetError(path, problem, solved(solver, { tol }), false)).toBeLessThanOrEqual(tol);
  });

  test("is solved at its harder value, without hints and by continuation", () => {
    const parameters = harderValue(path);
    const [parameter] = Object.keys(parameters);
    const from = compiled(path)
      .problem.parameters.find(({ name }) => name === parameter)
      .value.value.toNumber();
    const { problem, solver } = compiled(path, { parameters });
    for (const hints of [{}, { continue: { parameter, from } }]) {
      expect(
        testsetError(path, problem, solved(solver, { tol: 1e-6, ...hints }), true),
      ).toBeLessThanOrEqual(1e-6);
    }
  });
});

test.each(yamlFiles("examples/field"))("%s is right at 1e-9", (path) => {
  const {
    expect: expected,
    values,
    parameters,
    relative,
  } = readJson("examples/field/reference.json")[stem(path)];
  const outcome = compiled(path).solver.solve({ tol: 1e-9 });
  expect(outcome.status).toBe(expected === "solution" ? "solved" : "failed");
  const pairs = [
    ...values.map(({ unknown, x, derivative, value }) => [
      outcome.evaluate(unknown, x, derivative),
      Number(value),
    ]),
    ...Object.entries(parameters).map(([name, value]) => [outcome.parameters[name], Number(value)]),
  ];
  for (const [ours, value] of pairs)
    expect(Math.abs(ours - value)).toBeLessThanOrEqual(
      1e-9 * Math.max(relative ? 0 : 1, Math.abs(value)),
    );
});

test.each(yamlFiles("examples/trades"))("%s is within its tolerance", (path) => {
  const { problem, solver } = compiled(path);
  expect(problem.exact.size).toBeGreaterThan(0);
  for (const tol of [1e-4, 1e-9]) {
    const solution = solved(solver, { tol });
    expect(trueError(problem, solution)).toBeLessThanOrEqual(tol);
    expect(solution.warnings).toEqual([]);
  }
});

test.each(PAPERS)("the examples of %s are solved to 1e-10 in float64", (paper) => {
  for (const path of problemsOf(paper)) {
    const { problem, solver } = compiled(path);
    expect(trueError(problem, solved(solver, { tol: 1e-10 })), path).toBeLessThanOrEqual(1e-10);
  }
});

test.each(Object.entries(SOLVABLE))("%s", (_, source) => {
  const { problem, solver } = compiled(source);
  for (const tol of [1e-4, 1e-10])
    expect(trueError(problem, solved(solver, { tol }))).toBeLessThanOrEqual(tol);
});

test.each(Object.entries(UNSOLVABLE))("%s is refused", (_, [source, cause]) => {
  expect(solve(source, { tol: 1e-6 })).toMatchObject({
    status: "failed",
    reason: expect.stringMatching(cause),
  });
});

test("no manufactured problem is called solved when it is not", () => {
  expectWithinTolerance(manufacturedProblems(quickOrLong(30, 120), 7));
});

test("an iteration that would creep gives way to the homotopy early", () => {
  const { solver } = compiled("bench/problems/nozzle.yaml");
  const solution = solved(solver, { tol: 1e-8 });
  // Patience alone takes over 200 steps here, and fails.
  expect(solution.iterations).toBeLessThan(60);
  const continued = solved(solver, { tol: 1e-8, continue: { parameter: "eps", from: 0.2 } });
  expect(solution.evaluate("y", 0.6)).toBeCloseTo(continued.evaluate("y", 0.6), 7);
});

test("the first mesh is fine enough for a guess with many waves", () => {
  const guess = "2*sin(12*pi*x)";
  const { solver } = compiled(problemText("u'' + 2400*sin(u) = 0", "u(0) = u(1) = 0", { guess }));
  const solution = solved(solver, { tol: 1e-8 });
  const signs = Array.from({ length: 12 }, (_, i) =>
    Math.sign(solution.evaluate("u", (i + 0.5) / 12)),
  );
  expect(signs).toEqual(signs.map((_, i) => (-1) ** i));
});

test("Bratu is solved to 1e-40 with 60 digits", () => {
  const { errors } = solve("examples/bratu.yaml", {
    tol: 1e-40,
    digits: 60,
    at: [0.01, "1/3", "pi/4"],
  });
  expect(Number(errors.u)).toBeLessThanOrEqual(1e-40);
});

test("a tolerance below the precision is refused, and a scale beyond it is met with more digits", () => {
  expect(solve("examples/bratu.yaml", { tol: 1e-20 })).toMatchObject({
    status: "failed",
    cause: "precision",
    reason: expect.stringContaining("--digits"),
  });
  const large = problemText("u'' = -49*u", "u(0) = 0, u'(0) = 7e9", { exact: "1e9*sin(7*x)" });
  const { errors, warnings } = solve(large, { tol: 1e-8, at: ["pi/7", "2*pi/7"] });
  expect(Number(errors.u)).toBeLessThanOrEqual(1e-8);
  expect(warnings.join()).toContain("--digits 32");
});

test("a solution stays valid after later solves, and can start one on its own branch", () => {
  const { solver } = compiled(
    problemText("u'' + eta*exp(u) = 0", "u(0) = u(1) = 0", {
      parameters: { eta: 3 },
      guess: "8*x*(1 - x)",
    }),
  );
  const upper = solved(solver, {});
  const middle = upper.evaluate("u", 0.5);
  const next = solved(solver, { parameters: { eta: 2.5 }, start: upper });
  expect(upper.evaluate("u", 0.5)).toBe(middle);
  expect([middle, next.evaluate("u", 0.5) > middle]).toEqual([expect.closeTo(1.975267, 5), true]);
});

test("on a half-line, the solution can be evaluated anywhere", () => {
  const flow = solved(compiled("examples/field/stagnation-flow.yaml").solver, {});
  expect(flow.evaluate("f", 1e4) - 1e4).toBeCloseTo(-0.6479, 4);
  expect(flow.evaluate("f", 1e4, 1)).toBeCloseTo(1, 8);
});

test("a module refuses a bad request with a reason", () => {
  const { solver } = compiled("examples/bratu.yaml");
  for (const request of [
    { tol: 0 },
    { n: 2.5 },
    { parameters: { eat: 2 } },
    { parameters: { eta: NaN } },
    { continue: { parameter: "nu", from: 1 } },
  ]) {
    expect(solver.solve(request)).toMatchObject({ status: "failed", cause: "bad-input" });
  }
  expect(() => solver.solve({}).evaluate("u", 2)).toThrow("outside the interval");
  const moved = compiled(
    problemText("u'' = u", "u(0) = 0, u(1) = 1", { interval: [0, "L"], parameters: { L: 1 } }),
  ).solver.solve({ parameters: { L: 2 } });
  expect(moved.reason).toContain("away from the end");
});

// Beyond the pole at u = −K lies a curve that meets the discrete equations, and Newton's first step lands on it.
test.each([0.1, 0.01, 0.001])(
  "saturating uptake with K = %f stays on this side of its pole",
  (K) => {
    const source = problemText(`u'' = 100*u/(u + ${K})`, "u'(0) = 0, u(1) = 1");
    const { values } = solve(source, { at: [1], derivatives: 1 });
    // The first integral, with u(0) below 1e-12.
    expect(values["u'"][0] ** 2 / 200).toBeCloseTo(1 - K * Math.log(1 + 1 / K), 7);
  },
);

test("a fixed mesh's solution across a pole is refused", () => {
  const source = problemText("u'' = 100*u/(u + 0.1)", "u(0) = u(1) = 1");
  expect(solve(source, { scheme: "compact", n: 64 }).reason).toMatch(/across a pole/);
});

test.each(["u'(0) = 1", "integral(u^2) = 1"])(
  "scaled by %s, the mode is the one nearest the start",
  (scaling) => {
    for (const mode of [1, 2, 3, 4, 7, 10]) {
      const lambda = (mode * Math.PI) ** 2;
      const source = problemText("u'' + lambda*u = 0", `u(0) = u(1) = 0, ${scaling}`, {
        "unknown-parameters": { lambda: 0.93 * lambda },
      });
      expect(solve(source).parameters.lambda / lambda).toBeCloseTo(1, 8);
    }
  },
);
