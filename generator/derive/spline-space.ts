// The space from which a spline's pieces come.
import { solveExactly } from "../algebra/linear-system.js";
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import {
  ONE,
  ZERO,
  fromPolynomial,
  mul,
  num,
  pow,
  simplify,
  substitute,
  substituteSymbols,
  sum,
  symbol,
  valueOf,
} from "../expression/build.js";
import { derivativeAlong } from "../expression/derivative.js";
import { parseExpression, withPlace } from "../expression/parse.js";
import { toPolynomial } from "../expression/to-polynomial.js";
import { tokenize } from "../expression/tokens.js";
import { type Expr, type FunctionName, contains, findAll } from "../expression/tree.js";
import { InputError, type Snippet, counted } from "../input-error.js";
import { groupBy, range, uniqueBy } from "../lists.js";

/** t^power × exp((growth + i frequency) t), where t = k x. */
export interface Mode {
  readonly power: number;
  readonly growth: Rational;
  readonly frequency: Rational;
}

/** The kernel of a differential operator with constant coefficients. */
export interface SplineSpace {
  readonly modes: readonly Mode[];
  /** The member, in x with k = 1, whose derivatives at 0 are 0, …, 0, 1. */
  readonly green: Expr;
  /** The k of sin(k*x): a name, pi or 1. Undefined for polynomials. */
  readonly wavenumber?: Expr;
}

/** Closed forms for other spaces grow too long to read, and slow to derive, beyond this. */
const PIECE_LIMITS = { polynomial: 40, other: 12, multiple: 6 };
const RATES: Partial<
  Record<FunctionName, readonly (readonly [growth: number, frequency: number])[]>
> = {
  exp: [[1, 0]],
  sinh: [
    [1, 0],
    [-1, 0],
  ],
  cosh: [
    [1, 0],
    [-1, 0],
  ],
  sin: [
    [0, 1],
    [0, -1],
  ],
  cos: [
    [0, 1],
    [0, -1],
  ],
};
const CONSTANT_MODE: Mode = { power: 0, growth: Rational.ZERO, frequency: Rational.ZERO };
const keyOf = ({ power, growth, frequency }: Mode): string => `${power} ${growth} ${frequency}`;

export function polynomialSpace(degree: number): SplineSpace {
  return spaceOf(range(0, degree).map((power) => pow(symbol("x"), num(power))));
}

export function readSplineSpace(snippets: readonly Snippet[]): SplineSpace {
  const pieces = snippets.map((snippet) => {
    const names = tokenize(snippet).filter(
      ({ kind, text }) => kind === "name" && /^([^e]|tau|omega|lambda|kappa|rho|mu|nu)$/.test(text),
    );
    const written = parseExpression(snippet, { values: names.map(({ text }) => text) });
    const piece = withPlace(snippet, () => simplify(written));
    withPlace(snippet, () => modesOf(piece));
    return piece;
  });
  return withPlace({ ...snippets[0], text: snippets.map(({ text }) => text).join(", ") }, () =>
    spaceOf(pieces),
  );
}

function spaceOf(pieces: readonly Expr[]): SplineSpace {
  const rates = findAll("call", ...pieces).map(({ argument }) => rateOf(argument).unit);
  const [unit, another] = uniqueBy(rates, (rate) => rate.monomials[0].powers.join());
  if (another)
    throw new InputError(
      "All the pieces must use rational multiples of one wavenumber, such as k*x and 2*k*x.",
    );
  const limit = unit ? PIECE_LIMITS.other : PIECE_LIMITS.polynomial;
  const roots = groupBy(
    pieces.flatMap(modesOf),
    ({ growth, frequency }) => `${growth} ${frequency}`,
  );
  const modes = [...roots.values()].flatMap((same) =>
    range(0, Math.max(...same.map(({ power }) => power))).map((power) => ({ ...same[0], power })),
  );
  if (pieces.length > limit) throw new InputError(`The limit for such a space is ${limit} pieces.`);
  if (modes.length > pieces.length) {
    throw new InputError(
      `The space must hold the derivatives of its pieces, or the relation would differ from knot to knot. That takes ${counted(modes.length, "piece")}: pair sin with cos and sinh with cosh, and list every lower power of x.`,
    );
  }
  const inT = pieces.map((piece) =>
    substitute(piece, (e) =>
      e.kind === "constant" || (e.kind === "symbol" && e.name !== "x") ? ONE : undefined,
    ),
  );
  const atZero = (e: Expr): Rational =>
    valueOf(substituteSymbols(e, new Map([["x", ZERO]]))) ?? Rational.ZERO;
  const wronskian = inT.map((_, r) => inT.map((piece) => atZero(derivativeAlong(piece, "x", r))));
  const weights = solveExactly(
    wronskian,
    inT.map((_, r) => Rational.of(r === inT.length - 1 ? 1 : 0)),
  );
  if (!weights)
    throw new InputError(
      "These pieces are linearly dependent. Remove the one that the others make up.",
    );
  const wavenumber =
    unit &&
    substituteSymbols(fromPolynomial(unit), new Map([["pi", { kind: "constant", name: "pi" }]]));
  return { modes, green: sum(inT.map((piece, j) => mul(num(weights[j]), piece))), wavenumber };
}

