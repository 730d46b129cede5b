import { describe, expect, test } from "vitest";
import { range } from "../../generator/lists.js";
import { instabilityOf } from "../../generator/scheme/stability.js";
import { audit, derive, solve, verify } from "../../src/index.js";
import { FAMILY_NAMES, familyNamed } from "../../src/input/catalogue.js";
import { problemText } from "../support/cli.js";
import { SLOWLY_UNSTABLE, schemeText } from "../support/schemes.js";

const DECAY = problemText("u' = -u", "u(0) = 1", { exact: "exp(-x)" });
/** A solve that fails has an infinite error. */
const errorAt = (scheme, n, digits = undefined) =>
  Number(solve(DECAY, { scheme, n, digits }).errors?.u ?? Infinity);
const orderFrom = (scheme, n) => Math.log2(errorAt(scheme, n, 40) / errorAt(scheme, 2 * n, 40));

test("an instability too slow for a study to see is found by every command", () => {
  expect(errorAt(SLOWLY_UNSTABLE, 64)).toBeLessThan(1e-4);
  expect(errorAt(SLOWLY_UNSTABLE, 2000, 40)).toBeGreaterThan(1);
  const { verdict, findings, float64Limit } = audit(SLOWLY_UNSTABLE).scheme;
  expect([verdict, findings, float64Limit]).toEqual([
    "wrong",
    [expect.stringMatching(/right end needs 1 row, but it has 0.*grow like 1\.02\^n/)],
    undefined,
  ]);
  expect(derive(SLOWLY_UNSTABLE).instability).toContain("unstable");
  expect(verify(DECAY, { scheme: SLOWLY_UNSTABLE })).toMatchObject({
    status: "not confirmed",
    schemes: [{ status: "missed", finding: expect.stringContaining("unstable") }],
  });
});

test("a quadruple root lies on the unit circle, and one 1e-9 away does not", () => {
  const quadruple = audit(
    schemeText({
      solves: "u'' = f",
      interior: "u[-3] + 2*u[-2] - u[-1] - 4*u[0] - u[1] + 2*u[2] + u[3] = 16*h^2*f[0]",
    }),
  ).scheme;
  expect(quadruple.verdict).toBe("wrong");
  expect(quadruple.parasiticRoots).toEqual(
    Array(4).fill({ root: "-1", onUnitCircle: true, place: "on", multiplicity: 4 }),
  );
  const interior = "u[1] - u[0]/10^9 - (1 - 1/10^9)*u[-1] = h*(a*f[0] + b*f[-1])";
  expect(audit(schemeText({ solves: "u' = f", interior })).scheme).toMatchObject({
    verdict: "holds",
    parasiticRoots: [{ root: "-0.999999999", place: "inside" }],
  });
});

