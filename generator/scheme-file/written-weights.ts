// A formula's weights as the file writes them: powers of h, coefficients, and whatever else is known.
import { signedContent } from "../algebra/fraction.js";
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { type Term, isOfEquation } from "../derive/relation.js";
import { THETA } from "../derive/taylor.js";
import {
  ONE,
  add,
  div,
  fromPolynomial,
  mul,
  substitute,
  substituteSymbols,
  symbol,
  valueOf,
} from "../expression/build.js";
import { withPlace } from "../expression/parse.js";
import { derivativeName, toText } from "../expression/print.js";
import { toPolynomial } from "../expression/to-polynomial.js";
import { type Expr, contains, findAll, interner } from "../expression/tree.js";
import { InputError, type Snippet } from "../input-error.js";
import { groupBy } from "../lists.js";
import { withoutZeros, writtenOut } from "../weights/context.js";
import { formulaRule, inLowestTerms } from "../weights/formula-rule.js";
import { positionOf, ratioDistance, stepRatio } from "../weights/frame.js";
import type { Letters } from "../weights/read.js";
import type { Context, FormulaRule, Frame } from "../weights/rule.js";
import { seriesLength } from "../weights/solution.js";

/** A value and what multiplies it, with the place where it stands. */
export interface Product {
  readonly value: Term;
  readonly factor: Expr;
  readonly snippet: Snippet;
  readonly offset?: number;
}

export interface Vocabulary {
  readonly context: Context;
  readonly letters: Letters;
  /** Whether parameters, x[j], h[j] and pi have their meanings. Otherwise all names but h are coefficients. */
  readonly hasBuiltIns: boolean;
  /** Of a coefficient that --set fixes. */
  settingOf(name: string): Rational | undefined;
  /** Names that a new weight must not take. */
  readonly taken: readonly string[];
}

/** A row's own terms seldom number more. It sets the length of a weight's series. */
const TYPICAL_TERMS = 12;

export class WrittenWeights {
  /** One for each weight that is neither a number nor a coefficient. */
  readonly rules: FormulaRule[] = [];
  /** In the order in which they occur. */
  readonly coefficients = new Set<string>();
  private readonly vocabulary: Vocabulary;
  private readonly frame: Frame | undefined;
  /** What is added to every index as written. */
  private readonly by: Rational;
  /** Parts that are no polynomials, such as sinh(theta). Part i is the symbol ~i. */
  private readonly atoms: Expr[] = [];
  private readonly shapes: Polynomial[] = [];
  private readonly intern = interner();

  constructor(vocabulary: Vocabulary, frame: Frame | undefined, by: Rational) {
    this.vocabulary = vocabulary;
    this.frame = frame;
    this.by = by;
  }

  /**
   * Each product as a term. The formula is divided by h^excess, so that u^(d) has h^d; by default
   * its terms in u say what that is.
   */
  termsOf(products: readonly Product[], excess?: number): Term[] {
    const factors = products.map(({ factor, snippet, offset }) =>
      withPlace(snippet, () => this.polynomial(this.meaning(factor)), offset),
    );
    const pure = products.flatMap((product, i) =>
      factors[i].monomials
        .filter(({ powers }) =>
          powers.every(([name]) => this.isDimensionless(name) || name === "h"),
        )
        .map(({ powers }) => ({
          product,
          excess: (new Map(powers).get("h") ?? 0) - product.value.derivative,
        })),
    );
    const [usual] =
      [...groupBy(pure, (each) => each.excess).values()].sort((p, q) => q.length - p.length)[0] ??
      [];
    const base =
      excess ?? (pure.find(({ product }) => product.value.derivative === 0) ?? usual)?.excess ?? 0;
    const odd = pure.find((each) => each.excess !== base);
    if (odd) {
      const { value, snippet, offset } = odd.product;
      const { letters, context } = this.vocabulary;
      const name = isOfEquation(value, context.m)
        ? derivativeName(letters.rightSide, value.derivative - context.m)
        : derivativeName(letters.unknown, value.derivative);
      throw new InputError(
        `This is dimensionally inconsistent in h: ${name} has h^${value.derivative + odd.excess} here, but needs h^${value.derivative + base} to match the other terms.`,
        snippet,
        offset,
      );
    }
    return products.map(({ value, snippet, offset }, i) => ({
      ...value,
      weight: withPlace(
        snippet,
        () => this.weightOf(factors[i].mul(Polynomial.symbol("h", -base - value.derivative))),
        offset,
      ),
    }));
  }

  private isKnown(name: string): boolean {
    const { context, hasBuiltIns } = this.vocabulary;
    if (name === "h" || name.startsWith("~")) return true;
    const rates = findAll("symbol", context.wavenumber).map((e) => e.name);
    return (
      hasBuiltIns &&
      (name === "x" ||
        ratioDistance(name, context) !== undefined ||
        context.parameters.some(
          (each) => each.name === name || (each.name === THETA && rates.includes(name)),
        ))
    );
  }

