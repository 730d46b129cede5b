// Quotients of polynomials, in lowest terms.
import { Polynomial, type PolynomialLike } from "./polynomial.js";
import { Rational, content } from "./rational.js";

/** Beyond so many terms a closed form is unreadable, and its common factors are slow to find. */
const MOST_TERMS = 120;

/** A closed form has grown too long. Its caller falls back on numbers. */
export class TooLong extends RangeError {}

export function short(value: Polynomial): Polynomial {
  if (value.monomials.length > MOST_TERMS) throw new TooLong();
  return value;
}

export class Fraction {
  readonly numerator: Polynomial;
  /** Its coefficients are coprime integers, and the last is positive. */
  readonly denominator: Polynomial;

  constructor(numerator: PolynomialLike, denominator: Polynomial = Polynomial.ONE) {
    const [above, below] = [short(Polynomial.from(numerator)), short(denominator)];
    if (below.isZero) throw new RangeError("Division by zero");
    const common = commonDivisor(above, below);
    const rest = exactQuotient(below, common);
    this.denominator = primitivePart(rest);
    this.numerator = exactQuotient(above, common).mul(Rational.ONE.div(signedContent(rest)));
  }

  add({ numerator, denominator }: Fraction): Fraction {
    const common = commonDivisor(this.denominator, denominator);
    const [own, other] = [this.denominator, denominator].map((part) => exactQuotient(part, common));
    return new Fraction(this.numerator.mul(other).add(numerator.mul(own)), own.mul(denominator));
  }

  mul({ numerator, denominator }: Fraction): Fraction {
    return new Fraction(this.numerator.mul(numerator), this.denominator.mul(denominator));
  }

  neg(): Fraction {
    return new Fraction(this.numerator.neg(), this.denominator);
  }

  pow(exponent: number): Fraction {
    const parts = [this.numerator, this.denominator].map((part) => part.pow(Math.abs(exponent)));
    return exponent < 0 ? new Fraction(parts[1], parts[0]) : new Fraction(parts[0], parts[1]);
  }
}

/** With the sign of the last coefficient. */
export function signedContent({ monomials }: Polynomial): Rational {
  const coefficients = monomials.map(({ coefficient }) => coefficient);
  return content(coefficients).mul(coefficients[coefficients.length - 1].sign);
}

export function primitivePart(value: Polynomial): Polynomial {
  return value.isZero ? value : value.mul(Rational.ONE.div(signedContent(value)));
}

export function exactQuotient(value: Polynomial, divisor: Polynomial): Polynomial {
  const quotient = value.dividedBy(divisor);
  if (!quotient) throw new TypeError("A division that must be exact left a remainder");
  return quotient;
}

/** Euclid's algorithm in one symbol, on primitive pseudo-remainders whose coefficients hold the others. */
export function commonDivisor(a: Polynomial, b: Polynomial): Polynomial {
  if (a.isZero || b.isZero) return primitivePart(a.add(b));
  if (a.constant || b.constant) return Polynomial.ONE;
  const [name] = a.symbols;
  const degree = (value: Polynomial): number => value.powersOf(name).at(-1) ?? -1;
  const lead = (value: Polynomial): Polynomial => value.coefficient(name, degree(value));
  const contentOf = (value: Polynomial): Polynomial =>
    value
      .powersOf(name)
      .map((power) => value.coefficient(name, power))
      .reduce(commonDivisor, Polynomial.ZERO);
  const primitive = (value: Polynomial): Polynomial =>
    value.isZero ? value : primitivePart(exactQuotient(value, contentOf(value)));
  let [p, q] = [primitive(a), primitive(b)];
  while (!q.isZero) {
    while (degree(p) >= degree(q)) {
      const shift = Polynomial.symbol(name, degree(p) - degree(q));
      p = short(primitivePart(p.mul(lead(q)).sub(q.mul(lead(p)).mul(shift))));
    }
    [p, q] = [q, primitive(p)];
  }
  return p.mul(commonDivisor(contentOf(a), contentOf(b)));
}

/**
 * Solves rows[i] · [x…, 1] = 0 by Bareiss's elimination, whose divisions are exact. Each unknown is
 * its numerator over the determinant.
 */
export function solveFractionFree(rows: readonly (readonly Polynomial[])[]): {
  numerators: Polynomial[];
  determinant: Polynomial;
} {
  const size = (row: readonly Polynomial[], k: number): number =>
    row[k].monomials.length || Infinity;
  let [matrix, previous] = [[...rows], Polynomial.ONE];
  for (let k = 0; k < rows.length; k++) {
    const [pivot] = matrix.slice(k).sort((p, q) => size(p, k) - size(q, k) || 0);
    matrix[matrix.indexOf(pivot)] = matrix[k];
    matrix[k] = pivot;
    matrix = matrix.map((row, i) =>
      i === k
        ? row
        : row.map((entry, j) =>
            short(exactQuotient(entry.mul(pivot[k]).sub(pivot[j].mul(row[k])), previous)),
          ),
    );
    previous = pivot[k];
  }
  return { numerators: matrix.map((row) => row[rows.length].neg()), determinant: previous };
}
