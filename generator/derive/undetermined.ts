// The method of undetermined coefficients.
import { LinearSystem, solveVandermonde } from "../algebra/linear-system.js";
import { Polynomial } from "../algebra/polynomial.js";
import { Rational, type RationalLike, factorial } from "../algebra/rational.js";
import {
  type Form,
  type Relation,
  collected,
  leftMinusRight,
  relationWithValues,
  symbolsOf,
  term,
} from "./relation.js";
import { degreeBound, taylorCoefficients } from "./taylor.js";

export interface Determined extends Relation {
  readonly derivation: NonNullable<Relation["derivation"]>;
}

/**
 * Cancels the Taylor terms of an ansatz, from the lowest on, for as long as its symbols allow, or
 * up to a degree. Symbols that are left over stay in the weights.
 */
export function determine(
  ansatz: Relation,
  upToDegree = Infinity,
  side: readonly Polynomial[] = [],
): Determined {
  const form = leftMinusRight(ansatz);
  const symbols = symbolsOf(form);
  const system = new LinearSystem(symbols);
  for (const condition of side) system.add(condition);
  const coefficientOf = taylorCoefficients(form);
  const last = Math.min(upToDegree, degreeBound(form));
  let degree = -1;
  while (degree < last && system.add(coefficientOf(degree + 1)) !== "contradictory") degree++;
  const solution = system.solution();
  const { left, right } = relationWithValues(ansatz, solution);
  return {
    ...ansatz,
    left: collected(left),
    right: collected(right),
    derivation: { ansatz, degree, solution },
  };
}

/** One derivative at several points, with weights to be found. */
export interface FreeTerms {
  readonly side: "left" | "right";
  readonly derivative: number;
  readonly at: readonly RationalLike[];
  /** The weights are named name0, name1, … in the derivation. */
  readonly name: string;
}

/**
 * Completes a relation with groups of terms, lowest derivative first. A group of N terms in u^(d)
 * cancels the Taylor terms of degree d … d + N − 1. Each is a Vandermonde system, so this is much
 * faster than `determine` on long rows.
 */
export function complete(known: Relation, ...groups: readonly FreeTerms[]): Determined {
  let sides: Pick<Relation, "left" | "right"> = { left: known.left, right: known.right };
  let ansatz = known.derivation?.ansatz ?? sides;
  const solution = new Map(known.derivation?.solution);
  let degree = -1;
  for (const { side, derivative, at, name } of groups) {
    const coefficientOf = taylorCoefficients(leftMinusRight(sides));
    const sign = side === "left" ? -1n : 1n;
    const moments = at.map((_, r) =>
      rationalOf(coefficientOf(derivative + r)).mul(sign * factorial(r)),
    );
    const weights = solveVandermonde(at.map(Rational.from), moments);
    weights.forEach((weight, j) => solution.set(name + j, Polynomial.from(weight)));
    const named = at.map((point, j) => term(Polynomial.symbol(name + j), derivative, point));
    ansatz = { ...ansatz, [side]: [...ansatz[side], ...named] };
    const added = at.map((point, j) => term(weights[j], derivative, point));
    sides = { ...sides, [side]: collected([...sides[side], ...added]) };
    degree = derivative + at.length - 1;
  }
  return { ...sides, derivation: { ansatz, degree, solution } };
}

export function rationalOf({ constant, symbols }: Polynomial): Rational {
  if (!constant) throw new TypeError(`A weight still depends on ${symbols.join(", ")}`);
  return constant;
}

/** h^derivative u^(derivative)[at], from the polynomial through a lower derivative at these points. */
export function differenceFormula(
  derivative: number,
  at: RationalLike,
  points: readonly RationalLike[],
  from = 0,
): Determined {
  return complete(
    { left: [term(1, derivative, at)], right: [] },
    { side: "right", derivative: from, at: points, name: "a" },
  );
}

/** The divided difference on these points, scaled so that its last weight is 1. */
export function annihilator(points: readonly RationalLike[]): Determined {
  const known: Form = [term(1, 0, points[points.length - 1])];
  return complete(
    { left: known, right: [] },
    { side: "left", derivative: 0, at: points.slice(0, -1), name: "a" },
  );
}

/** Weights name0, name1, … on the points 0, ±1, …, ±reach. */
export function symmetricAnsatz(name: string, derivative: number, reach: number): Form {
  return Array.from({ length: 2 * reach + 1 }, (_, j) =>
    term(Polynomial.symbol(name + Math.abs(j - reach)), derivative, j - reach),
  );
}
