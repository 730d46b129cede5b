import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { range } from "../../generator/lists.js";
import { spectrum } from "../../src/index.js";
import { problemText, run } from "../support/cli.js";
import { driverFor, referencesIn, relativeError } from "../support/drivers.js";
import { longOnly, quickOrLong } from "../support/size.js";

const { PI } = Math;
const FIXED_ENDS = "u(0) = 0, u(1) = 0";
const LINE = { interval: ["-inf", "inf"] };
const HALF_LINE = { interval: [0, "inf"] };
const BESSEL_ZEROS = [2.404825557695773, 5.520078110286311];

const eigenproblem = (equations, conditions = FIXED_ENDS, more = {}) =>
  problemText(equations, conditions, { "unknown-parameters": { lambda: 1 }, ...more });

function expectValues({ eigenvalues }, expected) {
  expect(eigenvalues).toHaveLength(expected.length);
  eigenvalues.forEach(({ value }, i) =>
    expect(relativeError(value, expected[i])).toBeLessThan(1e-10),
  );
}

test.each(referencesIn("spectra"))("%s has its reference eigenvalues", (_, path, reference) => {
  const wanted = reference.eigenvalues.filter(({ index }) => index <= quickOrLong(10, Infinity));
  const beyond = reference.count === undefined ? [] : [reference.count];
  const result = spectrum(path, { index: [...wanted.map(({ index }) => index), ...beyond] });
  expectValues(
    result,
    wanted.map(({ value }) => value),
  );
  expect(result.missing).toEqual(beyond);
  expect(result.eigenvalues.map(({ multiplicity }) => multiplicity)).toEqual(
    wanted.map(({ multiplicity = 1 }) => multiplicity),
  );
});

describe("closed forms", () => {
  test.each([
    ...longOnly([
      "a high index",
      eigenproblem("-u'' = lambda*u"),
      [1000],
      [(1001 * PI) ** 2],
      "count",
    ]),
    [
      "a singular end",
      eigenproblem("u'' + u'/x + lambda*u = 0", "u'(0) = 0, u(1) = 0"),
      [0, 1],
      BESSEL_ZEROS.map((j) => j * j),
      "count",
    ],
    [
      "two singular ends",
      eigenproblem("((1 - x^2)*u')' + (lambda - 4/(1 - x^2))*u = 0", "u(-1) = 0, u(1) = 0", {
        interval: [-1, 1],
      }),
      [0, 3],
      [6, 30],
      "count",
    ],
    [
      "a mode with no wave",
      eigenproblem("-u'' = lambda*u", "u'(0) = -300*u(0), u(1) = 0"),
      [0],
      [-90000],
      "count",
    ],
    ...longOnly([
      "the same in a system",
      eigenproblem(
        ["-u'' = lambda*u", "-v'' = lambda*v"],
        "u'(0) = -3e4*u(0), u(1) = 0, v(0) = 0, v(1) = 0",
      ),
      [0, 1],
      [-9e8, PI ** 2],
      "meshes",
    ]),
    [
      "strong convection",
      eigenproblem("-u'' + 200*u' = lambda*u"),
      [0, 5],
      [1e4 + PI ** 2, 1e4 + 36 * PI ** 2],
      "count",
    ],
    [
      "a mode that does not decay",
      eigenproblem("u'' + lambda*exp(-x)*u = 0", "u(0) = 0, u'(inf) = 0", HALF_LINE),
      [0, 1],
      BESSEL_ZEROS.map((j) => (j * j) / 4),
      "count",
    ],
    [
      "the whole line",
      eigenproblem("-u'' + x^2*u = lambda*u", "u(-inf) = 0, u(inf) = 0", LINE),
      [0, 1, 4],
      [1, 3, 9],
      "meshes",
    ],
    [
      "a double 0",
      eigenproblem("u'''' = lambda*u", "u''(0) = 0, u'''(0) = 0, u''(1) = 0, u'''(1) = 0"),
      [0, 1, 2],
      [0, 0, 500.5639017404326],
      "meshes",
    ],
    [
      "an integral condition",
      eigenproblem("-u'' = lambda*u", "u'(0) = 0, integral(u) = 0"),
      [0, 1],
      [PI ** 2, 4 * PI ** 2],
      "meshes",
    ],
  ])("%s", (_, problem, index, expected, evidence) => {
    const result = spectrum(problem, { index });
    expectValues(result, expected);
    expect(result.eigenvalues[0].evidence).toBe(evidence);
  });

  test("tiny units lose no digits", () => {
    const problem = eigenproblem("-1e-38*u'' = lambda*u", "u(0) = 0, u(1e-9) = 0", {
      interval: [0, 1e-9],
    });
    expect(spectrum(problem, { index: "2" }).eigenvalues[0].value / (9e-20 * PI ** 2)).toBeCloseTo(
      1,
      10,
    );
  });

  test("an odd number of Gauss points counts the same zeros", () => {
    expectValues(spectrum("examples/spectra/hydrogen.yaml", { index: [0, 3], set: { k: 9 } }), [
      -1 / 16,
      -1 / 100,
    ]);
  });
});

