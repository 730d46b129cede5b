import { readFileSync, readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { evaluate } from "../../generator/expression/evaluate.js";
import { parseExpression } from "../../generator/expression/parse.js";
import { bigArithmetic } from "../../numerics/big-arithmetic.js";
import { audit, derive, list, reproduce, show, solve } from "../../src/index.js";
import { run, scratch } from "../support/cli.js";
import { readJson } from "../support/corpus.js";
import { quickOrLong } from "../support/size.js";

const real = bigArithmetic(40);
/** Derivatives and partials are names here, with "p" for each prime. */
const valueOf = (text, values) =>
  evaluate(
    parseExpression(
      { text: text.replace(/u\^\((\d+)\)/g, "u$1").replaceAll("'", "p") },
      { values: Object.keys(values) },
    ),
    real,
    (name) => real.from(values[name]),
  );
const expectSame = (text, expected, values) =>
  expect(real.sub(valueOf(text, values), valueOf(expected, values)).toNumber(), text).toBeCloseTo(
    0,
    30,
  );
const solutionOf = ({ steps }) =>
  Object.fromEntries(steps.solution.map((line) => line.split(" = ")));

test("every cell of the classical methods matches the independent figure", () => {
  const recorded = readJson("examples/methods/results.json").cases;
  const { cases } = reproduce("examples/methods");
  expect(cases).toHaveLength(recorded.length);
  cases.forEach(({ table, n, computed }, i) =>
    expect(
      Math.abs(Number(computed) / Number(recorded[i].computed) - 1),
      `${table}, n = ${n}`,
    ).toBeLessThan(1e-6),
  );
});

describe("weights and error terms are derived", () => {
  test.each([
    ["corrected-slopes", 0, { a: "1/12", b: "5/6", c: "-1/20" }, 6, "-1/240"],
    ["half-step", 0, { a: "1/3", b: "1/3", c: "-1/8", d: "-1/4" }, 6, "1/960"],
    ["off-step-six", 0, { a: "1/60", b: "4/15", c: "13/30" }, 8, "-1/120960"],
    [
      "obrechkoff",
      0,
      { a: "11/252", b: "115/126", c: "-13/15120", d: "313/7560" },
      10,
      "59/76204800",
    ],
    ["combined-compact", 0, { a: "7/16", b: "-1/16", c: "15/16" }, 7, "-1/5040"],
    ["combined-compact", 1, { a: "9/8", b: "-1/8", c: "3" }, 8, "-1/20160"],
    ["combined-compact", 2, { a: "-32", b: "31", p: "14", q: "16", r: "2", s: "-4" }, 6, "1/90"],
  ])("%s, row %i", (name, index, weights, leadingPower, leadingConstant) => {
    const row = derive(name, { steps: true }).relations[index];
    expect(solutionOf(row)).toEqual(weights);
    expect(row).toMatchObject({ leadingPower, leadingConstant });
  });

  test("an estimate's coefficients are its own", () => {
    const [, right] = derive("off-step-six", { steps: true }).formulas;
    expect(solutionOf(right)).toEqual({
      p: "1/2",
      q: "1/2",
      r: "5/384",
      s: "-17/192",
      t: "-19/384",
    });
  });

  test("the error of a whole row holds the partials of f", () => {
    const linear = {
      h: 0.3,
      uppp: 2,
      u4: 3,
      u5: 5,
      u6: 7,
      f_up: 11,
      Df_up: 0,
      DDf_up: 0,
      f_upup: 0,
    };
    const [{ truncationError }] = derive("corrected-slopes").relations;
    expectSame(truncationError, "h^6*(-u6/240 + f_up*u5/80 - f_up^2*u4/144)", linear);
    expect(derive("corrected-slopes", { set: { c: "-1/12" } }).order).toBe(2);
  });

  test("on a graded mesh they are functions of the step ratio", () => {
    const { weights, relations, orders } = derive("geometric-mesh");
    const expected = {
      A: "-(1 + s)",
      B: "s",
      P: "(s^2 + s - 1)/12",
      Q: "(s + 1)*(s^2 + 3*s + 1)/12",
      R: "s*(1 + s - s^2)/12",
    };
    expect(weights).toHaveLength(5);
    for (const { name, closedForm } of weights) expectSame(closedForm, expected[name], { s: 1.37 });
    expectSame(relations[0].leadingConstant, "-s*(s - 1)*(s + 1)*(s + 2)*(2*s + 1)/360", {
      s: 1.37,
    });
    expect([relations[0].leadingPower, orders]).toEqual([5, { anyMesh: 3, smoothMap: 4 }]);
  });

  test("fitted ones are functions of theta", () => {
    const { weights, relations } = derive("fitted-numerov");
    const a = "(1/theta^2 - 1/(4*sinh(theta/2)^2))";
    expectSame(weights[0].closedForm, a, { theta: 0.7 });
    expectSame(weights[1].closedForm, `1 - 2*${a}`, { theta: 0.7 });
    expectSame(relations[0].truncationError, "-h^6*(u6 - k^2*u4)/240", {
      h: 0.3,
      k: 2,
      u4: 3,
      u6: 7,
    });
  });
});

test.each(["half-step", "extrapolated-collocation", "shishkin-mesh", "singular-operator"])(
  "the audit of %s holds",
  (name) => {
    expect(audit(name).scheme).toMatchObject({ verdict: "holds", findings: [] });
  },
);

describe("show", () => {
  test("prints each file of the catalogue, and a copy is the same method", () => {
    const names = list()
      .families.filter(({ isSchemeFile }) => isSchemeFile)
      .map(({ name }) => name);
    expect(names.map((name) => `${name}.yaml`).sort()).toEqual(readdirSync("catalogue").sort());
    for (const name of quickOrLong(names.slice(0, 3), names))
      expect(derive({ text: show(name).text }), name).toEqual(derive(name));
  });

  test("says why it has no file for a name", async () => {
    expect((await run("show", "mirk-four")).out).toBe(
      readFileSync("catalogue/mirk-four.yaml", "utf8"),
    );
    expect(() => show("compact")).toThrow("is a function of its options");
    expect(() => show("half-stpe")).toThrow('Did you mean "half-step"?');
  });
});

test("a user's file comes before a classical method of its name", () => {
  const path = scratch({
    obrechkoff: "solves: u'' = f\ninterior: u[-1] - 2*u[0] + u[1] = h^2*f[0]\n",
  });
  const folder = process.cwd();
  process.chdir(path());
  try {
    expect(derive("obrechkoff").order).toBe(2);
  } finally {
    process.chdir(folder);
  }
  expect(derive("obrechkoff").order).toBe(8);
});

test.each([
  ["exponential-spline", { k: 1, mu: 0 }, "k fixes all three weights"],
  ["third-order-split", { psi: "1/12" }, "Order 4 needs psi = 0"],
  ["third-order-split", { order: 2, repair: true }, "The repair belongs to order 4"],
  ["midknot-spline", { ends: "middling" }, "one of long, short"],
  ["midknot-spline", { beta: 1 }, 'no option "beta"'],
])("%s refuses %j", (scheme, set, cause) => {
  expect(() => derive(scheme, { set })).toThrow(cause);
});

test("a scheme that takes the problem's parameter follows --param", () => {
  const errorFor = (eps) =>
    Number(
      solve("examples/methods/problems/reaction-layer.yaml", {
        scheme: "shishkin-mesh",
        n: 64,
        parameters: { eps },
      }).errors.u,
    );
  expect(errorFor("1e-12") / errorFor("1e-4")).toBeCloseTo(1, 2);
});
