import { InputError } from "../input-error.js";
import { LIMITS } from "../limits.js";
import { Rational, type RationalLike } from "./rational.js";

/** Symbols in alphabetical order, each with a non-zero power. */
export type Powers = readonly (readonly [symbol: string, power: number])[];

export interface Monomial {
  readonly coefficient: Rational;
  readonly powers: Powers;
}

export type PolynomialLike = Polynomial | RationalLike;

/** A polynomial in named symbols over the rationals. Powers may be negative. */
export class Polynomial {
  static readonly ZERO = Polynomial.of([]);
  static readonly ONE = Polynomial.from(1);

  /** By rising degree; none is zero. */
  readonly monomials: readonly Monomial[];

  private constructor(monomials: readonly Monomial[]) {
    this.monomials = monomials;
  }

  static of(monomials: Iterable<Monomial>): Polynomial {
    const collected = new Map<string, Monomial>();
    for (const { coefficient, powers } of monomials) {
      const key = powers.join(";");
      collected.set(key, {
        powers,
        coefficient: collected.get(key)?.coefficient.add(coefficient) ?? coefficient,
      });
    }
    const kept = [...collected.values()].filter(({ coefficient }) => !coefficient.isZero);
    return new Polynomial(kept.sort((a, b) => compareGraded(a.powers, b.powers)));
  }

  static from(value: PolynomialLike): Polynomial {
    if (value instanceof Polynomial) return value;
    const coefficient = Rational.from(value);
    return new Polynomial(coefficient.isZero ? [] : [{ coefficient, powers: [] }]);
  }

  static symbol(name: string, power = 1): Polynomial {
    return new Polynomial([
      { coefficient: Rational.ONE, powers: power === 0 ? [] : [[name, power]] },
    ]);
  }

  static sum(values: readonly Polynomial[]): Polynomial {
    return values.length === 1
      ? values[0]
      : Polynomial.of(values.flatMap((value) => value.monomials));
  }

  get isZero(): boolean {
    return this.monomials.length === 0;
  }

  /** Its value, if it has no symbols. */
  get constant(): Rational | undefined {
    const [first, second] = this.monomials;
    if (!first) return Rational.ZERO;
    return second || first.powers.length > 0 ? undefined : first.coefficient;
  }

  get symbols(): string[] {
    return [
      ...new Set(this.monomials.flatMap(({ powers }) => powers.map(([name]) => name))),
    ].sort();
  }

  add(other: PolynomialLike): Polynomial {
    return Polynomial.sum([this, Polynomial.from(other)]);
  }

  sub(other: PolynomialLike): Polynomial {
    return this.add(Polynomial.from(other).neg());
  }

  neg(): Polynomial {
    return new Polynomial(
      this.monomials.map(({ coefficient, powers }) => ({ coefficient: coefficient.neg(), powers })),
    );
  }

  mul(other: PolynomialLike): Polynomial {
    const { monomials } = Polynomial.from(other);
    if (this.monomials.length * monomials.length > 20 * LIMITS.polynomialTerms)
      throw tooManyTerms();
    const product = Polynomial.of(
      this.monomials.flatMap((a) =>
        monomials.map((b) => ({
          coefficient: a.coefficient.mul(b.coefficient),
          powers: combinePowers(a.powers, b.powers, 1),
        })),
      ),
    );
    if (product.monomials.length > LIMITS.polynomialTerms) throw tooManyTerms();
    return product;
  }

  /** A negative exponent needs a single term. */
  pow(exponent: number): Polynomial {
    if (this.monomials.length === 1 && exponent !== 0) {
      const [{ coefficient, powers }] = this.monomials;
      return new Polynomial([
        { coefficient: coefficient.pow(exponent), powers: combinePowers([], powers, exponent) },
      ]);
    }
    if (exponent < 0) throw new RangeError("Only a single term has a reciprocal");
    return Array.from({ length: exponent }).reduce<Polynomial>(
      (power) => power.mul(this),
      Polynomial.ONE,
    );
  }

  /** The quotient, if the division leaves nothing over. Neither may have negative powers. */
  dividedBy(divisor: Polynomial): Polynomial | undefined {
    const lead = divisor.monomials[divisor.monomials.length - 1];
    const quotient: Monomial[] = [];
    for (let rest = Polynomial.of(this.monomials); !rest.isZero;) {
      const top = rest.monomials[rest.monomials.length - 1];
      const powers = combinePowers(top.powers, lead.powers, -1);
      if (powers.some(([, power]) => power < 0)) return undefined;
      quotient.push({ coefficient: top.coefficient.div(lead.coefficient), powers });
      rest = rest.sub(divisor.mul(Polynomial.of(quotient.slice(-1))));
    }
    return Polynomial.of(quotient);
  }

  equals(other: PolynomialLike): boolean {
    return this.sub(other).isZero;
  }

  /** The powers to which a symbol occurs, rising. */
  powersOf(name: string): number[] {
    return [...new Set(this.monomials.map(({ powers }) => powerOf(powers, name)))].sort(
      (a, b) => a - b,
    );
  }

  /** What multiplies name^power. */
  coefficient(name: string, power: number): Polynomial {
    return Polynomial.of(
      this.monomials
        .filter(({ powers }) => powerOf(powers, name) === power)
        .map(({ coefficient, powers }) => ({
          coefficient,
          powers: powers.filter(([other]) => other !== name),
        })),
    );
  }

  substitute(values: ReadonlyMap<string, PolynomialLike>): Polynomial {
    if (this.constant) return this;
    const valueOf = (name: string): Polynomial =>
      Polynomial.from(values.get(name) ?? Polynomial.symbol(name));
    return Polynomial.sum(
      this.monomials.map(({ coefficient, powers }) =>
        powers.reduce(
          (product, [name, power]) => product.mul(valueOf(name).pow(power)),
          Polynomial.from(coefficient),
        ),
      ),
    );
  }

  /** Rewrites name² as `square`, until the symbol occurs to the first power at most. */
  reduceSquare(name: string, square: Polynomial): Polynomial {
    return Polynomial.sum(
      this.powersOf(name).map((power) =>
        this.coefficient(name, power)
          .mul(Polynomial.symbol(name, power & 1))
          .mul(square.pow(power >> 1)),
      ),
    );
  }
}

function tooManyTerms(): InputError {
  return new InputError(
    `Multiplied out, this has more than ${LIMITS.polynomialTerms} terms, which is the limit.`,
  );
}

function powerOf(powers: Powers, name: string): number {
  return powers.find(([other]) => other === name)?.[1] ?? 0;
}

/** a × b^times */
function combinePowers(a: Powers, b: Powers, times: number): Powers {
  if (b.length === 0) return a;
  const sums = new Map(a);
  for (const [name, power] of b) sums.set(name, (sums.get(name) ?? 0) + times * power);
  return [...sums].filter(([, power]) => power !== 0).sort(([p], [q]) => (p < q ? -1 : 1));
}

/** By degree, then alphabetically: an order that products preserve, as division needs. */
function compareGraded(a: Powers, b: Powers): number {
  const quotient = combinePowers(a, b, -1);
  return quotient.reduce((degree, [, power]) => degree + power, 0) || -(quotient[0]?.[1] ?? 0);
}
