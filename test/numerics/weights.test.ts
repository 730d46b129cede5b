import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { type Elementary, FUNCTION_NAMES } from "../../numerics/arithmetic.js";
import { elementaryFloat64 } from "../../numerics/float64-functions.js";
import {
  type BigFloat,
  type Fit,
  type Formulas,
  bigArithmetic,
  finiteWeight,
  fittedWeights,
  float64,
  seriesWeight,
  solvedWeights,
  wideWeights,
} from "../../numerics/index.js";
import { BadRequest } from "../../numerics/request.js";
import { recordFit } from "../../numerics/weights/fit.js";
import { FloatFit } from "../../numerics/weights/float-fit.js";
import { fitWidely } from "../../numerics/weights/wide-fit.js";
import { TaylorTape } from "../../numerics/weights/taylor-tape.js";
import { recordTape } from "../../numerics/weights/tape.js";

const big = bigArithmetic(50);
const SEEDED = { seed: 12, numRuns: 40 };
const between = (least: number, most: number) =>
  fc
    .noBias(fc.integer({ min: 0, max: 2 ** 30 }))
    .map((i) => least + ((most - least) * i) / 2 ** 30);
const decades = (least: number, most: number) => between(least, most).map((power) => 10 ** power);

/** Relative to each expected value, or to `floor` if that is larger. */
function expectNear(found: readonly number[], expected: readonly number[], gap: number, floor = 0) {
  expect(found).toHaveLength(expected.length);
  expected.forEach((value, i) =>
    expect(Math.abs(found[i] - value), `${found[i]} for ${value}`).toBeLessThanOrEqual(
      gap * Math.max(floor, Math.abs(value)),
    ),
  );
}

function expectAllDigits(found: readonly BigFloat[], expected: readonly BigFloat[]) {
  const ratios = expected.map((value, i) => big.sub(big.div(found[i], value), big.one).toNumber());
  expectNear(
    ratios,
    ratios.map(() => 0),
    1e-50,
    1,
  );
}

function expectRefusal(run: () => unknown, message: RegExp) {
  expect(run).toThrow(BadRequest);
  expect(run).toThrow(message);
}

/** A closed form in plain big floats, with digits enough for all that cancels. */
const plenty = bigArithmetic(250);
const plainly = (formulas: Formulas, ...inputs: number[]): BigFloat[] =>
  formulas(plenty, ...inputs.map((input) => plenty.fromDouble(input)));
const rounded = (values: readonly BigFloat[]): number[] => values.map((value) => value.toNumber());

const square = <W>(w: Elementary<W>, a: W): W => w.pow(a, w.from(2));
const withMiddle = <W>(w: Elementary<W>, a: W): W[] => [a, w.sub(w.one, w.add(a, a))];
/** a = 1/θ² − 1/(4 sinh²(θ/2)), b = 1 − 2a */
const numerovForms: Formulas = (w, t) => {
  const chord = w.mul(w.from(2), w.sinh(w.mul(t, w.ratio(1n, 2n))));
  return withMiddle(w, w.sub(w.div(w.one, square(w, t)), w.div(w.one, square(w, chord))));
};
/** σ = (θ/2) coth(θ/2) */
const ilinForm: Formulas = (w, t) => {
  const half = w.div(t, w.from(2));
  return [w.div(w.mul(half, w.cosh(half)), w.sinh(half))];
};
/** a = (1 − θ/sinh θ)/θ², b = 2(θ coth θ − 1)/θ² */
const tensionForms: Formulas = (w, t) => [
  w.div(w.sub(w.one, w.div(t, w.sinh(t))), square(w, t)),
  w.div(w.mul(w.from(2), w.sub(w.div(t, w.tanh(t)), w.one)), square(w, t)),
];
/** a = (θ/sin θ − 1)/θ², b = 2(1 − θ cot θ)/θ² */
const trigonometricForms: Formulas = (w, t) => [
  w.div(w.sub(w.div(t, w.sin(t)), w.one), square(w, t)),
  w.div(w.mul(w.from(2), w.sub(w.one, w.div(t, w.tan(t)))), square(w, t)),
];

/** The d-th derivatives of some functions of x and one input. */
type Family = <W>(w: Elementary<W>, d: number, x: W, k: W) => W[];

