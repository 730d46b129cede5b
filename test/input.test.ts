import { readFileSync, readdirSync } from "node:fs";
import Ajv from "ajv";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { LIMITS } from "../generator/limits.js";
import { range } from "../generator/lists.js";
import { PROBLEM_KEYS } from "../generator/problem-file/read.js";
import { SCHEME_KEYS } from "../generator/scheme-file/variants.js";
import { MODULE_KEYS } from "../src/commands/generate/project.js";
import { InputError, audit, derive, list, solve, sweep } from "../src/index.js";
import { loadProblem } from "../src/input/load.js";
import { problemText, scratch } from "./support/cli.js";
import { readJson } from "./support/corpus.js";
import { quickOrLong } from "./support/size.js";

const CLEAN =
  "name: Café’s problem\ninterval: [0, 1]\nequations:\n  - u'' = 2*x*u - 1\nconditions:\n  - u(0) = 0\n  - u(1) = 0\n";
const answer = (source) => Number(solve(source, { at: [0.3] }).values.u[0]);

describe("a file gives the same result", () => {
  const windows1252 = Buffer.from(
    CLEAN.replace("’", "\x92").replace("''", "\x92\x92").replace("- 1", "\x96 1"),
    "latin1",
  );
  test.each(
    Object.entries({
      "with a byte-order mark": `\ufeff${CLEAN}`,
      "in UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le"),
      "in big-endian UTF-16 with no mark": Buffer.from(CLEAN, "utf16le").swap16(),
      "in Windows-1252": windows1252,
      "in a Markdown fence": `\`\`\`yaml\n${CLEAN}\n\`\`\`\n`,
      "with CRLF": CLEAN.replaceAll("\n", "\r\n"),
      "with keys in another case": CLEAN.replace("interval", "Interval").replace(
        "equations",
        "EQUATIONS",
      ),
      "with a single equation": CLEAN.replace("equations:\n  -", "equations:"),
      "with conditions on one line": CLEAN.replace(
        /conditions:[^]*/,
        "conditions: u(0) = 0, u(1) = 0",
      ),
      "with a chain of conditions": CLEAN.replace(/conditions:[^]*/, "conditions: u(0) = u(1) = 0"),
      "with no-break spaces and dashes": CLEAN.replaceAll(" ", "\u00a0").replaceAll("-", "–"),
      "with tabs": CLEAN.replaceAll("  -", "\t-"),
    }),
  )("%s", (_, content) => {
    const path = scratch({ "problem.yaml": content })("problem.yaml");
    expect([answer(path), loadProblem(path).name.replace("\u00a0", " ")]).toEqual([
      answer({ text: CLEAN }),
      "Café’s problem",
    ]);
  });

  test("for a scheme too", () => {
    const beam = readFileSync("examples/schemes/beam.yaml", "utf8");
    const pasted = beam
      .replace("solves", "Solves")
      .replaceAll("h^4", "h⁴")
      .replaceAll("*", "·")
      .replaceAll("[-", "[−")
      .replace("u'", "u′");
    expect(
      derive(scratch({ "beam.yaml": Buffer.from(`\ufeff${pasted}`, "utf16le") })("beam.yaml")),
    ).toEqual(derive("examples/schemes/beam.yaml"));
  });
});

test.each([
  ["u″ = 2·x − 3×u′", "u'' = 2*x - 3*u'"],
  ["u’’ = x² – x³u", "u'' = x^2 - x^3*u"],
  ["u'' = sin(πx) + λu", "u'' = sin(pi*x) + lambda*u"],
  ["u⁽²⁾ = √(1 + x) + |x + 1|", "u'' = sqrt(1 + x) + abs(x + 1)"],
  ["u'' = 2x + 3 sin(x) + 2(1 + x) + x(1 - x)", "u'' = 2*x + 3*sin(x) + 2*(1 + x) + x*(1 - x)"],
  ["u'' = x**2 + ln(1 + x) + arctan(x)", "u'' = x^2 + log(1 + x) + atan(x)"],
  ["u'' = .5 + 1E-3 + 2e^x", "u'' = 1/2 + 1/1000 + 2*exp(x)"],
  ["u''(x) = u(x) + sin^2(x) + cos x", "u'' = u + sin(x)^2 + cos(x)"],
  ["d^2u/dx^2 = du/dx + 1", "u'' = u' + 1"],
  ["d²u/dx² = 1", "u'' = 1"],
])("%s is %s", (typed, clean) => {
  const valueOf = (equation, name) =>
    answer(problemText(equation, undefined, { parameters: { [name]: 2 } }));
  expect(valueOf(typed, "λ")).toBeCloseTo(valueOf(clean, "lambda"), 14);
});

test("∞ is the end of a half-line, and arguments are read like files", () => {
  expect(answer(problemText("u'' = u", "u(0) = 1, u(∞) = 0", { interval: "0, ∞" }))).toBeCloseTo(
    Math.exp(-0.3),
    8,
  );
  expect(solve("examples/bratu.yaml", { parameters: { η: "2·.5" }, at: ["π/4"] })).toEqual(
    solve("examples/bratu.yaml", { at: ["pi/4"] }),
  );
});

