// A form in one derivative, as a list of weights on consecutive nodes.
import { Rational } from "../algebra/rational.js";
import { range } from "../lists.js";
import { type Form, extentOf } from "./relation.js";
import { rationalOf } from "./undetermined.js";

/** From the form's first node to its last. */
export function nodeWeights(form: Form): Rational[] {
  return range(...extentOf(form)).map((j) =>
    Rational.sum(form.filter(({ at }) => at.equals(j)).map(({ weight }) => rationalOf(weight))),
  );
}

/** Weights that add up to zero, summed by parts: the same form as weights on first differences. */
export function onDifferences(weights: readonly Rational[]): Rational[] {
  return weights.slice(1).map((_, j, tail) => Rational.sum(tail.slice(j)));
}
