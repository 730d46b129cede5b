// What worked with the release still works. The tests that were written beside its modules run too.
import { cpSync } from "node:fs";
import { describe, expect, test } from "vitest";
import * as numerics from "../numerics/index.js";
import { COMMANDS } from "../src/cli/commands.js";
import * as api from "../src/index.js";
import { solve as bratu } from "./released/modules/bratu.js";
import { real, solve as bratuDigits } from "./released/modules/collocation-30-digits.js";
import { solve as callback } from "./released/modules/collocation-callback.js";
import { solve as divisor } from "./released/modules/divisor.js";
import { solve as eigenvalue } from "./released/modules/eigenvalue.js";
import { solve as halfLine } from "./released/modules/half-line.js";
import { solve as narrowPulse } from "./released/modules/narrow-pulse.js";
import { solve as stagnationFlow } from "./released/modules/stagnation-flow.js";
import { run, scratch } from "./support/cli.js";
import { readJson } from "./support/corpus.js";
import { declaredExports, shapeOf } from "./support/released.js";

const FILES = "test/released/files";
const released = readJson("test/released/interface.json");

function solved(result) {
  expect(result.reason).toBeUndefined();
  return result;
}

describe("a released module", () => {
  /** Bratu's u(1/2) is 2 log cosh(θ/4), where θ = √(2η) cosh(θ/4) has its smaller root. */
  const bratuMiddle = (eta) => {
    let theta = 0;
    for (let step = 0; step < 2000; step++) theta = Math.sqrt(2 * eta) * Math.cosh(theta / 4);
    return 2 * Math.log(Math.cosh(theta / 4));
  };

  test("returns a solution with all its members", () => {
    const result = solved(bratu());
    expect(result).toMatchObject({
      status: "solved",
      intervals: expect.any(Number),
      iterations: expect.any(Number),
      errorEstimate: expect.any(Number),
      warnings: expect.any(Array),
      parameters: {},
    });
    expect([result.nodes()[0], [...result.nodes()].at(-1)]).toEqual([0, 1]);
    expect(() => result.evaluate("u", 2)).toThrow(RangeError);
  });

  test.each([
    ["an earlier solution", () => ({ start: solved(bratu()) })],
    ["a path of a parameter", () => ({ continue: { parameter: "eta", from: 1 } })],
    ["a fixed mesh", () => ({ n: 64 })],
  ])("takes other parameters and %s", (_, more) => {
    const result = solved(bratu({ parameters: { eta: 3.4 }, ...more() }));
    expect(Math.abs(result.evaluate("u", 0.5) - bratuMiddle(3.4))).toBeLessThan(1e-8);
  });

  test("fails where there is no solution", () => {
    expect(bratu({ parameters: { eta: 4 } })).toMatchObject({
      status: "failed",
      cause: expect.any(String),
      reason: expect.any(String),
    });
  });

  test.each([
    ["a half-line", () => halfLine({ parameters: { a: 0.1 } }), 20, Math.exp(-2)],
    ["a pulse", () => narrowPulse({ parameters: { w: 1e-6 } }), 0.9, 1],
    ["a divisor", () => divisor({ parameters: { c: 0.5 } }), 0.75, 0.8],
  ])("follows a parameter that moves %s", (_, solve, x, exact) => {
    expect(Math.abs(solved(solve()).evaluate("u", x) - exact)).toBeLessThan(1e-8);
  });

  test("gives unknown parameters and derivatives", () => {
    expect(solved(eigenvalue({ tol: 1e-10 })).parameters.lambda).toBeCloseTo(1, 9);
    expect(solved(stagnationFlow({ tol: 1e-10 })).evaluate("f", 0, 2)).toBeCloseTo(1.2325876568, 7);
  });

  test("takes a callback with its partial derivatives and a guess", () => {
    const result = callback({
      interval: [0, 1],
      f: (_x, u, du) => (2 * du * du) / u,
      partials: [(_x, u, du) => -2 * (du / u) ** 2, (_x, u, du) => (4 * du) / u],
      left: [1],
      right: [0.5],
      guess: (x) => 1 - x / 2,
    });
    expect(Math.abs(solved(result).evaluate("u", 0.25) - 0.8)).toBeLessThan(1e-8);
  });

  test("works with more digits", () => {
    const middle = solved(bratuDigits({ tol: 1e-22 })).evaluate("u", "0.5");
    const error = real.sub(middle, real.from("0.1405392144004717980341384902"));
    expect(Math.abs(error.toNumber())).toBeLessThan(1e-22);
  });
});

