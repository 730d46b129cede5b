import { expect, test } from "vitest";
import { derive, solve } from "../../src/index.js";
import { problemText } from "../support/cli.js";
import { schemeText } from "../support/schemes.js";

const spaceOf = (spline, grid) => schemeText({ solves: "u'' = f", grid, spline });
const DOUBLED = ["1", "x", "sin(2*k*x)", "cos(2*k*x)"];
const SPACES = [
  [["1", "x", "sin(k*x)^2", "sin(k*x)*cos(k*x)"], DOUBLED],
  [["1", "x", "(1 - cos(2*k*x))/k^2", "(2*k*x - sin(2*k*x))/k^3"], DOUBLED],
  [
    ["1", "x", "sinh(k*x)^2", "sinh(k*x)*cosh(k*x)"],
    ["1", "x", "exp(2*k*x)", "exp(-2*k*x)"],
  ],
  [
    ["1", "x", "x^2", "(cosh(k*x/2) + sinh(k*x/2))^2"],
    ["1", "x", "x^2", "exp(k*x)"],
  ],
  [
    ["sin(k*x)*cos(k*x)", "2*cos(k*x)^2 - 1", "x*sin(k*x)*cos(k*x)", "x*cos(2*k*x)"],
    ["sin(2*k*x)", "cos(2*k*x)", "x*sin(2*k*x)", "x*cos(2*k*x)"],
  ],
  [
    ["sin(k*x)^3", "cos(k*x)^3", "sin(k*x)", "cos(k*x)"],
    ["sin(k*x)", "cos(k*x)", "sin(3*k*x)", "cos(3*k*x)"],
  ],
];

test.each(SPACES.flatMap((pair) => ["knots", "midpoints"].map((grid) => [pair[0], grid, pair[1]])))(
  "%j on %s gives the relation of its space",
  (pieces, grid, plain) => {
    const [written, expected] = [pieces, plain].map((spline) => derive(spaceOf(spline, grid)));
    expect([written.relations, written.weights]).toEqual([expected.relations, expected.weights]);
  },
);

test.each([
  ["sin(x)^2", "2*cos(2*x)", SPACES[0][0]],
  ["exp(x)", "exp(x)", SPACES[3][0]],
  ["x*sin(2*x)", "4*cos(2*x) - 4*x*sin(2*x)", SPACES[4][0]],
  ["exp(x)*sin(x)", "2*exp(x)*cos(x)", ["1", "x", "exp(k*x)*sin(k*x)", "exp(k*x)*cos(k*x)"]],
])("the solver is exact on %s, a member of its space", (exact, second, pieces) => {
  const at = (x) => exact.replace(/\bx\b/g, x);
  const problem = problemText(`u'' = ${second}`, [`u(0) = ${at(0)}`, `u(1) = ${at(1)}`], { exact });
  const { errors } = solve(problem, { scheme: spaceOf(pieces), set: { k: 1 }, n: 5, digits: 40 });
  expect(Number(errors.u)).toBeLessThan(1e-40);
});

test.each([
  ["sin(k*x)^2 + cos(k*x)^2", "linearly dependent"],
  ["sin(k*x)^2", "derivatives of its pieces"],
  ["1/x", "A piece must be"],
  ["1/cos(k*x)", "A piece must be"],
  ["x^50", "more than 40 pieces"],
])("the piece %s is refused: %s", (piece, cause) => {
  expect(() => derive(spaceOf(["1", "x", "x^2", piece]))).toThrow(cause);
});
