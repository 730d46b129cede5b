// The functions of a complex value, against power series and their own inverses.
import fc from "fast-check";
import { expect, test } from "vitest";
import { approximate } from "../../generator/problem/constants.js";
import { loadProblem } from "../../src/input/load.js";
import { problemText } from "../support/cli.js";

/** The formula's value for z = a + ib, which a parameter keeps from being folded. */
function valueOf(formula, [a, b]) {
  const z = b === 0 ? "a" : "a + i*b";
  const { parameters } = loadProblem(
    problemText("u' = w", "u(0) = 0", { values: "complex", parameters: { a, b, z, w: formula } }),
  );
  const part = (name) => approximate(parameters, { kind: "symbol", name });
  return parameters.at(-1).name === "w" ? [part("w"), 0] : [part("re(w)"), part("im(w)")];
}

const part = fc.integer({ min: -250, max: 250 }).map((n) => n / 100 + 0.003);
const points = fc.tuple(part, fc.oneof(part, fc.constant(0)));
const expectNear = (ours, theirs) =>
  ours.forEach((value, i) =>
    expect(Math.abs(value - theirs[i])).toBeLessThan(1e-12 * Math.max(1, Math.hypot(...theirs))),
  );
const forAll = (check) => fc.assert(fc.property(points, check), { seed: 3, numRuns: 12 });

test("exp is its power series", () =>
  forAll(([a, b]) => {
    let [sum, term] = [
      [0, 0],
      [1, 0],
    ];
    for (let n = 1; n < 60; n++) {
      sum = [sum[0] + term[0], sum[1] + term[1]];
      term = [(term[0] * a - term[1] * b) / n, (term[0] * b + term[1] * a) / n];
    }
    expectNear(valueOf("exp(z)", [a, b]), sum);
  }));

test.each([
  ["sin(z)", "(exp(i*z) - exp(-i*z))/(2i)"],
  ["cos(z)", "(exp(i*z) + exp(-i*z))/2"],
  ["tan(z) + tanh(z)", "sin(z)/cos(z) + (exp(2z) - 1)/(exp(2z) + 1)"],
  ["cosh(z) + 2*sinh(z)", "(3*exp(z) - exp(-z))/2"],
  ["expm1(z)", "exp(z) - 1"],
  ["z^-3 + z^1.5 + z^a + 2^z", "exp(-3*log(z)) + exp(1.5*log(z)) + exp(a*log(z)) + exp(z*log(2))"],
  ["sqrt(z) + sqrt(i*a)", "exp(log(z)/2) + exp(log(i*a)/2)"],
  ["abs(z)^3", "(z*conj(z))^1.5"],
  ["abs(z)*exp(i*arg(z))", "re(z) + i*im(z)"],
  ...["sin", "cos", "tan", "sinh", "cosh", "tanh"].map((f) => [`${f}(a${f}(z))`, "z"]),
])("%s is %s", (ours, theirs) => forAll((z) => expectNear(valueOf(ours, z), valueOf(theirs, z))));

test("the branches are the principal ones", () =>
  forAll(([a, b]) => {
    expectNear(valueOf("log(z)", [a, b]), [Math.log(Math.hypot(a, b)), Math.atan2(b, a)]);
    const within = (formula, i, least, most) => {
      const value = valueOf(formula, [a, b])[i] / Math.PI;
      expect(value > least - 1e-12 && value < most + 1e-12, formula).toBe(true);
    };
    for (const f of ["asin", "atan"]) within(`${f}(z)`, 0, -0.5, 0.5);
    for (const f of ["asinh", "atanh"]) within(`${f}(z)`, 1, -0.5, 0.5);
    within("acos(z)", 0, 0, 1);
    within("acosh(z)", 0, 0, Infinity);
  }));
