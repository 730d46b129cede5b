// Each spelling is read as its writer meant it, or is refused.
import { expect, test } from "vitest";
import { toText } from "../../generator/expression/print.js";
import { solve } from "../../src/index.js";
import { loadProblem } from "../../src/input/load.js";
import { problemText } from "../support/cli.js";

const parameters = { n: 3, dx: 2, delta: 5 };
const residuals = (list) => list.map(({ residual }) => toText(residual));
const rightSide = (text) =>
  residuals(loadProblem(problemText(`u'' = ${text}`, undefined, { parameters })).equations);
const conditions = (text) => residuals(loadProblem(problemText("u'' = u", text)).conditions);

test.each([
  ["u' = u^2(x)", "u(0) = 1/2", 2 / 3],
  ["u'' = 6*u**(2)", "u(0) = 1, u(1) = 1/4", 4 / 9],
  ["u' = x²⁺¹", "u(0) = 0", 1 / 64],
])("%s is solved as it is meant", (equation, given, atHalf) => {
  const { values } = solve(problemText(equation, given), { at: [0.5] });
  expect(Number(values.u[0])).toBeCloseTo(atHalf, 7);
});

test.each([
  ["u^2(x)", "u^2"],
  ["u²(x) + u³ (x)", "u^2 + u^3"],
  ["u**2(x)", "u^2"],
  ["u^{2}(x)", "u^2"],
  ["u'^2(x)", "u'^2"],
  ["(u')^2(x)", "u'^2"],
  ["u^n(x)", "u^n"],
  ["u^(3/2)(x)", "u^(3/2)"],
  ["u^-1(x)", "u^(-1)"],
  ["u⁻²(x)", "u^(-2)"],
  ["u^2(1 - u)", "u^2*(1 - u)"],
  ["u**(2) + u**(3)", "u^2 + u^3"],
  ["u^{2} + u^{3}", "u^2 + u^3"],
  ["u^{(1)} + u⁽¹⁾ + u^(1)", "u' + u' + u'"],
  ["x²⁺¹ + x³⁻¹", "x^3 + x^2"],
  ["2x⁻¹⁻¹", "2*x^(-2)"],
  ["10⁻³x", "1/1000*x"],
  ["sin^{2}(x) + cos²x", "sin(x)^2 + cos(x)^2"],
  ["delta/dx", "(delta)/(dx)"],
  ["n(x) + x(1 - x)", "n*x + x*(1 - x)"],
])("%s is %s", (typed, clean) => {
  expect(rightSide(typed)).toEqual(rightSide(clean));
});

test.each([
  ["u(0) = 0, u^2(1) = 4", "u(0) = 0, u(1)^2 = 4"],
  ["u(0) = 0, u'²(0) + u⁴(1) = 4", "u(0) = 0, u'(0)^2 + u(1)^4 = 4"],
  ["u(0) = 0, integral(u^2(x)) = 1", "u(0) = 0, integral(u^2) = 1"],
  ["u(0) = 0, integral(u^2(1 - x)) = 1", "u(0) = 0, integral(u^2*(1 - x)) = 1"],
  ["u(0) = 2u(1) = 4", "u(0) = 4, 2*u(1) = 4"],
])("the conditions %s are %s", (typed, clean) => {
  expect(conditions(typed)).toEqual(conditions(clean));
});

test.each(["x²^3", "x² ³", "(u*u')(x)", "|u|(x)", "u(x)^2(x)", "n(0)", "du/dx^2"])(
  "%s is refused as ambiguous",
  (text) => {
    expect(() => rightSide(text)).toThrow("ambiguous");
  },
);

test("two conditions with no comma between them are no chain", () => {
  expect(() => conditions("u(0) = 1 u(1) = 2")).toThrow("Put a comma here");
});

test("a power that was meant as a derivative is pointed out", () => {
  expect(() => solve(problemText("u^{4} = 1"))).toThrow("u^{4} are powers");
  // Only as a derivative does it fit four conditions.
  for (const spelling of ["u^{4}", "u**(4)"]) {
    const beam = problemText(`${spelling} = 384`, "u(0) = u(1) = 0, u'(0) = u'(1) = 0");
    expect(Number(solve(beam, { at: [0.5] }).values.u[0])).toBeCloseTo(1, 10);
  }
});
