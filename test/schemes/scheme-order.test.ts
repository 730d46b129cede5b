import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { range } from "../../generator/lists.js";
import { audit, derive, solve, verify } from "../../src/index.js";
import { problemText } from "../support/cli.js";
import { product, schemeText } from "../support/schemes.js";

/** u = exp(x), with these derivatives given at the two ends. */
const exponential = (m, left, right) =>
  problemText(
    `u^(${m}) = (1 + x)*(u - exp(x))/3 + exp(x)`,
    [...left.map((d) => `u^(${d})(0) = 1`), ...right.map((d) => `u^(${d})(1) = e`)],
    { exact: "exp(x)" },
  );
const measuredOrder = (scheme, problem, n = [128, 256]) =>
  Number(verify(problem, { scheme, n, digits: 50 }).schemes[0].observedOrder);
const NUMEROV = "u[-1] - 2*u[0] + u[1] = h^2*(f[-1] + 10*f[0] + f[1])/12";

test("an end row without f is charged for the derivative that it stands for", () => {
  const scheme = schemeText({
    solves: "u^(4) = f",
    interior:
      "u[-2] - 4*u[-1] + 6*u[0] - 4*u[1] + u[2] = h^4*(a*(f[-2] + f[2]) + b*(f[-1] + f[1]) + c*f[0])",
    left: "u[1] - u[0] - h*u'[0] = 0",
  });
  expect(derive(scheme).order).toBe(1);
  expect(audit(scheme).scheme.findings).toEqual([
    expect.stringMatching(/order 1, not 6 \(observed: 1\.0.*left row 1/),
  ]);
});

test.each([
  [
    "a row for a slope that no condition names costs nothing",
    "knots",
    "u[1] - u[0] = h*u'[0]",
    0,
    4,
  ],
  ["the same row under a Neumann condition", "knots", "u[1] - u[0] = h*u'[0]", 1, 1],
  [
    "errors that cancel between two rows",
    "midpoints",
    ["u[1/2] - u[0] = h*u'[0]/2", "u[3/2] + 8*u[1/2] - 9*u[0] = 11/2*h*u'[0] + 3/4*h^2*f[0]"],
    0,
    3,
  ],
])("%s", (_, grid, written, given, order) => {
  const left = [written].flat();
  const right =
    grid === "knots" ? [] : "2*u[n] - 3*u[n-1/2] + u[n-3/2] = h^2*(a*f[n] + b*f[n-1/2])";
  const scheme = schemeText({ solves: "u'' = f", grid, interior: NUMEROV, left, right });
  const problem = exponential(2, [given], [0]);
  expect(derive(scheme, { problem }).order).toBe(order);
  expect(measuredOrder(scheme, problem)).toBeCloseTo(order, 1);
});

test("the derived order of random schemes is the measured one", () => {
  const row = fc.record({ from: fc.nat(1), values: fc.integer({ min: 2, max: 4 }) });
  const cases = fc.record({
    m: fc.integer({ min: 2, max: 3 }),
    // Parasitic roots of −1/4, 1/2, −4 and 2.
    factors: fc.array(fc.constantFrom([1n, 4n], [-1n, 2n], [4n, 1n], [-2n, 1n]), { maxLength: 2 }),
    neumann: fc.boolean(),
    rows: fc.array(row, { minLength: 5, maxLength: 5 }),
  });
  const orders = fc.sample(cases, { seed: 5, numRuns: 24 }).map(({ m, factors, neumann, rows }) => {
    const weights = product([...Array(m).fill([-1n, 1n]), ...factors]);
    const inside = factors.filter(([low, high]) => low * low < high * high).length;
    const fitted = (lead, first, count, at) =>
      `${lead} = ${range(first, first + count - 1)
        .map((j) => `a${j}*u[${at(j)}]`)
        .join(" + ")}`;
    const closing = (count, at) =>
      range(0, count - 1).map((i) =>
        fitted(`u[${at(i)}]`, i + 1, Math.max(m, rows[i + 1].values), at),
      );
    const left = [
      fitted("h*u'[0]", rows[0].from, rows[0].values, String),
      ...closing(inside, String),
    ];
    const scheme = schemeText({
      solves: `u^(${m}) = f`,
      interior: `${weights.map((w, j) => `(${w})*u[${j}]`).join(" + ")} = h^${m}*sum(j, 0, ${weights.length - 1}, b[j]*f[j])`,
      left,
      right: closing(factors.length - inside, (j) => `n - ${j}`),
    });
    const problem = exponential(m, m === 3 ? [0, 1] : [Number(neumann)], [0]);
    const { order, instability } = derive(scheme, { problem });
    expect(instability, scheme.text).toBeUndefined();
    expect(measuredOrder(scheme, problem), scheme.text).toBeCloseTo(order, 0);
    return order;
  });
  expect(new Set(orders).size).toBeGreaterThan(2);
});

describe("on midpoints, the value at an end needs no row unless something holds it", () => {
  const scheme = schemeText({
    solves: "u''' = f",
    grid: "midpoints",
    interior: "-u[-2] + 3*u[-1] - 3*u[0] + u[1] = h^3*(alpha*(f[-2] + f[1]) + beta*(f[-1] + f[0]))",
    left: [
      "8*u[0] - 9*u[1/2] + u[3/2] + 3*h*u'[0] = h^3*(a*f[1/2] + b*f[3/2] + c*f[5/2])",
      "2*u[1/2] - 3*u[3/2] + u[5/2] + h*u'[0] = h^3*(a*f[1/2] + b*f[3/2] + c*f[5/2])",
    ],
    right:
      "u[n-5/2] - 3*u[n-3/2] + 2*u[n-1/2] - h*u'[n] = h^3*(a*f[n-1/2] + b*f[n-3/2] + c*f[n-5/2])",
  });
  const problem = problemText(
    "u''' = x*u + (x^3 - 2*x^2 - 5*x - 3)*exp(x)",
    "u(0) = 0, u'(0) = 1, u'(1) = -e",
    { exact: "x*(1 - x)*exp(x)" },
  );

  test("three rows close a third-order scheme", () => {
    expect(derive(scheme, { problem }).order).toBe(4);
    expect(verify(problem, { scheme, n: [8, 16] }).schemes[0].meshes[1].error).toBe("1.539e-7");
    const { values } = solve(problem, { scheme, n: 64, at: [1] });
    expect(Number(values.u[0])).toBeCloseTo(0, 8);
    expect(audit(scheme).scheme.verdict).toBe("holds");
  });

  test("a condition on that value needs a fourth", () => {
    expect(() => derive(scheme, { problem: exponential(3, [0, 1], [0]) })).toThrow(
      "needs 4 end rows",
    );
  });
});

test.each([1, -5])("an interior row that starts at index %i is the same scheme", (first) => {
  const moved = NUMEROV.replace(/\[(.*?)\]/g, (_, j) => `[${Number(j) + 1 + first}]`);
  const [usual, other] = [NUMEROV, moved].map(
    (interior) =>
      solve("examples/bratu.yaml", { scheme: schemeText({ solves: "u'' = f", interior }), n: 16 })
        .values,
  );
  expect(other).toEqual(usual);
});
