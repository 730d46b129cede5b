import { describe, expect, test } from "vitest";
import { range } from "../../generator/lists.js";
import { compileSolver } from "../../src/compile/solver.js";
import { derive, show, solve } from "../../src/index.js";
import { loadMethod, loadProblem } from "../../src/input/load.js";
import { describeModule } from "../../generator/emit/module.js";
import { problemText } from "../support/cli.js";
import { schemeText } from "../support/schemes.js";

const BRATU = "examples/bratu.yaml";
const WITH_SLOPES = "u'' = f(x, u, u')";
const NUMEROV = "u[-1] - 2*u[0] + u[1] = h^2*(a*(f[-1] + f[1]) + b*f[0])";
const ANY_MESH = "u[1] + A*u[0] + B*u[-1] = h^2*(P*f[1] + Q*f[0] + R*f[-1])";
const ROBIN = problemText("u'' = u*u' + 3/(1 + x)^3", "u(0) - u'(0) = 2, u(1) + u'(1) = 1/4", {
  exact: "1/(1 + x)",
  guess: "1 - x/2",
});

const file = (keys) => schemeText({ solves: WITH_SLOPES, ...keys });
const solverOf = (source, scheme, set = {}, digits = undefined) => {
  const problem = loadProblem(source);
  return compileSolver(loadMethod(scheme).derive(set, problem), problem, digits);
};
const valueAt = (problem, options) =>
  Number(solve(problem, { n: 16, at: ["1/2"], ...options }).values.u[0]);

describe("exact-for", () => {
  test.each([undefined, "t^2"])(
    "gives its own functions exactly, with slopes and Robin conditions, on the mesh %s",
    (mesh) => {
      const problem = problemText(
        "u'' = 3*u' + 2 - 6*x",
        "u(0) - u'(0) = -2, u(1) + u'(1) = 4*exp(3) + 3",
        { exact: "exp(3*x) + x^2" },
      );
      const scheme = file({
        mesh,
        parameters: { k: 3 },
        "exact-for": "1, x, x^2, exp(k*x), exp(-k*x)",
        interior: ANY_MESH,
      });
      const solution = solverOf(problem, scheme).solve({ n: 8 });
      for (const x of solution.nodes())
        expect(solution.evaluate("u", x)).toBeCloseTo(Math.exp(3 * x) + x * x, 11);
    },
  );

  test.each(["0", "1e-200", "1e-7", "0*x", "1e-9*(1 + x)", "1e-9*df/du"])(
    "tends to the plain rule for k = %s",
    (k) => {
      expect(valueAt(BRATU, { scheme: "fitted-numerov", set: { k } })).toBeCloseTo(
        valueAt(BRATU, { scheme: file({ interior: NUMEROV }) }),
        15,
      );
    },
  );

  test("derives the fitting factor of Il'in, Allen and Southwell", () => {
    const scheme = file({
      parameters: { k: "df/du'" },
      "exact-for": "1, x, exp(k*x)",
      interior: "a*u[1] + b*u[0] + c*u[-1] = h^2*f[0]",
      where: ["h*u'[0] = p*u[1] + q*u[0] + r*u[-1]"],
    });
    const layer = problemText("u''/100 + u' = 0", "u(0) = 1, u(1) = exp(-100)");
    for (const each of [scheme, "fitting-factor"])
      expect(solverOf(layer, each).solve({ n: 50 }).evaluate("u", 0.02)).toBeCloseTo(
        Math.exp(-2),
        14,
      );
  });
});

