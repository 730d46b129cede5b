// Systems: elimination by blocks against LU with pivoting, and loops against exact solutions.
import fc from "fast-check";
import { expect, test } from "vitest";
import * as numerics from "../../numerics/index.js";
import { moduleText } from "../../src/compile/module-text.js";
import { loadSolver } from "../../src/compile/solver.js";
import { compiled, trueError } from "../support/accuracy.js";
import { problemText } from "../support/cli.js";

/** The same module twice: as it is, with a count of the intervals that blocks decline; and by pivoting alone. */
function bothWays(source, options = {}) {
  const { scheme, problem } = compiled(source, options);
  const text = moduleText(scheme, problem);
  const counts = { carried: 0, declined: 0 };
  const counting = (...shape) => {
    const propagate = numerics.blockElimination(...shape);
    return (...args) => {
      const carried = propagate(...args);
      counts[carried ? "carried" : "declined"]++;
      return carried;
    };
  };
  const [blocks, pivoting] = [counting, () => undefined].map((blockElimination) =>
    loadSolver(text, undefined, { ...numerics, blockElimination }),
  );
  return { problem, blocks, pivoting, counts };
}

function expectSame({ problem, blocks, pivoting }, request, tolerance) {
  const [ours, theirs] = [blocks.solve(request), pivoting.solve(request)];
  expect([ours.reason, theirs.reason]).toEqual([undefined, undefined]);
  const nodes = theirs.nodes();
  for (const { name } of problem.unknowns) {
    for (const share of [0, 0.003, 0.31, 0.77, 1]) {
      const x = nodes[0] + share * (nodes.at(-1) - nodes[0]);
      const expected = theirs.evaluate(name, x);
      expect(Math.abs(ours.evaluate(name, x) - expected)).toBeLessThanOrEqual(
        tolerance * Math.max(1, Math.abs(expected)),
      );
    }
  }
}

const derivative = (j, order) => `u${j}${"'".repeat(order)}`;

/** Mixed orders, with terms in any derivative of any function, the highest too. */
const randomSystem = fc
  .record({
    orders: fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 2, maxLength: 8 }),
    terms: fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(), fc.integer({ min: 1, max: 9 })), {
      minLength: 4,
      maxLength: 16,
    }),
    k: fc.constantFrom(3, 8),
  })
  .map(({ orders, terms, k }) => {
    const equations = orders.map((order, i) => {
      const own = terms.filter(([row]) => row % orders.length === i);
      const sum = own.map(([, column, depth, size]) => {
        const j = column % orders.length;
        return ` + sin(x + ${size})/20*${derivative(j, depth % (orders[j] + 1))}`;
      });
      return `${derivative(i, order)} = cos(${i}*x)${sum.join("")}`;
    });
    const conditions = orders.flatMap((order, j) =>
      Array.from({ length: order }, (_, d) => `${derivative(j, d)}(${(j + d) % 2}) = ${j - d}`),
    );
    return { source: problemText(equations, conditions.join(", ")), k };
  });

test("blocks agree with pivoting for any coupling pattern", () => {
  fc.assert(
    fc.property(randomSystem, ({ source, k }) => {
      const ways = bothWays(source, { set: { k } });
      expectSame(ways, { n: 3 }, 1e-13);
      expect(ways.counts).toEqual({ carried: 3, declined: 0 });
    }),
    { seed: 13, numRuns: 6, endOnFailure: true },
  );
});

test.each(["nanofluid", "rod", "swirl", "coupled-5"])(
  "blocks agree with pivoting on %s",
  (name) => {
    const ways = bothWays(`examples/systems/${name}.yaml`);
    expectSame(ways, { tol: 1e-10 }, 2e-10);
    expect(ways.counts.declined).toBe(0);
  },
);

test("blocks carry unknown parameters and running integrals", () => {
  const source = problemText(
    ["u'' = q*v - u^2", "v' = u + q*x"],
    "u(0) = 0, u(1) = v(0), v(1) = 1, integral(u + v) = 1",
    { "unknown-parameters": { q: 1 } },
  );
  expectSame(bothWays(source), { n: 2 }, 1e-13);
});

test("blocks decline an interval on which they would lose digits", () => {
  // With u as the first pivot, the 1 in the others' blocks drowns in (1e6 h)².
  const ways = bothWays(
    problemText(
      ["u' = 1e6*(v + w)", "v' = 1e6*u + w", "w' = 1e6*u - v + 1"],
      "u(0) = 1, v(1) = 2, w(0) = 3",
    ),
  );
  expectSame(ways, { n: 2 }, 1e-8);
  expect(ways.counts.declined).toBeGreaterThan(0);
});

/** Seven equations of orders 1 to 3, each driven by the next, and a parameter; u_j = exp(x)/j. */
const RING = (() => {
  const unknowns = [1, 2, 3, 4, 5, 6, 7].map((j) => ({ j, order: 1 + (j % 3), next: 1 + (j % 7) }));
  const equations = unknowns.map(
    ({ j, order, next }) => `${derivative(j, order)} = q*${next}^2*u${next}^2*exp(-x)/${j}`,
  );
  const conditions = unknowns.flatMap(({ j, order }) =>
    Array.from({ length: order }, (_, d) => `${derivative(j, d)}(0) = 1/${j}`),
  );
  return problemText(equations, [...conditions, "u1(1) = exp(1)"].join(", "), {
    "unknown-parameters": { q: 0.9 },
    guess: Object.fromEntries(unknowns.map(({ j }) => [`u${j}`, `(1 + x)/${j}`])),
    exact: Object.fromEntries(unknowns.map(({ j }) => [`u${j}`, `exp(x)/${j}`])),
  });
})();

test("a large system's loops reach its exact solution", () => {
  const { scheme, problem } = compiled(RING);
  const text = moduleText(scheme, problem);
  expect(text).toContain("loopedExpand(");
  const solution = loadSolver(text, undefined).solve({ tol: 1e-11 });
  expect(trueError(problem, solution)).toBeLessThanOrEqual(1e-11);
  expect(solution.parameters.q).toBeCloseTo(1, 10);
});

test("a large system's loops work in more digits", () => {
  const { solver } = compiled(RING, { digits: 30, set: { k: 8 } });
  const { real } = solver;
  const { q } = solver.solve({ n: 2 }).parameters;
  // At the nodes the order is 16, which a double could not show.
  expect(Math.abs(real.toNumber(real.sub(q, real.one)))).toBeLessThan(1e-17);
});
