// A spline's piece, multiplied out into powers of x times complex exponentials.
import { Polynomial } from "../algebra/polynomial.js";
import { Rational, factorial } from "../algebra/rational.js";
import { substitute, symbol } from "../expression/build.js";
import { toPolynomial } from "../expression/to-polynomial.js";
import type { Expr, FunctionName } from "../expression/tree.js";
import { InputError } from "../input-error.js";
import { uniqueBy } from "../lists.js";

/** t^power × exp((growth + i frequency) t), where t = k x. */
export interface Mode {
  readonly power: number;
  readonly growth: Rational;
  readonly frequency: Rational;
}

/** Larger spaces, and larger multiples of the wavenumber, are slow to derive and too long to read. */
export const MOST_PIECES = 40;
const LARGEST_MULTIPLE = 6;
/** Every multiple of the wavenumber that is allowed is a whole number of these parts. */
const PARTS = factorial(LARGEST_MULTIPLE);

/** Symbols that no piece can name: exp(t/PARTS), exp(i t/PARTS) and i. */
const [GROWTH, TURN, I] = ["#growth", "#turn", "#i"];

/** argument = multiple × unit × x */
export function rateOf(argument: Expr): { multiple: Rational; unit: Polynomial } {
  const rate = toPolynomial(
    substitute(argument, (e) => (e.kind === "constant" ? symbol(e.name) : undefined)),
  ).mul(Polynomial.symbol("x", -1));
  const [{ coefficient, powers } = { coefficient: Rational.ZERO, powers: [] }, another] =
    rate.monomials;
  if (another || powers.length > 1 || powers.some(([name, power]) => name === "x" || power !== 1)) {
    throw new InputError("A function's argument must be a multiple of x, such as k*x or 2*k*x.");
  }
  if (
    [coefficient.abs().numerator, coefficient.denominator].some((part) => part > LARGEST_MULTIPLE)
  ) {
    throw new InputError(
      `The limit on a multiple of the wavenumber is ${LARGEST_MULTIPLE}. Write k*x, and give k with --set.`,
    );
  }
  return { multiple: coefficient, unit: rate.mul(Rational.ONE.div(coefficient)) };
}

/** Those that are left when all has cancelled, as the constant does in sin(k*x)*cos(k*x). */
export function modesOf(piece: Expr): Mode[] {
  const expanded = toPolynomial(piece, byEuler).reduceSquare(I, Polynomial.from(-1));
  const modes = expanded.monomials.map(({ powers }): Mode => {
    const [power, growth, turn] = ["x", GROWTH, TURN].map((name) => new Map(powers).get(name) ?? 0);
    return { power, growth: Rational.of(growth, PARTS), frequency: Rational.of(turn, PARTS) };
  });
  if (modes.some(({ power }) => power < 0)) throw notAPiece();
  const distinct = uniqueBy(modes, (mode) => JSON.stringify(mode));
  if (distinct.length > MOST_PIECES || distinct.some(({ power }) => power >= MOST_PIECES))
    throw new InputError(`This needs more than ${MOST_PIECES} pieces, which is the limit.`);
  return distinct;
}

const HALF = Polynomial.from(Rational.HALF);
const HALF_I = HALF.mul(Polynomial.symbol(I));
/** Each function as a e^s + b e^(−s), where s is its argument, or i times that. */
const EULER: Partial<Record<FunctionName, readonly [base: string, a: Polynomial, b: Polynomial]>> =
  {
    exp: [GROWTH, Polynomial.ONE, Polynomial.ZERO],
    cosh: [GROWTH, HALF, HALF],
    sinh: [GROWTH, HALF, HALF.neg()],
    cos: [TURN, HALF, HALF],
    sin: [TURN, HALF_I.neg(), HALF_I],
  };

function byEuler(e: Expr): Polynomial {
  if (e.kind === "constant") return Polynomial.symbol(e.name);
  const known = e.kind === "call" && EULER[e.name];
  if (!known) throw notAPiece();
  const [base, a, b] = known;
  const parts = rateOf(e.argument).multiple.mul(PARTS).toNumber();
  return a.mul(Polynomial.symbol(base, parts)).add(b.mul(Polynomial.symbol(base, -parts)));
}

function notAPiece(): InputError {
  return new InputError(
    "A piece must be made of whole powers of x and of exp, sin, cos, sinh or cosh of a multiple of x.",
  );
}