test.each([
  [{ k: 0 }, "theta/2*coth(theta/2)"],
  [{ k: 0 }, "k*h/2*coth(k*h/2)"],
  [{ k: "df/du'" }, "theta/2*coth(theta/2)"],
  [{ P: 0, rho: "P*h/2", sigma: "rho*coth(rho)" }, "sigma"],
  [{ P: "df/du'", rho: "P*h/2", sigma: "rho*coth(rho)" }, "sigma"],
  [{ theta: 0 }, "sinh(theta)/theta"],
  [{ k: "1e-9*x" }, "(2*cosh(theta) - 2)/theta^2"],
])("with %j, the weight %s is its limit", (parameters, weight) => {
  const interior = (factor) => `${factor}*(u[-1] - 2*u[0] + u[1]) = h^2*f[0]`;
  for (const digits of [undefined, 20])
    expect(
      valueAt(BRATU, { scheme: file({ parameters, interior: interior(weight) }), digits }),
    ).toBeCloseTo(valueAt(BRATU, { scheme: file({ interior: interior(1) }) }), 15);
});

test.each([
  ["1/2", "sqrt(x)*u'' + u'/(2*sqrt(x)) = 1 + x^2", "2/3*x^(3/2) + 2/21*x^(7/2) + 5/21*sqrt(x)"],
  [
    "1/2",
    "3*sqrt(x)*u'' + 3*u'/(2*sqrt(x)) = 3 + 3*x^2",
    "2/3*x^(3/2) + 2/21*x^(7/2) + 5/21*sqrt(x)",
  ],
  ["3/4", "u'' + 3/(4*x)*u' = x^(1/4)", "2/9*x^(9/4) + 7/9*x^(1/4)"],
])(
  "a row may take f at the singular end of the operator, for alpha = %s and %s",
  (alpha, equation, exact) => {
    const scheme = schemeText({
      solves: "(x^alpha*u')' = f",
      parameters: { alpha },
      "exact-for": ["1", ...range(1, 4).map((j) => `x^(${j} - alpha)`)],
      interior: ANY_MESH,
    });
    expect(
      Number(solve(problemText(equation, undefined, { exact }), { scheme, n: 8 }).errors.u),
    ).toBeLessThan(1e-14);
  },
);

describe("mesh", () => {
  test.each([2, 3, 6])("compact of order %i on the map t is compact on a uniform mesh", (order) => {
    expect(valueAt(ROBIN, { scheme: "compact", set: { order, mesh: "t" } })).toBeCloseTo(
      valueAt(ROBIN, { scheme: "compact", set: { order } }),
      13,
    );
  });

  test("weights that the file writes in x[j] and h[j] are those that the spline gives", () => {
    const interior =
      "(u[1] - u[0])/h[1] - (u[0] - u[-1])/h[0] = (h[0]*f[-1] + 2*(x[1] - x[-1])*f[0] + h[1]*f[1])/6";
    const [written, derived] = [{ interior }, { spline: "1, x, x^2, x^3" }].map((keys) =>
      valueAt(BRATU, { scheme: file({ mesh: "t^2", ...keys }) }),
    );
    expect(written).toBeCloseTo(derived, 14);
  });

  test("a module takes a list of nodes, and has its order for any mesh on rough ones", () => {
    const scheme = file({ mesh: "t", interior: "u[1] + A*u[0] + B*u[-1] = h^2*Q*f[0]" });
    const { solve: solveOn } = solverOf(problemText("u'' = exp(x)", "u(0) = 1, u(1) = e"), scheme);
    const [coarse, fine] = [60, 120].map((n) => {
      const nodes = range(0, n).map((j) => (j + [0, 0.4, -0.2][j % 3]) / n);
      const solution = solveOn({ nodes });
      expect(solution.nodes()).toEqual(nodes);
      return Math.max(...nodes.map((x) => Math.abs(solution.evaluate("u", x) - Math.exp(x))));
    });
    expect(Math.log2(coarse / fine)).toBeGreaterThan(derive(scheme).orders.anyMesh - 0.1);
  });

  test("round-off does not grow with a high power of n", () => {
    const problem = problemText("u^(4) = u", "u(0) = u'(0) = 1, u(1) = u'(1) = e");
    const solution = solverOf(problem, "compact", { order: 4, mesh: "(t + t^2)/2" }).solve({
      n: 3000,
    });
    expect(solution.evaluate("u", 0.5)).toBeCloseTo(Math.exp(0.5), 12);
  });
});

