// A module lists the parts of the driver that its problem needs, and no others.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { moduleText } from "../../src/compile/module-text.js";
import { typeErrors } from "../../src/compile/project.js";
import { loadSolver } from "../../src/compile/solver.js";
import { inlined } from "../../src/compile/inline.js";
import { strictest } from "../../src/compile/strictest.js";
import { compiled } from "../support/accuracy.js";
import { problemText } from "../support/cli.js";
import { longOnly, quickOrLong } from "../support/size.js";

function textOf(source, digits?) {
  const { scheme, problem } = compiled(source, { digits, set: digits ? { k: 6 } : {} });
  return moduleText(scheme, problem, digits);
}

const partsIn = (text) =>
  [
    ...text
      .split("const parts")[1]
      .split("\n];")[0]
      .matchAll(/^ {2}(\w+)\(/gm),
  ].map(([, name]) => name);

test.each([
  ["u'' = x*u", []],
  ["u'' = exp(u)", ["newtonMethod"]],
  ["u'' = u*exp(x^3)/(2 + x^5)", []],
  ["u'' = exp(-1e6*(x - 0.3)^2)", ["features", "roundedTerms"]],
  ["u'' = exp(1e6*(cos(x) - 1))", ["searchedFeatures", "roundedTerms"]],
  ["u'' = piecewise(x < 0.5, 0, 1)", []],
  ["u'' = piecewise(x^3 < 0.5, 0, 1)", ["roundedPoints", "searchedBreakpoints"]],
  ["u'' = sqrt(u)", ["keptSigns", "newtonMethod"]],
  ["u'' = abs(u)", ["switches", "newtonMethod"]],
  ["u'' = u/x^2", ["singularEnds"]],
])("%s needs %j", (equation, parts) => {
  expect(partsIn(textOf(problemText(equation)))).toEqual(parts);
});

const EVERYTHING = [
  problemText(
    [
      "u'' + g*u'/x = piecewise(u < 0.9, 1, 2) + exp(-k*(x - 0.5)^2) + piecewise(x^3 < g/4, 0, 1) + tanh(k*(u - 0.8))/(2 + u) + q",
      "v' = exp(k*(cos(x) - 1)) + abs(sin(5*x) - 0.2) + piecewise(x < 0.3, 0, x < 0.3 + 1e-13, 1, 0)",
    ],
    "u'(0) = 0, u(1) = 1, v(0) = (exp(g) - 1)/g, v(0.7+) = 2*v(0.7-), u(0.5) = 0.7",
    { parameters: { g: 1, k: "root(k^2 = 900, 25)" }, "unknown-parameters": { q: 0 } },
  ),
  problemText(
    "u'' + 2*u'/x - u = -6*exp(-x^2) + (4*x^2 - 1)*exp(-x^2) + u^3 - exp(-3*x^2)",
    "u(0) = 1, u(inf) = 0",
    {
      interval: [0, "inf"],
      guess: "exp(-x^2)",
    },
  ),
  problemText(["a = M(x) + M(u)", "u'' = y", "y^3 + y = a"], "u(0) = 0, y(1) = 1", {
    tables: { M: { x: [0, 1, 2], y: [0, 1, 3] } },
  }),
  problemText(["u'' = 1e8*u*v", "v' = exp(-2/u)"], "u(0) = 1, u(1) = 1e-9, v(0) = 1"),
  // So many equations take loops in place of straight-line code.
  problemText(
    [..."abcdfgh"].map((name) => `${name}' = a`),
    [..."abcdfgh"].map((name) => `${name}(0) = 1`).join(", "),
  ),
];

test.each([undefined, ...longOnly(20)])(
  "with %s digits, every part compiles strictly, and alone",
  (digits) => {
    const texts = EVERYTHING.map((source) => textOf(source, digits));
    const index = readFileSync("numerics/collocation/index.ts", "utf8");
    const parts = [...index.matchAll(/export \{ (.*) \} from ".\/parts/g)].flatMap(([, names]) =>
      names.split(", "),
    );
    // That one is for callbacks.
    expect(parts.filter((name) => !texts.flatMap(partsIn).includes(name))).toEqual(["hiddenJumps"]);
    const standalone = (text) => inlined(strictest(text));
    const form = quickOrLong(strictest, standalone);
    for (const text of texts) expect(typeErrors(form(text))).toEqual([]);
    const alone = loadSolver(standalone(texts[1]), digits, {}).solve({ tol: 1e-6 });
    expect(Number(alone.evaluate("u", 1))).toBeCloseTo(Math.exp(-1), 6);
  },
);
