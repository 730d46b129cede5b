import { mkdirSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { reproduce } from "../../src/index.js";
import { problemText, scratch } from "../support/cli.js";

/** The three-point scheme solves u = x⁴ with the error h² x (1 − x), which is 3/256 at 1/4 for n = 4. */
function verdictsOn(cells, { shift = "0", precision = undefined } = {}) {
  const cases = cells.map((cell) => ({
    table: "1",
    problem: "quartic",
    method: { family: "scheme.yaml" },
    n: 4,
    unknown: "u",
    x: "1/4",
    ...cell,
  }));
  const path = scratch({
    "results.json": JSON.stringify({ cases, precision }),
    "scheme.yaml": "solves: u'' = f\ninterior: u[-1] - 2*u[0] + u[1] = h^2*f[0]",
  });
  mkdirSync(path("problems"));
  const { text } = problemText("u'' = 12*x^2", [`u(0) = ${shift}`, `u(1) = 1 + ${shift}`], {
    exact: `x^4 + ${shift}`,
  });
  writeFileSync(path("problems/quartic.yaml"), text);
  return reproduce(path()).cases.map(({ verdict }) => verdict);
}

function expectVerdicts(cell, expected, options = {}) {
  const cells = expected.map(([printed]) => ({ ...cell, printed }));
  const verdicts = verdictsOn(cells, options);
  expect(expected.map(([printed], i) => [printed, verdicts[i]])).toEqual(expected);
}

/** The computed value is 1/256 + 3/256 above the shift. */
const valueOf = (value) => ({ shift: `(${value} - 1/64)` });
const VALUE = { measure: "value-at" };

test("a value is judged by its printed digits", () => {
  expectVerdicts(
    VALUE,
    [
      ["-0.6331550136", "different"],
      ["-0.6177122083", "reproduced"],
      ["-0.6177122084", "different"],
      ["-0.6177122082", "different"],
      ["-0.618", "reproduced"],
      ["-0.617", "reproduced"],
      ["-0.6170", "different"],
      ["-0.619", "different"],
      ["-6.1771e-1", "reproduced"],
      ["0.6177122083", "different"],
      ["0", "different"],
      ["-0.6177122083000031", "round-off"],
    ],
    valueOf("-0.6177122083"),
  );
});

test("digits beyond float64 count, and so does the authors' arithmetic", () => {
  const thirds = `0.${"3".repeat(70)}`;
  const expected = [
    [thirds, "reproduced"],
    [`${thirds}5`, "round-off"],
    ["0.3333335", "different"],
  ];
  expectVerdicts(VALUE, expected, valueOf("1/3"));
  expectVerdicts(VALUE, [["0.3333335", "round-off"]], { ...valueOf("1/3"), precision: "single" });
});

test("an error agrees within 3% or to its printed digits, whatever its sign", () => {
  expectVerdicts({ measure: "error-at" }, [
    ["1.19e-2", "reproduced"],
    ["-1.17e-2", "reproduced"],
    ["1e-2", "reproduced"],
    ["1.0e-2", "different"],
    ["0.0", "different"],
  ]);
});

test("where a condition fixes the value, only a small error is round-off", () => {
  expectVerdicts({ measure: "error-at", x: "0" }, [
    ["0", "reproduced"],
    ["2.4e-13", "round-off"],
    ["0.05", "different"],
  ]);
});

test("a figure that is no decimal is refused", () => {
  expect(() => verdictsOn([{ ...VALUE, printed: "0x10" }])).toThrow("must be a number");
});
