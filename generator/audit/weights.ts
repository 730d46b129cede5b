// A written coefficient as a polynomial: in h, in parameters, in surds, and as a series in θ.
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { THETA } from "../derive/taylor.js";
import { typesetPolynomial } from "../derive/typeset.js";
import { simplify, valueOf } from "../expression/build.js";
import { toText } from "../expression/print.js";
import { toPolynomial } from "../expression/to-polynomial.js";
import { toSeries } from "../expression/to-series.js";
import { type Expr, findAll } from "../expression/tree.js";
import { InputError } from "../input-error.js";
import type { Surds } from "./surds.js";

export class WeightReader {
  /** Sums of parameters that stand in denominators, by the symbol that stands for each. */
  private readonly denominators = new Map<string, Polynomial>();
  private readonly surds: Surds;
  private readonly seriesLength: number;

  /** Functions of θ are expanded to so many terms. */
  constructor(seriesLength: number, surds: Surds) {
    this.surds = surds;
    this.seriesLength = seriesLength;
  }

  read(e: Expr): Polynomial {
    return this.surds.reduced(
      holdsTheta(e)
        ? toSeries(simplify(e), THETA, this.seriesLength, this.other)
        : toPolynomial(e, this.other),
    );
  }

  /** The values times a common denominator, which clears the sums of parameters from them. */
  overDenominator(values: readonly Polynomial[]): {
    numerators: Polynomial[];
    denominator: Polynomial;
  } {
    const powers = [...this.denominators.keys()].sort().flatMap((name) => {
      const lowest = Math.min(0, ...values.map((value) => value.powersOf(name)[0] ?? 0));
      return lowest < 0 ? [[name, -lowest] as const] : [];
    });
    const common = Polynomial.of([{ coefficient: Rational.ONE, powers }]);
    return {
      numerators: values.map((value) => value.mul(common).substitute(this.denominators)),
      denominator: common.substitute(this.denominators),
    };
  }

  private readonly other = (e: Expr): Polynomial => {
    const exponent =
      e.kind === "binary" && e.operator === "^" ? valueOf(simplify(e.right)) : undefined;
    if (e.kind === "binary" && e.operator === "/")
      return this.read(e.left).mul(this.reciprocal(this.read(e.right)));
    if (e.kind === "binary" && exponent?.equals(-1)) return this.reciprocal(this.read(e.left));
    const radicand =
      e.kind === "call" && e.name === "sqrt"
        ? e.argument
        : e.kind === "binary" && exponent?.equals(Rational.HALF)
          ? e.left
          : undefined;
    const value = radicand && this.read(radicand).constant;
    if (value && value.sign >= 0) return this.surds.root(value);
    throw new InputError(
      `${toText(e)} cannot be expanded. A weight may hold rationals, parameters, roots of rationals, and functions of ${THETA}.`,
    );
  };

  /** Conjugates clear the surds; what is left of a sum becomes a symbol. */
  private reciprocal(value: Polynomial): Polynomial {
    if (value.isZero) throw new InputError("This divides by zero.");
    if (value.symbols.some((name) => this.denominators.has(name))) {
      const { numerators, denominator } = this.overDenominator([value]);
      return denominator.mul(this.reciprocal(numerators[0]));
    }
    if (value.monomials.length === 1) return value.pow(-1);
    const surd = value.symbols.find((name) => this.surds.has(name));
    if (surd) {
      const conjugate = value.substitute(new Map([[surd, Polynomial.symbol(surd).neg()]]));
      return conjugate.mul(this.reciprocal(this.surds.reduced(value.mul(conjugate))));
    }
    const [power, another] = value.powersOf("h");
    if (power !== 0 && another === undefined)
      return this.reciprocal(value.coefficient("h", power)).mul(Polynomial.symbol("h", -power));
    if (another !== undefined)
      throw new InputError(
        "A sum with h cannot stand in a denominator. Multiply the formula through by it.",
      );
    const name = `(${typesetPolynomial(value).text})`;
    this.denominators.set(name, value);
    return Polynomial.symbol(name, -1);
  }
}

export function holdsTheta(...weights: readonly Expr[]): boolean {
  return findAll("symbol", ...weights).some(({ name }) => name === THETA);
}
