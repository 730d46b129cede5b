// Rounded decimals, judged to the digits that were printed.
import { LinearSystem } from "../algebra/linear-system.js";
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import type { WrittenTerm } from "../derive/formula.js";
import { degreeBound, taylorCoefficients } from "../derive/taylor.js";
import { rationalOf } from "../derive/undetermined.js";
import { symbol } from "../expression/build.js";
import { type Expr, children, findAll, withChildren } from "../expression/tree.js";
import { feasiblePoint } from "./feasible-point.js";
import { type Entry, type Formula, formsByExcess } from "./formula.js";

export interface Decimal {
  readonly written: string;
  readonly value: Rational;
  /** Half a unit of the last digit. */
  readonly radius: Rational;
  readonly significantDigits: number;
  /** The simplest fraction that rounds to it. */
  readonly simplest: Rational;
  /** It is that fraction, as 0.125 is, or has one digit only, as 0.1 has. */
  readonly looksExact: boolean;
}

export interface Rounding {
  /** Linear in the decimals, each of which is the symbol of its own text. */
  readonly entries: readonly Entry[];
  readonly decimals: ReadonlyMap<string, Decimal>;
}

export function printedDecimal(e: Expr): Decimal | undefined {
  if (e.kind !== "number" || !e.written || e.value.isZero) return undefined;
  const { written, value } = e;
  const [, whole, fraction = "", exponent = "0"] =
    /^(\d*)\.?(\d*)(?:e([-+]?\d+))?$/i.exec(written) ?? [];
  const places = fraction.length - Number(exponent);
  if (places <= 0) return undefined;
  const radius = Rational.of(10).pow(-places).div(2);
  const significantDigits = (whole + fraction).replace(/^0+/, "").length;
  const simplest = simplestBetween(value.sub(radius), value.add(radius));
  const looksExact = significantDigits === 1 || simplest.equals(value);
  return { written, value, radius, significantDigits, simplest, looksExact };
}

/** A row is rounded to one number of places or digits, so 0.08 may be rounded beside 0.83, but not 0.5. */
function mayBeRounded(decimal: Decimal, row: readonly Decimal[]): boolean {
  const rounded = row.filter(({ looksExact }) => !looksExact);
  const isFiner = ({ radius, significantDigits }: Decimal): boolean =>
    radius.compare(decimal.radius) < 0 && significantDigits > decimal.significantDigits;
  return !decimal.looksExact || (rounded.length > 0 && !rounded.some(isFiner));
}

export function withDecimalsNamed(
  terms: readonly WrittenTerm[],
  read: (terms: readonly WrittenTerm[]) => Formula,
): Rounding | undefined {
  const printed = findAll("number", ...terms.map(({ coefficient }) => coefficient)).flatMap(
    (e) => printedDecimal(e) ?? [],
  );
  const decimals = new Map<string, Decimal>();
  const named = (e: Expr): Expr => {
    const decimal = printedDecimal(e);
    if (decimal && mayBeRounded(decimal, printed)) {
      decimals.set(decimal.written, decimal);
      return symbol(decimal.written);
    }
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
  const { entries } = read(renamed);
  const linear = entries.every(({ weight }) =>
    weight.monomials.every(
      ({ powers }) =>
        powers.length <= 1 && powers.every(([name, power]) => power === 1 && decimals.has(name)),
    ),
  );
  return linear && formsByExcess(entries).size === 1 ? { entries, decimals } : undefined;
}

/**
 * The values, each of which rounds to its decimal, that cancel the most Taylor terms. A decimal that
 * looks exact moves only if the terms determine every value: with freedom left, a slip could hide in it.
 * Values far from both the decimals and their simplest fractions are tried only if `anywhere` is set.
 */
export function exactValues(
  { entries, decimals }: Rounding,
  anywhere: boolean,
): Map<string, Rational> {
  const [form] = formsByExcess(entries).values();
  const coefficientOf = taylorCoefficients(form);
  const valuesOf = <Value>(pick: (decimal: Decimal) => Value): Map<string, Value> =>
    new Map([...decimals].map(([name, decimal]) => [name, pick(decimal)]));
  const printed = valuesOf(({ value }) => value);
  const simplest = valuesOf(({ value, simplest, looksExact }) => (looksExact ? value : simplest));
  const system = new LinearSystem([...decimals.keys()]);
  const conditions: Polynomial[] = [];
  let best = printed;
  for (let degree = 0; degree <= degreeBound(form) && system.rank < decimals.size; degree++) {
    const condition = coefficientOf(degree);
    const outcome = system.add(condition);
    if (outcome === "contradictory") break;
    if (outcome === "added") conditions.push(condition);
    // The values so far may cancel this term too; then nothing needs to move for it.
    if (conditions.every((other) => other.substitute(best).isZero)) continue;
    const bounds = valuesOf(({ value, radius, looksExact }) => {
      const room = looksExact && system.rank < decimals.size ? Rational.ZERO : radius;
      return [value.sub(room), value.add(room)] as const;
    });
    const solution = system.solution();
    const completed = (free: ReadonlyMap<string, Rational>): Map<string, Rational> =>
      valuesOf(({ written }) =>
        rationalOf((solution.get(written) ?? Polynomial.symbol(written)).substitute(free)),
      );
    const isWithin = (values: ReadonlyMap<string, Rational>): boolean =>
      [...bounds].every(([name, [low, high]]) => {
        const value = values.get(name) ?? low;
        return low.compare(value) <= 0 && value.compare(high) <= 0;
      });
    best =
      [simplest, printed].map(completed).find(isWithin) ??
      (anywhere ? feasiblePoint(conditions, bounds) : undefined) ??
      best;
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
