import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bigArithmetic } from "../../numerics/big-arithmetic.js";
import { elementaryFloat64 as float64 } from "../../numerics/float64-functions.js";
import { answering, solveFitted, solveGraded, solveStencil } from "../../numerics/index.js";

const big = bigArithmetic(40);
const arithmetics = [
  ["float64", float64],
  ["big floats", big],
] as const;

const diagonal = {
  unknowns: ["u"],
  grid: "knots",
  order: 4,
  linear: true,
  leastIntervals: 2,
  fields: 1,
  judged: [0],
  endValues: [0, 0],
  gain: 1,
  conditions: [1, 1],
  leftRows: [[0, 0]],
  interiorRows: [[0, 0]],
  rightRows: [[0, 0]],
};

const seriesOf = (values, more = {}) => ({
  unknown: 0,
  derivative: 0,
  midpoints: false,
  from: 0,
  to: values.length - 1,
  values,
  offset: 0,
  stride: 1,
  power: 0,
  ...more,
});

/** The scheme u[0] = g(x[0]), whose only errors are those between the nodes. */
const sampling =
  (real, g, { breakpoints = [], series = (z) => [seriesOf(z)] } = {}) =>
  (mesh) => ({
    breakpoints,
    start: () => undefined,
    residual: (z, r) => [...mesh.x].forEach((x, i) => (r[i] = real.sub(z[i], g(x)))),
    jacobian: (_z, { entries, rowStart }) =>
      [...mesh.x].forEach((_, i) => (entries[rowStart[i] + i] = real.one)),
    series: (z) => series(z, mesh),
  });

const sampled = (g, request, map = (t) => t, { real = float64, grid = "knots", ...more } = {}) =>
  answering(() =>
    solveGraded(
      real,
      { ...diagonal, grid },
      [real.zero, real.one],
      request,
      map,
      sampling(real, g, more),
    ),
  );

/** ε u'' = u with u(0) = 1 and u(1) = exp(−1/√ε), by three points, of order 2. */
const reaction = (real, width) => (mesh) => {
  const { n, steps } = mesh;
  const { add, sub, mul, div, one } = real;
  const weights = (i) => {
    const scale = div(mul(real.from(2), mul(width, width)), add(steps[i], steps[i + 1]));
    return [div(scale, steps[i]), div(scale, steps[i + 1])];
  };
  return {
    start: () => undefined,
    residual(z, r) {
      r[0] = sub(z[0], one);
      r[n] = sub(z[n], real.exp(real.neg(div(one, width))));
      for (let i = 1; i < n; i++) {
        const [left, right] = weights(i);
        r[i] = sub(add(mul(left, sub(z[i - 1], z[i])), mul(right, sub(z[i + 1], z[i]))), z[i]);
      }
    },
    jacobian(_z, { entries, rowStart }) {
      entries[rowStart[0]] = entries[rowStart[n] + n] = one;
      for (let i = 1; i < n; i++) {
        const [left, right] = weights(i);
        entries[rowStart[i] + i - 1] = left;
        entries[rowStart[i] + i] = real.neg(add(add(left, right), one));
        entries[rowStart[i] + i + 1] = right;
      }
    },
    series: (z) => [seriesOf(z)],
  };
};

const shishkin = (tau) => (t) => (t < 0.5 ? 2 * tau * t : tau + (1 - tau) * (2 * t - 1));

/** Three points in each interval. */
const between = (knots) =>
  knots.slice(1).flatMap((x, j) => [0.1, 0.5, 0.8].map((s) => knots[j] + s * (x - knots[j])));

const worst = (solution, exact, points, derivative = 0) =>
  Math.max(...points.map((x) => Math.abs(solution.evaluate("u", x, derivative) - exact(x))));

