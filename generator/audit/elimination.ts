// Polynomial conditions, met one at a time by solving each for an unknown in which it is linear.
import { Fraction } from "../algebra/fraction.js";
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import type { Surds } from "./surds.js";

export class Elimination {
  /** In terms of the unknowns that are still free, and of any other symbols. */
  readonly values: ReadonlyMap<string, Fraction>;
  private readonly unknowns: readonly string[];
  private readonly surds: Surds | undefined;

  /** A condition is solved for the latest unknown that will do, so the earliest stay free. */
  constructor(unknowns: readonly string[], surds?: Surds, values = new Map<string, Fraction>()) {
    this.unknowns = unknowns;
    this.surds = surds;
    this.values = values;
  }

  /** Throws a RangeError if the values make a divisor zero, or the result is too long. */
  valueOf(polynomial: Polynomial): Fraction {
    const name = polynomial.symbols.find((symbol) => this.values.has(symbol));
    const value = name === undefined ? undefined : this.values.get(name);
    if (name === undefined || !value) return fractionOf(polynomial);
    const { numerator, denominator } = polynomial
      .powersOf(name)
      .map((power) => this.valueOf(polynomial.coefficient(name, power)).mul(value.pow(power)))
      .reduce((sum, term) => sum.add(term));
    return new Fraction(this.surds?.reduced(numerator) ?? numerator, denominator);
  }

  involves(condition: Polynomial): boolean {
    return condition.symbols.some((name) => this.unknowns.includes(name));
  }

  /** With one more unknown fixed, so that this numerator of `valueOf` vanishes. Undefined if it is linear in none. */
  meeting(condition: Polynomial): Elimination | undefined {
    const linear = this.unknowns.filter((name) => condition.powersOf(name).at(-1) === 1);
    // A slope that holds no unknown cannot vanish, so no solution is lost by dividing by it.
    const name =
      linear.findLast((each) => !this.involves(condition.coefficient(each, 1))) ?? linear.at(-1);
    if (name === undefined) return undefined;
    const value = new Fraction(
      condition.coefficient(name, 0).neg(),
      condition.coefficient(name, 1),
    );
    const last = new Elimination(this.unknowns, this.surds, new Map([[name, value]]));
    const earlier = [...this.values].map(
      ([other, { numerator, denominator }]) =>
        [other, last.valueOf(numerator).mul(last.valueOf(denominator).pow(-1))] as const,
    );
    return new Elimination(this.unknowns, this.surds, new Map([...earlier, [name, value]]));
  }
}

/** Negative powers go below the line. */
function fractionOf(polynomial: Polynomial): Fraction {
  const powers = polynomial.symbols
    .map((name) => [name, -polynomial.powersOf(name)[0]] as const)
    .filter(([, power]) => power > 0);
  const below = Polynomial.of([{ coefficient: Rational.ONE, powers }]);
  return new Fraction(polynomial.mul(below), below);
}

export function quotientIfTractable(above: Polynomial, below: Polynomial): Fraction | undefined {
  return ifTractable(() => fractionOf(above).mul(fractionOf(below).pow(-1)));
}

/** Undefined if the algebra divides by zero or grows too long. */
export function ifTractable<Result>(compute: () => Result): Result | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
