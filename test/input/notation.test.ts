// The ways that people write a problem, and the slips that they make in it.
import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { problemText } from "../support/cli.js";

const CLEAN =
  "name: Plain\ninterval: [0, 1]\nequations:\n  - u'' = 2*x*u - 1\nconditions:\n  - u(0) = 0\n  - u(1) = 0\n";
const answer = (source) => Number(solve(source, { at: [0.3] }).values.u[0]);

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
