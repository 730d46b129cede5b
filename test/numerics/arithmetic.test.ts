import fc from "fast-check";
import { init } from "gmp-wasm";
import { Matrix, determinant, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { FUNCTION_NAMES, SPECIAL_NAMES } from "../../numerics/arithmetic.js";
import { bigArithmetic } from "../../numerics/big-arithmetic.js";
import { elementaryFloat64, erf, erfc } from "../../numerics/float64-functions.js";
import { gaussPoints } from "../../numerics/gauss.js";
import { nearestRoot } from "../../numerics/root.js";

const gmp = await init();
const decimal = fc
  .tuple(fc.bigInt({ min: -(10n ** 30n), max: 10n ** 30n }), fc.integer({ min: -45, max: -28 }))
  .map(([digits, power]) => `${digits}e${power}`);

describe.each([20, 110, 300])("big floats with %i digits agree with MPFR", (digits) => {
  const [real, wide] = [bigArithmetic(digits), bigArithmetic(digits + 60)];
  /** MPFR is given our own rounded arguments, to all their digits. */
  const expectToAgree = (ours, args, theirs) => {
    const context = gmp.getContext({ precisionBits: wide.bits });
    const text = theirs(...args.map((value) => context.Float(wide.format(value)))).toString();
    context.destroy();
    const expected = wide.from(text);
    expect(ours.isUndefined).toBe(expected.isUndefined);
    if (!expected.isUndefined && expected.mantissa !== 0n) {
      expect(Math.abs(wide.sub(wide.div(ours, expected), wide.one).toNumber())).toBeLessThanOrEqual(
        real.epsilon,
      );
    }
  };

  test.each(["add", "sub", "mul", "div", "pow"])("%s", (name) => {
    const check = (p, q) => {
      const args = [p, q].map(real.from);
      expectToAgree(real[name](...args), args, (a, b) => a[name](b));
    };
    fc.assert(
      fc.property(
        decimal,
        decimal.filter((text) => Number(text) !== 0),
        check,
      ),
      { seed: digits, numRuns: 20 },
    );
  });

  // MPFR has sixty digits more, which is enough for these to cancel.
  const SPELT = {
    log: (a) => a.ln(),
    expm1: (a) => a.exp().sub(1),
    log1p: (a) => a.add(1).ln(),
  };

  test.each([...FUNCTION_NAMES, ...SPECIAL_NAMES])("%s", (name) => {
    const check = (text) =>
      expectToAgree(real[name](real.from(text)), [real.from(text)], (a) =>
        name in SPELT ? SPELT[name](a) : a[name](),
      );
    fc.assert(fc.property(decimal, check), {
      seed: digits,
      numRuns: 12,
      examples: [["0.999"], ["1.001"], ["-7.5"], ["3.14159265358979323846"]],
    });
  });
});

test("a big float prints the decimal that it was read from", () => {
  const real = bigArithmetic(40);
  for (const text of ["0.1", "-123.456", "1e-7", "9.99e+25", "1000", "0.000001", "0"])
    expect(real.format(real.from(text))).toBe(text);
  expect(real.format(real.div(real.from(2), real.from(3)))).toBe(`0.${"6".repeat(39)}7`);
});

test("erf in float64 is right to a few units", () => {
  const real = bigArithmetic(30);
  for (let x = -6.05; x < 6; x += 0.1)
    expect(Math.abs(erf(x) / real.erf(real.fromDouble(x)).toNumber() - 1)).toBeLessThan(2e-15);
});

test("erfc in float64 keeps its digits down to underflow", () => {
  const real = bigArithmetic(30);
  for (let x = -6.05; x < 26; x += x < 3 ? 0.05 : 0.7)
    expect(Math.abs(erfc(x) / real.erfc(real.fromDouble(x)).toNumber() - 1)).toBeLessThan(2e-15);
  expect([28, 1e9, 1e200, Infinity, -Infinity].map(erfc)).toEqual([0, 0, 0, 0, 2]);
});

describe.each([elementaryFloat64, bigArithmetic(20)])("in $name", (real) => {
  test("LU on any profile agrees with ml-matrix", () => {
    const row = fc.record({
      before: fc.nat(5),
      after: fc.nat(5),
      values: fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 11, maxLength: 11 }),
    });
    const check = (rows) => {
      const size = rows.length;
      const first = Int32Array.from(rows, ({ before }, i) => Math.max(0, i - before));
      const last = Int32Array.from(rows, ({ after }, i) => Math.min(size - 1, i + after));
      const dense = rows.map(({ values }, i) =>
        rows.map((_, j) => (j >= first[i] && j <= last[i] ? values[j - first[i]] : 0)),
      );
      fc.pre(Math.abs(determinant(new Matrix(dense))) > 0.5);
      const [matrix, v] = [real.matrix({ first, last }), real.vector(size)];
      for (let i = 0; i < size; i++) {
        for (let j = first[i]; j <= last[i]; j++)
          matrix.entries[matrix.rowStart[i] + j] = real.from(dense[i][j]);
        v[i] = real.from(i + 1);
      }
      expect(matrix.factor()).toBe(-1);
      matrix.solve(v);
      const expected = solve(
        new Matrix(dense),
        Matrix.columnVector(rows.map((_, i) => i + 1)),
      ).to1DArray();
      const scale = Math.max(...expected.map(Math.abs));
      expected.forEach((value, i) =>
        expect(real.toNumber(v[i]) / scale).toBeCloseTo(value / scale, 8),
      );
    };
    fc.assert(fc.property(fc.array(row, { minLength: 1, maxLength: 12 }), check), {
      seed: 3,
      numRuns: 60,
    });
  });

  test("the nearest root is found, even one of a close pair, and a pole is not one", () => {
    const root = (f, start) => real.toNumber(nearestRoot(real, f, real.from(start)));
    const pair = (x) => real.mul(real.sub(x, real.from(2)), real.sub(x, real.from(2.0001)));
    expect(root(real.sin, 4)).toBeCloseTo(Math.PI, 14);
    expect(root(real.sin, 5)).toBeCloseTo(2 * Math.PI, 14);
    expect([root(pair, 1), root(pair, 3)]).toEqual([
      expect.closeTo(2, 12),
      expect.closeTo(2.0001, 12),
    ]);
    expect(root((x) => real.div(real.one, real.sub(x, real.from(0.77))), 1)).toBeNaN();
  });

  test("three Gauss points are the classical ones", () => {
    expect(gaussPoints(real, 3).map(real.toNumber)).toEqual(
      [-1, 0, 1].map((side) => expect.closeTo((1 + side * Math.sqrt(0.6)) / 2, 15)),
    );
  });
});