/** argument = multiple × unit × x */
function rateOf(argument: Expr): { multiple: Rational; unit: Polynomial } {
  const rate = toPolynomial(
    substitute(argument, (e) => (e.kind === "constant" ? symbol(e.name) : undefined)),
  ).mul(Polynomial.symbol("x", -1));
  const [{ coefficient, powers } = { coefficient: Rational.ZERO, powers: [] }, another] =
    rate.monomials;
  if (another || powers.length > 1 || powers.some(([name, power]) => name === "x" || power !== 1)) {
    throw new InputError("A function's argument must be a multiple of x, such as k*x or 2*k*x.");
  }
  if (
    [coefficient.abs().numerator, coefficient.denominator].some(
      (part) => part > PIECE_LIMITS.multiple,
    )
  ) {
    throw new InputError(
      `The limit on a multiple of the wavenumber is ${PIECE_LIMITS.multiple}. Write k*x, and give k with --set.`,
    );
  }
  return { multiple: coefficient, unit: rate.mul(Rational.ONE.div(coefficient)) };
}

function modesOf(e: Expr): Mode[] {
  if (!contains(e, (part) => part.kind === "symbol" && part.name === "x")) return [CONSTANT_MODE];
  const product = (a: readonly Mode[], b: readonly Mode[]): Mode[] => {
    const modes = a.flatMap((p) =>
      b.map((q) => ({
        power: p.power + q.power,
        growth: p.growth.add(q.growth),
        frequency: p.frequency.add(q.frequency),
      })),
    );
    const distinct = uniqueBy(modes, keyOf);
    if (
      distinct.length > PIECE_LIMITS.polynomial ||
      distinct.some(({ power }) => power >= PIECE_LIMITS.polynomial)
    ) {
      throw new InputError(
        `This needs more than ${PIECE_LIMITS.polynomial} pieces, which is the limit.`,
      );
    }
    return distinct;
  };
  const rates = e.kind === "call" && RATES[e.name];
  if (e.kind === "symbol") return [{ ...CONSTANT_MODE, power: 1 }];
  if (e.kind === "negate") return modesOf(e.operand);
  if (rates) {
    const { multiple } = rateOf(e.argument);
    return rates.map(([growth, frequency]) => ({
      power: 0,
      growth: multiple.mul(growth),
      frequency: multiple.mul(frequency),
    }));
  }
  if (e.kind === "binary") {
    const right = valueOf(e.right);
    if (e.operator === "+" || e.operator === "-")
      return uniqueBy([...modesOf(e.left), ...modesOf(e.right)], keyOf);
    if (e.operator === "*" || (e.operator === "/" && right))
      return product(modesOf(e.left), modesOf(e.right));
    if (e.operator === "^" && right?.isInteger && right.sign > 0) {
      const base = modesOf(e.left);
      return range(1, Math.min(right.toNumber(), PIECE_LIMITS.polynomial)).reduce(
        (power) => product(power, base),
        [CONSTANT_MODE],
      );
    }
  }
  throw new InputError(
    "A piece must be made of whole powers of x and of exp, sin, cos, sinh or cosh of a multiple of x.",
  );
}
