import { describe, expect, test } from "vitest";
import { Rational } from "../../generator/algebra/rational.js";
import { collected, leftMinusRight, mirrored } from "../../generator/derive/relation.js";
import { parametricSpline } from "../../generator/families/stencil/parametric-spline.js";
import { range } from "../../generator/lists.js";
import { derive, solve, verify } from "../../src/index.js";
import { compiled } from "../support/accuracy.js";
import { problemText } from "../support/cli.js";
import { readJson } from "../support/corpus.js";
import { quickOrLong } from "../support/size.js";

const PAPER = "examples/papers/sarvari-2023";
const LINEAR = `${PAPER}/problems/example-1.yaml`;
const scheme = "parametric-spline";
const schemeFor = (set) => parametricSpline.derive(set, parametricSpline.typicalProblem(set));

/** Left minus right on u = x^degree with h = 1, by plain differentiation. */
function onPower(relation, degree) {
  const values = leftMinusRight(relation).map(({ weight, derivative, at }) =>
    derivative > degree
      ? Rational.ZERO
      : range(degree - derivative + 1, degree).reduce(
          (product, factor) => product.mul(factor),
          weight.constant.mul(at.pow(degree - derivative)),
        ),
  );
  return Rational.sum(values);
}

describe.each(quickOrLong([...range(1, 6), 9], range(1, 12)))("k = %i", (k) => {
  const { relations, order } = schemeFor({ k });
  const [left, right] = ["left", "right"].map((end) =>
    relations.filter(({ role }) => role === end).map(({ relation }) => relation),
  );

  test("every row is exact up to degree 4k + 1 and no further", () => {
    expect([order, left.length, right.length]).toEqual([4 * k, k - 1, k - 1]);
    for (const relation of [relations[0].relation, ...left]) {
      expect(range(0, 4 * k + 2).filter((degree) => !onPower(relation, degree).isZero)).toEqual([
        4 * k + 2,
      ]);
    }
  });

  test("the scheme is its own mirror image", () => {
    const [interior] = relations.map(({ relation }) => collected(leftMinusRight(relation)));
    expect(collected(mirrored(interior))).toEqual(interior);
    right.forEach((relation, i) =>
      expect(collected(mirrored(leftMinusRight(relation)))).toEqual(
        collected(leftMinusRight(left[i])),
      ),
    );
  });

  test("the observed order lies between 4k and the end rows' 4k + 2", () => {
    const [{ observedOrder }] = verify(LINEAR, {
      scheme,
      set: { k },
      n: [16 * k, 32 * k],
      digits: 30 + 12 * k,
    }).schemes;
    expect(Number(observedOrder)).toBeGreaterThan(4 * k - 0.1);
    expect(Number(observedOrder)).toBeLessThan(4 * k + 2.1);
  });
});

test("the leading constants are the recorded ones, whose sign is the paper's", () => {
  const derived = range(1, 4).flatMap((k) =>
    derive(scheme, { set: { k } }).relations.filter(({ role }) => role !== "right"),
  );
  const negated = (text) => (text.startsWith("-") ? text.slice(1) : `-${text}`);
  expect(derived.map(({ leadingConstant }) => negated(leadingConstant))).toEqual(
    readJson(`${PAPER}/formulas.json`).map(({ leadingConstant }) => leadingConstant),
  );
});

test("the band matrices and the steps are shown", () => {
  const { matrices, relations } = derive(scheme, { set: { k: 2 }, steps: true });
  expect([matrices.A[0], matrices.B[0], matrices.C[0]]).toEqual([
    ["95/126", "31/252", "0", "0"],
    ["131/210", "172/945", "23/3780", "0"],
    ["2", "-1", "0", "0"],
  ]);
  expect(relations[1].steps.conditions).toHaveLength(8);
  expect(relations[1].steps.solution[0]).toBe("b0 = 38893/762048");
});

