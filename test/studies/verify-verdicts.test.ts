import { describe, expect, test } from "vitest";
import { verify } from "../../src/index.js";
import { judgeErrors } from "../../src/study/convergence-verdict.js";
import { problemText } from "../support/cli.js";
import { schemeText } from "../support/schemes.js";

const SPECTRAL = "polynomial-collocation";
const verified = (problem, options) => verify(problem, options).schemes[0];
const verdictOn = (sizes, errorOf, order = undefined) =>
  judgeErrors(
    sizes.map((n, i) => ({ n, error: errorOf(n, i), roundOff: false })),
    order,
  ).verdict;

describe("errors that follow a law", () => {
  const [steps, doubling] = [
    [4, 8, 12, 16, 20],
    [4, 8, 16, 32, 64],
  ];

  test.each([0.7, 0.3, 0.01])("%d^n is spectral, and its inverse is not", (ratio) => {
    expect(verdictOn(steps, (n) => ratio ** n)).toBe("confirmed");
    expect(verdictOn(steps, (n) => ratio ** -n)).toBe("missed");
  });

  test.each([1, 2, 5, 12, 30])("n^-%i has that order, no higher, and is not spectral", (p) => {
    const law = (n) => n ** -p;
    expect([p, p + 1].map((order) => verdictOn(doubling, law, order))).toEqual([
      "confirmed",
      "missed",
    ]);
    expect(verdictOn(steps, law)).toBe("missed");
  });

  test.each([
    ["one drop after a rise", [1, 10, 1e3, 1e6, 1e2], "unsettled"],
    ["two drops that do not undo a rise", [1, 1e3, 1e9, 1e6, 1e3], "unsettled"],
    ["a lucky last step", [1, 0.07, 0.05, 0.04, 0.002], "unsettled"],
    ["a climb to the order", [1, 0.5, 0.1, 0.01, 8e-4], "confirmed"],
  ])("%s", (_, errors, verdict) => {
    expect(verdictOn(doubling, (n, i) => errors[i], 4)).toBe(verdict);
  });
});

test("Runge's function converges on Chebyshev nodes, and not on uniform ones", () => {
  const runge = problemText("u'' = (3750*x^2 - 50)/(1 + 25*x^2)^3", "u(-1) = u(1) = 1/26", {
    interval: [-1, 1],
    exact: "1/(1 + 25*x^2)",
  });
  expect(verify(runge, { scheme: SPECTRAL }).status).toBe("confirmed");
  expect(verify(runge, { scheme: SPECTRAL, set: { nodes: "uniform-middle" } })).toMatchObject({
    status: "not confirmed",
    schemes: [{ status: "missed", finding: expect.stringContaining("errors grow") }],
  });
});

test("sizes too close to tell spectral convergence from a power of n do not decide it", () => {
  const power = problemText("u'' = 63/4*x^2.5", undefined, { exact: "x^4.5" });
  const [rough, smooth] = [power, "examples/bratu.yaml"].map((problem) =>
    verified(problem, { scheme: SPECTRAL, n: [6, 8, 10] }),
  );
  expect([rough.status, smooth.status]).toEqual(["missed", "confirmed"]);
  expect(smooth.meshes.map(({ n }) => n)).toEqual([6, 8, 10]);
});

test.each([SPECTRAL, "midknot-spline"])(
  "%s stalls on an exact solution that is a little off",
  (scheme) => {
    const problem = problemText("u'' = u", "u(0) = 1, u(1) = 2.718", { exact: "exp(x)" });
    expect(verified(problem, { scheme, n: [8, 16, 24, 32] })).toMatchObject({
      status: "missed",
      finding: expect.stringMatching(/stall.*exact solution/),
    });
  },
);

test("a kink between the knots gives erratic orders, which confirm nothing", () => {
  const problem = problemText("u'' = 8.75*abs(x - 0.41)^1.5", "u(0) = 0.41^3.5, u(1) = 0.59^3.5", {
    exact: "abs(x - 0.41)^3.5",
  });
  expect(
    verified(problem, { scheme: "compact", set: { order: 4 }, n: [8, 16, 32, 64] }).status,
  ).toBe("inconclusive");
});

test("round-off in the equation, with the digits asked for, is no miss of the scheme", () => {
  const problem = problemText("u'' = (u + 1e9) - 1e9", "u(0) = 1, u(1) = e", { exact: "exp(x)" });
  expect(verified(problem, { scheme: "compact", digits: 16, n: [64, 128, 256] })).toMatchObject({
    status: "inconclusive",
    finding: expect.stringContaining("Round-off hides"),
  });
});

test("an error at one node beside an end is seen on a fine mesh too", () => {
  const scheme = schemeText({
    solves: "u' = f",
    interior: "u[1] - u[0] = h*sum(j, 0, 3, b[j]*f[j])",
    left: [],
    right: ["u[n] - u[n-1] = h*(f[n] + f[n-1])/2", "u[n-1] - u[n-2] = h*(3*f[n-1] - f[n])/2"],
  });
  const problem = problemText("u' = u", "u(0) = 1", { exact: "exp(x)" });
  const { observedOrder } = verified(problem, { scheme, n: [256, 512] });
  expect(Number(observedOrder)).toBeCloseTo(3, 1);
});
