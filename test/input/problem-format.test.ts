// Definitions, algebraic unknowns, brackets, free and infinite ends, and complex values, as users meet them.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { range } from "../../generator/lists.js";
import { moduleText } from "../../src/compile/module-text.js";
import { loadSolver } from "../../src/compile/solver.js";
import { generate, solve, sweep, verify } from "../../src/index.js";
import { compiled, stem, yamlFiles } from "../support/accuracy.js";
import { problemText, scratch } from "../support/cli.js";
import { longOnly, quickOrLong } from "../support/size.js";

const trade = (name) => `examples/trades/${name}.yaml`;
const middleOf = (source) => Number(solve(source, { at: [0.5], tol: 1e-10 }).values.u[0]);
const COMPLEX = { values: "complex" };
const LINE = { interval: ["-inf", "inf"] };
const FREE = { interval: [0, "b"], "unknown-parameters": { b: 2 } };

test.each([
  [["a = b + 1", "b = c*u", "c = a", "u'' = a"], /circle: a → b → c → a.* 0 = a - /],
  [["y = cos(y) + u", "u'' = y"], /circle: y → y/],
  [["k = 2", "k = 3", "u'' = k"], /k is defined twice[^]*k = 3/],
  [["k = 2 + x", "u'' = k"], /k is a parameter already/, undefined, { parameters: { k: 1 } }],
  [["k = 2 + x", "u'' = k(1 - u)"], /Write k\*\(…\) for a product/],
  [["k(a, b) = a*b", "u'' = k(u)"], /k takes 2 arguments, as in k\(a, b\)/],
  [["k(s) = s^2", "u'' = k'(u)"], /needs 2 conditions/, "u(0) = 0"],
  [["q(u) = -u'", "u'' = 1"], /write \(q\(u\)\)\(0\)/, "u(0) = 0, q(u(1)) = u(1)"],
  [["q = -u'", "u'' = 1"], /needs its point/, "u(0) = 0, q = 0"],
  [["q = -u'", "u'' = 1"], /reads u, which is yet to be found/, undefined, { guess: "q" }],
  [["rate = 2*u", "u'' = rat"], /Unknown name "rat". Did you mean "rate"/],
  [
    ["u'' = y", "y^3 + y = kapa*u"],
    /"kapa". Did you mean "kappa"/,
    undefined,
    { parameters: { kappa: 1 } },
  ],
  [["u'' = y + w", "y^3 + y = u"], /Unknown name "w".*add its equation/],
  [["u'' = y", "2*y = u"], /Remove 1.*\(y\) takes none/, "u(0) = u(1) = y(0) = 0"],
  [["u' = y", "u = sin(x)"], /higher index.*solved for y[^]*u = sin\(x\)/, "u(0) = 0"],
  [["u' = y", "v' = z", "y + z = u", "2*y + 2*z = v"], /higher index[^]*2\*y/, "u(0) = v(0) = 1"],
  [["u' + 2*v' = 1", "u + v = x"], /higher index/, "u(0) = 1"],
  [["A = 2 + sign(x - 0.5)", "u'' + (A)'/A*u' = 0"], /does not show what stays continuous/],
  ["u' = 0", /Integrate it by parts/, "integral((heaviside(x - 0.5)*u)') + u(0) = 1"],
  ["d/dx x*u' = 1", /Put brackets around all that is differentiated/],
  ["u'' = piecewise(0 < x > 0.5, 1, 0)", /must run one way/],
  ["u'' = i*u", /imaginary unit, add "values: complex"/],
  ["u'' = conj(u)", /add "values: complex"/],
  ["u'' = j*u", /imaginary unit, write i\./, undefined, COMPLEX],
  ["u'' = max(u, 0)", /must be real.*re\(…\)/, undefined, COMPLEX],
  ["u'' = erf(u)", /erf takes a real argument/, undefined, COMPLEX],
  ["u'' = u", /needs 4 real conditions.* has 3/, "u(0) = 0, abs(u(1)) = 1", COMPLEX],
  ["u'' = 1", /start value under "unknown-parameters"/, undefined, { interval: [0, "b"] }],
  ["u'' = 1", /must keep its place/, "u(0) = u(b) = 1, u(1) = 0", FREE],
  ["u'' = u^3 - u", /its speed c/, "u(-inf) = -1, u(inf) = 1, u(0) = 0", LINE],
  ["u'' = M", /as in M\(x\)/, undefined, { tables: { M: { x: [0, 1], y: [0, 1] } } }],
  ["u'' = M(x)", /Cannot read none.csv/, undefined, { tables: { M: "none.csv" } }],
])("%j is refused: %s", (equations, message, conditions?, more?) => {
  expect(() => solve(problemText(equations, conditions, more))).toThrow(message);
});

