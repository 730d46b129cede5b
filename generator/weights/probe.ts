// A row at one place in general position, in wide arithmetic. Where weights have no rational form,
// this decides which conditions bind them, and how fast the row's error falls with h.
import { bigArithmetic } from "../../numerics/big-arithmetic.js";
import type { BigFloat } from "../../numerics/big-float.js";
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import type { Sampling } from "../derive/expansion.js";
import { type Form, type Term, isOfEquation } from "../derive/relation.js";
import { evaluate } from "../expression/evaluate.js";
import { type Expr, findAll } from "../expression/tree.js";
import { range } from "../lists.js";
import { derivativeInX, operatorOf } from "./context.js";
import { positionOf, ratioDistance } from "./frame.js";
import { type Context, type Frame, type Tests, type WeightRule, namesOf } from "./rule.js";
import { type Wide, solveWide } from "./wide-system.js";

/** Whether neighbouring steps differ by O(h), as a smooth map's do, or by any factor. */
export type Grading = "smooth" | "rough";

export interface Place {
  /** h is about 2^−halvings. */
  readonly halvings: number;
  readonly grading: Grading;
  readonly digits: number;
  /** With x = 0, and not a typical value. */
  readonly isAtOrigin?: boolean;
}

/** With steps of about 1/32, θ is neither small nor large. */
export const TYPICAL_HALVINGS = 5;

/** A parameter outside these sizes would make θ extreme, so a typical value stands for it. */
const MODERATE = [1 / 64, 16] as const;
const PRIME = 1009;

/** Between 1/2 and 1, and unrelated for different names. */
function typicalValue(name: string): Rational {
  const hash = [...name].reduce((sum, letter) => (sum * 331 + letter.charCodeAt(0) ** 2) % 503, 7);
  return Rational.of(505 + ((hash * hash * hash + 11 * hash) % 503), PRIME);
}

/** Digits enough to tell a formula on so many terms from round-off, with h near 2^−halvings. */
export function placeFor(
  { functions, parameters }: Context,
  terms: number,
  halvings: number,
  grading: Grading,
): Place {
  // Each function, and each power of h that a weight's series cancels, costs the digits of h.
  const powers = functions || parameters.length > 0 ? 2 * terms + 4 : 6;
  return { halvings, grading, digits: Math.ceil(40 + 2 * terms + 0.31 * halvings * powers) };
}

export class Probe {
  readonly real: Wide;
  private readonly context: Context;
  private readonly frame: Frame | undefined;
  private readonly place: Place;
  private readonly rules: readonly WeightRule[];
  private readonly known = new Map<string, BigFloat>();
  private readonly derivatives = new Map<Expr, Expr[]>();

  constructor(
    context: Context,
    { frame, rules = [] }: { readonly frame?: Frame; readonly rules?: readonly WeightRule[] },
    place: Place,
  ) {
    this.real = bigArithmetic(place.digits);
    this.context = context;
    this.frame = frame;
    this.place = place;
    this.rules = rules;
  }

  /** The power of 2 below which a result is round-off: midway to the last digit. */
  get noise(): number {
    return -0.55 * this.real.bits;
  }

  /** Any name has a value: a typical one, if nothing defines it. */
  readonly valueOf = (name: string): BigFloat => {
    const value = this.known.get(name) ?? this.computed(name);
    this.known.set(name, value);
    return value;
  };

  /** `x` is the row's point 0 by default. */
  evaluate(e: Expr, x = this.valueOf("x")): BigFloat {
    return evaluate(e, this.real, (name) => (name === "x" ? x : this.valueOf(name)));
  }

  polynomial({ monomials }: Polynomial): BigFloat {
    const { real } = this;
    return this.total(
      monomials.map(({ coefficient, powers }) =>
        powers.reduce(
          (product, [name, power]) => real.mul(product, this.power(this.valueOf(name), power)),
          this.number(coefficient),
        ),
      ),
    );
  }

  /** For the truncation error. A coefficient below 2^negligible is round-off. */
  sampling(negligible: number): Sampling<BigFloat> {
    return {
      from: (value) => this.number(value),
      add: this.real.add,
      mul: this.real.mul,
      isZero: (value) => value.top < negligible,
      weight: ({ weight }) => this.polynomial(weight),
      position: (at) => this.position(at),
      parts: (item) => this.partsOf(item),
    };
  }

  /** The value of a form on one of the tests, as the factor of each name and then the rest. */
  condition(form: Form, names: readonly string[], tests: Tests, test: number): BigFloat[] {
    const values = form.map((item) => this.sample(item, tests, test));
    const columns = form.map(({ weight }) => linearParts(weight, names));
    return range(0, names.length).map((j) =>
      this.total(
        values.flatMap((value, i) =>
          columns[i][j].isZero ? [] : [this.real.mul(value, this.polynomial(columns[i][j]))],
        ),
      ),
    );
  }