function powerSlope<W>(w: Elementary<W>, d: number, x: W, power: W): W {
  let value = w.pow(x, w.sub(power, w.from(d)));
  for (let i = 0; i < d; i++) value = w.mul(value, w.sub(power, w.from(i)));
  return value;
}
const powers =
  (count: number): Family =>
  (w, d, x) =>
    Array.from({ length: count }, (_, j) => {
      let factor = 1;
      for (let i = 0; i < d; i++) factor *= j - i;
      return j < d ? w.zero : w.mul(w.from(factor), w.pow(x, w.from(j - d)));
    });
const growing: Family = (w, d, x, k) => [w.mul(w.pow(k, w.from(d)), w.exp(w.mul(k, x)))];
const decaying: Family = (w, d, x, k) => growing(w, d, x, w.neg(k));
const waves: Family = (w, d, x, k) => {
  const [sin, cos] = [w.sin(w.mul(k, x)), w.cos(w.mul(k, x))];
  const cycle = [sin, cos, w.neg(sin), w.neg(cos)];
  return [d, d + 1].map((i) => w.mul(w.pow(k, w.from(d)), cycle[i % 4]));
};
const derivativesOf = (...families: Family[]): Formulas[] =>
  [0, 1, 2].map((d) => (w, x, k) => families.flatMap((family) => family(w, d, x, k)));
const samplesOf = (...derivatives: number[]) => derivatives.map((derivative) => ({ derivative }));
const termsOf = (...weights: number[]) => weights.map((weight, s) => [s, weight] as const);

interface Row {
  readonly fit: Fit;
  readonly points: readonly number[];
  readonly factors: readonly number[];
}

/** u[-1] − 2u[0] + u[1] = h²(a f[-1] + b f[0] + a f[1]) */
const symmetricRow = (fit: Partial<Fit> & Pick<Fit, "count">): Row => ({
  fit: {
    names: ["a", "b"],
    samples: samplesOf(0, 0, 0, 2, 2, 2),
    terms: termsOf(-1, -1, -1, 0, 1, 0),
    ...fit,
  },
  points: [-1, 0, 1, -1, 0, 1, 0],
  factors: [1, -2, 1, -1, -1, -1],
});
const numerov = symmetricRow({ count: 6, functions: derivativesOf(powers(4), growing, decaying) });
const tension = symmetricRow({
  count: 4,
  functions: derivativesOf(powers(2), growing, decaying),
  knots: [6],
  green: derivativesOf((w, d, x, k) => {
    const t = w.mul(k, x);
    return [
      [w.sub(w.sinh(t), t), w.mul(k, w.sub(w.cosh(t), w.one)), w.mul(square(w, k), w.sinh(t))][d],
    ];
  }),
});
const trigonometric = symmetricRow({
  count: 4,
  functions: derivativesOf(powers(2), waves),
  knots: [6],
  green: derivativesOf((w, d, x, k) => [
    w.sub(w.mul(k, powers(2)(w, d, x, k)[1]), waves(w, d, x, k)[0]),
  ]),
});
/** σ(u[-1] − 2u[0] + u[1]) + θ(u[1] − u[-1])/2 = h²(u'' + k u')[0] */
const ilin = (theta: number): Row => ({
  fit: {
    names: ["sigma"],
    samples: [...samplesOf(0, 0, 0), { derivative: 2, operator: (w, _, k) => [w.zero, k, w.one] }],
    terms: [
      [0, 0],
      [1, 0],
      [2, 0],
      [0, -1],
      [2, -1],
      [3, -1],
    ],
    count: 3,
    functions: derivativesOf(powers(2), decaying),
  },
  points: [-1, 0, 1, 0],
  factors: [1, -2, 1, -theta / 2, theta / 2, -1],
});
/** u[1] + A u[0] + B u[-1] = h²(P f[1] + Q f[0] + R f[-1]), with h[1] = s h */
const unevenRow = (s: number, functions?: Formulas[]): Row => ({
  fit: {
    names: ["A", "B", "P", "Q", "R"],
    samples: samplesOf(0, 0, 0, 2, 2, 2),
    terms: termsOf(-1, 0, 1, 2, 3, 4),
    count: 5,
    functions,
  },
  points: [s, 0, -1, s, 0, -1],
  factors: [1, 1, 1, -1, -1, -1],
});
const unevenWeights = (s: number): number[] => [
  -(1 + s),
  s,
  (s * s + s - 1) / 12,
  ((s + 1) * (s * s + 3 * s + 1)) / 12,
  (s * (1 + s - s * s)) / 12,
];
/** u[1] + A u[0] + B u[-1] = h² C (y^α u')'[0], exact for 1, y^(1−α), y^(2−α), where y = x − end */
const singularRow = (end = 0): Row => ({
  fit: {
    names: ["A", "B", "C"],
    samples: [
      ...samplesOf(0, 0, 0),
      {
        derivative: 2,
        operator: (w, x, alpha) => [
          w.zero,
          ...[1, 0].map((d) => powerSlope(w, d, w.sub(x, w.from(end)), alpha)),
        ],
      },
    ],
    terms: termsOf(-1, 0, 1, 2),
    count: 3,
    functions: derivativesOf(powers(1), (w, d, x, alpha) =>
      [1, 2].map((j) => powerSlope(w, d, w.sub(x, w.from(end)), w.sub(w.from(j), alpha))),
    ),
  },
  points: [1, 0, -1, 0],
  factors: [1, 1, 1, -1],
});
const singularForms: Formulas = (w, x, h, alpha) => {
  const rise = (j: number, to: typeof x) => {
    const power = w.sub(w.from(j), alpha);
    return w.sub(w.pow(to, power), w.pow(x, power));
  };
  const [left, right] = [w.sub(x, h), w.add(x, h)];
  const b = w.neg(w.div(rise(1, right), rise(1, left)));
  const c = w.add(rise(2, right), w.mul(b, rise(2, left)));
  return [w.neg(w.add(w.one, b)), b, w.div(c, w.mul(square(w, h), w.sub(w.from(2), alpha)))];
};

