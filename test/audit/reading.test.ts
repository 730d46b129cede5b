// A formula is judged as its writer meant it, or is refused.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError, audit, derive } from "../../src/index.js";
import { run, scratch } from "../support/cli.js";

const { raw } = String;
const one = (text, options) => audit(text, options).formulas[0];
const SECOND = "u[-1] - 2*u[0] + u[1]";
const threePoint = (outer, middle) =>
  `${SECOND} = h^2*(${outer}*u''[-1] + ${middle}*u''[0] + ${outer}*u''[1])`;

describe("decimals", () => {
  test.each([
    ["0.25", "0.51"],
    ["0.125", "0.7510"],
    ["0.125", "0.750900"],
    ["0.25", "0.49"],
    ["0.25", "(51/100)"],
    ["0.1", "0.81"],
    ["0.167", "0.668"],
    ["0.0833", "0.8336"],
  ])("%s and %s are wrong, and are shown as they were written", (outer, middle) => {
    expect(one(threePoint(outer, middle))).toMatchObject({ verdict: "wrong", leadingPower: 2 });
    expect(one(threePoint(outer, middle)).exactValues).toEqual({});
  });

  test.each([
    ["0.17", "0.67", 4],
    ["0.08", "0.83", 6],
    ["833e-4", "8333e-4", 6],
    ["0.33*0.25", "0.8333", 6],
    ["0.1234", "0.7531", 4],
  ])("%s and %s hold, with an error in h^%i", (outer, middle, leadingPower) => {
    expect(one(threePoint(outer, middle))).toMatchObject({ verdict: "holds", leadingPower });
  });

  test("a right row holds when it is rounded, and each value rounds to its decimal", () => {
    const weight = fc.integer({ min: 1e7, max: 2e8 }).map((n) => n / 1e9);
    fc.assert(
      fc.property(
        fc.array(weight, { minLength: 2, maxLength: 4 }),
        fc.integer({ min: 4, max: 7 }),
        (some, places) => {
          const printed = [...some, 1 - some.reduce((p, q) => p + q)].map((w) => w.toFixed(places));
          // Weights such as 0.2500 are taken to be exact.
          fc.pre(printed.every((w) => !/[05]$/.test(w)));
          const row = printed.map((w, j) => `${w}*u'[${j}]`).join(" + ");
          const { verdict, exactValues } = one(`u[1] - u[0] = h*(${row})`);
          expect(verdict).toBe("holds");
          for (const [written, value] of Object.entries(exactValues)) {
            const [p, q = 1n] = value.split("/").map(BigInt);
            const gap = 2n * (BigInt(written.replace(".", "")) * q - p * 10n ** BigInt(places));
            expect(gap >= -q && gap <= q, `${written} is ${value}`).toBe(true);
          }
        },
      ),
      { seed: 2, numRuns: 40, unbiased: true },
    );
  });

  test("a slip that is far larger than the rounding is wrong wherever the decimals stand", () => {
    expect(one("u[1] - u[0] = h*(u'[0.2113] + u'[0.8787])/2", { power: 5 }).verdict).toBe("wrong");
  });
});

test.each([
  ["u[-1] - 2*cos(theta)*u[0] + u[1] = h^2*(u''[0] + k^2*u[0])", 4],
  ["u[-1] - 2*cos(phi)*u[0] + u[1] = h^2*(u''[0] + k^2*u[0])", 4],
  ["u[-1] - (cos(theta) + cos(k*h))*u[0] + u[1] = h^2*(u''[0] + k^2*u[0])", 4],
  ["u[-1] - (2 - a*h^2)*u[0] + u[1] = h^2*(u''[0] + a*(u[-1] + u[1])/2)", 4],
  ["u[-1] - (2 - h^2)*u[0] + u[1] = h^2*(u''[0] + u[0])", 4],
  [`${SECOND} = h^2*sqrt(1018081)/1009*u''[0]`, 4],
  [`${SECOND} = h^2*sqrt(1009*1013)/sqrt(1009)/sqrt(1013)*u''[0]`, 4],
  [`${SECOND} = h^2*sqrt(1009^2*1013)/1009/sqrt(1013)*u''[0]`, 4],
  [`${SECOND} = h^2*(2 + a)/(1 + a)/(1 + 1/(1 + a))*u''[0]`, 4],
  [`${SECOND} = h^{2}*u^{(2)}[0]`, 4],
  ["u[2*i + 1] - u[2*i - 1] = 2*h*u'[2*i]", 3],
  [raw`u_{i-1} - 2\cos kh\,u_i + u_{i+1} = h^2(u''_i + k^2u_i)`, 4],
  [raw`u_{i-1} - 2\cos((1 + 1)\theta/2)u_i + u_{i+1} = h^2(u''_i + k^2u_i)`, 4],
  ["u_{i-1} - 2cos(theta)u_i + u_{i+1} = h^2(u''_i + k^2u_i)", 4],
  ["u_{i-1} - 2u_i + u_{i+1} = h¹⁰h⁻⁸u''_i", 4],
  [raw`u_{i+1} - u_i = hu'_i, \quad i = 1, \dots, N, \quad h = 1/N`, 2],
  ["u_{j+1}^i - u_j^i = hu'_j", 2],
  ["u_{i+1} - u_i = h_iu'_i", 2],
  [raw`u_{i+1} - u_i = hu'_i \qquad (2.4)`, 2],
  ["u_{i+1} - u_i = hu'_i (3)", 2],
  [raw`u_{i+1} - u_i = \alpha h(u'_i + u'_{i+1}), \quad \alpha = 1/2`, 3],
])("%s holds", (text, leadingPower) => {
  expect(one(text)).toMatchObject({ verdict: "holds", leadingPower });
});

