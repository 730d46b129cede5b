import { bitLength, quotientAsNumber } from "../../numerics/big-float.js";
import { decimalQuotient } from "../../numerics/decimal.js";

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

  /** Of a decimal that we printed ourselves. */
  static ofDecimal(text: string): Rational {
    return Rational.of(...(decimalQuotient(text) ?? [0n, 1n]));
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
    // With a whole number, the sum is in lowest terms already.
    if (denominator === 1n || this.isInteger)
      return new Rational(
        this.numerator * denominator + numerator * this.denominator,
        this.denominator * denominator,
      );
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
    // Cancelling crosswise keeps both gcds small when one factor is.
    const [p, q] = [gcd(this.numerator, denominator), gcd(numerator, this.denominator)];
    return new Rational(
      (this.numerator / p) * (numerator / q),
      (this.denominator / q) * (denominator / p),
    );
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

/** Leading bits that doubles hold exactly, with room for the cofactors. */
const LEHMER_BITS = 50;
const LEHMER_FROM = 1n << 64n;

/** Lehmer's form of Euclid's algorithm: some fifteen steps at a time are done on the leading bits. */
export function gcd(first: bigint, second: bigint): bigint {
  let [a, b] = [first < 0n ? -first : first, second < 0n ? -second : second];
  while (b !== 0n) {
    let [p, q, r, s] = [1, 0, 0, 1];
    if (b > LEHMER_FROM && a >= b) {
      const shift = BigInt(bitLength(a) - LEHMER_BITS);
      for (let x = Number(a >> shift), y = Number(b >> shift); y + r !== 0 && y + s !== 0;) {
        const quotient = Math.floor((x + p) / (y + r));
        if (quotient !== Math.floor((x + q) / (y + s))) break;
        [p, q, r, s, x, y] = [r, s, p - quotient * r, q - quotient * s, y, x - quotient * y];
      }
    }
    [a, b] = q === 0 ? [b, a % b] : [BigInt(p) * a + BigInt(q) * b, BigInt(r) * a + BigInt(s) * b];
  }
  return a;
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
    (common, value) =>
      common % value.denominator === 0n
        ? common
        : common * (value.denominator / gcd(common, value.denominator)),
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
