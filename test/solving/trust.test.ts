// Problems on which samples alone mislead: each must come out right, or be refused with its cause.
import { describe, expect, test } from "vitest";
import { compileSolver } from "../../src/compile/solver.js";
import { solve, sweep } from "../../src/index.js";
import { deriveScheme, loadMethod } from "../../src/input/load.js";
import { clampedClass, genericProblem } from "../../generator/problem/generic.js";
import { compiled } from "../support/accuracy.js";
import { problemText } from "../support/cli.js";
import { longOnly } from "../support/size.js";

const input = (name) => `test/inputs/solving/${name}.yaml`;

function valueAt(source, x, options = {}) {
  const result = solve(source, { at: [x], ...options });
  expect(result.reason).toBeUndefined();
  return { ...result, value: Number(Object.values(result.values)[0][0]) };
}

function expectClose(value, expected, tol = 1e-8, floor = 1) {
  expect(Math.abs(value - expected)).toBeLessThanOrEqual(tol * Math.max(floor, Math.abs(expected)));
}

/** e^−z I₀(z), for a large z. */
const scaledBessel = (z) => (1 + 1 / (8 * z) + 9 / (128 * z * z)) / Math.sqrt(2 * Math.PI * z);

test.each([
  ["halfline-slow-decay", 1e5, Math.exp(-1)],
  ["halfline-slow-tail", 693147, 1e-4 * (Math.exp(-0.693147) - Math.exp(-1.386294))],
  ["switch-in-u", 1, 1.499],
  ["switch-cubic-test", 1, 1 - Math.cbrt(0.379)],
  ["kink-abs-u", 1, Math.expm1(0.499)],
  ["periodic-pulses", 10, 4 * Math.PI * scaledBessel(1e4)],
  ["rounded-constant", 1, 1 + 5e-13],
  ["rounded-erfc", 1, 0.0927765678005384],
  ["large-units", 1, 1e34 * Math.expm1(0.5)],
  ["order-24", 0.5, Math.exp(0.5)],
])("%s is right in float64", (name, x, expected) => {
  const { value, warnings } = valueAt(input(name), x);
  expectClose(value, expected);
  expect(warnings.join()).not.toContain("--digits");
});

test.each([
  ["unstable-equilibrium", 1e-8, 1, 1 + 1e-20 * Math.exp(60)],
  ["near-resonance", 1e-12, 0.5, Math.cos(0.000032)],
  ["near-singular-periodic", 1e-10, 0, Math.sin(1.97)],
])("%s is refused by its module, and right with more digits", (name, tol, x, expected) => {
  expect(compiled(input(name)).solver.solve({ tol }).cause).toBe("precision");
  expectClose(valueAt(input(name), x, { tol }).value, expected, tol);
});

test("a double root is found at a loose tolerance", () => {
  const { parameters } = valueAt(input("slow-double-root"), 1, { tol: 1e-6 });
  expectClose(Number(parameters.Fz), -39.6769265383, 1e-6);
});

test.each([
  ["none-radial-flux", /x = 0 .* no solution/],
  ["many-halfline", /many solutions/],
  ["many-euler", /x = 0 .* many solutions/],
  ["many-resonance", /singular.* or many/],
  ["crash-halfline", /do not hold for the limit/],
  ...longOnly(
    ["crash-inner-singularity", /near x = -?(0|\S+e-\d\d)\b.* no solution/],
    ["slow-no-bound-state", /does not settle.* none/],
    ["slow-double-root", /double root/],
  ),
])("%s is refused with its cause", (name, reason) => {
  expect(solve(input(name))).toMatchObject({
    status: "failed",
    reason: expect.stringMatching(reason),
  });
});

test("a beam of nanometres is right in float64", () => {
  const beam = compiled("examples/field/gradient-nanobeam.yaml").solver.solve({ tol: 1e-9 });
  expectClose(beam.evaluate("w", 3.636e-9), 1.98501527843228e-20, 1e-9, 0);
  expectClose(beam.evaluate("w", 0, 1), 1.09186758989674e-11, 1e-9, 0);
});

describe("with 40 digits", () => {
  const options = { digits: 40, tol: 1e-30 };

  test("points that no double tells apart stay apart", () => {
    expectClose(valueAt(input("digits-close-points"), 1, options).value, 1e-20, 1e-30);
  });

  test("the limit at a singular end away from 0 has them all", () => {
    const { errors } = solve(input("singular-end-shifted"), { ...options, at: [1, 1.001, 1.5] });
    expect(Number(errors.u)).toBeLessThanOrEqual(1e-30);
  });

  test("a switch is placed with them all", () => {
    const { values } = valueAt(input("switch-in-u"), 1, options);
    expect(values.u[0]).toMatch(/^1\.(4990{27}|4989{27}|499$)/);
  });
});

