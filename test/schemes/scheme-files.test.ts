import { describe, expect, test } from "vitest";
import { evaluate } from "../../generator/expression/evaluate.js";
import { parseExpression } from "../../generator/expression/parse.js";
import { bigArithmetic } from "../../numerics/big-arithmetic.js";
import { audit, derive, solve, verify } from "../../src/index.js";
import { problemText } from "../support/cli.js";

const file = (keys) => ({ text: JSON.stringify({ solves: "u'' = f", ...keys }) });
const real = bigArithmetic(100);
const at = (text, theta) =>
  evaluate(parseExpression({ text }, { values: ["theta"] }), real, () => real.from(theta));
const BRATU = "examples/bratu.yaml";
const NUMEROV = "u[-1] - 2*u[0] + u[1] = h^2*(a*(f[-1] + f[1]) + b*f[0])";

test("the beam's ansatz gives the sixth-order weights", () => {
  const { order, relations } = derive("examples/schemes/beam.yaml");
  expect([order, ...relations.map(({ leadingConstant }) => leadingConstant)]).toEqual([
    6,
    "1/3024",
    "-1/960",
    "-1/960",
  ]);
  expect(relations[1].formula).toContain("937/33600*u^(4)[0]");
});

test("a free weight stays symbolic, with the value that raises the order, until it is set", () => {
  const scheme = "examples/schemes/three-point.yaml";
  const { free, relations, endRowsNeeded } = derive(scheme);
  expect([free, endRowsNeeded]).toEqual([["alpha"], 0]);
  expect(relations[0]).toMatchObject({
    leadingConstant: "1/12 - alpha",
    improvements: [{ leadingPower: 6, values: { alpha: "1/12" } }],
  });
  expect(() => solve(BRATU, { scheme, n: 8 })).toThrow("--set alpha=");
  expect(
    ["1/6", "1/12"].map(
      (alpha) => verify(BRATU, { scheme, set: { alpha } }).schemes[0].observedOrder,
    ),
  ).toEqual(["2.00", "4.00"]);
});

describe("a spline space gives the published closed forms", () => {
  const c = "cosh(theta)";
  test.each([
    [
      2,
      "1, x, sin(k*x), cos(k*x)",
      ["1/(theta*sin(theta)) - 1/theta^2", "2*(1/theta^2 - cot(theta)/theta)"],
    ],
    [
      2,
      "1, x, exp(k*x), exp(-k*x)",
      ["(1 - theta/sinh(theta))/theta^2", "2*(theta*coth(theta) - 1)/theta^2"],
    ],
    [
      4,
      "1, x, x^2, x^3, x^4, sinh(k*x), cosh(k*x)",
      [
        `(24*(${c} - 1) - 12*theta^2 - theta^4)/(24*theta^4*(${c} - 1))`,
        `(theta^4*(${c} - 5) + 12*theta^2*(${c} + 1) - 48*(${c} - 1))/(12*theta^4*(${c} - 1))`,
        `(theta^4*(10*${c} - 1) - 12*theta^2*(2*${c} + 1) + 72*(${c} - 1))/(12*theta^4*(${c} - 1))`,
      ],
    ],
  ])("u^(%i) on %s", (m, spline, expected) => {
    const { weights } = derive(file({ solves: `u^(${m}) = f`, spline }));
    expect(weights).toHaveLength(expected.length);
    weights.forEach(({ closedForm, series, limit }, i) => {
      expect(real.sub(at(closedForm, 0.7), at(expected[i], 0.7)).toNumber()).toBeCloseTo(0, 40);
      expect(at(series, 0.01).toNumber()).toBeCloseTo(at(expected[i], 0.01).toNumber(), 15);
      expect(at(limit, 0).toNumber()).toBeCloseTo(at(expected[i], 1e-8).toNumber(), 15);
    });
  });

  test("the quintic on midpoints", () => {
    expect(derive("examples/schemes/quintic-midpoints.yaml").relations[0].formula).toBe(
      "u[-2] + 20*u[-1] - 42*u[0] + 20*u[1] + u[2] = h^2*(1/80*u''[-2] + 59/20*u''[-1] + 723/40*u''[0] + 59/20*u''[1] + 1/80*u''[2])",
    );
  });
});

describe.each([
  [2, "knots", "1, x, x^2, x^3, x^4, x^5, x^6, x^7"],
  [2, "midpoints", "1, x, x^2, x^3, x^4"],
  [3, "knots", "1, x, x^2, x^3, x^4, x^5, x^6"],
  [1, "midpoints", "1, x"],
  [2, "knots", "1, x, sin(k*x), cos(k*x), sinh(k*x), cosh(k*x)"],
  [2, "knots", "sin(k*x), cos(k*x), x*sin(k*x), x*cos(k*x)"],
  [2, "knots", "1, x, exp(k*x), exp(2*k*x)"],
  [2, "midpoints", "1, sin(k*x), cos(k*x)"],
  [4, "knots", "1, x, x^2, x^3, sin(k*x), cos(k*x)"],
])("u^(%i) on the %s of %s", (m, grid, spline) => {
  const scheme = file({ solves: `u^(${m}) = f`, grid, spline });
  const set = spline.includes("k") ? { k: 2 } : {};

  test("its formula reads back, with the same leading term", () => {
    const [{ formula, leadingPower, leadingConstant }] = derive(scheme).relations;
    expect(audit(formula).formulas[0]).toMatchObject({
      verdict: "holds",
      leadingPower,
      leadingConstant,
    });
  });

  test("with derived end rows, it shows its order", () => {
    const conditions = ["u(0) = 1", "u'(1) + u(1) = 2*e", "u'(0) = 1", "u''(1) = e"].slice(0, m);
    const problem = problemText(`u^(${m}) = u^2*exp(-x)`, conditions, {
      exact: "exp(x)",
      guess: "1 + x",
    });
    expect(verify(problem, { scheme, set }).schemes[0].status).toBe("confirmed");
  });
});

