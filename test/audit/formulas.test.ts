import { existsSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Polynomial } from "../../generator/algebra/polynomial.js";
import { Rational } from "../../generator/algebra/rational.js";
import { expansion, typesetFormula } from "../../generator/audit/formula.js";
import { readFormula } from "../../generator/audit/read.js";
import { judge } from "../../generator/audit/verdict.js";
import { secondOpinion } from "../../src/commands/audit/second-opinion.js";
import { audit } from "../../src/index.js";
import { run, scratch } from "../support/cli.js";
import { PAPERS, readJson } from "../support/corpus.js";
import { derivedFormulas, weightsOf } from "../support/derived.js";
import { quickOrLong } from "../support/size.js";

const one = (text, options) => audit(text, options).formulas[0];
const NUMEROV = "u[-1] - 2*u[0] + u[1] = h^2*(u''[-1] + 10*u''[0] + u''[1])/12";

test("all 104 printed formulas give the recorded term and verdict, and the recorded correction first", () => {
  const files = PAPERS.map((paper) => `examples/papers/${paper}/formulas.json`).filter(existsSync);
  const pairs = files.flatMap((file) =>
    audit(file).formulas.map((ours, i) => [ours, readJson(file)[i]]),
  );
  expect(pairs).toHaveLength(104);
  for (const [
    ours,
    { label, verdict, leadingPower, leadingDerivative, leadingConstant, corrected },
  ] of pairs) {
    expect(ours).toMatchObject({
      label,
      verdict,
      leadingPower,
      leadingDerivative,
      leadingConstant,
      secondOpinion: { outcome: "agrees" },
    });
    if (corrected) expect(weightsOf(ours.repairs[0]), label).toEqual(weightsOf(corrected));
  }
});

test("the first repair undoes one slip in at least 99% of draws", () => {
  const formulas = derivedFormulas().map((text) => readFormula({ text }));
  const edited = (value, edit, place, part) => {
    const parts = [value.abs().numerator, value.denominator].map(String);
    const which = parts[1] === "1" ? 0 : part;
    parts[which] = edit([...parts[which]], place % parts[which].length).join("");
    return Number(parts[1]) === 0
      ? value
      : Rational.of(BigInt(parts[0]) * BigInt(value.sign), BigInt(parts[1]));
  };
  const slips = [
    (value) => value.neg(),
    (value, place, part) =>
      edited(
        value,
        (digits, i) => digits.with(i, (Number(digits[i]) + 1 + (place % 8)) % 10),
        place,
        part,
      ),
    (value, place, part) =>
      edited(
        value,
        (digits, i) => (i === 0 ? digits : digits.with(i, digits[i - 1]).with(i - 1, digits[i])),
        place,
        part,
      ),
    (value, place, part) =>
      value.mul(Rational.of([2, 3, 4, 10][place % 4]).pow(part === 0 ? 1 : -1)),
  ];
  const draws = fc.sample(
    fc.tuple(
      fc.constantFrom(...formulas),
      fc.constantFrom(...slips),
      fc.nat(999),
      fc.nat(999),
      fc.nat(1),
    ),
    { seed: 4, numRuns: quickOrLong(280, 700), unbiased: true },
  );
  const outcomes = draws.flatMap(([formula, slip, term, place, part]) => {
    const index = term % formula.entries.length;
    const weight = Polynomial.from(slip(formula.entries[index].weight.constant, place, part));
    if (weight.isZero || weight.equals(formula.entries[index].weight)) return [];
    const entries = formula.entries.with(index, { ...formula.entries[index], weight });
    const [repair] = judge(
      { ...formula, entries },
      { power: expansion(formula.entries)[0].power },
    ).repairs;
    return [
      repair && typesetFormula(repair.entries).text === typesetFormula(formula.entries).text
        ? ""
        : typesetFormula(entries).text,
    ];
  });
  const missed = outcomes.filter(Boolean);
  expect(outcomes.length).toBeGreaterThan(quickOrLong(200, 500));
  expect(missed.length / outcomes.length, missed.join("\n")).toBeLessThanOrEqual(0.01);
});

