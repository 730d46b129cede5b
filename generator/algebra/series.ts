import { InputError } from "../input-error.js";
import { Polynomial } from "./polynomial.js";

/** Σ terms[i] t^(low + i) + O(t^precision). It keeps track of how far it is known. */
export class Series {
  /** The power of the first term that is not zero, or the precision if none is known. */
  readonly low: number;
  readonly terms: readonly Polynomial[];

  constructor(low: number, terms: readonly Polynomial[]) {
    const first = terms.findIndex((term) => !term.isZero);
    const skipped = first < 0 ? terms.length : first;
    this.low = low + skipped;
    this.terms = terms.slice(skipped);
  }

  /** coefficient × t^power, with so many terms known. */
  static monomial(coefficient: Polynomial, power: number, length: number): Series {
    return new Series(
      power,
      Array.from({ length }, (_, i) => (i === 0 ? coefficient : Polynomial.ZERO)),
    );
  }

  get precision(): number {
    return this.low + this.terms.length;
  }

  at(power: number): Polynomial {
    return this.terms[power - this.low] ?? Polynomial.ZERO;
  }

  add(other: Series): Series {
    const low = Math.min(this.low, other.low);
    const length = Math.min(this.precision, other.precision) - low;
    return new Series(
      low,
      Array.from({ length }, (_, i) => this.at(low + i).add(other.at(low + i))),
    );
  }

  scale(factor: Polynomial): Series {
    return new Series(
      this.low,
      this.terms.map((term) => term.mul(factor)),
    );
  }

  mul(other: Series): Series {
    const length = Math.min(this.terms.length, other.terms.length);
    return new Series(
      this.low + other.low,
      Array.from({ length }, (_, i) => convolution(this.terms, other.terms, i)),
    );
  }

  /** Undefined if no term of this series is known to differ from zero. */
  reciprocal(): Series | undefined {
    const [lead] = this.terms;
    if (!lead) return undefined;
    if (lead.monomials.length > 1)
      throw new InputError(
        "A sum of symbols cannot stand in a denominator. Multiply through by it.",
      );
    const terms = [lead.pow(-1)];
    for (let i = 1; i < this.terms.length; i++)
      terms.push(convolution(terms, this.terms, i).mul(terms[0]).neg());
    return new Series(-this.low, terms);
  }

  /** The known terms below a power, as a polynomial in the named symbol. */
  truncated(name: string, below: number): Polynomial {
    const kept = this.terms.slice(0, Math.max(0, below - this.low));
    return Polynomial.sum(kept.map((term, i) => term.mul(Polynomial.symbol(name, this.low + i))));
  }
}

function convolution(
  a: readonly Polynomial[],
  b: readonly Polynomial[],
  power: number,
): Polynomial {
  const products = a
    .slice(0, power + 1)
    .flatMap((term, j) => (term.isZero || b[power - j].isZero ? [] : [term.mul(b[power - j])]));
  return Polynomial.sum(products);
}
