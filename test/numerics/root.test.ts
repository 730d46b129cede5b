import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate } from "../../generator/expression/evaluate.js";
import { parseExpression } from "../../generator/expression/parse.js";
import { bigArithmetic } from "../../numerics/big-arithmetic.js";
import { elementaryFloat64 } from "../../numerics/float64-functions.js";
import { nearestRoot } from "../../numerics/root.js";
import { solve } from "../../src/index.js";
import { problemText } from "../support/cli.js";

const { PI, SQRT2 } = Math;
const rootOf = (text, real = elementaryFloat64) =>
  evaluate(parseExpression({ text: `root(${text})` }, { root: "a" }), real, () => real.zero);
const slopeOf = (a) => solve(problemText("u' = a", "u(0) = 0", { parameters: { a } }), { at: [1] });

test("a problem gets the nearest root, or is refused", () => {
  expect(Number(slopeOf("root(sin(a) = 0, 1000)").values.u[0])).toBeCloseTo(318 * PI, 9);
  expect(() => slopeOf("root(exp(-a) = 0, 1)")).toThrow('"a" has no value');
});

/** tan(a) = a has a root just below each of its poles. */
const belowPole = (pole) => {
  let a = pole;
  for (let step = 0; step < 50; step++) a = pole - Math.atan(1 / a);
  return a;
};

test.each([
  ["sin(a) = 0, 1e6", 318310 * PI],
  ["sin(a) = 0, 1e9", 318309886 * PI],
  ["sin(a) = 0, pi", PI],
  ["sin(1e9*a) = 1/2, 0", PI / 6e9],
  ["sin(1/a) = 0, 0.001", 1 / (318 * PI)],
  ["tan(a) = a, 5", belowPole(1.5 * PI)],
  ["tan(a) = a, 1000", belowPole(318.5 * PI)],
  ["tan(a) = 1e5, 0.5", Math.atan(1e5)],
  ["1/(a - 1) = 1/4, 0.9", 5],
  ["1/(a - 1)^2 = 1, 0.9", 0],
  ["a^2 = 2, 0", -SQRT2],
  ["a^2 = 2, 1e-9", SQRT2],
  ["a^2 = 2, 1.41421356237", SQRT2],
  ["a = 1e12, 1", 1e12],
  ["a + sin(a) = 1e6*pi, 0.5", 1e6 * PI],
  ["1e-200*(a - 3) = 0, 1", 3],
  ["exp(a) = 1e200, 0", 200 * Math.LN10],
  ["log(a) = -50, 1", Math.exp(-50)],
  ["log(a) = 1, -1", Math.E],
  ["sqrt(1 - a^2) = 0, 0.5", 1],
  ["(a - 1)^3 = 0, 0.3", 1],
  ["(a - 2)*(a - 2.0000001) = 0, 3", 2.0000001],
  ["(a - 1)^2*(a - 3) = 0, 1.2", 1],
  ["a^2 - 2*a + 1 = 0, 0.3", 1],
  ["a^2 - 2*a + 1 = 0, 1", 1],
  ["sin(a)^2 = 0, 3", PI],
  ["cos(a) = 1, 6", 2 * PI],
  ["(a - 1)^4 = 0, 3", 1],
  ["abs(a - 1)*(a + 4) = 0, 0", 1],
  ["((a - 1)^2 + 1e-9)*(a - 3) = 0, 1.2", 3],
  ["piecewise(a < 1, -1, 3 - a) = 0, 0", 3],
])("root(%s) is %d", (text, root) => {
  expect(Math.abs(rootOf(text) - root)).toBeLessThanOrEqual(1e-10 * (Math.abs(root) || 1));
});

test.each([
  "exp(-a) = 0, 1000",
  "exp(-a^2) = 0, 1",
  "sin(a)*exp(-a) = 0, 1000",
  "tanh(a) = 1, 1",
  "erf(a) = 1, 1",
  "1/a = 0, 1",
  "1/cos(a) = 0, 1",
  "a^2 + 1e-18 = 0, 1",
  "sin(a) = 1.000001, 1",
  "abs(a)/a = 0, 1",
  "sqrt(a) = -1, 1",
  "sqrt(-1 - a^2) = 0, 1",
])("root(%s) is refused", (text) => {
  expect(rootOf(text)).toBeNaN();
});

test("with more digits, a root has them all, and an underflow is still none", () => {
  const real = bigArithmetic(50);
  const error = (text, exact) => Math.abs(real.sub(rootOf(text, real), exact).toNumber());
  expect(error("sin(a) = 0, 1000", real.mul(real.from(318), real.pi))).toBeLessThan(1e-47);
  expect(error("(a - 1)^2*exp(a) = 0, 2", real.one)).toBeLessThan(1e-35);
  expect(rootOf("exp(-a) = 0, 1", real).isUndefined).toBe(true);
});

test("of any simple and double roots among poles, the nearest is found", () => {
  const place = fc.integer({ min: -5000, max: 5000 });
  const factors = fc.uniqueArray(fc.tuple(place, fc.constantFrom(1, 2, 3, -1, -2)), {
    minLength: 1,
    maxLength: 6,
    selector: ([at]) => at,
  });
  fc.assert(
    fc.property(factors, place, fc.constantFrom(1e-6, 0.013, 1e5), (list, from, unit) => {
      const start = (from + 0.3) * unit;
      const f = (a) => list.reduce((product, [at, power]) => product * (a / unit - at) ** power, 1);
      const [nearest] = list
        .flatMap(([at, power]) => (power > 0 ? [at] : []))
        .sort((p, q) => Math.abs(p * unit - start) - Math.abs(q * unit - start));
      expect(nearestRoot(elementaryFloat64, f, start) / unit).toEqual(
        nearest === undefined ? NaN : expect.closeTo(nearest, 4),
      );
    }),
    { seed: 11, numRuns: 400 },
  );
});
