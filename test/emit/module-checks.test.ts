// A module refuses what the command refuses, and generate refuses a module that is wrong.
import { readFileSync, readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import * as numerics from "../../numerics/index.js";
import { checkModule } from "../../src/commands/generate/checks/check-module.js";
import { runTest } from "../../src/commands/generate/checks/module-test.js";
import { typeErrors } from "../../src/compile/project.js";
import { loadModule } from "../../src/compile/solver.js";
import { inlined } from "../../src/compile/inline.js";
import { generate, solve } from "../../src/index.js";
import { problemText, scratch } from "../support/cli.js";
import { mutationScore, subjectFor } from "../support/mutation.js";

const BRATU = "examples/bratu.yaml";
const input = (name) => `test/inputs/generate/${name}.yaml`;
const loaded = (text) => loadModule(text, { "splinegen/numerics": numerics });
const moduleFor = (scheme, problem, set = {}) => loaded(subjectFor({ scheme, problem, set }).text);

describe("a module on a fixed mesh", () => {
  test.each([
    [input("scheme-unstable"), "decay", 2000, /No digit is reliable/],
    ["compact", "pole", 64, /across a pole/],
    // Here every inner node lies beyond the pole.
    ["compact", "pole", 16, /across a pole/],
    ["compact", "fixed-mesh-none", 16, /no solution/],
    ["bspline-galerkin", "fixed-mesh-none", 16, /no solution/],
    ["compact", "fixed-mesh-alias", 16, /No digit is reliable/],
  ])("fails as the command does: %s, %s, n = %i", (scheme, name, n, reason) => {
    const { solve: solveByModule } = moduleFor(scheme, input(name));
    const { status, cause, ...rest } = solve(input(name), { scheme, n });
    expect(solveByModule({ n })).toMatchObject({ status: "failed", cause, reason: rest.reason });
    expect([status, rest.reason]).toEqual(["failed", expect.stringMatching(reason)]);
    expect(solveByModule({ n, check: false }).status).toBe("solved");
  });

  const nodes = Array.from({ length: 25 }, (_, j) => (j / 24) ** 1.5);
  const SMOOTH = problemText("u'' = 4*u", "u(0) = 1, u(1) = exp(2)");
  const JUMP = problemText("u'' = 4*u + piecewise(x < 1/3, 0, x - x)", "u(0) = 1, u(1) = exp(2)");
  test.each([
    ["compact", SMOOTH, { n: 12 }],
    ["midknot-spline", JUMP, { n: 12 }],
    ["geometric-mesh", SMOOTH, { nodes }],
    ["polynomial-collocation", SMOOTH, { n: 6 }],
  ])("estimates its error, and changes no value: %s", (scheme, problem, request) => {
    const module = moduleFor(scheme, problem);
    const [checked, plain] = [true, false].map((check) => module.solve({ ...request, check }));
    const points = Array.from({ length: 201 }, (_, i) => i / 200);
    const values = ({ evaluate }) => points.map((x) => evaluate("u", x));
    expect(values(checked)).toEqual(values(plain));
    const error = Math.max(...values(checked).map((u, i) => Math.abs(u - Math.exp(2 * points[i]))));
    expect(Math.abs(Math.log2(checked.errorEstimate / error))).toBeLessThan(1);
  });

  test("lets a divisor vanish at an end", () => {
    const problem = problemText("u'' = x^3/u + 2 - x", "u(0) = 0, u(1) = 1", { guess: "x^2" });
    const result = moduleFor("offstep-spline", problem).solve({ n: 32 });
    expect(result.evaluate("u", 0.5)).toBeCloseTo(0.25, 10);
  });

  test("does a tenth more work at most, if it is fine enough for round-off to be its error", () => {
    const { solve: solveByModule } = moduleFor("compact", undefined);
    const callsWith = (check) => {
      let calls = 0;
      const f = (_x, u) => (calls++, -Math.exp(u));
      solveByModule({ n: 60_000, interval: [0, 1], f, left: [0], right: [0], check });
      return calls;
    };
    expect(callsWith(true) / callsWith(false)).toBeLessThan(1.1);
  });
});

describe("generate", () => {
  test.each([
    [input("scheme-unstable"), input("decay"), /unstable/],
    [input("scheme-wrong-end-row"), undefined, /the left row is inconsistent/],
    ["compact", input("fixed-mesh-none"), /no solution/],
    ["spline-collocation", input("fixed-mesh-none"), /no solution/],
    ["compact", input("pole"), /across a pole/],
  ])("writes nothing for %s on %s", (scheme, problem, detail) => {
    const path = scratch();
    expect(generate({ scheme, problem, out: path("m.ts") })).toMatchObject({
      status: "failed",
      detail: expect.stringMatching(detail),
    });
    expect(readdirSync(path())).toEqual([]);
  });

  test("says where the equation itself shows a lower order", () => {
    const options = { scheme: "compact", problem: input("generate-own-order") };
    expect(generate({ ...options, out: scratch()("m.ts") }).detail).toMatch(
      /\(derived: 6\), but this equation shows 2\.5/,
    );
  });

  test("sees that a module with 30 digits meets an exact solution", () => {
    const { text, witnesses } = subjectFor({ problem: BRATU, set: { k: 6 }, digits: 30 });
    const { warnings, test: emitted } = checkModule(text, witnesses, "./m.js");
    expect([warnings, emitted]).toEqual([[], expect.stringContaining("From the exact solution")]);
  });

  test("holds a module with few digits to all the bits that it carries", () => {
    const { text, witnesses } = subjectFor({ scheme: "compact", problem: BRATU, digits: 3 });
    expect(checkModule(text, witnesses, "./m.js").warnings).toEqual([]);
  });

  test("writes a test that wrong weights of the slopes fail", () => {
    const { text, witnesses } = subjectFor({ scheme: "offstep-spline" });
    const { test: emitted } = checkModule(text, witnesses, "./m.js");
    for (const [weight, wrong] of [
      ["1.5 * t1", "99 * t1"],
      ["0.05 * (", "7 * ("],
      ["157 / 210", "999"],
    ]) {
      const module = loaded(text.replaceAll(weight, wrong));
      expect(() => runTest(emitted, "./m.js", module)).toThrow(/fails its test/);
    }
  });

  const SLOPE = problemText("u'' = sin(u')/2 + u", "u(0) = 0, u(1) = 1");
  test.each(["gauss-collocation", "compact", "bspline-galerkin"])(
    "finds ∂F/∂u' scaled by 0.9, though Newton's method still converges: %s",
    (scheme) => {
      const { text, witnesses } = subjectFor({ scheme, problem: SLOPE });
      const wrong = text.replace(/Math\.cos\(/g, "0.9 * Math.cos(");
      const [right, slow] = [text, wrong].map((each) => loaded(each).solve({ n: 16 }));
      expect(slow.evaluate("u", 0.5)).toBeCloseTo(right.evaluate("u", 0.5), 10);
      expect(() => checkModule(wrong, witnesses, "./m.js")).toThrow(/Jacobian differs/);
    },
  );

  const RING = problemText(
    ["a' = sin(b)", "b' = c - a", "c' = d^2/4", "d' = -a"],
    "a(0) = 1, b(1) = 2, c(0) = 3, d(1) = -1",
  );
  test.each([
    { problem: BRATU, set: { k: 3 } },
    { problem: RING, set: { k: 3 } },
    { scheme: "offstep-spline" },
    { scheme: "bspline-collocation", problem: SLOPE },
  ])("catches seeded changes of a weight, a sign or a partial: %j", (options) => {
    const { altering, missed } = mutationScore(options, 12, 13);
    expect([altering > 3, missed]).toEqual([true, []]);
  });
});

test("all of numerics/ can be inlined under the strictest settings", () => {
  const names = Object.keys(numerics);
  const imports = names.map((name) => `  ${name},\n`).join("");
  const text = inlined(`import {\n${imports}} from "splinegen/numerics";\nexport { ${names} };`);
  expect(typeErrors(text)).toEqual([]);
  expect(text).not.toMatch(/@ts-/);
  expect(typeErrors(readFileSync("test/released/modules/bratu.ts", "utf8"))).not.toEqual([]);
});
