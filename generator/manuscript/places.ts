// Where each value is taken: u_{i+1}, u(x_{i+1}), u(x + h) and u^{n+1} are all one step along an axis.
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { typesetPolynomial } from "../derive/typeset.js";
import { add, mul, num, symbol } from "../expression/build.js";
import { toPolynomial } from "../expression/to-polynomial.js";
import type { Expr } from "../expression/tree.js";
import { InputError } from "../input-error.js";
import { isIndexLetter, isStep, isVariable } from "../latex/letters.js";
import { type Name, type Node, namesIn, soleName } from "../latex/syntax.js";
import { LIMITS } from "../limits.js";
import { groupBy, uniqueBy } from "../lists.js";
import { scalar, scalarOf } from "./evaluate.js";
import { Skip } from "./skip.js";

export interface Coordinate {
  /** What it counts from: an index such as i, a point such as x, or a mark for plain numbers. */
  readonly axis: string;
  readonly index: Rational;
  /** The rest of it, in the symbols of `names`: h/2 in u(x_i + h/2). */
  readonly offset: Polynomial;
  readonly names: readonly Name[];
  /** The name that an argument starts from. */
  readonly base?: Name;
  readonly isIndexed: boolean;
}

/** The symbol of the step in an offset that has none, as in u_{i+α}. */
export const ONE_STEP = "#step";
const BASE = "#base";

export const keyOf = ({ letter, accent, subscript }: Name): string =>
  `${accent}${letter}_${subscript}`;

export function polynomialOf(
  node: Node,
  meaning = (name: Name): Expr => symbol(keyOf(name)),
): Polynomial {
  return toPolynomial(scalarOf(node, { termsOf: (name) => scalar(meaning(name)) }));
}

/** `isState` tells the y of f(x, y), which is taken where x is, from a second variable. */
export function coordinatesOf(
  name: Name,
  isState = (other: Name): boolean => other.order > 0,
): Coordinate[] {
  const indices = name.indices.map((index, slot) => ofIndex(index, `#${slot}`));
  const levels = name.levels.map((level) => ofIndex(level, "#level"));
  const args = name.args.flatMap((argument, slot) => {
    const only = soleName(argument);
    if (only && isState(only)) return coordinatesOf(only, isState);
    if (namesIn(argument).some(isState))
      throw new Skip("It has a function of an estimate, as a stage of a Runge-Kutta method has.");
    return [ofArgument(argument, slot)];
  });
  return [...indices, ...levels, ...args];
}

function ofIndex(node: Node, ifNumber: string): Coordinate {
  const plain = plainIndex(node, ifNumber);
  if (plain) return plain;
  const names = namesIn(node);
  const isOffset = ({ letter }: Name): boolean => letter[0] === "\\" && !isIndexLetter(letter);
  const offsets = names.every(isOffset) ? [] : names.filter(isOffset);
  const whole = polynomialOf(node);
  const counted = whole.substitute(new Map(offsets.map((name) => [keyOf(name), 0])));
  const index = constantPart(counted);
  const moving = counted.sub(index);
  return {
    axis: moving.isZero ? ifNumber : typesetPolynomial(moving).text.replaceAll("_", ""),
    index,
    offset: whole.sub(counted).mul(Polynomial.symbol(ONE_STEP)),
    names: offsets,
    isIndexed: true,
  };
}

/** Nearly every index is a letter, with or without a whole number. This spares those the algebra. */
function plainIndex(node: Node, ifNumber: string): Coordinate | undefined {
  let [axis, index] = [ifNumber, 0];
  for (const { value, negative } of node.kind === "sum"
    ? node.terms
    : [{ value: node, negative: false }]) {
    if (value.kind === "number" && /^\d$/.test(value.digits))
      index += (negative ? -1 : 1) * Number(value.digits);
    else if (
      value.kind === "name" &&
      /^[A-Za-z]_$/.test(keyOf(value)) &&
      !negative &&
      axis === ifNumber
    )
      axis = value.letter;
    else return undefined;
  }
  return { axis, index: Rational.of(index), offset: Polynomial.ZERO, names: [], isIndexed: true };
}

function ofArgument(node: Node, slot: number): Coordinate {
  const all = namesIn(node);
  const base = all.find(({ letter }) => !isStep(letter) && !isIndexLetter(letter));
  const isNode = (name: Name): boolean =>
    name.letter === base?.letter && isVariable(name.letter) && name.indices.length === 1;
  const nodes = all.filter(isNode).map(({ indices }) => ofIndex(indices[0], `#${slot}`));
  if (nodes.some(({ axis }) => axis !== nodes[0].axis))
    throw new Skip("Its indices count from different letters.");
  const whole = polynomialOf(node, (name) =>
    isNode(name)
      ? add(symbol(BASE), mul(num(ofIndex(name.indices[0], "").index), symbol(ONE_STEP)))
      : symbol(name === base ? BASE : keyOf(name)),
  );
  if (base && !whole.coefficient(BASE, 1).equals(1))
    throw new Skip("Its arguments are not a point plus some steps.");
  const rest = whole.coefficient(BASE, 0).coefficient(ONE_STEP, 0);
  // The i h of u(a + i h) moves with the formula.
  const counters = all.filter(
    ({ letter }) => isIndexLetter(letter) && all.some((other) => isStep(other.letter)),
  );
  const offset = rest.substitute(new Map(counters.map((name) => [keyOf(name), 0])));
  const number = constantPart(offset);
  if (base && !number.isZero)
    throw new InputError("A point must be a node plus a multiple of h, as in y(x_i + h/2).");
  const moving = typesetPolynomial(rest.sub(offset)).text;
  return {
    axis: nodes[0]?.axis ?? `${base ? keyOf(base) : `${number} #${slot}`} + ${moving}`,
    index: constantPart(whole.coefficient(ONE_STEP, 1)),
    offset: offset.sub(number),
    names: all.filter((name) => offset.symbols.includes(keyOf(name))),
    base,
    isIndexed: nodes.length > 0,
  };
}

function constantPart({ monomials }: Polynomial): Rational {
  const value = monomials.find(({ powers }) => powers.length === 0)?.coefficient ?? Rational.ZERO;
  if (value.abs().compare(LIMITS.stencilReach) <= 0 && value.digits < 12) return value;
  throw new InputError(
    `An index must be a rational number within ±${LIMITS.stencilReach}, such as 2 or -1/2.`,
  );
}

const pointOf = ({ index, offset }: Coordinate): string =>
  `${index} ${typesetPolynomial(offset).text}`;

/** The one axis along which the values differ; undefined if they are all at one point. */
export function axisOf(values: readonly (readonly Coordinate[])[]): string | undefined {
  const differ = (some: readonly Coordinate[]): boolean =>
    some.length > 1 && uniqueBy(some, pointOf).length > 1;
  if (values.some((own) => [...groupBy(own, ({ axis }) => axis).values()].some(differ)))
    throw new Skip("A function in it is taken at two points at once.");
  const axes = [...groupBy(values.flat(), ({ axis }) => axis)].filter(([, along]) => differ(along));
  if (axes.length > 1) throw new Skip("Its values differ along two axes.");
  // In u(x + h) = u + h u' + …, the bare u is at x.
  const hasBare = values.some((own) => own.length === 0);
  return axes[0]?.[0] ?? values.flat().find(({ offset }) => hasBare && !offset.isZero)?.axis;
}
