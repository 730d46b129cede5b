// An eigenvalue and a fold with --digits 40, against closed forms that are evaluated here with 60.
import { expect, test } from "vitest";
import { bigArithmetic } from "../../numerics/big-arithmetic.js";
import { branch, spectrum } from "../../src/index.js";

const real = bigArithmetic(60);
const { add, sub, mul, div, from, one, zero } = real;

function rootOf(f, start) {
  let [x, y] = [from(start), from(start * 1.001)];
  while (Math.abs(real.toNumber(sub(x, y))) > 1e-50)
    [x, y] = [y, sub(y, div(mul(f(y), sub(y, x)), sub(f(y), f(x))))];
  return y;
}

const errorOf = (text, exact) => Math.abs(real.toNumber(div(sub(from(text), exact), exact)));
const times = ([a, b], [c, d]) => [sub(mul(a, c), mul(b, d)), add(mul(a, d), mul(b, c))];

/** Bessel's function of the order 2ik at 2 exp(x/2), but for a factor: Σ cₘ exp((m + ik) x), with cₘ = cₘ₋₁/(m (m + 2ik)). */
function bessel(k, x) {
  let [term, sum] = [
    [real.cos(mul(k, x)), real.sin(mul(k, x))],
    [zero, zero],
  ];
  for (let m = 1; m < 80; m++) {
    sum = sum.map((part, i) => add(part, term[i]));
    const factor = div(real.exp(x), mul(from(m), add(from(m * m), mul(from(4), mul(k, k)))));
    term = times(term, [mul(factor, from(m)), mul(factor, mul(from(-2), k))]);
  }
  return sum;
}

test("Paine's lowest eigenvalue has 30 digits", () => {
  const crossProduct = (k) => {
    const [[a, b], [c, d]] = [zero, real.pi].map((x) => bessel(k, x));
    return sub(mul(a, d), mul(b, c));
  };
  const k = rootOf(crossProduct, 2.2);
  const [{ value }] = spectrum("examples/spectra/paine.yaml", {
    index: "0",
    digits: 40,
  }).eigenvalues;
  expect(errorOf(value, mul(k, k))).toBeLessThan(1e-30);
});

test("Bratu's fold has 30 digits", () => {
  const t = rootOf((x) => sub(mul(x, real.tanh(x)), one), 1.2);
  const options = { parameter: "lambda", from: 3, to: 4, measure: "u(0.5)", digits: 40 };
  const [fold] = branch("examples/branches/bratu-slab.yaml", options).events;
  expect(
    errorOf(fold.parameter, mul(from(8), real.pow(div(t, real.cosh(t)), from(2)))),
  ).toBeLessThan(1e-30);
  expect(errorOf(fold.value, mul(from(2), real.log(real.cosh(t))))).toBeLessThan(1e-30);
});

test("a branch point, and an eigenvalue that no count proves, have 20 digits", () => {
  const options = { parameter: "lambda", from: 9, to: 11, measure: "u(0)", digits: 30 };
  const [point] = branch("examples/branches/elastica.yaml", options).events;
  expect(errorOf(point.parameter, mul(real.pi, real.pi))).toBeLessThan(1e-20);
  const { eigenvalues } = spectrum("examples/spectra/periodic-double.yaml", {
    index: "1:2",
    digits: 30,
  });
  for (const { value } of eigenvalues) expect(errorOf(value, from(3))).toBeLessThan(1e-20);
});