describe("u^(2m) + u = f with u = exp(x) sin 2x", () => {
  // Its derivative of order d is Im((1 + 2i)^d exp((1 + 2i) x)).
  const derivative = (d, x) => `5^(${d}/2)*exp(${x})*sin(2*${x} + ${d}*atan(2))`;
  const problem = (m, step) =>
    problemText(
      `u^(${2 * m}) + u = ${derivative(2 * m, "x")} + ${derivative(0, "x")}`,
      range(0, m - 1).flatMap((r) =>
        [0, 1].map((x) => `u^(${step * r})(${x}) = ${derivative(step * r, x)}`),
      ),
      { exact: { u: derivative(0, "x") } },
    );

  test.each([
    [2, 3, 2, 1.6594e-17],
    [2, 3, 1, 6.8125e-20],
    [3, 4, 2, 2.8736e-20],
    [3, 4, 1, 6.0996e-24],
  ])(
    "m = %i, k = %i, with derivatives given in steps of %i, has the recorded error",
    (m, k, step, error) =>
      expect(
        solve(problem(m, step), { scheme, set: { k }, n: 32, digits: 50 }).errors.u / error,
      ).toBeCloseTo(1, 2),
  );

  test.each(
    [2, 3, 4].flatMap((m) => [
      [m, m, 1],
      [m, m + 1, 2],
    ]),
  )("m = %i, k = %i, steps of %i: order 4k - 2m + 2", (m, k, step) => {
    expect(
      verify(problem(m, step), { scheme, set: { k }, n: [64, 128], digits: 70 }).schemes[0],
    ).toMatchObject({ status: "confirmed", order: 4 * k - 2 * m + 2 });
  });
});

test("between the nodes, the solution and its derivatives keep the order", () => {
  const { solver } = compiled(problemText("u'' = u", "u(0) = 1, u(1) = e"), {
    scheme,
    set: { k: 2 },
    digits: 40,
  });
  const { real } = solver;
  for (const derivative of [0, 1, 2]) {
    const [coarse, fine] = [32, 64].map((n) => {
      const solution = solver.solve({ n });
      return Math.max(
        ...[0.004, 0.3, 0.51, 0.995].map((x) =>
          Math.abs(
            real.sub(solution.evaluate("u", x, derivative), real.exp(real.from(x))).toNumber(),
          ),
        ),
      );
    });
    expect(Math.log2(coarse / fine)).toBeGreaterThan(7.5);
  }
});

test("on a fine mesh, neither the values nor a differenced derivative drown in round-off", () => {
  const { errors } = solve("examples/bratu.yaml", { scheme, n: 100_000, at: [0.1, 0.5] });
  const { values } = solve("examples/fourth-order.yaml", {
    scheme,
    n: 4096,
    at: [0.3],
    derivatives: 3,
  });
  expect(Number(errors.u)).toBeLessThan(1e-15);
  expect(Number(values["u'''"][0])).toBeCloseTo(2 / 1.3 ** 3, 6);
});

test("where float64 cannot carry the scheme, the answer points to --digits", () => {
  expect(solve(LINEAR, { scheme, set: { k: 12 }, n: 64 })).toMatchObject({
    status: "failed",
    reason: expect.stringContaining("--digits"),
  });
  expect(solve(LINEAR, { scheme, set: { k: 9 }, n: 64 }).warnings.join()).toContain("--digits");
  expect(solve("examples/eighth-order.yaml", { scheme, n: 2000 })).toMatchObject({
    status: "failed",
    cause: "precision",
  });
  expect(
    Number(solve(LINEAR, { scheme, set: { k: 12 }, n: 64, digits: 300 }).errors.u),
  ).toBeLessThan(1e-80);
});

test("Newton's failure is a reason, and has no numbers", () => {
  const result = solve("examples/bratu.yaml", {
    scheme,
    set: { k: 1 },
    n: 4,
    parameters: { eta: 3.51 },
  });
  expect(result).toEqual({
    status: "failed",
    cause: "no-convergence",
    reason: expect.stringContaining("Newton"),
  });
  expect(solve(problemText("u'' + pi^2*u = 1", "u(0) = u(1) = 0"), { scheme, n: 16 }).status).toBe(
    "failed",
  );
});

test("F need have no derivative where the value is given", () => {
  const problem = problemText("u'' = 12*sqrt(u)", "u(0) = 0, u(1) = 1", { exact: { u: "x^4" } });
  expect(Number(solve(problem, { scheme, set: { k: 1 }, n: 8 }).errors.u)).toBeLessThan(1e-14);
});