test("a spline scheme is exact on its own space", () => {
  const problem = problemText("u'' = -9*u", "u(0) = 0, u(1) = sin(3)", { exact: "sin(3*x)" });
  expect(
    Number(
      solve(problem, {
        scheme: "examples/schemes/trigonometric.yaml",
        set: { k: 3 },
        n: 5,
        digits: 40,
      }).errors.u,
    ),
  ).toBeLessThan(1e-40);
});

test.each(["1e-3", "1e-9", "1e-200"])("emitted weights keep their digits for k = %s", (k) => {
  const valueFor = (wavenumber, digits) =>
    solve("examples/fourth-order.yaml", {
      scheme: "exponential-spline",
      set: { k: wavenumber },
      n: 16,
      at: [0.5],
      digits,
    }).values.u[0];
  expect(Number(valueFor(k))).toBeCloseTo(Number(valueFor(k, 40)), 14);
  expect(Number(valueFor(k))).toBeCloseTo(Number(valueFor("0")), 11);
});

test("the true exponential spline has the recorded error", () => {
  const { errors } = solve("examples/papers/khandelwal-khan-2015/problems/example-5.yaml", {
    scheme: "exponential-spline",
    set: { k: 1, order: 4 },
    n: 16,
  });
  expect(errors.u).toBe("1.19e-6");
});

test.each(["knots", "midpoints"])(
  "lower derivatives are derived for a file that lists them, on %s",
  (grid) => {
    const scheme = file({ solves: "u'' = f(x, u, u')", grid, interior: NUMEROV });
    expect(
      verify("examples/papers/khlefha/problems/example-2.yaml", { scheme }).schemes[0],
    ).toMatchObject({ status: "confirmed", order: 4 });
  },
);

test("rows of its own at each end, counted from n at the right", () => {
  const scheme = file({
    interior: NUMEROV,
    left: "u[1] - u[0] - h*u'[0] = h^2*sum(j, 0, 2, d[j]*f[j])",
    right: [],
  });
  const problem = problemText("u'' = u", "u'(0) = 1, u(1) = e", { exact: "exp(x)" });
  expect(verify(problem, { scheme }).schemes[0]).toMatchObject({ status: "confirmed", order: 4 });
  expect(
    derive(
      file({ interior: NUMEROV, right: "u[n-1] - u[n] + h*u'[n] = h^2*(a*f[n] + b*f[n-1])" }),
    ).relations.at(-1).formula,
  ).toContain("u[-1] - u[0] + h*u'[0]");
});

test.each([
  [{ interior: "u[-1] - 3*u[0] + u[1] = h^2*a*f[0]" }, "contradictory"],
  [{ interior: "u[-1] - 2*u[0] + u[1] = 2*h^2*f[0]" }, "contradictory"],
  [{ interior: "a*u[-1] + b*u[0] + c*u[1] = h^2*d*f[0]" }, "all zero"],
  [{ interior: "u[-1] - 2*u[0] + u[1] = h*a*f[0]" }, "dimensionally inconsistent"],
  [{ interior: "u[-1] - 2*u[0] + u[1] = h^2*a*b*f[0]" }, "linearly"],
  [{ interior: "u[-1] - 2*u[0] + u[1] = h^2*a*f[0]", order: 4 }, "reaches order 2, not 4"],
  [{ interior: "u[-1] - 2*u[0] + u[1] = h^2*a*f[1/3]" }, "not on the grid"],
  [{ interior: NUMEROV, left: "u[0] - 2*u[1] + u[2] = h^2*f[1]" }, "Too many end rows"],
  [{ spline: "1, x, x^2, x^3, x^4, x^5", left: [] }, "Too few end rows"],
  [{ spline: "1, x, x^2, sin(k*x)" }, "derivatives of its pieces"],
  [{ spline: "1, x, 2*x, x^2" }, "linearly dependent"],
  [{ spline: "1, x, x^2" }, "no derivative of order 2"],
  [{ spline: "1, x, log(x), x^2" }, "A piece must be"],
  [{ spline: "1, x", interior: NUMEROV }, "not both"],
])("%j is refused: %s", (keys, cause) => {
  expect(() => solve(BRATU, { scheme: file(keys), n: 16 })).toThrow(cause);
});

test("a problem outside the class is refused, with the families that fit", () => {
  expect(() => solve(BRATU, { scheme: "examples/schemes/beam.yaml", n: 16 })).toThrow(
    /order 4[^]*Families that fit: gauss-collocation, compact/,
  );
  expect(() =>
    solve(problemText("u^(4) = u", "u(0) = u''(0) = 0, u(1) = u''(1) = 1"), {
      scheme: "examples/schemes/beam.yaml",
      n: 16,
    }),
  ).toThrow("gives u'' at the left");
  expect(() =>
    solve(problemText("u'' = u'"), { scheme: file({ interior: NUMEROV }), n: 16 }),
  ).toThrow("u' occurs");
  expect(() =>
    solve("examples/papers/ding-wong-2018/problems/example-1.yaml", {
      scheme: "midknot-spline",
      n: 81,
    }),
  ).toThrow("is not a knot");
});
