import { describe, expect, test } from "vitest";
import { audit } from "../../src/index.js";
import { problemText } from "../support/cli.js";
import { longOnly, quickOrLong } from "../support/size.js";

describe("a whole scheme", () => {
  const file = (keys) => ({
    text: Object.entries(keys)
      .map((entry) => entry.join(": "))
      .join("\n"),
  });

  test("Khlefha's is of order 2, not 4, when u' occurs, and the repair mends it", () => {
    const { verdict, findings, orders } = audit("exponential-fd-spline").scheme;
    expect([verdict, orders.map(({ observedOrder }) => observedOrder)]).toEqual([
      "wrong",
      ["4.00", "2.00"],
    ]);
    expect(findings).toEqual([expect.stringMatching(/order 2, not 4.*difference formulas/)]);
    expect(audit("exponential-fd-spline", { set: { repair: true } }).scheme.verdict).toBe("holds");
  });

  test("a sound one holds, with its roots and the reach of float64", () => {
    const { verdict, parasiticRoots, endRows, float64Limit } = audit("parametric-spline", {
      set: { k: 2 },
    }).scheme;
    expect([verdict, endRows]).toEqual(["holds", { left: 1, right: 1 }]);
    // The roots of 31 z² + 190 z + 31.
    expect(parasiticRoots.map(({ root }) => Number(root)).sort((p, q) => p - q)).toEqual(
      [-1, 1].map((sign) => expect.closeTo((-95 + sign * Math.sqrt(95 ** 2 - 31 ** 2)) / 31, 3)),
    );
    expect(Math.log10(float64Limit)).toBeCloseTo(8, 0);
  });

  test("a misprinted end row limits the order, and is repaired", () => {
    const { formulas, scheme } = audit(
      file({
        solves: "u^(4) = f",
        interior:
          "u[-2] - 4*u[-1] + 6*u[0] - 4*u[1] + u[2] = h^4*(a*(f[-2] + f[2]) + b*(f[-1] + f[1]) + c*f[0])",
        left: "-11/2*u[0] + 9*u[1] - 9/2*u[2] + u[3] - 3*h*u'[0] = h^4*(71/2546*f[0] + 19/35*f[1] + 599/3360*f[2] + f[3]/240 - 9/2240*f[4] + f[5]/1200)",
      }),
    );
    expect(scheme.orders[0]).toMatchObject({ derivedOrder: 3, limitedBy: "left row 1" });
    expect(formulas[1].repairsInWords[0]).toBe(
      "the weight of u^(4)[0] is 71/2546; it should be 937/33600",
    );
  });

  test("a root on the unit circle, a wrong count of rows and a wrong weight are findings", () => {
    const findings = (keys) => audit(file({ solves: "u'' = f", ...keys })).scheme.findings.join();
    expect(findings({ interior: "u[-2] - 2*u[0] + u[2] = 4*h^2*f[0]" })).toContain(
      "root -1 lies on the unit circle",
    );
    expect(
      findings({
        interior: "u[-1] - 2*u[0] + u[1] = h^2*f[0]",
        left: "u[0] - 2*u[1] + u[2] = h^2*f[1]",
      }),
    ).toContain("Too many end rows");
    expect(
      audit(
        file({
          solves: "u'' = f",
          interior: "u[-1] - 2*u[0] + u[1] = h^2*(f[-1] + 9*f[0] + f[1])/12",
        }),
      ).formulas[0].repairsInWords[0],
    ).toContain("should be 5/6");
  });

  test("a manufactured problem that cannot be solved is not held against the scheme", () => {
    const problem = problemText("u'' = u", "u(0) = 1, 2*u(0) = 2");
    expect(audit("compact", { problem }).scheme).toMatchObject({
      verdict: "undecided",
      findings: [],
      undecided: [expect.stringContaining("Not solved")],
    });
  });

  test.each([
    ["gauss-collocation", quickOrLong({ k: 3 }, {})],
    ...longOnly(["bspline-galerkin", {}]),
    ["polynomial-collocation", {}],
    ["examples/schemes/beam.yaml", {}],
  ])("%s holds", (subject, set) => {
    expect(audit(subject, { set }).scheme).toMatchObject({ verdict: "holds", findings: [] });
  });
});