  /** A coefficient, a step ratio, or a function of the ratios. A parameter may have any dimension. */
  private isDimensionless(name: string): boolean {
    if (name.startsWith("~"))
      return findAll("symbol", this.atoms[Number(name.slice(1))]).every((e) =>
        this.isDimensionless(e.name),
      );
    return !this.isKnown(name) || ratioDistance(name, this.vocabulary.context) !== undefined;
  }

  /** With x[j] and h[j] in terms of h and the step ratios, and rational parameters as their values. */
  private meaning(factor: Expr): Expr {
    const { context, hasBuiltIns } = this.vocabulary;
    if (!hasBuiltIns) return factor;
    const isPolynomial = !contains(
      writtenOut(factor, withoutZeros(context)),
      (e) =>
        e.kind === "call" ||
        (e.kind === "binary" && e.operator === "/" && e.right.kind !== "number"),
    );
    return substitute(factor, (e) => {
      if (e.kind !== "symbol") return undefined;
      if (e.name === "pi") return { kind: "constant", name: "pi" };
      const [, letter, above, below = "1"] = /^([xh])\[(-?\d+)(?:\/(\d+))?\]$/.exec(e.name) ?? [];
      if (!letter) {
        const value = writtenOut(e, isPolynomial ? context : withoutZeros(context));
        return valueOf(value) ? value : undefined;
      }
      const at = Rational.of(BigInt(above), BigInt(below)).add(this.by);
      const steps = (count: Polynomial): Expr => mul(symbol("h"), fromPolynomial(count));
      if (letter === "x") return add(symbol("x"), steps(positionOf(at, this.frame, context)));
      if (!at.isInteger)
        throw new InputError(`${e.name} is no step. h[j] is x[j] - x[j-1], for a node j.`);
      return steps(
        this.frame?.origin
          ? positionOf(at, this.frame, context).sub(positionOf(at.sub(1), this.frame, context))
          : stepRatio(at.toNumber(), this.frame, context),
      );
    });
  }

  private polynomial(root: Expr): Polynomial {
    if (!this.vocabulary.hasBuiltIns) return toPolynomial(root);
    return toPolynomial(root, (e) => {
      if (e.kind !== "binary" || e.operator !== "/") return this.atom(e);
      // A sum of steps is h times a sum of ratios.
      const divisor = this.polynomial(e.right);
      const [power, another] = divisor.powersOf("h");
      const outside = Polynomial.symbol("h", another === undefined ? -power : 0);
      const rest = this.expression(divisor.mul(outside));
      return this.polynomial(e.left)
        .mul(outside)
        .mul(this.atom(div(ONE, rest)));
    });
  }

  private atom(e: Expr): Polynomial {
    const inner = findAll("symbol", e).find(({ name }) => !this.isKnown(name));
    if (inner)
      throw new InputError(
        `${toText(e, "index")} holds ${inner.name}, which is no parameter. Define it under "parameters": an undetermined coefficient must occur linearly.`,
      );
    const shared = this.intern(e);
    if (!this.atoms.includes(shared)) this.atoms.push(shared);
    return Polynomial.symbol(`~${this.atoms.indexOf(shared)}`);
  }

  private expression(value: Polynomial): Expr {
    return substituteSymbols(
      fromPolynomial(value),
      new Map(this.atoms.map((e, i) => [`~${i}`, e])),
    );
  }

  private weightOf(value: Polynomial): Polynomial {
    const names = value.symbols.filter((name) => !this.isKnown(name));
    if (names.includes(THETA))
      throw new InputError(
        '"theta" is kept for k*h. Define k under "parameters", or name the coefficient otherwise.',
      );
    const isLinear = value.monomials.every(({ powers }) => {
      const own = powers.filter(([name]) => names.includes(name));
      return own.length === 0 || (own.length === 1 && own[0][1] === 1);
    });
    if (!isLinear)
      throw new InputError(
        "Undetermined coefficients must occur linearly. Give this product a name of its own.",
      );
    for (const name of names) this.coefficients.add(name);
    const rest = names.reduce((left, name) => left.coefficient(name, 0), value);
    return Polynomial.sum([
      this.named(rest),
      ...names.map((name) =>
        this.named(value.coefficient(name, 1)).mul(
          this.vocabulary.settingOf(name) ?? Polynomial.symbol(name),
        ),
      ),
    ]);
  }

  /** A number, or a multiple of a rule's name. Multiples of one expression share it, so that they still cancel. */
  private named(value: Polynomial): Polynomial {
    if (value.constant) return value;
    const { context, taken } = this.vocabulary;
    const scale = signedContent(value);
    const shape = value.mul(Rational.ONE.div(scale));
    const index = this.shapes.findIndex((known) => known.equals(shape));
    if (index >= 0) return Polynomial.symbol(this.rules[index].name).mul(scale);
    const written = inLowestTerms(this.expression(shape));
    const constant = valueOf(written);
    if (constant) return Polynomial.from(constant.mul(scale));
    let name = `w${this.shapes.push(shape)}`;
    while (taken.includes(name)) name += "_";
    const below = seriesLength(TYPICAL_TERMS, context);
    this.rules.push({ ...formulaRule(name, written, [], context, below), isWritten: true });
    return Polynomial.symbol(name).mul(scale);
  }
}
