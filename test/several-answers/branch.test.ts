import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { range } from "../../generator/lists.js";
import { branch, solve } from "../../src/index.js";
import { problemText, run } from "../support/cli.js";
import { driverFor, measureText, referencesIn, relativeError } from "../support/drivers.js";
import { longOnly, longTest, quickOrLong } from "../support/size.js";

const FIXED_ENDS = "u(0) = 0, u(1) = 0";
const BRATU_FOLD = { parameter: 3.513830719125161, value: 1.186842168634389 };

const withParameter = (equations, conditions = FIXED_ENDS, more = {}) =>
  problemText(equations, conditions, { parameters: { a: 1 }, ...more });
const onHalfWave = (equation, more = {}) =>
  withParameter(equation, "u(0) = 0, u(pi) = 0", { interval: [0, "pi"], ...more });

function expectPoints(points, expected) {
  expect(points).toHaveLength(expected.length);
  points.forEach((point, i) => {
    const { kind, parameter, value } = expected[i];
    if (kind) expect(point.kind).toBe(kind);
    expect(relativeError(point.parameter, parameter)).toBeLessThan(1e-10);
    if (value !== undefined) expect(relativeError(point.value, value)).toBeLessThan(1e-10);
  });
}

test.each(referencesIn("branches"))("%s has its reference points", (_, path, reference) => {
  const { parameter, start, end, sideBranches = [] } = reference;
  const measure = measureText(reference.measure);
  const result = branch(path, {
    parameter,
    from: start.parameter,
    to: reference.range.find((bound) => bound !== start.parameter),
    measure,
    until: end.by === "value" ? `${measure} = ${end.value}` : undefined,
    sides: sideBranches.length > 0,
  });
  expect(result).toMatchObject({ status: "solved", end: end.by === "value" ? "until" : "range" });
  expectPoints(result.events, reference.points);
  expectPoints([result.points[0], result.points.at(-1)], [start, end]);
  const ends = result.sides.map(({ points }) => points.at(-1)).sort((p, q) => p.value - q.value);
  const expected = sideBranches.flatMap((side) => [side, { ...side, value: -side.value }]);
  expectPoints(
    ends,
    expected.sort((p, q) => p.value - q.value),
  );
});

test("every point of Bratu's branch lies on the closed form, in order, whatever the range and the units", () => {
  const problem = withParameter("u'' + a*size*exp(u/size) = 0", FIXED_ENDS, {
    parameters: { a: 1, size: 1 },
  });
  const module = driverFor({ branch: "a" }, problem);
  const drawn = fc.record({
    from: fc.integer({ min: 1, max: 350 }),
    to: fc.integer({ min: 1, max: 5 }),
    decades: fc.integer({ min: -9, max: 3 }),
  });
  fc.assert(
    fc.property(drawn, ({ from, to, decades }) => {
      const size = 10 ** decades;
      const measure = (solution) => solution.evaluate("u", 0.5) / size;
      const { points, events, end } = module.branch({
        from: from / 100,
        to: 3.52 * to ** 4,
        measure,
        parameters: { size },
      });
      expect(end).toBe("range");
      expectPoints(events, [{ kind: "fold", ...BRATU_FOLD }]);
      points.forEach(({ parameter, value }, i) => {
        expect(
          relativeError(parameter, 8 * Math.acosh(Math.exp(value / 2)) ** 2 * Math.exp(-value)),
        ).toBeLessThan(1e-9);
        expect(value).toBeGreaterThan(points[i - 1]?.value ?? 0);
      });
    }),
    { seed: 3, numRuns: quickOrLong(3, 300) },
  );
});

describe("it keeps to its branch", () => {
  test.each([1e-3, 1e-8])("past a pitchfork that a load of %d has broken", (load) => {
    const result = branch(onHalfWave(`u'' + a*u - u^3 + ${load} = 0`), {
      parameter: "a",
      from: 0,
      to: 3,
      measure: "u(pi/2)",
    });
    expect(result.events).toEqual([]);
    expect(Number(result.points.at(-1).value)).toBeCloseTo(1.575, 2);
  });

  test("round the sharp fold of a broken crossing", () => {
    const options = { parameter: "a", from: 0, to: 3, measure: "u(pi/2)", until: "u(pi/2) = -1/2" };
    const { events, end } = branch(onHalfWave("u'' + a*u - u^2 = 1e-6"), options);
    expect([end, ...events.map(({ kind }) => kind)]).toEqual(["until", "fold"]);
  });

  longTest("and sees two folds that are about to merge", () => {
    const { events } = branch(withParameter("u'' + a*exp(u/(1 + 0.24577*u)) = 0"), {
      parameter: "a",
      from: 0.1,
      to: 200,
    });
    expect(events.map(({ kind }) => kind)).toEqual(["fold", "fold"]);
    expect(events[0].parameter - events[1].parameter).toSatisfy((gap) => gap > 0 && gap < 1e-5);
  });

  test("and passes over none of many branch points", () => {
    const { events } = branch(onHalfWave("u'' + a*sin(u) = 0"), {
      parameter: "a",
      from: 0,
      to: 420,
    });
    expectPoints(
      events,
      range(1, 20).map((j) => ({ kind: "branch-point", parameter: j * j })),
    );
  });
});

