// The names of one formula, each with its role and its place. This is the scope that its sides are evaluated in.
import type { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { ONE, fromPolynomial, sum } from "../expression/build.js";
import { toText } from "../expression/print.js";
import { toPolynomial } from "../expression/to-polynomial.js";
import { type Expr, findAll } from "../expression/tree.js";
import { InputError, attempt } from "../input-error.js";
import { isSomePoint, isVariable, variableOf } from "../latex/letters.js";
import { type Name, type Node, SEVERAL, namesIn, nodesIn, withNames } from "../latex/syntax.js";
import { uniqueBy } from "../lists.js";
import type { Choices } from "./choices.js";
import { Coefficients, withDefinitions } from "./coefficients.js";
import { ORIGIN, type Scope, type Term, evaluate, isScalar, negated, scalar } from "./evaluate.js";
import { type Mesh, meshOf } from "./mesh.js";
import type { Context, Fact } from "./notation.js";
import { Operators } from "./operators.js";
import { type Coordinate, axisOf, coordinatesOf } from "./places.js";
import { functionNames, shown } from "./roles.js";
import { Skip } from "./skip.js";
import { droppedError, writtenOut } from "./stand-ins.js";
import { Steps } from "./steps.js";

export const ONE_POINT = "It is no difference formula: its values are at one point.";

/** Points that no index names are numbered from here, in sevenths, so that they clash with no node. */
const FIRST_UNNAMED = Rational.of(1, 7);

export class Frame implements Scope {
  /** Without the name of the error. */
  readonly sides: readonly Node[];
  readonly error: Name | undefined;
  readonly functions: readonly Name[];
  readonly steps: Steps;
  readonly mesh: Mesh;
  readonly coefficients: Coefficients;
  readonly operators: Operators;
  readonly axis: string;
  /** Values at a point that is only known to be near, as u''(ξ) is. */
  readonly somewhere = new Set<Name>();
  /** What the whole formula must be multiplied by. */
  divisor: readonly Term[] | undefined;
  private readonly isAlongAxis: boolean;
  private readonly places: ReadonlyMap<Name, readonly Coordinate[]>;
  private readonly unnamed: Polynomial[] = [];
  private readonly choices: Choices;

  constructor(printed: readonly Node[], context: Context, choices: Choices) {
    this.choices = choices;
    this.error = droppedError(printed, context, choices);
    const sides = printed.map((side) =>
      withNames(side, (name) =>
        name === this.error
          ? { ...name, kind: "number", digits: "0" }
          : writtenOut(name, context, choices),
      ),
    );
    this.sides = sides;

    const all = namesIn(...sides);
    const remainders = nodesIn(...sides).filter(({ kind }) => kind === "order" || kind === "error");
    const inRemainder = new Set(namesIn(...remainders));
    const inOrder = new Set(namesIn(...remainders.filter(({ kind }) => kind === "order")));
    this.functions = functionNames(sides).filter((name) => !inOrder.has(name));
    this.operators = new Operators(context, choices, this.functions);
    const letters = new Set(this.functions.map(({ letter }) => letter));
    const isState = ({ letter, order }: Name): boolean => order > 0 || letters.has(letter);
    this.places = new Map(this.functions.map((name) => [name, coordinatesOf(name, isState)]));
    const values = this.functions
      .filter((name) => !inRemainder.has(name))
      .map((name) => this.places.get(name) ?? []);
    const others = all.filter((name) => !letters.has(name.letter) && !inOrder.has(name));
    const axis = axisOf(values);
    if (
      axis === undefined &&
      !others.some((name) => this.operators.isOperator(name) && name.letter !== "\\partial")
    )
      throw new Skip(
        letters.size > 0 ? ONE_POINT : "It has no value of an unknown function, such as u_{i-1}.",
      );
    this.isAlongAxis = axis !== undefined;
    this.axis = axis ?? values.flat()[0]?.axis ?? "i";

    const names = withDefinitions(this.operators.withDefinitions(others), context);
    const below = nodesIn(...sides).flatMap((node) =>
      node.kind === "quotient" ? namesIn(node.below) : [],
    );
    const isNode = ({ letter, indices }: Name): boolean =>
      /^[xt]$/.test(letter) && indices.length > 0;
    const setting = {
      names: names.filter((name) => !isNode(name)),
      places: values.flat().filter((place) => place.axis === this.axis),
      axis: this.axis,
      hasNodes: names.some(isNode),
      divisors: below.map(({ letter }) => letter),
    };
    this.steps = new Steps(setting, context);
    this.mesh = meshOf(this.steps, context, choices);
    this.coefficients = new Coefficients(sides, this.steps, this.mesh, context, choices);
    for (const name of this.functions)
      if (this.isSomewhere(name, inRemainder.has(name))) this.somewhere.add(name);
  }

  /** Once its sides have been evaluated: whether its values or its operators reach more than one point. */
  hasStencil(): boolean {
    return this.isAlongAxis || this.operators.shifts;
  }

  placeOf(name: Name): Coordinate | undefined {
    return this.places.get(name)?.find(({ axis }) => axis === this.axis);
  }

  private isSomewhere(name: Name, isInError: boolean): boolean {
    const place = this.placeOf(name);
    const own = this.places.get(name) ?? [];
    const hasTheta = (other: Name): boolean =>
      !!this.placeOf(other)?.names.some(({ letter }) => letter === "\\theta");
    // The θ of u'(x + θh) is some fraction, unless the formula has values there too.
    if (place)
      return hasTheta(name) && this.functions.filter(hasTheta).every(({ order }) => order > 0);
    const isUnknownPoint = ({ base }: Coordinate): boolean =>
      !!base && (isSomePoint(base.letter) || /\^|tilde|hat/.test(base.accent));
    return isInError || own.some(isUnknownPoint);
  }

  /** The variables that it differentiates and steps in. A difference formula has one. */
  variables(): Set<string> {
    const steps = namesIn(...this.sides).filter((name) => this.steps.includes(name));
    const bases = this.functions.flatMap((name) => this.placeOf(name)?.base?.letter ?? []);
    const all = [
      ...this.functions.flatMap(({ variable }) =>
        variable === SEVERAL ? ["x", "y"] : (variable ?? []),
      ),
      ...steps.flatMap(
        ({ letter, subscript }) =>
          variableOf(letter) ?? (/^[xyzt]$/.test(subscript) ? subscript : []),
      ),
      ...bases.filter(isVariable),
      ...this.operators.variables,
    ];
    return new Set(all);
  }

  termsOf(name: Name, shift: Rational): readonly Term[] {
    if (!this.places.has(name)) return scalar(this.coefficients.valueOf(name, shift));
    const role = this.somewhere.has(name) ? ({ role: "error" } as const) : {};
    return [
      { weight: ONE, at: this.pointOf(name, shift), derivative: name.order, of: name, ...role },
    ];
  }

  powerOf(name: Name, exponent: Rational, shift: Rational): readonly Term[] | undefined {
    if (this.places.has(name) || this.steps.includes(name) || !this.operators.isOperator(name))
      return undefined;
    return this.operators.power(name, exponent, this, shift);
  }

  clears(divisor: readonly Term[]): boolean {
    if (divisor.every(isScalar)) {
      const { weight } = divisor[0];
      const hasSum = findAll("binary", weight).some(({ operator }) => operator === "+");
      const value = hasSum && ifPolynomial(weight);
      if (!value || value.powersOf("h").length < 2) return false;
    }
    const text = (terms: readonly Term[]): string =>
      terms.map(({ weight, at }) => `${toText(weight)} ${at}`).join();
    this.divisor ??= divisor;
    return text(this.divisor) === text(divisor);
  }

  /** x_{i+1} − x_i is a step. */
  tidied(total: Expr): Expr {
    if (!findAll("symbol", total).some(({ name }) => name === ORIGIN)) return total;
    const value = ifPolynomial(total);
    return value ? fromPolynomial(value) : total;
  }

  /** The distance of a point from the centre, over h; undefined if it is the point's index. */
  positionOf(at: Rational): Polynomial | undefined {
    const count = at.sub(FIRST_UNNAMED);
    if (count.isInteger && this.unnamed[count.toNumber()]) return this.unnamed[count.toNumber()];
    return this.mesh.isUniform && this.unnamed.length === 0 ? undefined : this.mesh.position(at);
  }

  /** Left minus right of an equation of the text, at a point of this formula. */
  readonly equationAt = ({ sides, functions }: Fact<"relation">, at: Rational): readonly Term[] => {
    const scope: Scope = {
      termsOf: (name) =>
        functions.includes(name)
          ? [{ weight: ONE, at, derivative: name.order, of: name }]
          : scalar(this.coefficients.valueOf(name, at, true)),
      powerOf: (name, exponent) =>
        name.letter === "\\partial" ? this.powerOf(name, exponent, at) : undefined,
    };
    const [left, right] = sides.map((side) => evaluate(side, scope));
    return [...left, ...negated(right)].filter((term) => !isNothing(term));
  };

  private pointOf(name: Name, shift: Rational): Rational {
    const place = this.placeOf(name);
    if (this.somewhere.has(name)) return Rational.ZERO;
    if (!place) return this.centre(name).add(shift);
    const [node, offset] = [place.index.add(shift), this.coefficients.offsetOf(place)];
    if (offset.isZero || (offset.constant && this.mesh.isUniform))
      return node.add(offset.constant ?? 0);
    const position = this.mesh.position(node).add(offset);
    if (!this.unnamed.some((other) => other.equals(position))) this.unnamed.push(position);
    return FIRST_UNNAMED.add(this.unnamed.findIndex((other) => other.equals(position)));
  }

  /** Where a value with no index is taken, as du/dx is beside u_{i+1} − u_i. */
  private centre(name: Name): Rational {
    const own = this.places.get(name) ?? [];
    const placed = this.functions.flatMap((other) => this.placeOf(other) ?? []);
    const isShared = ({ axis }: Coordinate): boolean =>
      this.functions.every((other) => this.places.get(other)?.some((place) => place.axis === axis));
    if (own.some((place) => place.isIndexed && !isShared(place)))
      throw new Skip("Its indices count from different letters.");
    const isAtBase = own.length === 0 && placed.every(({ isIndexed }) => !isIndexed);
    if (isAtBase || placed.length === 0) return Rational.ZERO;
    if (!placed[0].isIndexed) throw new Skip("Its values are taken at unrelated points.");
    if (name.order === 0 && own.length > 0)
      throw new Skip(`It gives ${shown(name.letter)} between the nodes.`);
    const at = this.choices.choose("centre", () => {
      const indices = placed.map(({ index }) => index).sort((p, q) => p.compare(q));
      const middle = indices[0].add(indices[indices.length - 1]).div(2);
      return uniqueBy([Rational.ZERO, middle, ...(this.axis[0] === "#" ? indices : [])], String);
    });
    if (!at.isZero) this.choices.assumed.add(`the derivative is taken at the point ${at}`);
    return at;
  }
}

/** The 0 of "… = 0". */
export function isNothing(term: Term): boolean {
  return !term.of && !term.role && !!ifPolynomial(sum([term.weight]))?.isZero;
}

function ifPolynomial(e: Expr): Polynomial | undefined {
  const value = attempt(() => toPolynomial(e));
  return value instanceof InputError ? undefined : value;
}