describe.each(arithmetics)("in %s", (_, real) => {
  test("a Shishkin mesh gives errors like (log n / n)², whatever the layer's width", () => {
    const layout = { ...diagonal, order: 2, interiorRows: [[-1, 1]] };
    for (const width of [1e-2, 1e-5]) {
      for (const n of [32, 128]) {
        const map = (t) => real.from(shishkin(2 * width * Math.log(n))(real.toNumber(t)));
        const interval = [real.zero, real.one];
        const solution = solveGraded(
          real,
          layout,
          interval,
          { n },
          map,
          reaction(real, real.from(width)),
        );
        const knots = solution.nodes().map(real.toNumber);
        const error = worst(
          { evaluate: (u, x) => real.toNumber(solution.evaluate(u, x)) },
          (x) => Math.exp(-x / width),
          [...knots, ...between(knots)],
        );
        expect(error / (Math.log(n) / n) ** 2).toBeLessThan(1);
      }
    }
  });

  test("a quartic and its derivatives are reproduced on any mesh and grid", () => {
    const power = (x, k) => (k === 0 ? real.one : real.mul(x, power(x, k - 1)));
    const lengths = fc.array(fc.integer({ min: 1, max: 6 }), { minLength: 8, maxLength: 12 });
    const grids = fc.constantFrom("knots", "midpoints", "knots-open");
    const law = fc.property(lengths, grids, fc.nat(100), fc.nat(2), (steps, grid, percent, d) => {
      const sums = steps.reduce((list, step) => [...list, list.at(-1) + step], [0]);
      const nodes = sums.map((sum) => sum / sums.at(-1));
      const series = (z) => [seriesOf(z, { midpoints: grid === "midpoints" })];
      const solution = sampled((x) => power(x, 4), { nodes }, undefined, { real, grid, series });
      const x = real.from(percent / 100);
      const exact = real.mul(real.from([1, 4, 12][d]), power(x, 4 - d));
      const error = real.toNumber(real.sub(solution.evaluate("u", x, d), exact));
      expect(Math.abs(error)).toBeLessThan(1e3 * 100 ** d * real.epsilon);
    });
    fc.assert(law, { seed: 1, numRuns: 60 });
  });

  test("the value at a node is the nodal value itself", () => {
    const solution = sampled(real.sin, { n: 9 }, (t) => real.mul(t, t), { real });
    for (const x of solution.nodes())
      expect(real.compare(solution.evaluate("u", x), real.sin(x))).toBe(0);
  });
});

test.each([
  ["knots", [1, 1.5, 3, 5]],
  ["knots-open", [1, 1.5, 3]],
  ["midpoints", [1, 1.25, 2.25, 4, 5]],
])("the %s grid has its nodes and the knots' steps", (grid, x) => {
  let seen;
  const discretise = (mesh) => sampling(float64, Math.sin)((seen = mesh));
  const nodes = [1, "1.5", 3, 5.000000000000001];
  const solution = solveGraded(
    float64,
    { ...diagonal, grid },
    [1, 5],
    { nodes },
    () => NaN,
    discretise,
  );
  expect(seen).toMatchObject({ n: 3, a: 1, b: 5, h: 4 / 3, last: x.length - 1 });
  expect([...seen.x]).toEqual(x);
  expect([...seen.steps]).toEqual([0.5, 0.5, 1.5, 2, 2]);
  expect(solution.knots()).toEqual([1, 1.5, 3, 5]);
});

describe("between the nodes", () => {
  test.each([0, 1, 2])("derivative %i has the scheme's order on a smooth map", (d) => {
    const exact = (x) => 3 ** d * Math.sin(3 * x + (d * Math.PI) / 2);
    const [coarse, fine] = [64, 256].map((n) => {
      const solution = sampled(
        (x) => Math.sin(3 * x),
        { n },
        (t) => (20 ** t - 1) / 19,
      );
      return worst(solution, exact, between(solution.nodes()), d);
    });
    expect(Math.log(coarse / fine) / Math.log(4)).toBeGreaterThan(3.7);
  });

  test("the coarse side of a Shishkin mesh keeps its order, whatever the ratio of the steps", () => {
    const n = 64;
    // Fourth order in the coarse step, and the layer's tail.
    const bound = (2 / n) ** 4 / 5 + n ** -4;
    for (let width = 1e-2; width > 1e-12; width /= 1.5) {
      const layered = (x) => Math.exp(-x / width) + Math.cos(x);
      const map = shishkin(4 * width * Math.log(n));
      const solution = sampled(layered, { n }, map);
      expect(worst(solution, layered, between(solution.nodes().slice(n / 2)))).toBeLessThan(bound);
    }
  });

  test("the fine side keeps its order up to the transition", () => {
    const layer = (x) => Math.exp(-x / 1e-6);
    const solution = sampled(layer, { n: 64 }, shishkin(1e-6));
    const fine = solution.nodes().slice(0, 33);
    expect(worst(solution, layer, between(fine))).toBeLessThan((3.7 / 120) * 32 ** -5);
    expect(worst(solution, (x) => -layer(x) / 1e-6, fine, 1) * 1e-6).toBeLessThan(32 ** -4 / 5);
  });

  test("an unresolved layer of any height spoils its own interval only", () => {
    for (let height = 1; height > 1e-9; height /= 2) {
      const layered = (x) => Math.cos(x) + height * Math.exp(-x / 1e-9);
      const solution = solveFitted(float64, diagonal, [0, 1], 20, sampling(float64, layered));
      expect(worst(solution, layered, between(solution.nodes().slice(1)))).toBeLessThan(
        20 ** -4 / 5,
      );
    }
  });

  test("the equation's values serve their own derivative, and none below it", () => {
    const series = (z, { x, h }) => [
      seriesOf(z),
      seriesOf(
        x.map(() => 7 * h * h),
        { derivative: 2, power: 2 },
      ),
    ];
    const [fitted, plain] = [solveFitted, solveStencil].map((solve) =>
      solve(
        float64,
        diagonal,
        [0, 1],
        8,
        sampling(float64, (x) => x, { series }),
      ),
    );
    expect(fitted.nodes()).toEqual(plain.nodes());
    [0.3, 1, 7].forEach((value, d) => expect(fitted.evaluate("u", 0.3, d)).toBeCloseTo(value, 13));
    expect(plain.evaluate("u", 0.3)).not.toBeCloseTo(0.3, 3);
  });

  test("nothing reaches across a breakpoint, however slight its kink", () => {
    const kinked = (x) => x ** 4 - 1e-3 * Math.abs(x - 0.25);
    const solution = sampled(kinked, { n: 16 }, (t) => t * t, { breakpoints: [0.25, 3] });
    expect(worst(solution, kinked, between(solution.nodes()))).toBeLessThan(1e-14);
    expect(solution.evaluate("u", 0.25, 1)).toBeCloseTo(1 / 16 - 1e-3, 12);
  });

  test("derivatives on a fine mesh stay clear of round-off", () => {
    const solution = sampled(Math.exp, { n: 50_000 }, (t) => (t + t * t) / 2);
    const points = Array.from({ length: 101 }, (_, i) => i / 100);
    // Differences of neighbours would leave 1e-10 and 1e-5.
    expect(worst(solution, Math.exp, points, 1)).toBeLessThan(1e-11);
    expect(worst(solution, Math.exp, points, 2)).toBeLessThan(1e-8);
  });
});

