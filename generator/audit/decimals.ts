// Rounded decimals, judged to the digits that were printed.
import { LinearSystem } from "../algebra/linear-system.js";
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import type { WrittenTerm } from "../derive/formula.js";
import { degreeBound, taylorCoefficients } from "../derive/taylor.js";
import { rationalOf } from "../derive/undetermined.js";
import { symbol } from "../expression/build.js";
import { type Expr, children, withChildren } from "../expression/tree.js";
import { type Entry, formsByExcess } from "./formula.js";

export interface Decimal {
  readonly written: string;
  readonly value: Rational;
  /** Half a unit of the last digit. */
  readonly radius: Rational;
}

export interface Rounding {
  /** Linear in the decimals, each of which is the symbol of its own text. */
  readonly entries: readonly Entry[];
  readonly decimals: ReadonlyMap<string, Decimal>;
}

/** A decimal of one significant digit, such as 0.5 or 0.1, is taken to be exact. */
export function roundedDecimal(e: Expr): Decimal | undefined {
  if (e.kind !== "number" || !e.written) return undefined;
  const [, whole, fraction, exponent = "0"] =
    /^(\d*)\.(\d+)(?:e([-+]?\d+))?$/i.exec(e.written) ?? [];
  if (fraction === undefined || /^0*\d?$/.test(whole + fraction) || e.value.isInteger)
    return undefined;
  return {
    written: e.written,
    value: e.value,
    radius: Rational.of(10)
      .pow(Number(exponent) - fraction.length)
      .div(2),
  };
}

export function withDecimalsNamed(
  terms: readonly WrittenTerm[],
  read: (terms: readonly WrittenTerm[]) => readonly Entry[],
): Rounding | undefined {
  const decimals = new Map<string, Decimal>();
  const named = (e: Expr): Expr => {
    const decimal = roundedDecimal(e);
    if (decimal) decimals.set(decimal.written, decimal);
    if (decimal) return symbol(decimal.written);
    // Only a factor can be solved for, not a divisor, a power or a radicand.
    if (e.kind === "call" || (e.kind === "binary" && e.operator === "^")) return e;
    return withChildren(
      e,
      children(e).map((child, i) =>
        e.kind === "binary" && e.operator === "/" && i === 1 ? child : named(child),
      ),
    );
  };
  const renamed = terms.map((item) => ({ ...item, coefficient: named(item.coefficient) }));
  if (decimals.size === 0) return undefined;
  const entries = read(renamed);
  const linear = entries.every(({ weight }) =>
    weight.monomials.every(
      ({ powers }) =>
        powers.length <= 1 && powers.every(([name, power]) => power === 1 && decimals.has(name)),
    ),
  );
  return linear && formsByExcess(entries).size === 1 ? { entries, decimals } : undefined;
}

/** The values, each of which rounds to its decimal, that cancel the most Taylor terms. */
export function exactValues({ entries, decimals }: Rounding): Map<string, Rational> {
  const [form] = formsByExcess(entries).values();
  const coefficientOf = taylorCoefficients(form);
  const system = new LinearSystem([...decimals.keys()]);
  const printed = new Map([...decimals].map(([name, { value }]) => [name, value]));
  const simplest = new Map(
    [...decimals].map(([name, { value, radius }]) => [
      name,
      simplestBetween(value.sub(radius), value.add(radius)),
    ]),
  );
  const radiusOf = (name: string): Rational => decimals.get(name)?.radius ?? Rational.ZERO;
  let best = printed;
  for (let degree = 0; degree <= degreeBound(form); degree++) {
    // As printed, the term may vanish already; then nothing needs to move for it.
    const vanishes = coefficientOf(degree).substitute(best).isZero;
    if (system.add(coefficientOf(degree)) === "contradictory") break;
    if (vanishes) continue;
    const solution = system.solution();
    const completed = (free: ReadonlyMap<string, Rational>): Map<string, Rational> =>
      new Map(
        [...free].map(([name, value]) => [
          name,
          rationalOf((solution.get(name) ?? Polynomial.from(value)).substitute(free)),
        ]),
      );
    const within = (
      values: ReadonlyMap<string, Rational>,
      slack: (name: string) => Rational,
    ): boolean =>
      [...decimals].every(
        ([name, { value, radius }]) =>
          value
            .sub(values.get(name) ?? value)
            .abs()
            .compare(radius.add(slack(name))) <= 0,
      );
    // While some decimals are free, their own rounding moves those that follow from them.
    const inherited = (name: string): Rational =>
      Rational.sum(
        (solution.get(name)?.monomials ?? []).map(({ coefficient, powers }) =>
          coefficient.abs().mul(radiusOf(powers[0]?.[0])),
        ),
      );
    if (within(completed(simplest), () => Rational.ZERO)) best = completed(simplest);
    else if (within(completed(printed), inherited)) best = completed(printed);
    else break;
  }
  return best;
}

/** The fraction with the least denominator in an interval of positive numbers, by continued fractions. */
function simplestBetween(low: Rational, high: Rational): Rational {
  const whole = Rational.of(low.numerator / low.denominator);
  if (whole.equals(low)) return low;
  if (whole.add(1).compare(high) <= 0) return whole.add(1);
  return whole.add(simplestBetween(high.sub(whole).pow(-1), low.sub(whole).pow(-1)).pow(-1));
}
