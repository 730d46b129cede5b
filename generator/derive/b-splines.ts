// Uniform B-splines, scaled to sum to one, and what is derived from their values.
import { LinearSystem } from "../algebra/linear-system.js";
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { range } from "../lists.js";
import type { DifferenceSpec, Offsets } from "../scheme/basis.js";
import { nodeWeights, onDifferences } from "./node-weights.js";
import { type Relation, collected, extentOf } from "./relation.js";
import { differenceFormula } from "./undetermined.js";
import {
  type Univariate,
  antiderivativeOf,
  derivativeOf,
  plus,
  times,
  valueOfAt,
} from "../algebra/univariate.js";

/** On the cell [0, 1], the degree + 1 B-splines that are not zero, from the leftmost. By Cox and de Boor. */
export function splinePieces(degree: number): Univariate[] {
  if (degree === 0) return [[Rational.ONE]];
  const lower = splinePieces(degree - 1);
  const line = (constant: number, slope: number): Univariate => [
    Rational.of(constant, degree),
    Rational.of(slope, degree),
  ];
  return range(0, degree).map((j) =>
    plus(times(line(degree - j, 1), lower[j - 1] ?? []), times(line(j + 1, -1), lower[j] ?? [])),
  );
}

/** h^d times derivative d at a knot, as weights on the `degree` coefficients around it. */
export function knotValues(degree: number, d: number): Rational[] {
  return splinePieces(degree)
    .slice(0, -1)
    .map((piece) => valueOfAt(derivativeOf(piece, d), 0));
}

/** h^(d − 1) ∫ T^(test) B^(d − test), against each trial function that overlaps one test function. */
export function innerProducts(
  testDegree: number,
  degree: number,
  d: number,
  onTest = 0,
): Rational[] {
  const [tests, trials] = [splinePieces(testDegree), splinePieces(degree)];
  return range(-testDegree, degree).map((offset) =>
    Rational.sum(
      tests.map((test, i) =>
        valueOfAt(
          antiderivativeOf(
            times(derivativeOf(test, onTest), derivativeOf(trials[i + offset] ?? [], d - onTest)),
          ),
          1,
        ),
      ),
    ),
  );
}

export interface DifferencedDerivative extends DifferenceSpec {
  /** In the moments, the spline's highest continuous derivative at the knots. */
  readonly formulas: readonly [central: Relation, forward: Relation];
}

/** The shortest central formula, and one-sided ones of the given accuracy that start at the knot. */
export function differencedDerivative(
  degree: number,
  derivative: number,
  oneSidedOrder: number,
): DifferencedDerivative {
  const order = derivative - degree + 1;
  const [reach, length] = [Math.ceil(order / 2), order + oneSidedOrder - 1];
  const formulas = [range(-reach, reach), range(0, length), range(-length, 0)].map((points) =>
    differenceFormula(derivative, 0, points, degree - 1),
  );
  // Moment i is Δ^(degree − 1) c[i]; summing by parts gives the weights on Δ^derivative c.
  const [central, forward, backward] = formulas.map(({ right }): Offsets => {
    const moments = collected(right);
    const [first] = extentOf(moments);
    let weights = nodeWeights(moments);
    for (let k = 0; k < order; k++) weights = onDifferences(weights);
    return [first, weights];
  });
  return { derivative, central, forward, backward, formulas: [formulas[0], formulas[1]] };
}

/** The number that papers give the leftmost B-spline. */
export function firstIndex(degree: number): number {
  return -Math.floor(degree / 2);
}

/**
 * The combinations at the left end on which these derivatives vanish, by eliminating the outermost
 * B-splines. Each is a polynomial in the symbols B[j].
 */
export function endFunctions(
  degree: number,
  vanishing: readonly number[],
  letter = "B",
): Polynomial[] {
  const names = range(0, degree - 1).map((j) => `${letter}[${firstIndex(degree) + j}]`);
  // The system solves for its last unknowns first.
  const system = new LinearSystem(names.toReversed());
  for (const d of vanishing)
    system.add(
      Polynomial.sum(
        knotValues(degree, d).map((value, j) => Polynomial.symbol(names[j]).mul(value)),
      ),
    );
  const solution = system.solution();
  return names
    .filter((name) => !solution.has(name))
    .map((name) =>
      Polynomial.sum([
        Polynomial.symbol(name),
        ...[...solution].map(([outer, value]) =>
          Polynomial.symbol(outer).mul(value.coefficient(name, 1)),
        ),
      ]),
    );
}