describe("derivatives", () => {
  test("have estimates that bound their errors, and a warning beyond the pieces' degree", () => {
    const { values, derivativeErrorEstimates, warnings } = valueAt(input("high-derivatives"), 0, {
      derivatives: 11,
    });
    for (const [name, estimate] of Object.entries(derivativeErrorEstimates))
      expect(Math.abs(values[name][0] - 1), name).toBeLessThanOrEqual(Number(estimate));
    expect(Object.keys(derivativeErrorEstimates)).toHaveLength(11);
    expect(Number(derivativeErrorEstimates["u''"])).toBeLessThan(1e-8);
    expect(warnings.join()).toContain("u^(10) has no right digit");
  });

  test("have a warning where they converge slowly", () => {
    const { values, derivativeErrorEstimates, warnings } = valueAt(
      input("slope-at-singular-end"),
      0,
      { derivatives: 1 },
    );
    expect(Number(derivativeErrorEstimates["u'"])).toBeGreaterThan(Number(values["u'"][0]));
    expect(warnings.join()).toMatch(/u' may have no right digit near x = 0\b/);
  });

  test("have estimates on a fixed mesh too", () => {
    const options = { scheme: "compact", n: 16, derivatives: 2 };
    const { values, derivativeErrorEstimates } = valueAt(input("high-derivatives"), 0, options);
    for (const name of ["u'", "u''"]) {
      expect(Math.abs(values[name][0] - 1)).toBeLessThanOrEqual(
        Number(derivativeErrorEstimates[name]),
      );
      expect(Number(derivativeErrorEstimates[name])).toBeLessThan(1e-3);
    }
  });
});

test.each([
  [-0.06, 4],
  [-0.03, 6],
  [-0.0105, 10],
])("on a half-line, a start of %f finds the nearest eigenvalue", (lambda, n) => {
  const { parameters } = solve(input("hydrogen"), { parameters: { lambda }, at: [1] });
  expectClose(Number(parameters.lambda), -1 / n ** 2, 1e-8, 0);
});

test("a solution that falls from its guess to 0 comes with a warning", () => {
  const source = problemText("u'' = u + u^3", "u(0) = u(1) = 0", { guess: "sin(pi*x)" });
  expect(solve(source).warnings.join()).toContain("far from its guess");
});

test.each([[1, 17], [2, 3], ...longOnly([5, 17])])(
  "a sweep with %i workers over %i values marks the row after a fold, and no other",
  async (workers, count) => {
    const over = { parameter: "phi", from: 0.5, to: 0.9, count };
    const { rows } = await sweep(input("pellet"), { over, workers });
    // The upper branch ends at 0.7244.
    const first = rows.findIndex(({ value }) => value > 0.7245);
    expect(rows.map(({ jumped }) => jumped)).toEqual(rows.map((_, i) => i === first));
    expect(rows[first].warnings.join()).toContain("another branch");
  },
);

test("a module finds out for each request whether an end is singular", () => {
  // u = x² + c log x + d
  const regular = (x) => x * x + (2.75 * Math.log(x)) / Math.log(0.5);
  for (const defaults of [{}, { a: 0.5, A: 3 }]) {
    const { solver } = compiled(input("module-override-singular"), { parameters: defaults });
    expectClose(solver.solve({ parameters: { a: 0.5, A: 3 } }).evaluate("u", 0.75), regular(0.75));
    expectClose(solver.solve({ parameters: { a: 0, A: 0 } }).evaluate("u", 0.75), 0.5625);
    expect(solver.solve({ parameters: { a: 0, A: 3 } }).cause).toBe("singular");
  }
});

test("a constant that cancels is folded for the problem's own parameters, and refused for others", () => {
  const { solver } = compiled(
    problemText("u' = c", "u(0) = 0", { parameters: { a: 1e-12, c: "(exp(a) - 1)/a" } }),
  );
  expectClose(solver.solve({}).evaluate("u", 1), 1 + 5e-13, 1e-14);
  expect(solver.solve({ parameters: { a: 1e-13 } }).cause).toBe("precision");
  expectClose(solver.solve({ parameters: { a: 0.5 } }).evaluate("u", 1), 2 * Math.expm1(0.5));
});

describe("a callback", () => {
  const problem = genericProblem(clampedClass(2, [0]));
  const solver = compileSolver(deriveScheme(loadMethod("gauss-collocation"), {}, problem), problem);
  const points = [0.0004, 0.1, 0.2501, 0.333, 0.4999999, 0.502, 0.71, 0.9993];

  test.each([0, 1])("has its jump in derivative %i located", (power) => {
    for (const c of points) {
      const f = (x) => (x < c ? 0 : (x - c) ** power);
      const twice = (x) => (f(x) * (x - c) ** 2) / ((power + 1) * (power + 2));
      const result = solver.solve({ interval: [0, 1], f, left: [1], right: [1], tol: 1e-10 });
      expectClose(result.evaluate("u", 0.5), 1 + twice(0.5) - twice(1) / 2, 1e-10);
    }
  });

  test("has its jump in u located", () => {
    for (const c of points.slice(1)) {
      const exact = (x) => 3 * (x - c) + (x < c ? 0 : (x - c) ** 2);
      const result = solver.solve({
        interval: [0, 1],
        f: (_, u) => (u < 0 ? 0 : 2),
        left: [exact(0)],
        right: [exact(1)],
      });
      expect(result.reason, `${c}`).toBeUndefined();
      expectClose(result.evaluate("u", 0.5), exact(0.5));
    }
  });
});

test.each([{}, { scheme: "compact", n: 8 }])(
  "a failure names the problem's own variable, with %o",
  (options) => {
    const source = problemText("u'' = sqrt(r - 0.5)", "u(0) = u(1) = 0", { variable: "r" });
    expect(solve(source, options).reason).toMatch(/ r = 0/);
  },
);