test.each([
  [
    "u[-1] - 2*u[0] + u[1] = h^2*(u''[-1] + 8*u''[0] + u''[1])/12",
    "the weight of u''[0] is 2/3; it should be 5/6",
  ],
  [
    "u[-1] - 2*u[0] + u[1] = h^2*(2*u''[-1] + 10*u''[0] + 2*u''[1])/12",
    "the weight of u''[-1] is 1/6; it should be 1/12, and the weight of u''[1]",
  ],
  ["u[-1] - 2*u[0] + u[1] = -h^2*(u''[-1] + 10*u''[0] + u''[1])/12", "have the wrong sign"],
  [
    "u[-1] - 2*u[0] + u[1] = h^2*(u''[-1] + 10*u''[0] + u''[1])/21",
    "the terms in u'' lack a common factor 7/4",
  ],
  ["u[-1] - 2*u[0] + u[1] = h^3*(u''[-1] + 10*u''[0] + u''[1])/12", "is h^3; it should be h^2"],
  ["u[-1] - 2*u[0] + u[1] = h^2*(u'[-1] + 10*u'[0] + u'[1])/12", "should have u'' for u'"],
  ["u[-1] - 2*u[0] + u[2] = h^2*(u''[-1] + 10*u''[0] + u''[1])/12", "u[2] should be u[1]"],
  [
    "u[-1] - 2*u[0] + u[1] = h^2*(u''[-1]/7 + 3*u''[0]/5 + u''[1]/9)",
    "derived anew on the same stencil",
  ],
])("%s is mended: %s", (text, words) => {
  const { verdict, repairs, repairsInWords } = one(text, { power: 6 });
  expect([verdict, repairsInWords[0]]).toEqual(["wrong", expect.stringContaining(words)]);
  expect(weightsOf(repairs[0])).toEqual(weightsOf(NUMEROV));
});

test("a claim is about the power and the constant; without one, a near miss is pointed out", () => {
  const verdicts = [[6, "-1/240"], [5], [7], [6, "1/240"], [6, "-0.00417"]].map(
    ([power, constant]) => one(NUMEROV, { power, constant }).verdict,
  );
  expect(verdicts).toEqual(["holds", "holds", "wrong", "wrong", "holds"]);
  const near = one("u[-1] - 2*u[0] + u[1] = h^2*(21*u''[-1] + 208*u''[0] + 21*u''[1])/250");
  expect([near.verdict, near.leadingPower, weightsOf(near.nearMisses[0])]).toEqual([
    "holds",
    4,
    weightsOf(NUMEROV),
  ]);
});

test.each([
  ["u[-1] - 2*u[0] + u[1] = h^2*(a*(u''[-1] + u''[1]) + (1 - 2*a)*u''[0])", 4, "1/12 - a"],
  [
    "u[-1] - 2*u[0] + u[1] = h^2/(2 + a)*(u''[-1] + a*u''[0] + u''[1])",
    4,
    "(-5/6 + 1/12*a)/(2 + a)",
  ],
  [
    "u[-1] - 2*u[0] + u[1] = h^2*((u''[-1] + u''[1])/(2 + sqrt(8)) + (2 - sqrt(2))*u''[0])",
    4,
    "7/12 - 1/2*sqrt(2)",
  ],
  ["u[-1] - 2*cos(k*h)*u[0] + u[1] = 0", 2, "1"],
  [
    "u[-1] - 2*u[0] + u[1] = h^2*((1 - phi/sinh(phi))*(u''[-1] + u''[1]) + 2*(phi*coth(phi) - 1)*u''[0])/phi^2",
    4,
    "-1/12",
  ],
  ["u[-1] - 2*u[0] + u[1] = h^2*(0.0833*u''[-1] + 0.8333*u''[0] + 0.0833*u''[1])", 6, "-1/240"],
  ["u[-1] - 2*u[0] + u[1] = h^2*(0.125*u''[-1] + 0.75*u''[0] + 0.125*u''[1])", 4, "-1/24"],
  ["y[i-1] - 2y[i] + y[i+1] = h^2 y''[i] + O(h^4)", 4, "1/12"],
])("parameters, surds, functions and decimals: %s", (text, leadingPower, leadingConstant) => {
  expect(one(text)).toMatchObject({ verdict: "holds", leadingPower, leadingConstant });
});

test("decimals are judged to their printed digits", () => {
  const withMiddle = (weight) =>
    one(`u[-1] - 2*u[0] + u[1] = h^2*(0.08333*(u''[-1] + u''[1]) + ${weight}*u''[0])`, {
      power: 6,
    });
  expect(withMiddle("0.83333").exactValues).toEqual({ 0.08333: "1/12", 0.83333: "5/6" });
  expect(withMiddle("0.83383").verdict).toBe("wrong");
});

