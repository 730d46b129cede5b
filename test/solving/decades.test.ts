// Unknowns that keep their sign across many decades, and the doubled precision that their systems need.
import fc from "fast-check";
import { expect, test } from "vitest";
import { bigArithmetic } from "../../numerics/big-arithmetic.js";
import { PairStack } from "../../numerics/collocation/parts/pairs.js";
import { exponentialStep } from "../../numerics/collocation/parts/signed-iterate.js";
import { compiled } from "../support/accuracy.js";
import { problemText } from "../support/cli.js";

const TOL = 1e-9;

/** At the nodes and inside each interval, relative to max(1, |u|). */
function errorAgainst(solution, name, exact) {
  const nodes = solution.nodes();
  const points = nodes.slice(1).flatMap((x, i) => [x, nodes[i] + 0.37 * (x - nodes[i])]);
  return Math.max(
    ...points.map(
      (x) => Math.abs(solution.evaluate(name, x) - exact(x)) / Math.max(1, Math.abs(exact(x))),
    ),
  );
}

/** `mobility` is how the conditions write F/RT. */
const doubleLayer = (mobility) =>
  problemText(
    [
      "7e-10*phi'' = -F*(a - b)",
      "a'' + F/RT*(a'*phi' + a*phi'') = 0",
      "b'' - F/RT*(b'*phi' + b*phi'') = 0",
    ],
    `phi(0) = 0.3, a'(0) = -${mobility}*a(0)*phi'(0), b'(0) = ${mobility}*b(0)*phi'(0), phi(1e-6) = 0, a(1e-6) = 10, b(1e-6) = 10`,
    { interval: [0, 1e-6], parameters: { F: 96485, RT: 2479, m: "F/RT" } },
  );

test("a double layer is Gouy and Chapman's", () => {
  const solution = compiled(doubleLayer("F/RT")).solver.solve({ tol: TOL });
  const m = 96485 / 2479;
  const rate = Math.sqrt((20 * 96485 * m) / 7e-10);
  const energy = (x) => 4 * Math.atanh(Math.tanh((0.3 * m) / 4) * Math.exp(-rate * x));
  expect(errorAgainst(solution, "a", (x) => 10 * Math.exp(-energy(x)))).toBeLessThan(TOL);
  expect(errorAgainst(solution, "b", (x) => 10 * Math.exp(energy(x)))).toBeLessThan(TOL);
});

test("corrections do not hide the rounding of a constant", () => {
  // The wall leaks by the rounding of m, times a huge flux.
  const outcome = compiled(doubleLayer("m")).solver.solve({ tol: TOL });
  expect(outcome).toMatchObject({ status: "failed", cause: "precision" });
});

test("a reactant of fractional order is used up", () => {
  const source = problemText("c'' = 1e4*c^0.8", "c'(0) = 0, c(1) = 1");
  const solution = compiled(source).solver.solve({ tol: TOL });
  const depth = Math.sqrt(90 / 1e4);
  const exact = (x) => Math.max(0, 1 - (1 - x) / depth) ** 10;
  expect(errorAgainst(solution, "c", exact)).toBeLessThan(TOL);
});

test.each(["c'' = 30 + sqrt(c)", "c'' = 3/c^2"])("%s has no positive solution", (equation) => {
  const { solver } = compiled(problemText(equation, "c(0) = 1, c(1) = 1"));
  expect(solver.solve({ tol: TOL, effort: 0.01 }).status).toBe("failed");
});

test("an exponential step has the derivatives of its function", () => {
  // From u = exp(x) towards v = u (1/2 + x + x²), it leads to exp(2x + x² − 1/2).
  const next = Float64Array.of(0.5, 1.5, 4.5);
  exponentialStep(Int32Array.of(0, 1, 2))(Float64Array.of(1, 1, 1), next, 0);
  [1, 2, 6].forEach((factor, d) => expect(next[d]).toBeCloseTo(factor * Math.exp(-0.5), 14));
});

test("pairs have 30 digits", () => {
  const wide = bigArithmetic(50);
  const pairs = new PairStack();
  const widened = (a) => wide.add(wide.fromDouble(pairs.high(a)), wide.fromDouble(pairs.low(a)));
  const whole = fc.integer({ min: 1, max: 1e9 }).map((value) => pairs.exact(value));
  const pair = fc.tuple(whole, whole).map(([a, b]) => pairs.div(a, b));
  fc.assert(
    fc.property(pair, pair, fc.constantFrom("add", "sub", "mul", "div"), (a, b, operation) => {
      const exact = wide[operation](widened(a), widened(b));
      const error = wide.sub(widened(pairs[operation](a, b)), exact).toNumber();
      const size = operation === "sub" ? pairs.high(a) + pairs.high(b) : exact.toNumber();
      expect(Math.abs(error)).toBeLessThan(1e-30 * size);
    }),
    { seed: 1 },
  );
});
