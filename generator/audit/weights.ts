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

/** Factors up to this are found; a larger square factor would stay under the root. */
const TRIAL_DIVISOR_LIMIT = 1000n;

export class WeightReader {
  /** Sums of parameters that stand in denominators, by the symbol that stands for each. */
  readonly denominators = new Map<string, Polynomial>();
  private readonly surds = new Map<string, bigint>();
  private readonly seriesLength: number;

  /** Functions of θ are expanded to so many terms. */
  constructor(seriesLength: number) {
    this.seriesLength = seriesLength;
  }

  read(e: Expr): Polynomial {
    return this.reduced(
      holdsTheta(e)
        ? toSeries(simplify(e), THETA, this.seriesLength, this.other)
        : toPolynomial(e, this.other),
    );
  }

  /** Roots of distinct primes are linearly independent, so in this form a zero is plain to see. */
  private reduced(value: Polynomial): Polynomial {
    return [...this.surds].reduce(
      (result, [name, prime]) => result.reduceSquare(name, Polynomial.from(prime)),
      value,
    );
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
    if (value && value.sign >= 0)
      return this.root(value.numerator * value.denominator).mul(Rational.of(1n, value.denominator));
    throw new InputError(
      `${toText(e)} cannot be expanded. A weight may hold rationals, parameters, roots of rationals, and functions of ${THETA}.`,
    );
  };

  private root(square: bigint): Polynomial {
    let root = square === 0n ? Polynomial.ZERO : Polynomial.ONE;
    for (
      let divisor = 2n;
      square > 1n;
      divisor = divisor < TRIAL_DIVISOR_LIMIT ? divisor + 1n : square
    ) {
      for (; square % divisor === 0n; square /= divisor) {
        this.surds.set(`sqrt(${divisor})`, divisor);
        root = root.mul(Polynomial.symbol(`sqrt(${divisor})`));
      }
    }
    return this.reduced(root);
  }

  /** Conjugates clear the surds; what is left of a sum becomes a symbol. */
  private reciprocal(value: Polynomial): Polynomial {
    if (value.isZero) throw new InputError("This divides by zero.");
    if (value.monomials.length === 1) return value.pow(-1);
    const surd = value.symbols.find((name) => this.surds.has(name));
    if (surd) {
      const conjugate = value.substitute(new Map([[surd, Polynomial.symbol(surd).neg()]]));
      return conjugate.mul(this.reciprocal(this.reduced(value.mul(conjugate))));
    }
    if (value.symbols.includes("h"))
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