describe("sides", () => {
  test("that meet again are followed once", () => {
    const result = branch(onHalfWave("u'' + (2 - a^2)*u - u^3 = 0"), {
      parameter: "a",
      from: -2,
      to: 2,
      measure: "u'(0)",
      sides: true,
    });
    expect(result.sides.map(({ end }) => end)).toEqual(["joined", "joined"]);
    const [one, other] = result.sides.map(({ points }) =>
      Math.sign(points[points.length >> 1].value),
    );
    expect(one + other).toBe(0);
  });

  test("a pitchfork that is met from its side is no fold, and leads to the trivial branch", () => {
    const problem = onHalfWave("u'' + a*u - u^3 = 0", { guess: "2*sin(x)" });
    const { events, sides } = branch(problem, {
      parameter: "a",
      from: 3,
      to: 0,
      measure: "u(pi/2)",
      sides: true,
    });
    expectPoints(events, [{ kind: "branch-point", parameter: 1, value: 0 }]);
    const ends = sides.map(({ points }) => points.at(-1)).sort((p, q) => p.parameter - q.parameter);
    expectPoints(
      ends,
      [0, 3].map((parameter) => ({ parameter, value: 0 })),
    );
  });
});

describe("the parameter may stand anywhere", () => {
  const { parameter: critical, value } = BRATU_FOLD;
  test.each([
    [
      "in the interval",
      withParameter("u'' + exp(u) = 0", "u(0) = 0, u(a) = 0", { interval: [0, "a"] }),
      "u(a/2)",
      Math.sqrt(critical),
    ],
    [
      "in another parameter",
      withParameter("u'' + b*exp(u) = 0", FIXED_ENDS, { parameters: { a: 1, b: "2*a^2" } }),
      "u(1/2)",
      Math.sqrt(critical / 2),
    ],
    [
      "in the conditions",
      withParameter("u'' + exp(u) = 0", "u(0) = a, u(1) = a"),
      "u(1/2) - a",
      Math.log(critical),
    ],
  ])("%s", (_, problem, measure, parameter) => {
    expectPoints(branch(problem, { parameter: "a", from: 0.5, to: 4, measure }).events, [
      { parameter, value },
    ]);
  });
});

longTest("a fold of a problem with a switch is where the parameter is largest", () => {
  const equation = "u'' + a*piecewise(u > 0.1, 3, 1)*exp(u) = 0";
  const problem = withParameter(equation, FIXED_ENDS, { guess: "2*x*(1 - x)" });
  const [fold] = branch(problem, { parameter: "a", from: 1, to: 2, measure: "u(0.5)" }).events;
  const [below, at, above] = [-1e-3, 0, 1e-3].map((offset) => {
    const more = { "unknown-parameters": { a: 1 }, guess: "4*x*(1 - x)" };
    const pinned = problemText(
      equation,
      `${FIXED_ENDS}, u(0.5) = ${Number(fold.value) + offset}`,
      more,
    );
    return solve(pinned, { tol: 1e-11 }).parameters.a - fold.parameter;
  });
  expect(Math.abs(at)).toBeLessThan(1e-9);
  expect(below / above).toBeCloseTo(1, 2);
});

test("the measure is by default the L2 norm", () => {
  const { points } = branch(withParameter("u'' = -a*pi^2*sin(pi*x)"), {
    parameter: "a",
    from: 1,
    to: 3,
  });
  expectPoints([points.at(-1)], [{ parameter: 3, value: 3 / Math.SQRT2 }]);
});

describe("a branch that must stop keeps its points and says why", () => {
  test.each([
    ...longOnly(["u'' + a*u = 1", { from: 0, to: 20 }, /a = 9\.8696.*grows without bound/]),
    ["u'' + a*exp(u) = 0", { from: 1, to: 4, effort: 0.01 }, /limit on the work/],
    [
      "u'' + a*exp(u) = 0",
      { from: 0, to: 3, measure: "sqrt(0.1 - u(0.5))" },
      /"measure" has no finite value/,
    ],
  ])("%s", (equation, options, reason) => {
    const result = branch(withParameter(equation), { parameter: "a", ...options });
    expect(result).toMatchObject({ status: "failed", reason: expect.stringMatching(reason) });
    expect(result.points.length).toBeGreaterThan(3);
  });

  test("or that it has no start", async () => {
    const { status, out } = await run(
      "branch",
      "examples/branches/bratu-slab.yaml",
      "--param",
      "lambda=4:5",
    );
    expect([status, out]).toEqual([1, expect.stringMatching(/At lambda = 4, where it starts/)]);
  });
});

test.each([
  [["--param", "mu=0:1"], /does not use a parameter "mu"/],
  [["--param", "lambda=1"], /NAME=FROM:TO/],
  [["--param", "lambda=1:2:5"], /chooses its own steps/],
  [["--param", "lambda=1:1"], /must differ/],
  [["--param", "lambda=1:2", "--measure", "u(2)"], /2 lies outside the interval \[0, 1\]/],
  [["--param", "lambda=1:2", "--measure", "u"], /needs its point/],
  [["--param", "lambda=1:2", "--measure", "lambda"], /must read the solution/],
  [["--param", "lambda=1:2", "--until", "u(0.5)"], /one equation/],
])("%j is refused with its cause", async (flags, cause) => {
  const { status, err } = await run("branch", "examples/branches/bratu-slab.yaml", ...flags);
  expect([status, err]).toEqual([2, expect.stringMatching(cause)]);
});

test("a parameter that is declared and not used is refused", () => {
  const problem = withParameter("u'' = b", FIXED_ENDS, { parameters: { a: 1, b: 2 } });
  expect(() => branch(problem, { parameter: "a", from: 0, to: 1 })).toThrow(
    /does not use a parameter "a".*It uses: b/,
  );
});