const fitted = ({ fit, points, factors }: Row, x: number, h: number, ...inputs: number[]) =>
  fittedWeights(float64, fit)(x, h, points, factors, inputs);
const fittedInBig = ({ fit, points, factors }: Row, x: number, h: number, ...inputs: number[]) => {
  const all = (values: readonly number[]) => values.map((value) => big.fromDouble(value));
  const [bigX, bigH] = all([x, h]);
  return fittedWeights(big, fit)(bigX, bigH, all(points), all(factors), all(inputs));
};

describe("weights in closed form", () => {
  const wide = (formulas: Formulas) => wideWeights(float64, ["a", "b"], formulas);

  it.each([1e-40, 1e-8, 0.3, 2, 900, 1e5])("are rounded once at θ = %d", (theta) => {
    for (const formulas of [numerovForms, tensionForms, trigonometricForms, ilinForm]) {
      const expected = plainly(formulas, theta);
      expect(wide(formulas)(theta)).toEqual(rounded(expected));
      expectAllDigits(wideWeights(big, ["a", "b"], formulas)(big.fromDouble(theta)), expected);
    }
  });

  it("take the limit at 0, and reach it", () => {
    for (const theta of [0, 1e-300]) expect(wide(numerovForms)(theta)).toEqual([1 / 12, 5 / 6]);
    const limits = [big.ratio(1n, 6n), big.ratio(2n, 3n)];
    expectAllDigits(wideWeights(big, ["a", "b"], tensionForms)(big.zero), limits);
    expect(wide((w, t) => [w.sqrt(t), w.sinh(t)])(0)).toEqual([0, 0]);
  });

  it("tell a true 0 from one that cancellation leaves", () => {
    const formulas: Formulas = (w, t) => [w.sub(w.cosh(t), w.one), w.sub(w.sin(t), w.sin(t))];
    expectNear(wide(formulas)(1e-120), [5e-241, 0], 1e-15);
  });

  it("pass through exp(1e8), and may be large", () => {
    expect(wide(ilinForm)(2e9)).toEqual([1e9]);
    expect(wide(ilinForm)(2e20)).toEqual([1e20]);
    const cancelling: Formulas = (w, t) => [
      w.sub(w.cosh(t), w.sinh(t)),
      w.sub(w.add(w.exp(t), t), w.exp(t)),
    ];
    expect(wide(cancelling)(1e8)).toEqual([0, 1e8]);
    expectNear(wide(numerovForms)(1e8), [1e-16, 1 - 2e-16], 2e-16);
    expect(wide((w, s) => [w.pow(s, w.from(3))])(1e6)).toEqual([1e18]);
  });

  it.each(FUNCTION_NAMES)("bound the error of %s, so that its slope survives", (name) => {
    const at = name === "acosh" ? "1.3" : "0.3";
    const slope: Formulas = (w, t) => [
      w.div(w.sub(w[name](w.add(w.from(at), t)), w[name](w.from(at))), t),
    ];
    expect(wide(slope)(1e-70)).toEqual(rounded(plainly(slope, 1e-70)));
  });

  it("are refused at a pole, but not beside it or at a zero", () => {
    const pole = /weight "a" has a pole at the input 3.14159\. Change n/;
    expectRefusal(() => wide(trigonometricForms)(Math.PI), pole);
    expectRefusal(() => wideWeights(big, ["a", "b"], trigonometricForms)(big.pi), pole);
    expectRefusal(() => wide((w, t) => [t, w.div(w.one, t)])(0), /"b" has a pole at the input 0/);
    expectRefusal(() => wide((w, t) => [w.log(t)])(0), /"a" has a pole/);
    const beside = Math.PI + 1e-11;
    expect(wide(trigonometricForms)(beside)).toEqual(rounded(plainly(trigonometricForms, beside)));
    expectNear(wide((w, t) => [w.sin(t)])(Math.PI), [Math.sin(Math.PI)], 1e-15);
  });

  it("are refused where they have no value", () => {
    expectRefusal(() => wide((w, t) => [w.sqrt(t)])(-1), /"a" is undefined .* input -1/);
    expectRefusal(() => wide((w, t) => [w.exp(t)])(1000), /"a" overflows at the input 1000/);
    expectRefusal(() => wide((w, t) => [w.exp(t)])(1e20), /"a" is undefined or overflows/);
    expectRefusal(() => wide((w, t) => [w.div(t, w.sub(w.pi, w.pi))])(1), /"a" divides by 0/);
    expectRefusal(() => finiteWeight(float64, "c", 1 / 0), /"c" has no finite value/);
    expectRefusal(() => finiteWeight(big, "c", big.div(big.one, big.zero)), /"c" has no finite/);
    expect(finiteWeight(float64, "c", 1e300)).toBe(1e300);
  });

  it("join their series, and survive an overflow on the way", () => {
    const series = [1, 0, 1 / 12, 0, -1 / 720, 0, 1 / 30240];
    const sigma = seriesWeight("sigma", ilinForm, series, 0.05);
    // Beside 1410, the numerator overflows and the denominator does not.
    const inverse = seriesWeight("a", (w, t) => [w.div(w.one, ilinForm(w, t)[0])], [], 0);
    for (const theta of [1e-9, -0.049, 0.051, 3, 1410, 1e5]) {
      const [expected] = rounded(plainly(ilinForm, theta));
      expectNear([sigma(theta), 1 / inverse(theta)], [expected, expected], 1e-15);
    }
    expect([sigma(0), sigma(2e9)]).toEqual([1, 1e9]);
    expectRefusal(() => seriesWeight("a", trigonometricForms, [], 0)(Math.PI), /has a pole/);
  });
});