test.each([
  "sinc",
  "sind",
  "erfi",
  "erfcx",
  "expi",
  "exp2",
  "log3",
  "cosec",
  "acot",
  "abs2",
  "sqr",
  "tanc",
])("no hint turns %s into another function", (name) => {
  const attempt = () =>
    solve(problemText(`u'' = ${name}(x)`, undefined, { parameters: { c: 1, d: 1, i: 1 } }));
  expect(attempt).toThrow(`Unknown name "${name}"`);
  expect(attempt).not.toThrow(/Did you mean/);
});

describe("a name of the user's wins", () => {
  const NAMES =
    "i min max sign heaviside erfc log10 log2 expm1 log1p cbrt atan2 and or re im conj arg".split(
      " ",
    );
  test.each(NAMES)("%s as a parameter and as an unknown", (name) => {
    const asParameter = problemText(
      `u'' = ${name}(1 + x) + piecewise(x < 2 ${name}, ${name}, 0)`,
      undefined,
      {
        parameters: { [name]: 3 },
      },
    );
    const asUnknown = problemText(
      [`u'' = 6 + ${name}`, `${name}' = 3`],
      ["u(0) = 0, u(1) = 1", `${name}(0) = 0`],
    );
    for (const source of [asParameter, asUnknown])
      expect(middleOf(source)).toBeCloseTo(-0.4375, 12);
  });

  test.each([
    [["e = u''"], "u'' = exp(1)", {}],
    [["max(u'', x) = 2"], "u'' = 2", { guess: "x^2" }],
    [["u'' = d/dx"], "u'' = 2", { parameters: { d: 6, dx: 3 } }],
    [["u'' = (1 + x)^(2)"], "u'' = (1 + x)^2", {}],
    [["e = 1 + u", "u'' = e"], "u'' = 1 + u", {}],
    [["k = 1 + x", "k*u'' + k'*u' = 0"], "(1 + x)*u'' + u' = 0", {}],
    [["k(s) = 1 + s^2", "k(u)*u'' + k'(u)*u'^2 = 0"], "((1 + u^2)*u')' = 0", {}],
    [["g = 1 + u", "k(u) = 2*g", "u'' = k(3*u)"], "u'' = 2 + 6*u", {}],
    [["sign(s) = tanh(s)", "u'' = sign(u)"], "u'' = tanh(u)", {}],
    [["log1p(y) = u", "u'' = y"], "u'' = exp(u) - 1", {}],
    [["M = 2*u''", "M = x"], "u'' = x/2", {}],
  ])("%j means %s", (equations, meaning, more) => {
    expect(middleOf(problemText(equations, undefined, more))).toBeCloseTo(
      middleOf(problemText(meaning)),
      9,
    );
  });

  test("Euler's number ends an interval beside an unknown parameter e", () => {
    const source = problemText("u' = e", "u(0) = 0, u(1) = 2", {
      interval: [0, "e"],
      "unknown-parameters": { e: 1 },
    });
    expect(Number(solve(source).x.at(-1))).toBe(Math.E);
  });
});