test("the count and the meshes agree on a problem and on its form as a system", () => {
  const parameters = { a: 1, b: 1, c: 1, d: 1 };
  const potential = "(a*cos(9*x) + b*x)";
  const [counted, sliced] = [
    eigenproblem(`-u'' + c*u' + ${potential}*u = lambda*(1 + x)*u`, "u'(0) = d*u(0), u(1) = 0", {
      parameters,
    }),
    eigenproblem(
      ["u' = v", `-v' + c*v + ${potential}*u = lambda*(1 + x)*u`],
      "v(0) = d*u(0), u(1) = 0",
      { parameters },
    ),
  ].map((problem) => driverFor("spectrum", problem));
  const within = (size) => fc.integer({ min: -size, max: size });
  fc.assert(
    fc.property(
      fc.record({ a: within(2000), b: within(500), c: within(10), d: within(40) }),
      (drawn) => {
        const [one, other] = [counted, sliced].map((module) =>
          module.spectrum({ index: range(0, 5), parameters: drawn }),
        );
        expect([one, other].map(({ eigenvalues }) => eigenvalues[0].evidence)).toEqual([
          "count",
          "meshes",
        ]);
        expectValues(
          one,
          other.eigenvalues.map(({ value }) => value),
        );
      },
    ),
    { seed: 7, numRuns: quickOrLong(2, 300) },
  );
});

describe("modes", () => {
  test("are normalised, set out upwards, and meet the tolerance between their nodes", () => {
    const { eigenvalues } = driverFor("spectrum", eigenproblem("-u'' = lambda*u")).spectrum({
      index: [0, 7],
    });
    for (const { index, mode } of eigenvalues) {
      const errors = range(0, 97).map((i) =>
        Math.abs(mode.evaluate("u", i / 97) - Math.SQRT2 * Math.sin(((index + 1) * PI * i) / 97)),
      );
      expect(Math.max(...errors)).toBeLessThan(1e-10);
    }
  });

  test("of a triple eigenvalue are orthogonal", () => {
    const names = ["u", "v", "w"];
    const problem = eigenproblem(
      names.map((name) => `-${name}'' = lambda*${name}`),
      names.map((name) => `${name}(0) = ${name}(1) = 0`),
    );
    const { eigenvalues } = driverFor("spectrum", problem).spectrum({ index: range(0, 3) });
    expect(eigenvalues.map(({ multiplicity }) => multiplicity)).toEqual([3, 3, 3, 3]);
    const [p, q, r] = eigenvalues.map(({ mode }) =>
      names.map((name) => mode.evaluate(name, 0.5) / Math.SQRT2),
    );
    const volume = p.reduce(
      (sum, entry, i) =>
        sum + entry * (q[(i + 1) % 3] * r[(i + 2) % 3] - q[(i + 2) % 3] * r[(i + 1) % 3]),
      0,
    );
    expect(Math.abs(volume)).toBeCloseTo(1, 2);
  });

  test("are listed at the points that are asked for", () => {
    const [{ mode }] = spectrum(eigenproblem("-u'' = lambda*u"), {
      index: "0",
      at: ["1/2"],
      derivatives: 2,
    }).eigenvalues;
    expect(mode.values["u''"][0] / mode.values.u[0]).toBeCloseTo(-(PI ** 2), 6);
  });
});