describe("weights from linear conditions", () => {
  const conditions = (s: number): number[][] =>
    [0, 1, 2, 3, 4].map((j) => {
      const curvature = (t: number) => (j < 2 ? 0 : -j * (j - 1) * t ** (j - 2));
      return [0 ** j, (-1) ** j, curvature(s), curvature(0), curvature(-1), s ** j];
    });
  const names = ["A", "B", "P", "Q", "R"];

  it.each([2 ** -20, 1, 1.5, 2 ** 20])("solve the three-point rule for a ratio of %d", (s) => {
    expectNear(solvedWeights(float64, names, conditions(s)), unevenWeights(s), 1e-14);
    const rows = conditions(s).map((row) => row.map((value) => big.fromDouble(value)));
    expectNear(rounded(solvedWeights(big, names, rows)), unevenWeights(s), 1e-15);
  });

  it("take surplus rows of any scale", () => {
    const rows = [
      [0, 0, 0],
      [1e-200, 1e-200, -3e-200],
      [0.1, 0.1, -0.3],
      [1e200, -1e200, 1e200],
    ];
    expectNear(solvedWeights(float64, ["a", "b"], rows), [1, 2], 1e-15);
  });

  it("refuse conditions that do not determine them", () => {
    const solve =
      (...rows: number[][]) =>
      () =>
        solvedWeights(float64, ["a", "b"], rows);
    expectRefusal(solve([1, 2, 1], [2, 4, 1]), /weights "a", "b" are singular/);
    expectRefusal(solve([0.1, 0.3, 1], [1, 3, 1]), /are singular/);
    expectRefusal(solve([1, 0, 1], [0, 1, 1], [1, 1, 1]), /contradict/);
    expectRefusal(solve([1, 0, NaN], [0, 1, 1]), /not finite/);
  });
});

