// Polynomials in θ and in the circular and hyperbolic functions of one small multiple of it.
import { Polynomial } from "../algebra/polynomial.js";
import { Rational, content } from "../algebra/rational.js";
import {
  call,
  div,
  fromPolynomial,
  mul,
  num,
  substituteSymbols,
  symbol,
} from "../expression/build.js";
import { toPolynomial } from "../expression/to-polynomial.js";
import type { Expr } from "../expression/tree.js";
import type { Mode } from "./spline-modes.js";
import { THETA } from "./taylor.js";
import { rationalOf } from "./undetermined.js";

const NAMES = ["sin", "cos", "sinh", "cosh", "exp"] as const;
const [SIN, COS, SINH, COSH, EXP] = NAMES.map((name) => Polynomial.symbol(name));

export class ThetaAlgebra {
  /** The symbols stand for functions of unit × θ. */
  private readonly unit: Rational;
  /** Whether exponentials come in pairs, and so are written with cosh and sinh. */
  private readonly hyperbolic: boolean;

  /** `step` is the smallest multiple of θ at which the modes are evaluated. */
  constructor(modes: readonly Mode[], step: Rational) {
    const unit = content(modes.flatMap(({ growth, frequency }) => [growth, frequency])).mul(step);
    this.unit = unit.isZero ? Rational.ONE : unit;
    this.hyperbolic = modes.every(({ growth }) =>
      modes.some((other) => other.growth.equals(growth.neg())),
    );
  }

  /** exp(multiple × θ) */
  exp(multiple: Rational): Polynomial {
    const count = multiple.div(this.unit).toNumber();
    return this.hyperbolic
      ? this.reduced(COSH.add(SINH.mul(Math.sign(count))).pow(Math.abs(count)))
      : EXP.pow(count);
  }

  /** cos and sin of multiple × θ, by the addition theorems. */
  rotation(multiple: Rational): [cos: Polynomial, sin: Polynomial] {
    const turn = SIN.mul(multiple.sign);
    let [cos, sin] = [Polynomial.ONE, Polynomial.ZERO];
    for (let count = multiple.abs().div(this.unit).toNumber(); count > 0; count--) {
      [cos, sin] = [cos.mul(COS).sub(sin.mul(turn)), sin.mul(COS).add(cos.mul(turn))].map((part) =>
        this.reduced(part),
      );
    }
    return [cos, sin];
  }

  /** A function of x at x = multiple × θ. */
  valueAt(e: Expr, multiple: Rational): Polynomial {
    const atPoint = substituteSymbols(e, new Map([["x", mul(num(multiple), symbol(THETA))]]));
    const value = toPolynomial(atPoint, (part) => {
      if (part.kind !== "call") return toPolynomial(part);
      const rate = rationalOf(toPolynomial(part.argument).coefficient(THETA, 1));
      if (part.name === "cos" || part.name === "sin")
        return this.rotation(rate)[part.name === "cos" ? 0 : 1];
      if (part.name === "exp") return this.exp(rate);
      return this.exp(rate)
        .add(this.exp(rate.neg()).mul(part.name === "cosh" ? 1 : -1))
        .mul(Rational.HALF);
    });
    return this.reduced(value);
  }

  /** The one way to write a polynomial: sin and sinh to the first power at most. */
  reduced(value: Polynomial): Polynomial {
    return value
      .reduceSquare("sin", Polynomial.ONE.sub(COS.pow(2)))
      .reduceSquare("sinh", COSH.pow(2).sub(1));
  }

  /** A rational number if the quotient is one, and otherwise its closed form. */
  quotient(numerator: Polynomial, denominator: Polynomial): Expr {
    if (numerator.isZero) return num(0);
    let parts = [numerator, denominator];
    for (const name of [THETA, ...NAMES]) {
      const common = Math.min(...parts.map((part) => part.powersOf(name)[0]));
      parts = parts.map((part) => part.mul(Polynomial.symbol(name, -common)));
    }
    for (const factor of [
      parts[1],
      ...[COS, COSH, EXP].flatMap((base) => [base.add(1), base.sub(1)]),
    ]) {
      for (
        let next;
        !factor.constant && (next = parts.map((part) => part.dividedBy(factor))).every(Boolean);
      ) {
        parts = next as Polynomial[];
      }
    }
    const lead = parts[1].monomials[parts[1].monomials.length - 1].coefficient;
    const scale = content(
      parts.flatMap(({ monomials }) => monomials.map(({ coefficient }) => coefficient)),
    ).mul(lead.sign);
    const angle = div(mul(num(this.unit.numerator), symbol(THETA)), num(this.unit.denominator));
    const functions = new Map(NAMES.map((name) => [name, call(name, angle)]));
    const [above, below] = parts.map((part) =>
      substituteSymbols(fromPolynomial(part.mul(Rational.ONE.div(scale))), functions),
    );
    return div(above, below);
  }
}