test("a spline with its own slopes is the piecewise cubic that collocates the equation", () => {
  const n = 8;
  const solution = solverOf(ROBIN, file({ unknowns: ["u'"], spline: "1, x, x^2, x^3" })).solve({
    n,
  });
  const [u, slope] = [0, 1].map((d) => solution.nodes().map((x) => solution.evaluate("u", x, d)));
  const f = (j) => u[j] * slope[j] + 3 / (1 + j / n) ** 3;
  for (const j of range(0, n - 1)) {
    // The second derivatives of Hermite's cubic at its two ends.
    const rise = 6 * n * n * (u[j + 1] - u[j]);
    expect(rise - n * (4 * slope[j] + 2 * slope[j + 1])).toBeCloseTo(f(j), 11);
    expect(n * (2 * slope[j] + 4 * slope[j + 1]) - rise).toBeCloseTo(f(j + 1), 11);
  }
});

test("a slope that the file does not give is derived, and said, and shown in the header", () => {
  const problem = loadProblem(ROBIN);
  const text = show("off-step-six").text.replace("solves: u'' = f", `solves: ${WITH_SLOPES}`);
  const scheme = loadMethod({ text }).derive({}, problem);
  expect(scheme.notes.join()).toContain(
    "The equation takes u'. Where the file gives no estimate, formulas were derived.",
  );
  const header = describeModule(scheme, problem).join("\n");
  for (const part of [
    "u[1/2] = ",
    "h*u'[1/2] = ",
    "In the equation, interior:",
    "In the interior row at 1:",
  ])
    expect(header).toContain(part);
});

test("one of several rows may have weights on f that add up to zero", () => {
  const pair = schemeText({
    solves: "u'' = f",
    parameters: { k: 2 },
    unknowns: ["u'"],
    interior: [
      "u[1] + A*u[0] = h*(a*u'[0] + b*u'[1]) + h^2*(c*f[0] + d*f[1])",
      "h*u'[1] + A*h*u'[0] + B*u[0] = h^2*(a*f[0] + b*f[1/2] + c*f[1])",
    ],
    where: ["u[1/2] = p*u[0] + q*u[1] + h*(r*u'[0] + s*u'[1])"],
    "exact-for": ["1", "x", "x^2", "cos(k*x)", "sin(k*x)"],
  });
  expect(loadMethod(pair).derive({}, loadProblem(BRATU)).order).toBe(4);
});

test("coefficients of named values that nothing determines stay free", () => {
  const text = show("corrected-slopes").text + "order: 2\n";
  expect(derive({ text }, { set: { a: "1/12" } }).free).toEqual(["c"]);
  expect(valueAt(ROBIN, { scheme: { text }, set: { a: "1/12", c: "-1/20" } })).toBe(
    valueAt(ROBIN, { scheme: "corrected-slopes" }),
  );
});

test.each(["x", "n", "pi", "t", "k", "f", "mesh", "h[1]", "x[0]", "min"])(
  "without the keys that define it, %s is a coefficient",
  (name) => {
    const scheme = schemeText({
      solves: "u'' = f",
      order: 2,
      interior: `u[-1] - 2*u[0] + u[1] = h^2*(${name}*(f[-1] + f[1]) + z*f[0])`,
    });
    expect(derive(scheme).free).toEqual([name]);
    expect(derive(scheme, { set: { [name]: "1/12" } }).order).toBe(4);
  },
);