test.each([
  [problemText("u'' = 0,5*u"), "write 0.5"],
  [problemText("u'' = u", undefined, { parameters: { a: "0,5" } }), "write 0.5"],
  [{ text: CLEAN.replace("[0, 1]", "[0, 0,5]") }, "Decimals take a point"],
  [problemText("u'' = 1/2x"), "Write (1/2)*x or 1/(2*x)"],
  [problemText("u'' = sin x^2"), "Write sin(x^2) or sin(x)^2"],
  [problemText("u'' = e^2x"), "Write exp(2*x) or exp(2)*x"],
  [problemText("u'' = sinn(x)"), 'Did you mean "sin"'],
  [problemText("u'' = xu"), 'Did you mean "x*u"'],
  [
    problemText("u'' = epsilom", undefined, { parameters: { epsilon: 1 } }),
    'Did you mean "epsilon"',
  ],
  [
    { text: CLEAN.replace("conditions", "condtions") },
    'problem:5:1: Unknown key "condtions". Did you mean "conditions"',
  ],
  [{ text: CLEAN.replace("2*x*u", "2*(x*u") }, 'problem:4:21: Expected ")"'],
  [{ text: `${CLEAN}interval: [0, 2]\n` }, "given twice"],
  [{ text: "interval: [0, 1\nequations: x" }, "not valid YAML"],
  [problemText("u'' = u", "u(0) = 0"), "needs 2 conditions"],
  [problemText("u'' = u", "u(0) = 0, u(2) = 0"), "outside the interval"],
  [problemText("u'' = u", "u(0) = 0, u = 1"), "needs its point"],
  [problemText("u'' = u", "u(0) = 0, u'''(1) = 1"), "cannot name u'''"],
  [problemText("u'' = v'"), "one equation for each unknown"],
  [problemText("u = 1"), "Nothing is differentiated"],
  [problemText("u'' = u", undefined, { interval: [1, 0] }), "above the left end"],
])("%j is refused: %s", (source, message) => {
  expect(() => solve(source)).toThrow(message);
});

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

describe("any text gives a result or a clear error", () => {
  const mutations = (samples, pieces) =>
    fc
      .tuple(
        fc.constantFrom(...samples),
        fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom("", ...pieces)), {
          minLength: 1,
          maxLength: 3,
        }),
      )
      .map(([sample, edits]) =>
        edits.reduce(
          (text, [at, length, piece]) =>
            text.slice(0, at % text.length) + piece + text.slice((at % text.length) + length),
          sample,
        ),
      );
  const PIECES = [
    ..."()[]{}'^*/+-=,.:_\\|0129uxhf \n²θ∞",
    "u[0]",
    "u(0)",
    "''",
    "/0",
    "^0",
    "^-1",
    "0*",
    "inf",
    "sin",
    "sqrt(2)",
    "theta",
    "integral(u)",
    "\\frac",
    "constructor",
  ];
  const files = (...paths) =>
    paths.map((path) =>
      readFileSync(`examples/${path}.yaml`, "utf8").replace(/^(name|source|note):.*\n/gm, ""),
    );
  const survives = (texts, use, numRuns) =>
    fc.assert(
      fc.property(texts, (text) => {
        try {
          expect(use(text)).toBeDefined();
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      }),
      {
        seed: Number(process.env.FUZZ_SEED ?? 8),
        numRuns: numRuns * Number(process.env.FUZZ_FACTOR ?? 1),
      },
    );

  test("as a problem", () => {
    const problems = mutations(
      files(
        ...["bratu", "field/stagnation-flow", "field/switched-third-order", "field/heated-rod"],
        ...["fuel-rod", "saturated-control", "dead-core", "absorbing-slab", "furnace-wall"].map(
          (name) => `trades/${name}`,
        ),
      ),
      PIECES,
    );
    survives(
      problems,
      (text) => [list({ problem: { text } }), solve({ text }, { n: 4 })],
      quickOrLong(250, 600),
    );
  });

  test("as a scheme file", () => {
    survives(
      mutations(files("schemes/beam", "schemes/three-point", "schemes/trigonometric"), PIECES),
      (text) => derive({ text }),
      600,
    );
  });

  test("as a formula", () => {
    const formulas = [
      "u[-1] - 2*u[0] + u[1] = h^2*(0.083*u''[-1] + a*u''[0])",
      String.raw`y_{i+1}-y_{i-1}=\frac{2h\sin\theta}{\theta}y'_i`,
      "h*u'[0] = u[1/2] - u[-1/2]",
    ];
    survives(mutations(formulas, PIECES), (text) => audit({ text }), 600);
  });
});

test("the JSON Schemas have the readers' keys, and accept the examples", () => {
  const [problem, schemeFile, project] = ["problem", "scheme", "splinegen"].map((name) =>
    readJson(`schemas/${name}.schema.json`),
  );
  expect(
    [problem, schemeFile, project.properties.modules.items].map(({ properties }) =>
      Object.keys(properties).sort(),
    ),
  ).toEqual([PROBLEM_KEYS, SCHEME_KEYS, MODULE_KEYS].map((keys) => keys.toSorted()));
  const ajv = new Ajv({ allowUnionTypes: true, strictRequired: false });
  const examples = readdirSync("examples", { recursive: true }).filter((path) =>
    path.endsWith(".yaml"),
  );
  for (const [path, schema] of [
    ["splinegen.yaml", project],
    ...examples.map((name) => [
      `examples/${name}`,
      name.startsWith("schemes") ? schemeFile : problem,
    ]),
  ]) {
    expect(
      ajv.validate(schema, parse(readFileSync(path, "utf8"))),
      `${path}: ${ajv.errorsText()}`,
    ).toBe(true);
  }
  expect(ajv.validate(problem, { interval: [0, 1] })).toBe(false);
});

test.each([
  ["Windows-1251", "name: \xc1\xe0\xeb\xea\xe0"],
  ["UTF-8 with a stray byte", "name: Z\xc3\xbcrich \xeb"],
])("a file in %s is refused, not garbled", (_, line) => {
  const path = scratch({ "problem.yaml": Buffer.from(`interval: [0, 1]\n${line}\n`, "latin1") });
  expect(() => solve(path("problem.yaml"))).toThrow(/problem.yaml:2: .*Save the file as UTF-8/);
});