describe("fitted weights", () => {
  it.each([1e-30, 1e-7, 0.01, 0.7, 2.5, 11, 90, 5000])("match closed forms at θ = %d", (theta) => {
    const cases = [
      [numerov, numerovForms],
      [tension, tensionForms],
      [trigonometric, trigonometricForms],
      [ilin(theta), ilinForm],
    ] as const;
    for (const [row, formulas] of cases) {
      const expected = plainly(formulas, theta);
      expectNear(fitted(row, 0, 1 / 64, 64 * theta), rounded(expected), 1e-14);
      expectAllDigits(fittedInBig(row, 0, 1 / 64, 64 * theta), expected);
    }
  });

  it("reach k = 0 and θ = 1e8", () => {
    expectNear(fitted(numerov, 0, 0.1, 0), [1 / 12, 5 / 6], 1e-15);
    expectNear(fitted(tension, 0, 0.1, 0), [1 / 6, 2 / 3], 1e-15);
    expectAllDigits(fittedInBig(numerov, 0, 0.1, 0), [big.ratio(1n, 12n), big.ratio(5n, 6n)]);
    expectNear(fitted(numerov, 0, 1, 1e8), [1e-16, 1 - 2e-16], 1e-15);
    expectNear(fitted(tension, 0, 1, 1e8), [1e-16, 2e-8 - 2e-16], 1e-15);
    expectNear(fitted(ilin(2e9), 0, 1, 2e9), [1e9], 1e-15);
  });

  it("give the cubic spline and the three-point rule from powers of x", () => {
    expectNear(fitted(symmetricRow({ count: 4, knots: [6] }), 0, 0.1), [1 / 6, 2 / 3], 1e-15);
    for (const s of [1e-6, 0.3, 1, 1.1, 40, 1e6]) {
      expectNear(fitted(unevenRow(s), 0.4, 0.01), unevenWeights(s), 1e-14);
      expectNear(rounded(fittedInBig(unevenRow(s), 0.4, 0.01)), unevenWeights(s), 1e-15);
    }
  });

  it("keep a symmetry that rounded points spoil", () => {
    const fit: Fit = {
      names: ["a", "b"],
      samples: samplesOf(0, 0, 1, 1, 1, 1),
      terms: termsOf(-1, -1, 0, 1, 1, 0),
      count: 5,
      functions: derivativesOf(powers(3), waves),
    };
    const points = [0, 3, 0, 1, 2, 3].map((j) => big.ratio(BigInt(j), 3n));
    const factors = [1, -1, 1, 1, 1, 1].map((factor) => big.from(factor));
    const weights = fittedWeights(big, fit)(big.zero, big.one, points, factors, [big.zero]);
    expectAllDigits(weights, [big.ratio(1n, 8n), big.ratio(3n, 8n)]);
  });

  it("do not magnify the rounding of a factor", () => {
    const { fit, points } = ilin(0);
    const [h, k] = [big.from(0.1), big.from("1.234567e-12")];
    const half = big.div(big.mul(k, h), big.from(2));
    const factors = [1, -2, 1, big.neg(half), half, -1].map((factor) => big.from(factor));
    const weights = fittedWeights(big, fit)(big.zero, h, points.map(big.from), factors, [k]);
    expectAllDigits(weights, ilinForm(plenty, plenty.mul(k, h)));
  });

  it.each([0, 0.5, 0.9])("follow x^(1−α) along a mesh from 0, for α = %d", (alpha) => {
    const { fit, points, factors } = singularRow();
    const weightsAt = fittedWeights(float64, fit);
    for (const j of [1, 2, 3, 4, 9, 100, 99_999, 1]) {
      const expected = rounded(plainly(singularForms, j * 1e-5, 1e-5, alpha));
      expectNear(weightsAt(j * 1e-5, 1e-5, points, factors, [alpha]), expected, 2e-14);
    }
  });

  it("take a point that misses a singular end by a rounding to lie on it", () => {
    const expected = rounded(plainly(singularForms, 0.1, 0.1, 0.5));
    for (const x of [0.3 - 0.2, 0.4 - 0.3, 0.1 + 2e-17])
      expectNear(fitted(singularRow(), x, 0.1, 0.5), expected, 1e-14);
    for (const x of [1.1, 1.1 - 2e-16])
      expectNear(fitted(singularRow(1), x, 0.1, 0.5), expected, 1e-14);
  });

  it("are refused at a pole, and for functions that cannot be fitted", () => {
    const pole = /weight "a" has a pole at x = 0 with h = 0.1 and the input 31.4159\. Change n/;
    expectRefusal(() => fitted(trigonometric, 0, 0.1, 10 * Math.PI), pole);
    expectRefusal(
      () => fitted(singularRow(), 0.5, 0.1, 1),
      /cannot be fitted .* x = 0.5 .* dependent/,
    );
    expectRefusal(() => fitted(singularRow(), 0.1, 0.1, 1.5), /cannot be fitted .* undefined/);
    expectRefusal(() => fitted(symmetricRow({ count: 7 }), 0, 0.1), /contradict/);
  });

  it("remember a row, but not across a refusal", () => {
    const { fit, points, factors } = trigonometric;
    const weightsAt = fittedWeights(float64, fit);
    const first = [...weightsAt(0, 0.1, points, factors, [7])];
    expect(weightsAt(0, 0.1 + 3e-17, points, factors, [7])).toEqual(first);
    expectRefusal(() => weightsAt(0, 1, points, factors, [Math.PI]), /pole/);
    expectNear(weightsAt(0, 1, points, factors, [0.7]), first, 1e-14);
  });
});