test("a chain of definitions makes a module that grows in step with it", () => {
  const chain = (length) =>
    problemText([
      "a0 = u + x",
      ...range(1, length).map((i) => `a${i} = a${i - 1}/(1 + a${i - 1}^2) + sin(a${i - 1})/3`),
      `((2 + a${length}^2)*u')' = a${length}`,
    ]);
  const [short, long] = [20, 60].map((length) => {
    const { scheme, problem } = compiled(chain(length));
    return moduleText(scheme, problem, undefined);
  });
  expect(long.length).toBeLessThan(3.2 * short.length);
  // Once in the kernel, and once for the output.
  expect(long.match(/const a59 =/g)).toHaveLength(2);
  const { values } = solve(chain(20), { at: [0.5] });
  const last = range(1, 20).reduce(
    (a) => a / (1 + a * a) + Math.sin(a) / 3,
    Number(values.u[0]) + 0.5,
  );
  expect(Number(values.a20[0])).toBeCloseTo(last, 13);
});

test("an algebraic unknown may jump, and is warned of where it cannot meet the tolerance", () => {
  const jumping = problemText(["u' = y", "exp(y) = piecewise(x < 0.3, 1, e)"], "u(0) = 0");
  expect(solve(jumping, { at: [0.29, 0.31] }).values.y.map(Number)).toEqual(
    [0, 1].map((y) => expect.closeTo(y, 9)),
  );
  const steep = solve(problemText(["u' = y", "y^2 = x"], "u(0) = 0", { guess: { y: 1 } }), {
    tol: 1e-9,
  });
  expect(steep.warnings).toEqual([expect.stringMatching(/^y misses the tolerance near x = /)]);
});

test("a product with its conjugate is real, and so one condition and one column", () => {
  const { parameters, values } = solve(
    problemText(
      ["density = u*conj(u)", "u'' + w^2*u = 0"],
      "u(0) = u(1) = 0, integral(conj(u)*2*u) = 1, im(u'(0)) = 0",
      { ...COMPLEX, "unknown-parameters": { w: 3 }, guess: "sin(3*x)" },
    ),
    { at: [0.5] },
  );
  expect([parameters["re(w)"], values.density].map(Number)).toEqual(
    [Math.PI, 1].map((value) => expect.closeTo(value, 8)),
  );
});

test.each([
  "piecewise(x <= 0.5, 1, 2)",
  "1 + heaviside(x - 0.5)",
  "piecewise(x < 0.5, 1, x < 1, 2, 9)",
  "piecewise(u < 1.3, 4, 1)",
  "piecewise(u <= 0.4, 3, 1)",
])("with k = %s, a flux has one value at the jump and at the ends", (k) => {
  const { values } = solve(
    problemText([`k = ${k}`, "q = -k*u'", "(q)' = 0"], "u(0) = 0, q(0.5) = -2"),
  );
  expect(values.q.map(Number)).toEqual(values.q.map(() => expect.closeTo(-2, 12)));
});

test("a definition that has no value is warned of", () => {
  const { warnings } = solve(problemText(["pH = -log10(u - 0.5)", "u'' = 0"]));
  expect(warnings).toEqual([expect.stringMatching(/^pH has no value near x = /)]);
});

test("the mesh is refined for an algebraic unknown that magnifies errors", () => {
  const source = problemText(["u' = 8*cos(8*x)", "y - 1e4*u + 1e4*sin(8*x) = 1"], "u(0) = 0");
  const { values, warnings } = solve(source, { tol: 1e-6, at: range(0, 97).map((i) => i / 97) });
  expect(Math.max(...values.y.map((y) => Math.abs(y - 1)))).toBeLessThan(1e-6);
  expect(warnings).toEqual([]);
});