test.each([
  [`${SECOND} = h^2*sqrt(1018082)/1009*u''[0]`],
  ["u[1] = u[1] + h*u'[0]"],
  [`${SECOND} = h^3*(a*u''[-1] + b*u''[0] + a*u''[1])`],
  [`${SECOND} = h^2*u''[0] + O(h^6)`, { power: 4 }],
  ["u[-1] - 2*cos(theta)*u[0] + u[1] = h^2*(u''[0] - k^2*u[0])"],
])("%s is wrong", (text, options) => {
  expect(one(text, options).verdict).toBe("wrong");
});

test.each([
  ["u[2*i + 1] - u[i - 1] = 2*h*u'[i]", "not a fixed number of steps apart"],
  ["u[1 - i] - u[i - 1] = 2*h*u'[i]", "not a fixed number of steps apart"],
  ["u[i^2 + 1] - u[i - 1] = 2*h*u'[i]", "not a fixed number of steps apart"],
  ["u[h] - u[-h] = 2*h*u'[h/2]", "counts steps"],
  ["y(x_i + 1) - y(x_i - h) = 2hy'(x_i)", "a multiple of h"],
  ["u_{i+1} - u_{i-1} = 2hu'_i_{i+1}", "already"],
  ["u[1] - u(0) = h*u'[0]", "Write a value as u[0]"],
  [`${SECOND} = h^2*u^2[0]`, "a derivative as u^(2)[0]"],
  [`${SECOND} = h^2*u''[0]*u`, "needs its index"],
  ["sum(j, 0, 1, sum(j, 0, 1, u[j])) = 4*u[1/2]", "outer sum"],
  ["u[1] - u[0] = h[0]*u'[0]", "uniform mesh"],
  ["u'[0] = (u[1] - u[0])/dx", "If dx is the step"],
  ["g[i+1]*u[i+1] - g[i]*u[i] = h*g[i]*u'[i]", "change with i"],
  ["u[1] - u[0] = h*u'[0] + O(h^2)*u[0]", "last term"],
  ["u[1] - u[0] = h*u'[0]   (3)", "number of the equation"],
  ["(2) u[1] - u[0] = h*u'[0]", "number of the equation"],
  ["u[-1] - 2*cos(theta)*u[0] + u[1] = h^2*(u''[0] + w^2*u[0])", "stands for w*h"],
  ["u[-1] - 4*cos(pi/3)*u[0] + u[1] = h^2*u''[0]", "function of pi"],
  ["u[-1] - 2*cos(w*h)*u[0] + u[1] = k*h^2*u''[0]", "needs another name"],
  [raw`u_{i+1} - u_i = \frac{\sin\theta/2}{\theta/2}hu'_i`, "in brackets"],
  [raw`u_{i+1} - u_i = \frac{\sin^{-1}\theta}{\theta}hu'_i`, "inverse"],
  [raw`u_{i+1} - u_i = h(1\frac12u'_i - \frac12u'_{i-1})`, "before the fraction"],
  ["u[1] - u[0] = h*(u'[0.2113] + u'[0.7887])/2 + O(h^5)", "rounding of 0.2113, 0.7887"],
  ["u[1] - u[0] = h*((0.333 + a)*u'[0] + (0.666 - a)*u'[1])", "rounding of 0.333, 0.666"],
])("%s is refused: %s", (text, cause) => {
  expect(() => audit(text)).toThrow(InputError);
  expect(() => audit(text)).toThrow(cause);
});

test.each([
  [`${SECOND} = h^2/(2 + a)*(u''[-1] + a*u''[0] + u''[1])`, "(a - 10)/(12*(2 + a))", "(a - 10)/12"],
  ["u[1] - u[0] = h*(u'[0] + (u'[1] - u'[0])/sqrt(2))", "1/2 - sqrt(1/2)", "1/2 - sqrt(2)"],
  ["u[1] - u[0] = h*(u'[0] + (u'[1] - u'[0])/sqrt(2))", "-0.2071", "-0.2072"],
])("the constant of %s is %s, not %s", (text, right, wrong) => {
  expect([right, wrong].map((constant) => one(text, { constant }).verdict)).toEqual([
    "holds",
    "wrong",
  ]);
});