describe("bad input gets its line, its cause and a remedy", () => {
  const slopes = [
    "  - h*u'[1] = u[1] - u[0]",
    "  - v = (u[1] - u[-1])/(2*h) + c*h*(f[1] - f[0])",
    "  - F = f(x[0], u[0], v)",
  ];
  const staged = (...lines) => [`interior: ${NUMEROV.replace("f[0]", "F")}`, "where:", ...lines];
  const numerov = `interior: ${NUMEROV}`;
  test.each([
    [staged(slopes[2], slopes[1]), /:4:.*v is used before its definition. Move line 5/],
    [
      staged(slopes[1], slopes[0], slopes[2]),
      /:4:.*f\[1\] takes u'\[1\], which is used before its definition. Move line 5/,
    ],
    [staged(slopes[1], slopes[1], slopes[2]), /:5:.*v is defined twice. Remove one/],
    [staged("  - F = f(x[0], u[0], w)"), /:4:.*needs its line under "where"/],
    [staged("  - F = f(x[0], u[0])"), /:4:.*\(x, u, u'\), but here it has 2 arguments/],
    [staged("  - F = f(x, u[0], u[0])"), /:4:.*is a point, such as x\[0\]/],
    [
      staged("  - v = (u[1] - u[-1])/h", slopes[2]),
      /:4:.*does not tend to u'.*Check the fixed weights/,
    ],
    [staged("  - u'[1] = u[1] - u[0]", slopes[1], slopes[2]), /:4:.*dimensionally inconsistent/],
    [staged("  - u[0] = u[1]", slopes[1], slopes[2]), /:4:.*u\[0\] is an unknown/],
    [[numerov.replace("f[1]", "f[1/2]")], /:2:.*no estimate gives u\[1\/2\]. Add a line/],
    [["unknowns: [u']", numerov], /:3:.*1 row for 2 unknowns \(u, u'\). Add a row/],
    [
      ["interior:", `  - ${NUMEROV}`, `  - ${NUMEROV}`],
      /:4:.*2 rows for 1 unknown \(u\). Remove a row/,
    ],
    [
      ["unknowns: [u']", "interior:", `  - ${NUMEROV}`, `  - ${NUMEROV}`],
      /:4:.*one repeats another.*Replace a row/,
    ],
    [
      [`interior: ${ANY_MESH}`, "mesh: t + 3*t*(1 - t)"],
      /:3:.*does not rise from t = 0.67.*must rise strictly/,
    ],
    [[`interior: ${ANY_MESH}`, "mesh: t/2"], /:3:.*is 0.5 at t = 1/],
    [
      [`interior: ${ANY_MESH}`, "mesh: t^p"],
      /:3:9: Neither the scheme nor the problem defines "p"/,
    ],
    [[numerov, "mesh: t^2"], /:2:.*give them as coefficients/],
    [
      [numerov, "exact-for: [1, x, 2*x]"],
      /:3:19: .*a combination of the functions before it. Remove it/,
    ],
    [
      [numerov, "exact-for: [1, x, x^2, x^3, exp(3*x), exp(5*x)]"],
      /:3:39: .*Leave it out, or add coefficients/,
    ],
    [
      [numerov, "exact-for: [1, x, x^2, log(x)]"],
      /cannot be fitted.*line 2.*undefined.*Choose other functions/,
    ],
    [
      [numerov, "parameters: { k: 32*pi }", "exact-for: [1, x, x^2, x^3, sin(k*x), cos(k*x)]"],
      /line 2.*has a pole at k = 100.531, h = 0.0625. Change n/,
    ],
    [[numerov, "parameters: { c: d, d: 1 }"], /:3:.*d is used before its definition/],
    [[numerov, "parameters: { h: 1 }"], /:3:.*has a meaning already/],
  ])("%j", (lines, message) => {
    const text = [`solves: ${WITH_SLOPES}`, ...lines].join("\n");
    expect(() => solve(BRATU, { scheme: { text }, n: 16 })).toThrow(message);
  });

  test.each([
    ["(u*u')' = f", "must be linear in u"],
    ["(x*u')' = f", '"exact-for"'],
  ])("solves: %s", (solves, message) => {
    expect(() => derive(schemeText({ solves, interior: NUMEROV }))).toThrow(message);
  });
});