describe("linear multistep methods", () => {
  const bdf = (k) => `u[0] + sum(j, 1, ${k}, a[j]*u[-j]) = h*b*f[0]`;
  const marched = (interior, k) =>
    schemeText({
      solves: "u' = f",
      interior,
      left: range(1, k - 1).map((i) => `u[${i}] - u[0] = h*sum(j, 0, ${k}, c[j]*f[j])`),
      right: [],
    });

  test("BDF3 holds, with both derived rows at the left", () => {
    expect(audit(schemeText({ solves: "u' = f", interior: bdf(3) })).scheme).toMatchObject({
      verdict: "holds",
      endRows: { left: 2, right: 0 },
    });
  });

  test.each([
    ...range(1, 9).map((k) => ["BDF", k, bdf(k), k, k <= 6]),
    ...[2, 5, 8].flatMap((k) => [
      ["Adams-Bashforth", k, `u[0] - u[-1] = h*sum(j, 1, ${k}, b[j]*f[-j])`, k, true],
      ["Adams-Moulton", k, `u[0] - u[-1] = h*sum(j, 0, ${k}, b[j]*f[-j])`, k + 1, true],
    ]),
    // Dahlquist's first barrier
    ...[2, 3].map((k) => [
      "The explicit method of highest order",
      k,
      `u[0] + sum(j, 1, ${k}, a[j]*u[-j]) = h*sum(j, 1, ${k}, b[j]*f[-j])`,
      2 * k - 1,
      false,
    ]),
  ])("%s with %i steps is as stable as is known", (_, k, interior, order, stable) => {
    const scheme = marched(interior, k);
    const derived = derive(scheme);
    expect([derived.order, derived.instability === undefined]).toEqual([order, stable]);
    expect(errorAt(scheme, 3000) < 1e-3).toBe(stable);
    if (stable) expect(orderFrom(scheme, 32)).toBeCloseTo(order, 0);
  });

  test.each([7, 8])("BDF%i converges with derived rows, of which two go to the right", (k) => {
    const scheme = schemeText({ solves: "u' = f", interior: bdf(k) });
    expect(derive(scheme).notes[0]).toContain(`${k - 3} at the left and 2 at the right`);
    expect(orderFrom(scheme, 128)).toBeCloseTo(k, 0);
  });

  test("starting rows that are mirrored by default are named as the cause", () => {
    expect(() =>
      derive(schemeText({ solves: "u' = f", interior: bdf(2), left: "u[1] - u[0] = h*f[1]" })),
    ).toThrow(/1 at the left and 0 at the right.*"right: \[\]"/);
  });
});

test.each([
  [
    "repeats the interior row",
    {
      interior: "-u[-2] + 16*u[-1] - 30*u[0] + 16*u[1] - u[2] = 12*h^2*f[0]",
      left: "-u[0] + 16*u[1] - 30*u[2] + 16*u[3] - u[4] = 12*h^2*f[2]",
    },
  ],
  [
    "leaves out the value that is given",
    {
      grid: "midpoints",
      interior: "u[-1] - 2*u[0] + u[1] = h^2*f[0]",
      left: "u[1/2] - 3*u[3/2] + 3*u[5/2] - u[7/2] = 0",
    },
  ],
])("an end row that %s makes the scheme wrong", (_, keys) => {
  const scheme = schemeText({ solves: "u'' = f", ...keys });
  expect(audit(scheme).scheme.findings).toEqual([expect.stringContaining("undetermined")]);
  expect(solve("examples/bratu.yaml", { scheme, n: 32 }).status).toBe("failed");
});

test("an end row that is blind to the decaying solution is found, though the errors may fall", () => {
  // The roots are 1, 1/2 and 4, and the left row's are 1 and 1/2.
  const scheme = schemeText({
    solves: "u' = f",
    interior: "2*u[3] - 11*u[2] + 13*u[1] - 4*u[0] = h*sum(j, 0, 2, b[j]*f[j])",
    left: "2*u[2] - 3*u[1] + u[0] = h*sum(j, 0, 2, b[j]*f[j])",
    right: "u[n] - u[n-1] = h*sum(j, 0, 2, b[j]*f[n-j])",
  });
  expect(derive(scheme).instability).toMatch(/left rows.*undetermined/);
  const quadrature = problemText("u' = exp(x)", "u(0) = 1");
  expect(solve(quadrature, { scheme, n: 200 }).status).toBe("failed");
});

test("no built-in stencil is unstable", () => {
  const cases = [
    ...FAMILY_NAMES.map((name) => [name, {}]),
    ...range(2, 6).map((k) => ["parametric-spline", { k, m: 2 }]),
    ["third-order-split", { order: 2, components: 2 }],
    ["third-order-split", { repair: true }],
    ["compact", { m: 5, "lower-derivatives": true }],
  ];
  const stencils = cases.flatMap(([name, settings]) => {
    const family = familyNamed(name);
    const problem = family.typicalProblem(settings);
    const scheme = family.derive(settings, problem);
    return scheme.kind === "stencil" ? [[name, instabilityOf(scheme)]] : [];
  });
  expect(stencils.length).toBeGreaterThan(15);
  expect(stencils.filter(([, instability]) => instability)).toEqual([]);
});
