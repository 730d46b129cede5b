import { describe, expect, test } from "vitest";
import { derive, list, solve, verify } from "../../src/index.js";
import { assortedProblems } from "../support/assorted.js";
import { problemText } from "../support/cli.js";
import { PAPERS, expectCellsToMatch } from "../support/corpus.js";
import { longOnly, quickOrLong } from "../support/size.js";

test.each(PAPERS)("a spread of the cells of %s matches the independent computation", (paper) => {
  expectCellsToMatch(paper, ({ n }, index) => index % quickOrLong(45, 18) === 0 && n <= 64);
});

/** u = exp(x), with a variable coefficient on each listed derivative. None is from a paper. */
const exponential = (m, lower, left, right) =>
  problemText(
    `u^(${m}) = u^2*exp(-x)${lower.map((d) => ` + (1 + x)*(u^(${d}) - exp(x))/4`).join("")}`,
    [...left.map((d) => `u^(${d})(0) = 1`), ...right.map((d) => `u^(${d})(1) = e`)],
    { exact: "exp(x)" },
  );
const second = (...lower) => exponential(2, lower, [0], [0]);
const third = (...lower) => exponential(3, lower, [0, 1], [1]);
const fifth = exponential(5, [1, 3, 4], [0, 1, 2], [0, 1]);
const eighth = exponential(8, [2, 7], [0, 1, 2, 3], [0, 1, 2, 3]);

describe("each family has its order, and no more, on a problem that is not its paper's", () => {
  test.each([
    ["exponential-spline", { lambda: "1/120", mu: "13/60" }, exponential(4, [], [0, 1], [0, 1]), 2],
    ["exponential-spline", { lambda: "0" }, exponential(4, [], [0, 1], [0, 1]), 4],
    ["midknot-spline", {}, second(), 4],
    ["midknot-spline", { ends: "short" }, second(), 4],
    ["midknot-spline", { alpha: "1/8" }, second(), 2],
    ["offstep-spline", { order: 2 }, second(1), 2],
    ["offstep-spline", { order: 4 }, second(1), 4],
    ["exponential-fd-spline", {}, second(), 4],
    ["exponential-fd-spline", {}, second(1), 2],
    ["exponential-fd-spline", { repair: true }, second(1), 4],
    ["second-order-split", {}, exponential(6, [1, 5], [0, 2, 4], [0, 2, 4]), 2],
    ...longOnly([
      "second-order-split",
      { repair: true },
      exponential(6, [1, 5], [0, 2, 4], [0, 2, 4]),
      4,
    ]),
    ...longOnly(["third-order-split", { order: 2 }, third(1, 2), 2]),
    ["third-order-split", {}, third(), 4],
    ...longOnly(["third-order-split", {}, third(1, 2), 3]),
    ["third-order-split", { repair: true }, third(1, 2), 4],
    ["quintic-spline", {}, second(), 4],
    ["quintic-spline", { relation: "spline" }, second(), 4],
    ["quintic-spline", { relation: "best" }, second(), 6],
    ["cubic-bspline", {}, fifth, 2],
    ...quickOrLong([8], [5, 6, 7, 8, 9]).map((degree) => [
      "bspline-collocation",
      { degree },
      eighth,
      2,
    ]),
    ...quickOrLong([2, 3], [2, 3, 4, 5]).map((degree) => [
      "bspline-galerkin",
      { degree },
      exponential(2, [1], [1], [0]),
      degree + 1,
    ]),
    ...quickOrLong([3], [3, 4, 5, 6]).map((degree) => [
      "petrov-galerkin",
      { degree },
      fifth,
      degree + 1,
    ]),
    ...Object.entries({
      "1": 2,
      "1/2, 1": 4,
      "1/3, 2/3, 1": 4,
      "(5 - sqrt(5))/10, (5 + sqrt(5))/10, 1": 6,
      "1/4, 1/2, 3/4, 1": 6,
      "(7 - sqrt(21))/14, 1/2, (7 + sqrt(21))/14, 1": 8,
    })
      .map(([points, order]) => ["spline-collocation", { points }, eighth, order])
      .filter((_, i) => quickOrLong(i === 0, true)),
    ["reproducing-kernel", {}, fifth, 2],
    ["reproducing-kernel", { smoothness: 7, lift: "exponential" }, fifth, 4],
    ["reproducing-kernel", {}, second(1), 2],
    ["gauss-collocation", { k: 3 }, third(1, 2), 6],
  ])("%s %j", (scheme, set, problem, order) => {
    const n = /split|spline-collocation/.test(scheme) ? [200, 400] : [20, 40];
    const [result] = verify(problem, { scheme, set, n, digits: 50 }).schemes;
    expect(result).toMatchObject({ status: "confirmed", order });
    // At their nodes, Galerkin methods of even degree gain an order.
    expect(Number(result.observedOrder)).toBeLessThan(
      order + (scheme.includes("galerkin") ? 1.5 : 0.7),
    );
  });

  test.each([
    ...["chebyshev", "legendre", "uniform-middle", "chebyshev-lobatto-first"].map((nodes) => [
      "polynomial-collocation",
      { nodes },
    ]),
    ...["legendre", "bernstein", "bernoulli", "euler", "genocchi"].map((basis) => [
      "polynomial-collocation",
      { basis },
    ]),
    ...longOnly(
      ["galerkin-correction", {}],
      ["galerkin-correction", { basis: "chebyshev", correction: 2 }],
    ),
  ])("%s %j converges faster than any power", (scheme, set) => {
    const [coarse, fine] = [8, 16].map((n) =>
      Number(solve(fifth, { scheme, set, n, digits: 40, at: [0.3, 0.8] }).errors.u),
    );
    expect(fine).toBeLessThan(1e-8 * coarse);
  });
});