  private sample(
    item: Term,
    { count, functions, knots = [], green }: Tests,
    test: number,
  ): BigFloat {
    const { real } = this;
    const knot = knots[test - count];
    if (knot && item.at.compare(knot) <= 0) return real.zero;
    const steps = real.sub(this.position(item.at), knot ? this.position(knot) : real.zero);
    const h = this.valueOf("h");
    const shape = knot ? green : functions?.[test];
    const degree = Math.min(test, count - 1);
    const derivative = (d: number): BigFloat => {
      if (!shape) {
        const falling = range(degree - d + 1, degree).reduce(
          (product, j) => product * BigInt(j),
          1n,
        );
        return d > degree
          ? real.zero
          : real.mul(real.ratio(falling, 1n), this.power(steps, degree - d));
      }
      const x = real.add(knot ? real.zero : this.valueOf("x"), real.mul(h, steps));
      return real.mul(this.power(h, d), this.evaluate(this.derivativeOf(shape, d), x));
    };
    return this.total(this.partsOf(item).map(([d, factor]) => real.mul(factor, derivative(d))));
  }

  /** A term's exact value, as Σ factor × h^d u^(d). */
  private partsOf(item: Term): (readonly [derivative: number, factor: BigFloat])[] {
    const { real, context } = this;
    if (!context.operator || !isOfEquation(item, context.m)) return [[item.derivative, real.one]];
    const h = this.valueOf("h");
    const x = real.add(this.valueOf("x"), real.mul(h, this.position(item.at)));
    return operatorOf(context.operator, item.derivative - context.m).map((coefficient, d) => [
      d,
      real.mul(this.evaluate(coefficient, x), this.power(h, item.derivative - d)),
    ]);
  }

  private computed(name: string): BigFloat {
    const { real, context, place } = this;
    const typical = this.number(typicalValue(name));
    const rule = this.rules.find((each) => namesOf(each).includes(name));
    if (rule) return this.byRule(rule, name);
    const distance = ratioDistance(name, context);
    if (distance !== undefined) {
      if (place.grading === "rough")
        return real.add(typical, this.number(typicalValue(`${name}+`)));
      // The steps of a map with typical second and third derivatives.
      const t = real.mul(this.valueOf("h"), real.from(distance));
      return real.add(real.one, real.mul(t, real.add(this.valueOf("bend"), t)));
    }
    if (name === "h") return real.div(typical, this.power(real.from(2), place.halvings));
    if (name === "x" && place.isAtOrigin) return real.zero;
    if (name === "n") return real.div(real.one, this.valueOf("h"));
    const definition = context.parameters.find((parameter) => parameter.name === name)?.value;
    if (!definition) return typical;
    const value = this.evaluate(definition);
    const size = Math.abs(value.toNumber());
    const isExtreme =
      findAll("symbol", definition).length === 0 && !(size >= MODERATE[0] && size <= MODERATE[1]);
    return value.isUndefined || isExtreme ? typical : value;
  }

  private byRule(rule: WeightRule, name: string): BigFloat {
    if (rule.kind === "formula") return this.evaluate(rule.value);
    const rows =
      rule.kind === "fit"
        ? rule.binding.map((test) => this.condition(rule.form, rule.names, rule.tests, test))
        : rule.conditions.map((condition) =>
            linearParts(condition, rule.names).map((part) => this.polynomial(part)),
          );
    const values = solveWide(this.real, rows);
    values.forEach((value, j) => this.known.set(rule.names[j], value));
    return values[rule.names.indexOf(name)];
  }

  private derivativeOf(shape: Expr, order: number): Expr {
    const list = this.derivatives.get(shape) ?? [shape];
    this.derivatives.set(shape, list);
    while (list.length <= order) list.push(derivativeInX(list[list.length - 1], 1));
    return list[order];
  }

  private position(at: Rational): BigFloat {
    const key = `at ${at}`;
    const value = this.known.get(key) ?? this.polynomial(positionOf(at, this.frame, this.context));
    this.known.set(key, value);
    return value;
  }

  private number({ numerator, denominator }: Rational): BigFloat {
    return this.real.ratio(numerator, denominator);
  }

  private power(base: BigFloat, exponent: number): BigFloat {
    const { real } = this;
    if (exponent === 1) return base;
    return exponent === 0 ? real.one : real.pow(base, real.from(exponent));
  }

  private total(values: readonly BigFloat[]): BigFloat {
    return values.reduce((sum, value) => this.real.add(sum, value), this.real.zero);
  }
}

/** Of a polynomial that is linear in the names: the factor of each, and then the rest. */
export function linearParts(value: Polynomial, names: readonly string[]): Polynomial[] {
  const held = value.symbols;
  return [
    ...names.map((name) => (held.includes(name) ? value.coefficient(name, 1) : Polynomial.ZERO)),
    held.reduce((rest, name) => (names.includes(name) ? rest.coefficient(name, 0) : rest), value),
  ];
}
