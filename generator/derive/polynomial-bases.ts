// The polynomial bases, each from its defining property.
import { solveExactly } from "../algebra/linear-system.js";
import { Rational, binomial } from "../algebra/rational.js";
import {
  ONE,
  ZERO,
  add,
  call,
  div,
  mul,
  num,
  sub,
  substituteSymbols,
  symbol,
  valueOf,
} from "../expression/build.js";
import type { Expr } from "../expression/tree.js";
import { range } from "../lists.js";
import type { Problem } from "../problem/problem.js";
import type { PolynomialBasis } from "../scheme/basis.js";
import {
  type Univariate,
  antiderivativeOf,
  derivativeOf,
  plus,
  times,
  valueOfAt,
} from "../algebra/univariate.js";

export const BASIS_NAMES = [
  "chebyshev",
  "legendre",
  "bernstein",
  "bernoulli",
  "euler",
  "genocchi",
  "exponential-chebyshev",
] as const;
export type BasisName = (typeof BASIS_NAMES)[number];

/** So many polynomials of a listed basis go into a module. Beyond them, no precision would be enough. */
export const LISTED_SIZE = 44;

/** Appell sequences: P_j' = j P_(j−1), with the constant that `constantOf` gives. */
function appell(constantOf: (withoutConstant: Univariate) => Rational, first = 0): Univariate[] {
  const polynomials: Univariate[] = [[Rational.ONE]];
  for (let j = first + 1; polynomials.length < LISTED_SIZE; j++) {
    const raised = times([Rational.of(j)], antiderivativeOf(polynomials[polynomials.length - 1]));
    polynomials.push(plus(raised, [constantOf(raised)]));
  }
  return polynomials;
}

/** P(0) + P(1) = 0 */
const balanced = (polynomial: Univariate): Rational => valueOfAt(polynomial, 1).div(-2);
/** ∫ P = 0 on [0, 1] */
const meanFree = (polynomial: Univariate): Rational =>
  valueOfAt(antiderivativeOf(polynomial), 1).neg();

/** With n + `extra` functions. Euler's and Genocchi's are in the variable itself, as their papers have them. */
export function polynomialBasis(
  name: BasisName,
  { variable, interval: [a, b] }: Problem,
  extra: number,
): PolynomialBasis {
  const [x, j] = [symbol(variable), symbol("j")];
  const share = div(sub(x, a), sub(b, a));
  const centred = sub(mul(num(2), share), ONE);
  switch (name) {
    case "euler":
    case "genocchi":
      return {
        kind: "listed",
        extra,
        mapping: x,
        polynomials: appell(balanced, name === "euler" ? 0 : 1),
      };
    case "bernoulli":
      return {
        kind: "listed",
        extra,
        mapping: share,
        polynomials: appell(meanFree).map((polynomial, degree) =>
          degree === 0 ? polynomial : [Rational.ZERO, ...polynomial.slice(1)],
        ),
      };
    case "bernstein":
      return { kind: "bernstein", extra, mapping: share };
    case "legendre":
      return {
        kind: "recurrence",
        extra,
        mapping: centred,
        step: [div(add(mul(num(2), j), ONE), add(j, ONE)), div(j, add(j, ONE))],
      };
    case "chebyshev":
      return {
        kind: "recurrence",
        extra,
        mapping: centred,
        step: [
          { kind: "choice", comparison: ">", left: j, right: ZERO, then: num(2), otherwise: ONE },
          ONE,
        ],
      };
    case "exponential-chebyshev":
      return {
        kind: "recurrence",
        extra,
        mapping: call("tanh", div(x, num(2))),
        step: [num(2), ONE],
      };
  }
}

/** The functions of a basis of this size, as polynomials in s. */
export function basisPolynomials(basis: PolynomialBasis, size: number): Univariate[] {
  if (basis.kind === "listed") return basis.polynomials.slice(0, size);
  if (basis.kind === "bernstein") {
    return range(0, size - 1).map((i) =>
      range(0, size - 1).map((power) =>
        Rational.of(
          binomial(size - 1, power) * binomial(power, i) * ((power - i) % 2 === 0 ? 1n : -1n),
        ),
      ),
    );
  }
  const polynomials: Univariate[] = [[Rational.ONE]];
  for (const j of range(0, size - 2)) {
    const [A, C] = basis.step.map(
      (e: Expr) =>
        valueOf(
          substituteSymbols(
            e.kind === "choice" ? (j > 0 ? e.then : e.otherwise) : e,
            new Map([["j", num(j)]]),
          ),
        ) ?? Rational.ZERO,
    );
    polynomials.push(
      plus(times([Rational.ZERO, A], polynomials[j]), times([C.neg()], polynomials[j - 1] ?? [])),
    );
  }
  return polynomials;
}

/** M with P' = P M, for the row P of the basis's functions and the derivative in s. */
export function differentiationMatrix(polynomials: readonly Univariate[]): Rational[][] {
  const padded = (polynomial: Univariate): Rational[] =>
    polynomials.map((_, power) => polynomial[power] ?? Rational.ZERO);
  const byPower = polynomials.map((_, power) =>
    polynomials.map((polynomial) => padded(polynomial)[power]),
  );
  const columns = polynomials.map(
    (polynomial) => solveExactly(byPower, padded(derivativeOf(polynomial))) ?? [],
  );
  return polynomials.map((_, i) => columns.map((column) => column[i]));
}