test("a correction is plain Galerkin in the larger basis", () => {
  const [corrected, plain] = [
    [6, 2],
    [8, 0],
  ].map(
    ([n, correction]) =>
      solve(fifth, { scheme: "galerkin-correction", set: { correction }, n, at: [0.4] }).values
        .u[0],
  );
  expect(Number(corrected)).toBeCloseTo(Number(plain), 13);
});

test("an ill-conditioned basis names the digits that it needs, and those suffice", () => {
  const problem = "examples/papers/elbaghdady-2024/problems/example-1.yaml";
  const options = {
    scheme: "polynomial-collocation",
    set: { basis: "exponential-chebyshev", nodes: "chebyshev-lobatto-first" },
    n: 22,
  };
  const result = solve(problem, options);
  const digits = Number(/--digits (\d+)/.exec(result.reason ?? result.warnings.join())[1]);
  expect(solve(problem, { ...options, digits })).toMatchObject({ status: "solved", warnings: [] });
});

test("the derived objects are the published ones", () => {
  expect(derive("bspline-collocation").matrices.values[3]).toEqual([
    "-1/6",
    "-1/6",
    "4/3",
    "-4/3",
    "1/6",
    "1/6",
  ]);
  expect(
    derive("bspline-collocation")
      .definitions["end functions"][0].match(/[\d/]+(?=\*)/g)
      .sort(),
  ).toEqual(["101/36", "13/16", "157/144", "685/36"]);
  expect(derive("bspline-galerkin").matrices.G[2]).toEqual([
    "1/120",
    "1/5",
    "1/8",
    "-2/3",
    "1/8",
    "1/5",
    "1/120",
  ]);
  expect(
    derive("petrov-galerkin").matrices.K[0].map((entry) =>
      Math.round(120 * entry.split("/").reduce((p, q) => p / q)),
    ),
  ).toEqual([-1, -21, 54, 54, -276, 276, -54, -54, 21, 1]);
  expect(
    derive("polynomial-collocation", { set: { basis: "genocchi" } }).definitions.basis[4],
  ).toBe("P3 = 1 - 6*s^2 + 4*s^3");
  expect(derive("polynomial-collocation", { set: { basis: "euler" } }).matrices.M[2]).toEqual([
    "0",
    "0",
    "0",
    "3",
    "0",
    "0",
  ]);
  const { R } = derive("reproducing-kernel").matrices;
  expect([R[3][3], R[5][6], R[11][11], R[11][0]]).toEqual([
    "12221/169207956",
    "-2011/1269059670",
    "-725/236398404832128",
    "-1/39916800",
  ]);
  const collocation = derive("spline-collocation");
  expect(collocation.matrices["A^-1"][1]).toEqual(["-45", "36", "-9"]);
  expect(collocation.formulas[2].leadingConstant).toBe("17/2155507200");
});

test("list names the families that fit, and each of them does solve the problem", () => {
  const { families } = list({ problem: "examples/bratu.yaml" });
  expect(list().families).toHaveLength(30);
  expect(families.map(({ name }) => name)).not.toContain("exponential-spline");
  for (const { name } of families)
    expect(
      Number(solve("examples/bratu.yaml", { scheme: name, n: 16 }).errors.u),
      name,
    ).toBeLessThan(1e-3);
  expect(
    list({ problem: "examples/field/van-der-pol-orbit.yaml" }).families.map(({ name }) => name),
  ).toEqual(["gauss-collocation"]);
});

test.each(assortedProblems(quickOrLong(2, 12), 1).map((problem, i) => [i, problem]))(
  "every family that fits solves assorted problem %i",
  (i, problem) => {
    for (const { name } of list({ problem }).families) {
      const n = /polynomial|correction/.test(name) ? 10 : 24;
      const { errors, reason } = solve(problem, {
        scheme: name,
        n,
        digits: i % 6 === 0 ? 20 : undefined,
      });
      expect(reason, name).toBeUndefined();
      // The coarsest are of order 2.
      expect(Math.max(...Object.values(errors).map(Number)), name).toBeLessThan(1 / n ** 2);
    }
  },
);

test("a constant that is computed once may multiply the highest derivative", () => {
  const { values } = solve(problemText("sqrt(2)*u'' = sqrt(8)"), { at: [0.5] });
  expect(Number(values.u[0])).toBeCloseTo(0.25, 12);
});