test.each([
  [
    String.raw`u_{i-1} - 2u_i + u_{i+1} = \frac{h^2}{12}\left(u''_{i-1} + 10u''_i + u''_{i+1}\right)`,
    NUMEROV,
  ],
  [
    String.raw`$$ S_{j-1}-2S_{j}+S_{j+1}=\dfrac{h^{2}}{12}\,[M_{j-1}+10M_{j}+M_{j+1}], \quad j=1,\ldots,N-1. $$`,
    NUMEROV,
  ],
  [
    String.raw`y(x-h) - 2y(x) + y(x+h) = \tfrac1{12}h^2\bigl(y''(x-h) + 10y''(x) + y''(x+h)\bigr)`,
    NUMEROV,
  ],
  [
    String.raw`w(x_{i-1}) - 2w(x_i) + w(x_{i+1}) &= \frac{h^2}{12}\{w_{i-1}^{\prime\prime} \\ &+ 10 w^{(2)}_i + w^{ii}_{i+1}\}.`,
    NUMEROV,
  ],
  [
    String.raw`y_{i-3/2}-2y_{i-1/2}+y_{i+1/2}=\frac{h^2}{8}(y''_{i-3/2}+6y''_{i-1/2}+y''_{i+\frac12})`,
    "u[-3/2] - 2*u[-1/2] + u[1/2] = h^2*(u''[-3/2] + 6*u''[-1/2] + u''[1/2])/8",
  ],
  [
    String.raw`2y_0-3y_{\frac{1}{2}}+y_{\frac{3}{2}}=\frac{h^2}{24}\left[15M_{1/2}+3M_{3/2}\right]`,
    "2*u[0] - 3*u[1/2] + u[3/2] = h^2/24*(15*u''[1/2] + 3*u''[3/2])",
  ],
  [
    String.raw`u_{i-2}-4u_{i-1}+6u_i-4u_{i+1}+u_{i+2}=\frac{h^4}{6}\left(u^{(4)}_{i-1}+4u_i^{(iv)}+u^{(4)}_{i+1}\right)`,
    "u[-2] - 4*u[-1] + 6*u[0] - 4*u[1] + u[2] = h^4*(u^(4)[-1] + 4*u^(4)[0] + u^(4)[1])/6",
  ],
  [
    String.raw`3z_0-4z_1+z_2=-2hz'_0+\frac{h^3}{12}\left(3z'''_0+4z'''_1+z'''_2\right)`,
    "3*u[0] - 4*u[1] + u[2] = -2*h*u'[0] + h^3/12*(3*u'''[0] + 4*u'''[1] + u'''[2])",
  ],
  [String.raw`u'_i \approx \frac{u_{i+1}-u_{i-1}}{2h}`, "u'[0] = (u[1] - u[-1])/(2*h)"],
  [
    String.raw`-\frac{11}{2}u_n+9u_{n-1}-\frac{9}{2}u_{n-2}+u_{n-3}+3hu'_n=0`,
    "-11/2*u[0] + 9*u[-1] - 9/2*u[-2] + u[-3] + 3*h*u'[0] = 0",
  ],
  [
    String.raw`u_{i-1}-2u_i+u_{i+1}=h^2(\alpha M_{i-1}+2\beta M_i+\alpha M_{i+1})`,
    "u[-1] - 2*u[0] + u[1] = h^2*(alpha*u''[-1] + 2*beta*u''[0] + alpha*u''[1])",
  ],
  [String.raw`u_{i-1}-2\cos\theta\,u_i+u_{i+1}=0`, "u[-1] - 2*cos(theta)*u[0] + u[1] = 0"],
])("LaTeX: %s", (latex, plain) => {
  const assumed = latex.includes("M") ? ["M = u'' (--let)"] : undefined;
  expect(one(latex, { let: ["M = u''"] })).toEqual({ ...one(plain), assumed });
});

test.each([
  ["u[0]*u[1] = h^2*u''[0]", "nonlinear", 5],
  ["u[1] - u[0] = h*sin(u'[0])", "nonlinear", 16],
  ["u[-1] - 2*u[0] + u[1] = h^2*g[0]", "Unknown symbol g", 28],
  [String.raw`u_{i+1} - u_i = \foo h u'_i`, "cannot be read", 16],
  [String.raw`u_{i+1} - u_i = \frac{h}{2`, "closing brace", 26],
])("%s gets a caret and a cause", async (text, cause, column) => {
  const { status, err } = await run("audit", text);
  expect([status, err]).toEqual([2, expect.stringContaining(cause)]);
  expect(err.split("\n")[2]).toBe(`    ${" ".repeat(column)}^`);
});

test("in a file, a bad line does not hide the others", async () => {
  const path = scratch({
    "list.txt": `# three rows\n${NUMEROV}\nu[0]^2 = 1\n\n-u[1] + u[0] = h*u'[0]\n`,
  });
  const { status, out, err } = await run("audit", path("list.txt"), "--format", "json");
  expect(JSON.parse(out).formulas.map(({ verdict }) => verdict)).toEqual([
    "holds",
    "unreadable",
    "wrong",
  ]);
  expect([status, err]).toEqual([2, expect.stringContaining("list.txt:3:1")]);
});

test("a disagreement with nerdamer is reported loudly", () => {
  const { entries } = readFormula({ text: NUMEROV });
  expect(secondOpinion(entries, 6, () => "0")).toMatchObject({
    outcome: "disagrees",
    detail: expect.stringContaining("NERDAMER DISAGREES: on x^6"),
  });
});