test.each([
  ["half-line", Math.exp(-1.5)],
  ["singular-end", 1 / Math.sqrt(1 + 0.75 ** 2 / 3)],
  ["redundant-value", 0.75 + 0.75 ** 2],
  ["jump", 17 / 16],
  ["narrow-pulse", 1],
  ["eigenvalue", Math.sin(0.75)],
  ["periodic", Math.cos(0.75)],
  ["divisor", 4 / 7],
])("the released problem file %s means the same", (name, exact) => {
  const { values } = solved(api.solve(`${FILES}/problems/${name}.yaml`, { at: [0.75] }));
  expect(Math.abs(Number(values.u[0]) - exact)).toBeLessThan(1e-8 * Math.max(1, exact));
});

test("the released schemes, formulas and tables mean the same", () => {
  const verdicts = (file) =>
    api.audit(`${FILES}/${file}`, { let: ["M = u''"] }).formulas.map(({ verdict }) => verdict);
  expect(verdicts("formulas.json")).toEqual(["holds", "wrong"]);
  expect(verdicts("formulas.txt")).toEqual(["holds", "holds", "unreadable"]);
  expect(api.derive(`${FILES}/schemes/beam.yaml`).order).toBe(6);
  expect(api.derive(`${FILES}/schemes/trigonometric.yaml`).order).toBe(2);
  expect(api.reproduce(`${FILES}/paper`).cases.map(({ computed }) => Number(computed))).toEqual(
    readJson(`${FILES}/paper/results.json`).cases.map(({ computed }) =>
      expect.closeTo(Number(computed), 11),
    ),
  );
});

test.each(released.runs.map((entry) => [entry.args.join(" "), entry]))(
  "%s keeps its exit status and JSON keys",
  async (_, { args, status, keys = {} }) => {
    const path = scratch();
    cpSync(FILES, path(), { recursive: true });
    const result = await run(...args.map((arg) => arg.replace("$/", `${path()}/`)));
    expect(result.status, result.err).toBe(status);
    const shape = args.includes("json") ? shapeOf(JSON.parse(result.out)) : {};
    // A key that was null may have gained a value.
    for (const [key, types] of Object.entries(keys))
      expect(shape[key], key).toEqual(expect.arrayContaining(types.filter((t) => t !== "null")));
    expect(Object.keys(shape)).toEqual(expect.arrayContaining(Object.keys(keys)));
  },
);

test.each(Object.entries(released.flags))("%s takes every released flag", (command, flags) => {
  const options = COMMANDS.find(({ usage }) => usage.split(" ")[0] === command).options();
  for (const [flag, takes] of Object.entries(flags)) {
    expect(
      options.find(({ long }) => long === flag),
      flag,
    ).toMatchObject({
      required: takes !== "switch",
      ...(Array.isArray(takes) && { argChoices: expect.arrayContaining(takes) }),
    });
  }
});

test("every released export is there", () => {
  const declared = declaredExports(["dist/src/index.d.ts", "dist/numerics/index.d.ts"]);
  Object.entries({ splinegen: api, "splinegen/numerics": numerics }).forEach(([name, entry], i) => {
    const { values, types } = released.exports[name];
    expect(Object.keys(entry)).toEqual(expect.arrayContaining(values));
    expect(declared[i]).toEqual(expect.arrayContaining([...values, ...types]));
  });
});
