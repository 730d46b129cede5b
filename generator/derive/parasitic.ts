// The solutions of an interior row that belong to no solution of the equation.
import { Rational } from "../algebra/rational.js";
import type { Univariate } from "../algebra/univariate.js";
import { nodeWeights, onDifferences } from "./node-weights.js";
import { type Form, symbolsOf } from "./relation.js";

/** The terms in a row's lowest derivative: all that is left of it as h → 0. */
export function valueTerms(form: Form): Form {
  const lowest = Math.min(...form.map(({ derivative }) => derivative));
  return form.filter(({ derivative }) => derivative === lowest);
}

/**
 * The characteristic polynomial without its roots at 1, which the equation needs. Each other root z
 * lets an error z^j through. Undefined while a weight on the values is a free symbol.
 */
export function parasiticFactor(interior: Form): Univariate | undefined {
  const values = valueTerms(interior);
  if (symbolsOf(values).length > 0) return undefined;
  let weights = nodeWeights(values);
  while (weights.length > 1 && Rational.sum(weights).isZero) weights = onDifferences(weights);
  return weights;
}
