import { bitLength, quotientAsNumber } from "../../numerics/big-float.js";

export type RationalLike = Rational | bigint | number;

/** An exact quotient in lowest terms, with a positive denominator. */
export class Rational {
  static readonly ZERO = new Rational(0n, 1n);
  static readonly ONE = new Rational(1n, 1n);
  static readonly HALF = new Rational(1n, 2n);

  readonly numerator: bigint;
  readonly denominator: bigint;

  private constructor(numerator: bigint, denominator: bigint) {
    this.numerator = numerator;
    this.denominator = denominator;
  }

  static of(numerator: bigint | number, denominator: bigint | number = 1n): Rational {
    const [top, bottom] = [BigInt(numerator), BigInt(denominator)];
    if (bottom === 1n) return new Rational(top, 1n);
    if (bottom === 0n) throw new RangeError("Division by zero");
    const common = gcd(top, bottom) * (bottom < 0n ? -1n : 1n);
    return new Rational(top / common, bottom / common);
  }

  /** A number must be whole or half of a whole number: an index on either grid. */
  static from(value: RationalLike): Rational {
    if (value instanceof Rational) return value;
    return typeof value === "number" && !Number.isInteger(value)
      ? Rational.of(2 * value, 2)
      : Rational.of(value);
  }

  static sum(values: readonly Rational[]): Rational {
    const { integers, denominator } = overCommonDenominator(values);
    return Rational.of(
      integers.reduce((total, value) => total + value, 0n),
      denominator,
    );
  }

  get isZero(): boolean {
    return this.numerator === 0n;
  }

  get isInteger(): boolean {
    return this.denominator === 1n;
  }

  get sign(): number {
    return Math.sign(Number(this.numerator));
  }

  /** About how many decimal digits the longer of its two parts has. */
  get digits(): number {
    return Math.max(bitLength(this.numerator), bitLength(this.denominator)) * Math.log10(2);
  }

  add(other: RationalLike): Rational {
    const { numerator, denominator } = Rational.from(other);
    if (numerator === 0n) return this;
    return Rational.of(
      this.numerator * denominator + numerator * this.denominator,
      this.denominator * denominator,
    );
  }

  sub(other: RationalLike): Rational {
    return this.add(Rational.from(other).neg());
  }

  mul(other: RationalLike): Rational {
    const { numerator, denominator } = Rational.from(other);
    if (numerator === denominator) return this;
    return Rational.of(this.numerator * numerator, this.denominator * denominator);
  }

  div(other: RationalLike): Rational {
    const { numerator, denominator } = Rational.from(other);
    return Rational.of(this.numerator * denominator, this.denominator * numerator);
  }

  neg(): Rational {
    return new Rational(-this.numerator, this.denominator);
  }

  abs(): Rational {
    return this.sign < 0 ? this.neg() : this;
  }

  pow(exponent: number): Rational {
    const size = BigInt(Math.abs(exponent));
    const power = new Rational(this.numerator ** size, this.denominator ** size);
    return exponent < 0 ? Rational.ONE.div(power) : power;
  }

  compare(other: RationalLike): number {
    const { numerator, denominator } = Rational.from(other);
    return Math.sign(Number(this.numerator * denominator - numerator * this.denominator));
  }

  equals(other: RationalLike): boolean {
    const { numerator, denominator } = Rational.from(other);
    return this.numerator === numerator && this.denominator === denominator;
  }

  /** The nearest double. */
  toNumber(): number {
    return this.isInteger
      ? Number(this.numerator)
      : quotientAsNumber(this.numerator, this.denominator);
  }

  toString(): string {
    return this.isInteger ? `${this.numerator}` : `${this.numerator}/${this.denominator}`;
  }

  toJSON(): string {
    return this.toString();
  }
}

export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a < 0n ? -a : a;
}

export function factorial(n: number): bigint {
  let product = 1n;
  for (let k = 2; k <= n; k++) product *= BigInt(k);
  return product;
}

export function binomial(n: number, k: number): bigint {
  return k < 0 || k > n ? 0n : factorial(n) / (factorial(k) * factorial(n - k));
}

/** Long sums are far cheaper in integers, with one reduction at the end. */
export function overCommonDenominator(values: readonly Rational[]): {
  integers: bigint[];
  denominator: bigint;
} {
  const denominator = values.reduce(
    (common, value) => common * (value.denominator / gcd(common, value.denominator)),
    1n,
  );
  return {
    integers: values.map((value) => value.numerator * (denominator / value.denominator)),
    denominator,
  };
}

/** The largest rational of which all the values are whole multiples. */
export function content(values: readonly Rational[]): Rational {
  const { integers, denominator } = overCommonDenominator(values);
  return Rational.of(integers.reduce(gcd, 0n), denominator);
}