test.each([
  [`${SECOND} = h^2*(a*u''[-1] + b*u''[0] + a*u''[1])`, {}, ["2*a + b = 1"], [[6, "a = 1/12"]]],
  [
    `${SECOND} = h^2*(a*u''[-1] + b*u''[0] + a*u''[1])`,
    { power: 6 },
    ["2*a + b = 1", "a = 1/12"],
    [],
  ],
  [`${SECOND} = h^2*(u''[-1] + a*u''[0] + u''[1])/b`, {}, ["a - b = -2"], [[6, "b = 12"]]],
  ["u[1] - u[0] = h*(a*b*u'[0] + a*u'[1])", {}, ["a + a*b = 1"], [[3, "a = 1/2"]]],
  ["u[1] - u[0] = h*a^2*(u'[0] + u'[1])", {}, ["2*a^2 = 1"], []],
  [
    raw`u_{i+1} - u_i = h(\alpha_1u'_i + (1 - \alpha_{-1})u'_{i+1})`,
    {},
    ["alpha_1 - alpha_{-1} = 0"],
    [[3, "alpha_1 = 1/2"]],
  ],
])("%s %j holds provided that %j", (text, options, provided, further) => {
  const { higherOrders = [], ...result } = one(text, options);
  expect(result).toMatchObject({ verdict: "holds", provided });
  expect(higherOrders).toEqual(further.map(([power, ...provided]) => ({ power, provided })));
});

test("a row of an equation is skipped, unless --let gives the equation", () => {
  const row = raw`(1 + \frac{h^2}{12}g_{i+1})y_{i+1} - (2 - \frac{5h^2}{6}g_i)y_i + (1 + \frac{h^2}{12}g_{i-1})y_{i-1} = 0`;
  expect(one(`${SECOND} = h^2*(a*u[-1] + b*u[0] + a*u[1])`).verdict).toBe("skipped");
  expect(one(row).verdict).toBe("skipped");
  expect(one(row, { let: ["u'' + g u = 0"] })).toMatchObject({
    verdict: "holds",
    leadingConstant: "-1/240",
  });
});

test("every row that is derived in θ holds", () => {
  const { relations } = derive("examples/schemes/trigonometric.yaml");
  expect(relations.map(({ formula }) => one(formula).verdict)).toEqual(
    relations.map(() => "holds"),
  );
});

test.each(["M = 2u''", "M = h u''", "M = u**(2)", "M = u^{2}", "M = u'' + u"])(
  "--let %s is refused",
  (text) => {
    expect(() => audit(`${SECOND} = h^2*M[0]`, { let: [text] })).toThrow("Write it as");
  },
);

describe("a file of formulas", () => {
  const formula = `${SECOND} = h^2*u''[0]`;
  const listed = (more, options) =>
    audit({ text: JSON.stringify([{ formula, ...more }]) }, options);

  test.each([
    [{ Claimed: 6 }, "wrong"],
    [{ CLAIMED: 4, "claimed-constant": "1/6" }, "wrong"],
    [{ claimed_constant: "1/12" }, "holds"],
    [{ claimed: 4, Claimed: 6 }, "unreadable"],
    [{ claimd: 6 }, "unreadable"],
    [{ claim: 6 }, "unreadable"],
    [{ power: 6 }, "unreadable"],
    [{ constant: "1/6" }, "unreadable"],
    [{ claimedConstnat: "1/6" }, "unreadable"],
    [{ about: "0", verdict: "wrong", leadingPower: 2 }, "holds"],
  ])("an entry with %j is %s", (more, verdict) => {
    expect(listed(more).formulas[0].verdict).toBe(verdict);
  });

  test("--power counts for an entry that claims only a constant", () => {
    expect(listed({ claimedConstant: "1/12" }, { power: 6 }).formulas[0].verdict).toBe("wrong");
  });

  test("what plays no part is named", async () => {
    expect(listed({ order: 6, page: 3 }).warnings).toEqual([
      expect.stringContaining('"order", "page"'),
    ]);
    expect(listed({ note: "seen" }).warnings).toBeUndefined();
    const lets = ["--let", "M = u'", "--let", "M = u''"];
    const { status, err } = await run("audit", `${SECOND} = h^2*M[0]`, "--set", "a=1", ...lets);
    expect([status, err]).toEqual([
      0,
      expect.stringMatching(/"M = u'" is replaced.*\n.*--set has no effect/),
    ]);
  });

  test.each([
    ["fenced.json", `\`\`\`json\n${JSON.stringify([{ formula }], null, 1)}\n\`\`\`\n`],
    ["remark.yaml", `# rows\n---\n- Formula: ${formula}\n`],
    ["remark.json", `// rows\n[{"formula": "${formula}"}]\n`],
    ["merged.yaml", `- <<: {claimed: 4}\n  formula: ${formula}\n`],
    ["dashes.yaml", `- ${formula}\n`],
    // With as many blank lines as a file may hold, a search that is quadratic in them would not end.
    ["blank.txt", `${"\n".repeat(999_000)}# solves: nothing\n${formula}\n`],
  ])("%s is read", (name, content) => {
    const { formulas } = audit(scratch({ [name]: content })(name));
    expect(formulas).toMatchObject([{ verdict: "holds", leadingPower: 4 }]);
  });
});

test("a missing file with a backslash in its name is not taken for LaTeX", () => {
  expect(() => audit("papers\\x.json")).toThrow(
    "Cannot read papers\\x.json: there is no such file",
  );
});
