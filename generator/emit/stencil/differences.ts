// Weighted sums, arranged for their round-off.
import { signedContent } from "../../algebra/fraction.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { ONE, ZERO, add, div, fromPolynomial, mul, sub, sum } from "../../expression/build.js";
import { toText } from "../../expression/print.js";
import type { Expr } from "../../expression/tree.js";
import { groupBy } from "../../lists.js";

export interface Weighted {
  readonly weight: Polynomial;
  readonly value: Expr;
}

type WeightCode = (weight: Polynomial) => Expr;

/** Values with the same weight, up to sign, are added before they are multiplied. */
export function weightedSum(items: readonly Weighted[], weightCode: WeightCode): Expr {
  const live = items.filter(({ weight }) => !weight.isZero);
  const groups = groupBy(
    live,
    ({ weight }) =>
      weight.constant?.abs().toString() ??
      toText(fromPolynomial(weight.mul(signedContent(weight).sign))),
  );
  return sum(
    [...groups.values()].map(([first, ...rest]) => {
      const values = rest.reduce(
        (total, { weight, value }) => (weight.equals(first.weight) ? add : sub)(total, value),
        first.value,
      );
      return mul(weightCode(first.weight), values);
    }),
  );
}

/**
 * The same sum over consecutive nodes, after summing by parts `depth` times. Summed directly, a
 * row for u^(m) has round-off ε|u| against a signal h^m u^(m). But neighbouring values subtract
 * without error, and each difference is smaller than the last. The first `vanishing` totals are
 * known to be zero, though their symbols do not show it.
 */
export function nestedDifferences(
  items: readonly Weighted[],
  depth: number,
  weightCode: WeightCode,
  vanishing = 0,
): Expr {
  if (depth === 0 || items.length === 1) return weightedSum(items, weightCode);
  // Σ w_j v_j = (Σ w_j) v_0 + Σ_j (w_j + w_(j+1) + …) (v_j − v_(j−1))
  const tails = items.reduceRight<Polynomial[]>(
    (later, { weight }) => [weight.add(later[0] ?? Polynomial.ZERO), ...later],
    [],
  );
  const differences = items
    .slice(1)
    .map(({ value }, j) => ({ weight: tails[j + 1], value: sub(value, items[j].value) }));
  return add(
    nestedDifferences(differences, depth - 1, weightCode, vanishing - 1),
    vanishing > 0 ? ZERO : mul(weightCode(tails[0]), items[0].value),
  );
}

export interface Spaced {
  /** In the row's symbols. */
  readonly weight: Expr;
  /** In steps from the row's point 0, likewise. */
  readonly position: Expr;
  /** Code. */
  readonly value: Expr;
  /** Code for the node; on a uniform mesh, `position` again. */
  readonly x: Expr;
}

/**
 * The like on any nodes, for weights that are known to vanish on polynomials below the degree
 * `depth`, though their rounded values do not. Neighbouring rows round a divided difference alike,
 * so its error acts as one in that derivative. The result is to be multiplied by h^(depth − 1).
 */
export function dividedDifferences(
  items: readonly Spaced[],
  depth: number,
  weightCode: (weight: Expr) => Expr,
): Expr {
  let [weights, values] = [items.map(({ weight }) => weight), items.map(({ value }) => value)];
  for (let level = 1; level <= depth; level++) {
    const span = (j: number, key: "position" | "x"): Expr =>
      level < depth ? sub(items[j + level][key], items[j][key]) : ONE;
    const tails = weights
      .slice(1)
      .reduceRight<Expr[]>((later, weight) => [add(weight, later[0] ?? ZERO), ...later], []);
    weights = tails.map((tail, j) => mul(tail, span(j, "position")));
    values = values.slice(1).map((value, j) => div(sub(value, values[j]), span(j, "x")));
  }
  return sum(values.map((value, j) => mul(weightCode(weights[j]), value)));
}