describe("what an index means", () => {
  test("with no lowest eigenvalue, it counts from the highest", () => {
    const result = spectrum(eigenproblem("u'' = lambda*u"), { index: "0:1" });
    expect(result.order).toBe("falling");
    expectValues(result, [-(PI ** 2), -4 * PI ** 2]);
  });

  test("with no end on either side, it counts from 0", () => {
    const result = spectrum(eigenproblem(["v' = -lambda*u", "u' = lambda*v"]), { index: "0:2" });
    expect(result.order).toBe("nonnegative");
    expectValues(result, [0, PI, 2 * PI]);
  });

  test("a weight that changes its sign in a narrow stretch is not counted by zeros", () => {
    const problem = eigenproblem("-u'' = lambda*(1 - 1.02*exp(-20*(x - 0.4)^2))*u");
    expect(
      spectrum(problem, { index: "0:6" }).eigenvalues.map(({ evidence }) => evidence),
    ).not.toContain("count");
  });

  test.each([
    [
      "in the conditions alone",
      eigenproblem("u'' = u", "u'(0) = -lambda*u(0), u'(1) = lambda*u(1)"),
      [Math.tanh(0.5), 1 / Math.tanh(0.5)],
      undefined,
    ],
    ...longOnly([
      "a point well",
      eigenproblem(
        "-u'' + 3*u = lambda*u",
        "u(-inf) = 0, u(inf) = 0, u'(0+) - u'(0-) = -2*u(0)",
        LINE,
      ),
      [2],
      "3",
    ]),
    ["no well", eigenproblem("-u'' = lambda*u", "u(0) = 0, u(inf) = 0", HALF_LINE), [], "0"],
  ])("those beyond the last are missing: %s", (_, problem, values, continuum) => {
    const result = spectrum(problem, { index: "0:2" });
    expectValues(result, values);
    expect(result).toMatchObject({ missing: range(values.length, 2), count: values.length });
    expect(result.continuum && String(Number(Number(result.continuum).toPrecision(9)))).toBe(
      continuum,
    );
  });

  test("a missing index is a negative finding", async () => {
    const { status, out } = await run("spectrum", "examples/spectra/morse.yaml", "--index", "9:10");
    expect(status).toBe(1);
    expect(out).toMatch(
      /Index 10 does not exist: there are only 10 eigenvalues before the continuous/,
    );
  });

  test.each([
    [eigenproblem("u' = lambda*u", "u(0) = u(1)"), /0 ± 6\.28319i/],
    [
      eigenproblem("u'''' + 25*u'' = lambda*u", "u(0) = 0, u'(0) = 0, u''(1) = 0, u'''(1) = 0"),
      /88\.5648 ± 104\.418i/,
    ],
  ])("a spectrum that is not real has none", (problem, pair) => {
    const { status, reason } = spectrum(problem, { index: "0" });
    expect(status).toBe("failed");
    expect(reason).toMatch(/not real/);
    expect(reason).toMatch(pair);
  });
});

test("a normalisation is left out, and a warning says so", () => {
  const result = spectrum(eigenproblem("-u'' = lambda*u", `${FIXED_ENDS}, u'(0) = 1`), {
    index: "1",
  });
  expectValues(result, [4 * PI ** 2]);
  expect(result.warnings).toEqual([expect.stringMatching(/u'\(0\) = 1 only scales/)]);
});

test.each([
  [eigenproblem("u'' + lambda*sin(u) = 0"), {}, /nonlinear in the unknowns/],
  [eigenproblem("u'' + lambda*u = 1"), {}, /equation is inhomogeneous/],
  [eigenproblem("u'' + lambda*u = 0", "u(0) = 0, u(1) = 1"), {}, /condition is inhomogeneous/],
  [eigenproblem("u'' + lambda^2*u = 0"), {}, /nonlinear in the eigenvalue/],
  [eigenproblem("u'' + u = 0"), {}, /in no equation or condition/],
  [problemText("u'' + u = 0", FIXED_ENDS), {}, /needs one unknown parameter/],
  [eigenproblem("u'' + lambda*u = 0"), { index: "3:1" }, /rising ranges/],
  [eigenproblem("u'' + lambda*u = 0"), { index: "-1" }, /whole numbers from 0/],
  [eigenproblem("u'' + lambda*u = 0"), { index: "0:99999" }, /in parts/],
  [eigenproblem("u'' + lambda*u = 0"), { n: 10 }, /--scheme/],
  [eigenproblem("u'' + lambda*u = 0"), { scheme: "compact" }, /give --n/],
  [eigenproblem("u'' + lambda*u = 0"), { scheme: "bspline-galerkin", n: 10 }, /stencil scheme/],
])("bad input %# is refused with its cause", (problem, options, cause) => {
  expect(() => spectrum(problem, options)).toThrow(cause);
});
