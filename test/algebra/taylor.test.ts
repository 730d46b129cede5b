import { expect, test } from "vitest";
import { Polynomial } from "../../generator/algebra/polynomial.js";
import { Rational } from "../../generator/algebra/rational.js";
import { errorTerms } from "../../generator/derive/taylor.js";
import { firstOf } from "../../src/document/sequence.js";

const term = (weight, at, derivative = 0) => ({
  weight,
  at: Rational.of(at),
  derivative,
  unknown: 0,
});
const powersOf = (...form) => firstOf(errorTerms(form), 3).map(({ power }) => power);
const [plus, minus] = [Polynomial.ONE, Polynomial.ONE.neg()];

test("an error series ends if all that does not cancel stands at the centre", () => {
  expect(powersOf(term(plus, 1), term(minus, 0))).toEqual([1, 2, 3]);
  expect(powersOf(term(plus, 1), term(minus, 1), term(plus, 0, 2))).toEqual([2]);
});