describe("the routes in doubles", () => {
  /** Returns whether doubles served. */
  const agreesWithWide = (row: Row, x: number, h: number, ...inputs: number[]): boolean => {
    const fit = recordFit(row.fit, inputs.length);
    const site = { ...row, x, h, inputs };
    const weights = new FloatFit(fit).weightsAt(site);
    if (weights) expectNear(weights, fitWidely(float64, fit, site), 2e-13, 1);
    return weights !== undefined;
  };

  it.each([
    ["exponentials", derivativesOf(powers(3), growing, decaying)],
    ["waves", derivativesOf(powers(3), waves)],
    ["both", derivativesOf(powers(1), waves, growing, decaying)],
  ])("agree with the wide route for %s", (_, functions) => {
    const sites = fc.tuple(decades(-0.5, 0.5), between(0, 1), decades(-9, 0), decades(-3, 2));
    const served = fc
      .sample(sites, SEEDED)
      .filter(([s, x, h, k]) => agreesWithWide(unevenRow(s, functions), x, h, k));
    expect(served.length).toBeGreaterThan(SEEDED.numRuns / 2);
  });

  it.each([2, 4, 7])("serve a compact row that reaches %d uneven steps each way", (reach) => {
    const width = 2 * reach + 1;
    const steps = fc.array(between(0.8, 1.25), { minLength: width, maxLength: width });
    for (const sizes of fc.sample(steps, { ...SEEDED, numRuns: 3 })) {
      const nodes = sizes.map((size, j) => (j - reach) * (1 + (size - 1) / reach));
      const weights = Array.from({ length: 2 * width - 1 }, (_, i) => i);
      const fit: Fit = {
        names: weights.map((i) => `w${i}`),
        samples: samplesOf(...nodes.map(() => 0), ...nodes.map(() => 1)),
        terms: termsOf(...weights.slice(0, width + reach), -1, ...weights.slice(width + reach)),
        count: weights.length,
      };
      const points = [...nodes, ...nodes];
      expect(agreesWithWide({ fit, points, factors: points.map(() => 1) }, 0, 0.1)).toBe(true);
    }
  });

  it("expand each operation in a series that sums to its value", () => {
    const formulas: Formulas = (w, x) => {
      const y = w.add(w.mul(x, x), w.from("0.2"));
      const names = [
        "exp",
        "log",
        "sqrt",
        "sin",
        "cos",
        "tan",
        "sinh",
        "cosh",
        "tanh",
        "neg",
      ] as const;
      return [...names.map((f) => w[f](y)), w.pow(y, w.pi), w.pow(y, x), w.div(w.sub(w.one, x), y)];
    };
    const tape = recordTape(formulas, 1);
    const taylor = new TaylorTape(tape);
    expect(taylor.run(0.5, 0.1, [], 30)).toBe(true);
    const sums = tape.outputs.map((i) => taylor.series[i].terms.reduce((sum, term) => sum + term));
    expectNear(sums, formulas(elementaryFloat64, 0.6), 2e-15);
  });
});