test.each([
  ["(x*piecewise(x < 0.5, 3, 16)*u')' + x = 0", "u'(0) = 1, u(1) = 0", {}, /need u' = 1/],
  [
    ["u' = -y", "y^2 = u"],
    "y(0) = -1",
    { guess: { u: 1, y: "piecewise(x > 0, 1, -1)" } },
    /need y = -1/,
  ],
  [
    ["u' = y", "y^2 = 1 + x"],
    "u(0) = 0",
    { guess: { y: "x - 0.5" } },
    /y jumps from -1.22474 to 1.22474/,
  ],
  ["u' = 1", "u(0) = 0, u(b) = -1", FREE, /no solution|wrong way round/],
  ["u'' = u - 1", "u(-inf) = 0, u(inf) = 1", LINE, /may be no solution/],
])("%j with %s is not called solved", (equations, conditions, more, reason) => {
  expect(solve(problemText(equations, conditions, more)).reason).toMatch(reason);
});

test("a module answers to the written names alone, on the written interval", () => {
  const front = compiled(trade("reaction-front")).solver.solve({ derivatives: 1 });
  const u = 1 / (1 + Math.exp(-Math.SQRT2));
  expect(front.evaluate("u", -2, 1)).toBeCloseTo((u * (u - 1)) / Math.SQRT2, 7);
  expect(front.evaluate("rate", -2)).toBeCloseTo(u * (1 - u) * (u - 0.3), 8);
  expect(() => front.evaluate("rate", 0, 1)).toThrow("values alone");
  expect(Object.keys(front.derivativeErrors)).toEqual(["u"]);
  const core = compiled(trade("dead-core")).solver.solve({});
  expect(core.nodes()[0]).toBe(core.parameters.core);
  expect(core.evaluate("c", 1, 2)).toBeCloseTo(9, 7);
  expect(() => core.evaluate("c", 0.5)).toThrow(/outside the interval \[0.5285/);
  const rod = compiled(trade("fuel-rod")).solver.solve({});
  expect(() => rod.evaluate("flux 1", 0)).toThrow("There are: T, k, source, flux.");
  expect(() => rod.evaluate("k", 1)).toThrow("outside the interval");
});

test.each([
  ["dead-core", "free end"],
  ["saturated-control", "algebraic unknown such as u"],
  ["contact-resistance", "bracket that holds a jump"],
  ["rail", "finite interval"],
])("a fixed-mesh family says why it cannot take %s", (name, reason) => {
  expect(() => solve(trade(name), { scheme: "compact", n: 16 })).toThrow(reason);
});

test.each([
  ["examples/field/methanol-pellet.yaml", "compact", {}],
  ["examples/field/methanol-pellet.yaml", "gauss-collocation", { k: 2 }],
  ["examples/field/grazing-ray.yaml", "gauss-collocation", { k: 2 }],
  [trade("absorbing-slab"), "compact", {}],
  [trade("saturated-control"), "gauss-collocation", { k: 2 }],
  [trade("stepped-cantilever"), "gauss-collocation", { k: 1 }],
  [trade("reaction-front"), "gauss-collocation", { k: 2 }],
  [trade("skin-effect"), "compact", {}],
])("verify confirms the order on %s with %s", (path, scheme, set) => {
  expect(verify(path, { scheme, set }).schemes[0].status).toBe("confirmed");
});

test.each([
  ["dead-core", "phi", [2, 4], (phi) => ["core", 1 - Math.SQRT2 / phi]],
  ...longOnly(["reaction-front", "a", [0.1, 0.4], (a) => ["speed", (1 - 2 * a) / Math.SQRT2]]),
])("a sweep follows %s", async (name, parameter, [from, to], expected) => {
  const { rows } = await sweep(trade(name), {
    over: { parameter, from, to, count: 3 },
    workers: 1,
  });
  for (const row of rows) {
    const [found, value] = expected(Number(row.value));
    expect([Number(row.parameters[found]), row.jumped]).toEqual([expect.closeTo(value, 7), false]);
  }
});

const TRADES = yamlFiles("examples/trades").map(stem);

test.each(quickOrLong(["dead-core", "absorbing-slab"], TRADES))(
  "%s has 20 right digits",
  (name) => {
    const { errors } = solve(trade(name), { digits: 30, tol: 1e-23 });
    expect(Math.max(...Object.values(errors).map(Number))).toBeLessThan(1e-20);
  },
);

test.each(quickOrLong(["fuel-rod"], TRADES))("%s generates a module that stands alone", (name) => {
  const out = scratch()("module.ts");
  expect(generate({ problem: trade(name), out, standalone: true })).toMatchObject({
    status: "written",
    warnings: [],
  });
  expect(loadSolver(readFileSync(out, "utf8"), undefined, {}).solve({}).status).toBe("solved");
});