describe("bad input", () => {
  const thinAtOne = (real) => (t) =>
    real.toNumber(t) <= 0.5
      ? real.mul(real.from(2), real.mul(t, real.sub(real.one, real.from(1e-17))))
      : real.sub(real.one, real.mul(real.from(2e-17), real.sub(real.one, t)));

  test.each([
    [{}, undefined, /Give "n".* or "nodes"/],
    [{ n: 2.5 }, undefined, /whole number/],
    [{ n: 3, nodes: [0, 0.5, 1] }, undefined, /n is 3, but the 3 nodes make 2 intervals/],
    [{ nodes: [0, 1] }, undefined, /at least 3 knots/],
    [{ nodes: "0,1" }, undefined, /at least 3 knots/],
    [{ nodes: [0, "half", 1] }, undefined, /nodes\[1\] must be a finite number/],
    [{ nodes: [0, 0.5, 0.999] }, undefined, /must run from 0 to 1/],
    [{ nodes: [0, 0.5, 0.5, 1] }, undefined, /must rise strictly, but nodes\[1\]/],
    [{ nodes: [0, "0.99999999999999999", 1] }, undefined, /More digits are needed/],
    [{ n: 4 }, (t) => t / (t - 0.5) / 2, /^The mesh is undefined .* t = 2\/4/],
    [{ n: 4 }, (t) => 2 * t, /^The mesh must go from 0 to 1, but it is 2 at t = 1\./],
    [{ n: 4 }, (t) => t * (4 * t - 3), /^The mesh must rise strictly.* -0.5 at t = 1\/4/],
    [{ n: 4 }, (t) => Math.max(0, 2 * t - 1), /^The mesh must rise strictly/],
    [{ n: 4 }, thinAtOne(float64), /^The mesh has knots at t = 2\/4 .* more digits are needed/],
  ])("%j is refused (%#)", (request, map, reason) => {
    const outcome = sampled(Math.sin, request, map);
    expect(outcome).toMatchObject({ cause: "bad-input", reason: expect.stringMatching(reason) });
  });

  test("more digits do separate the knots of a thin layer", () => {
    expect(sampled(big.sin, { n: 4 }, thinAtOne(big), { real: big }).status).toBe("solved");
  });

  test("a rising map whose knots coincide needs only more digits", () => {
    expect(() =>
      solveGraded(
        float64,
        diagonal,
        [1, 2],
        { n: 4 },
        shishkin(1e-17),
        sampling(float64, Math.sin),
      ),
    ).toThrow(/^The mesh has knots .* at 1\. More digits are needed/);
  });

  test("a breakpoint must be a knot, even inside a layer", () => {
    const outcome = sampled(Math.sin, { n: 4 }, shishkin(1e-12), { breakpoints: [3e-13] });
    expect(outcome.reason).toMatch(/breakpoint at 3e-13 is not a knot/);
  });
});
