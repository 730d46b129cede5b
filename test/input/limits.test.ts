// Input beyond a limit is refused, with the limit.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { LIMITS } from "../../generator/limits.js";
import { range } from "../../generator/lists.js";
import { InputError, audit, derive, solve, sweep } from "../../src/index.js";
import { problemText, scratch } from "../support/cli.js";

const BRATU = "examples/bratu.yaml";
const scheme = (interior) => ({ text: JSON.stringify({ solves: "u'' = f", interior }) });
const withKeys = (keys) => ({
  text: JSON.stringify({ solves: "u' = f", interior: "u[1] - u[0] = h*f[0]", ...keys }),
});

const withTable = (csv) =>
  solve(
    problemText("u'' = M(x)", undefined, { tables: { M: scratch({ "m.csv": csv })("m.csv") } }),
  );

const BEYOND = {
  fileBytes: () => solve(scratch({ "big.yaml": "#".repeat(LIMITS.fileBytes + 1) })("big.yaml")),
  nesting: () => solve(problemText(`u'' = ${"sin ".repeat(5000)}x`)),
  tokens: () => solve(problemText(`u'' = 1${" + 1".repeat(LIMITS.tokens)}`)),
  depth: () => audit(`u[1] = u[0]${" + h".repeat(LIMITS.depth)}`),
  problemDepth: () => solve(problemText(`u'' = u${" + x".repeat(LIMITS.problemDepth)}`)),
  definitions: () =>
    solve(problemText([...range(0, LIMITS.definitions).map((i) => `a${i} = x`), "u'' = 1"])),
  tableRows: () =>
    withTable(
      range(0, LIMITS.tableRows)
        .map((i) => `${i},0\n`)
        .join(""),
    ),
  tableBytes: () => withTable(" ".repeat(LIMITS.tableBytes + 1)),
  derivativeOrder: () => solve(problemText("u^(99999999999) = 1")),
  totalOrder: () => solve(problemText(["u^(40) = v", "v^(40) = u"])),
  parameters: () =>
    solve(
      problemText("u'' = 1", undefined, {
        parameters: Object.fromEntries(Array.from({ length: 999 }, (_, i) => [`a${i}`, 1])),
      }),
    ),
  exactDigits: () => solve(problemText("u'' = 9^9^9")),
  stencilReach: () => audit("u[1000000] = u[0]"),
  unequalReach: () => audit("u_{i+7} - u_i = (h_i + h_{i+1})u'_i"),
  displays: () => audit({ text: "\\[a\\],\n".repeat(10_001) }),
  differenceFormulas: () => audit({ text: `So\n${"\\[u_{i+1} = 1\\],\n".repeat(1501)}` }),
  expandedTokens: () => audit(`\\def\\a#1{${"#1".repeat(2000)}} u_i = \\a{${"x".repeat(600)}}`),
  displayTokens: () => audit(`u_i = ${"a".repeat(50_001)}`),
  formulaTokens: () => audit(`u_i = ${"a".repeat(3001)}`),
  coefficients: () => derive(scheme("u[-1] - 2*u[0] + u[1] = h^2*sum(j, -50, 50, d[j]*f[j])")),
  rowTerms: () =>
    derive(
      withKeys({
        where: ["v0 = u[0]", ...range(1, 30).map((i) => `v${i} = v${i - 1} + v${i - 1}`)],
      }),
    ),
  whereLines: () => derive(withKeys({ where: range(0, 500).map((i) => `v${i} = u[0]`) })),
  nodalUnknowns: () =>
    derive(
      withKeys({
        interior: undefined,
        spline: "1, x",
        unknowns: range(1, 9).map((d) => `u^(${d})`),
      }),
    ),
  fittedFunctions: () =>
    derive(withKeys({ "exact-for": range(0, 50).map((power) => `x^${power}`) })),
  polynomialTerms: () => audit("(a + b + c + d + g + k + m)^40*u[0] = u[1]"),
  digits: () => solve(BRATU, { digits: LIMITS.digits + 1 }),
  sweepCount: () => sweep(BRATU, { over: { parameter: "eta", from: 0, to: 1, count: 1e9 } }),
};

test.each(Object.entries(LIMITS))(
  "the limit on %s is enforced and documented",
  async (name, limit) => {
    await expect(async () => BEYOND[name]()).rejects.toThrow(String(limit));
    expect(readFileSync("docs/limits.md", "utf8").replace(/(?<=\d),(?=\d{3})/g, "")).toMatch(
      new RegExp(`\\| ${limit} +\\|`),
    );
  },
);

test.each([
  ["k", () => derive("parametric-spline", { set: { k: 1000 } })],
  ["n", () => solve(BRATU, { scheme: "compact", n: 1e9 })],
  ["n with digits", () => solve(BRATU, { n: 1e7, digits: 300 })],
  ["n for a basis", () => solve(BRATU, { scheme: "polynomial-collocation", n: 1e4 })],
  ["an exponent", () => solve(problemText("u'' = 1e999999999"))],
  ["brackets in YAML", () => solve({ text: `interval: ${"[".repeat(1e5)}` })],
  [
    "aliases",
    () =>
      solve({
        text: [
          "a0: &a0 [1, 1]",
          ...Array.from({ length: 40 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`),
        ].join("\n"),
      }),
  ],
  ["nested sums", () => audit("sum(i, 0, 99, sum(j, 0, 99, sum(k, 0, 99, u[0]))) = 0")],
  ["a spline's pieces", () => derive({ text: "solves: u'' = f\nspline: [1, x^1000000]" })],
  [
    "a mixed spline's pieces",
    () =>
      derive({
        text: `solves: u'' = f\nspline: [${[1, 2, 3, 4, 5, 6].map((j) => `sin(${j}*k*x), cos(${j}*k*x)`)}, 1]`,
      }),
  ],
  ["the values in YAML", () => solve({ text: `interval: [${"0,".repeat(60_000)}]` })],
  ["k for collocation", () => solve(BRATU, { set: { k: 41 } })],
  [
    "n for a basis with digits",
    () => solve(BRATU, { scheme: "bspline-galerkin", n: 1e6, digits: 60 }),
  ],
  ["braces in LaTeX", () => audit(`u_i = ${"{".repeat(1e4)}`)],
])("too large a value of %s is refused", (_, attempt) => {
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(/limit|from \d+ to \d+/);
});

test("a power is refused by the digits that it has, and not before", () => {
  const scaledBy = (factor) => () =>
    audit(`${factor}*(u[1] - u[0]) = ${factor}*h*u'[0]`).formulas[0].verdict;
  expect(["10^2800", "2^9900"].map((factor) => scaledBy(factor)())).toEqual(["holds", "holds"]);
  for (const factor of ["10^3001", "3^6400", "0^(10^12)"])
    expect(scaledBy(factor)).toThrow("3000 digits");
});

test("a mesh that is too large is told the size that fits in 2 GB", () => {
  expect(() => solve("examples/bratu.yaml", { scheme: "compact", n: 1e9 })).toThrow(
    /to 10000000\. With more than 2 GB of memory, it takes up to 33333333/,
  );
});

test("a basis whose second one is beyond the limit is still solved", () => {
  const problem = problemText("u'' = 6*x");
  const { values } = solve(problem, { scheme: "galerkin-correction", n: 41, at: [0.5] });
  expect(Number(values.u[0])).toBeCloseTo(0.125, 6);
});
