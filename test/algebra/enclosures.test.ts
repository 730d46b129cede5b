import fc from "fast-check";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { evaluate } from "../../generator/expression/evaluate.js";
import { parseExpression } from "../../generator/expression/parse.js";
import { roundingBounds } from "../../generator/expression/rounding.js";
import { nodesOf } from "../../generator/expression/tree.js";
import { enclosedTerms, enclosureOf } from "../../generator/problem/enclosure.js";
import { FUNCTION_NAMES } from "../../numerics/arithmetic.js";
import { bigArithmetic } from "../../numerics/big-arithmetic.js";
import { eigenvaluesOf } from "../../numerics/eigenvalues.js";
import { elementaryFloat64 } from "../../numerics/float64-functions.js";
import { bracketZeros } from "../../numerics/zeros.js";
import { loadProblem } from "../../src/input/load.js";
import { problemText } from "../support/cli.js";

const problem = loadProblem(problemText("u'' = u"));
const parsed = (text) => parseExpression({ text }, { values: ["x"] });
const valueAt = (e, x) => evaluate(e, elementaryFloat64, () => x);
const seeded = (numRuns) => ({ seed: 5, numRuns });

const { term } = fc.letrec((tie) => ({
  term: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("x", "x", "(x - 0.3)", "(2.5*x)", "(1 + x/1e7)"),
    fc.tuple(fc.constantFrom(...FUNCTION_NAMES), tie("term")).map(([f, a]) => `${f}(${a})`),
    fc
      .tuple(tie("term"), fc.constantFrom(..."+-*/"), tie("term"))
      .map((parts) => `(${parts.join(" ")})`),
    fc.tuple(tie("term"), fc.constantFrom(2, 3, -1, -2, 0.5)).map(([a, n]) => `(${a})^(${n})`),
    fc.tuple(tie("term"), tie("term")).map(([a, b]) => `piecewise(${a} > 0.2, ${b}, 1)`),
  ),
}));
const point = fc.integer({ min: -3000, max: 3000 }).map((n) => (n + 0.5) / 1001);

test("an enclosure holds every value of its term", () => {
  fc.assert(
    fc.property(term, point, point, (text, a, b) => {
      const e = parsed(text);
      const [[low, high]] = enclosureOf(problem, [e])([Math.min(a, b), Math.max(a, b)]);
      const values = [0.01, 0.3, 0.5, 0.77, 0.99].map((t) => valueAt(e, a + t * (b - a) || a));
      for (const value of values.filter(Number.isFinite)) {
        const slack = 1e-9 * Math.max(1, Math.abs(value));
        expect(
          low <= value + slack && value - slack <= high,
          `${text}: ${value} in ${low}, ${high}`,
        ).toBe(true);
      }
    }),
    seeded(2000),
  );
});

test("every zero lies in a bracket, however close to the next", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 200 }),
      fc.integer({ min: 1, max: 6 }),
      (rate, digits) => {
        const half = 10 ** -digits;
        const terms = enclosedTerms(problem, parsed(`cos(${rate}*x) - cos(${half})`), 1);
        const brackets = bracketZeros(enclosureOf(problem, terms), 0, 0.001, 1);
        for (let turn = 2 * Math.PI; turn + half < rate; turn += 2 * Math.PI) {
          const holders = [turn - half, turn + half].map((phase) =>
            brackets.findIndex(({ from, to }) => from <= phase / rate && phase / rate <= to),
          );
          expect(holders[0]).toBeGreaterThanOrEqual(0);
          expect(holders[1]).toBeGreaterThan(holders[0]);
        }
      },
    ),
    seeded(40),
  );
});

test("a rounding bound covers the error that wide arithmetic shows", () => {
  const wide = bigArithmetic(50);
  const boundOf = roundingBounds({ resolve: () => undefined, isPositive: () => false });
  fc.assert(
    fc.property(term, point, (text, x) => {
      const e = parsed(text);
      const [value, exact] = [valueAt(e, x), evaluate(e, wide, () => wide.fromDouble(x))];
      fc.pre(nodesOf(e).every((part) => Math.abs(valueAt(part, x)) < 1e3) && !exact.isUndefined);
      const bound = boundOf(e);
      // What does not cancel loses a modest multiple of its own rounding.
      const units = (bound ? valueAt(bound, x) : 0) + 64 * Math.abs(value);
      const error = Math.abs(wide.sub(wide.fromDouble(value), exact).toNumber());
      expect(error > 2 * units * Number.EPSILON + 1e-40, `${text} at ${x}`).toBe(false);
    }),
    seeded(1500),
  );
});

test("eigenvalues agree with an independent routine, in any units", () => {
  const entries = (n) =>
    fc.array(fc.array(fc.oneof(fc.constant(0), point), { minLength: n, maxLength: n }), {
      minLength: n,
      maxLength: n,
    });
  const cyclic = (n, sign) =>
    Array.from({ length: n }, (_, i) =>
      Array.from({ length: n }, (_, j) => (j === (i + 1) % n ? (j === 0 ? sign : 1) : 0)),
    );
  const matrices = fc
    .integer({ min: 1, max: 9 })
    .chain((n) => fc.oneof(entries(n), fc.constantFrom(cyclic(n, 1), cyclic(n, -1))));
  fc.assert(
    fc.property(matrices, (rows) => {
      const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(
        new Matrix(rows),
      );
      const ours = eigenvaluesOf(
        rows.map((row, i) => row.map((entry, j) => entry * 1e6 ** (i - j))),
      );
      realEigenvalues.forEach((re, i) => {
        const distances = ours.map(([x, y]) => Math.hypot(x - re, y - imaginaryEigenvalues[i]));
        const nearest = distances.indexOf(Math.min(...distances));
        // A zero that is repeated m times is known to ε^(1/m) only.
        expect(distances[nearest]).toBeLessThan(
          Math.hypot(re, imaginaryEigenvalues[i]) < 0.01 ? 0.02 : 1e-6,
        );
        ours.splice(nearest, 1);
      });
    }),
    seeded(400),
  );
});
