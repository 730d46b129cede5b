// Square roots of integers, as products of symbols that are independent over the rationals.
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { InputError } from "../input-error.js";

/** Primes up to this are divided out. What is left is compared with the other remainders. */
const TRIAL_DIVISOR_LIMIT = 1000n;
/** A new remainder is tried against every product of the earlier ones. */
const REMAINDER_LIMIT = 8;
/** More than any paper prints. */
const APPROXIMATE_PLACES = 100n;

export class Surds {
  /** Each symbol's square. No product of these is a perfect square. */
  private readonly squares = new Map<string, bigint>();
  private readonly remainders: bigint[] = [];

  has(name: string): boolean {
    return this.squares.has(name);
  }

  /** In this form a zero is plain to see. */
  reduced(value: Polynomial): Polynomial {
    return [...this.squares].reduce(
      (result, [name, square]) => result.reduceSquare(name, Polynomial.from(square)),
      value,
    );
  }

  root({ numerator, denominator }: Rational): Polynomial {
    if (numerator === 0n) return Polynomial.ZERO;
    let [rest, root] = [numerator * denominator, Polynomial.from(Rational.of(1n, denominator))];
    for (let divisor = 2n; divisor < TRIAL_DIVISOR_LIMIT && rest > 1n; divisor++)
      for (; rest % divisor === 0n; rest /= divisor) root = root.mul(this.symbolFor(divisor));
    return this.reduced(root.mul(this.remainderRoot(rest)));
  }

  /** Close enough to compare with a printed decimal; undefined if the value has other symbols. */
  approximate(value: Polynomial): Rational | undefined {
    const unit = 10n ** APPROXIMATE_PLACES;
    const roots = [...this.squares].map(
      ([name, square]) => [name, Rational.of(floorRoot(square * unit * unit), unit)] as const,
    );
    return value.substitute(new Map(roots)).constant;
  }

  private symbolFor(square: bigint): Polynomial {
    this.squares.set(`sqrt(${square})`, square);
    return Polynomial.symbol(`sqrt(${square})`);
  }

  /** If n p is a square for a product p of known remainders, then √n = √(n p) √p / p. */
  private remainderRoot(n: bigint): Polynomial {
    const subsets = this.remainders.reduce<bigint[][]>(
      (found, next) => [...found, ...found.map((subset) => [...subset, next])],
      [[]],
    );
    for (const subset of subsets) {
      const product = subset.reduce((p, q) => p * q, 1n);
      const whole = floorRoot(n * product);
      if (whole * whole !== n * product) continue;
      return subset.reduce(
        (root, square) => root.mul(this.symbolFor(square)),
        Polynomial.from(Rational.of(whole, product)),
      );
    }
    if (this.remainders.push(n) > REMAINDER_LIMIT)
      throw new InputError(
        `The limit is ${REMAINDER_LIMIT} different roots of numbers with a prime factor above ${TRIAL_DIVISOR_LIMIT}.`,
      );
    return this.symbolFor(n);
  }
}

/** By Newton's method from above. */
function floorRoot(n: bigint): bigint {
  let root = 1n << BigInt(2 * n.toString(16).length);
  while (root * root > n) root = (root + n / root) / 2n;
  return root;
}
