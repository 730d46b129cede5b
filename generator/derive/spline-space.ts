// The space from which a spline's pieces come.
import { solveExactly } from "../algebra/linear-system.js";
import type { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import {
  ONE,
  ZERO,
  call,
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
import { tokenize } from "../expression/tokens.js";
import { type Expr, findAll } from "../expression/tree.js";
import { InputError, type Snippet, counted } from "../input-error.js";
import { groupBy, range, uniqueBy } from "../lists.js";
import { MOST_PIECES, type Mode, modesOf, rateOf } from "./spline-modes.js";

/** The kernel of a differential operator with constant coefficients. */
export interface SplineSpace {
  readonly modes: readonly Mode[];
  /** The member, in x with k = 1, whose derivatives at 0 are 0, …, 0, 1. */
  readonly green: Expr;
  /** The k of sin(k*x): a name, pi or 1. Undefined for polynomials. */
  readonly wavenumber?: Expr;
}

/** Closed forms for other spaces grow too long to read, and slow to derive, beyond this. */
const PIECE_LIMITS = { polynomial: MOST_PIECES, other: 12 };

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
  // Products such as sin(k*x)^2 hide the modes' own rates, so G is built from the modes.
  const green = greenOf(pieces.map(withUnitRate)) && greenOf(modes.map(realMember));
  if (!green)
    throw new InputError(
      "These pieces are linearly dependent. Remove the one that the others make up.",
    );
  return { modes, green, wavenumber: unit && wavenumberOf(unit) };
}

export function wavenumberOf(unit: Polynomial): Expr {
  return substituteSymbols(
    fromPolynomial(unit),
    new Map([["pi", { kind: "constant", name: "pi" }]]),
  );
}

/** A piece with its wavenumber set to 1. */
export function withUnitRate(piece: Expr): Expr {
  return substitute(piece, (e) =>
    e.kind === "constant" || (e.kind === "symbol" && e.name !== "x") ? ONE : undefined,
  );
}

/** A basis in x and a wavenumber, with the powers of x first, and the space's `green` likewise. */
export function membersOf(
  { modes, green }: SplineSpace,
  k: Expr,
): { functions: Expr[]; green: Expr } {
  const x = symbol("x");
  const atRate = (e: Expr): Expr =>
    substitute(e, (part) =>
      part.kind === "call" ? call(part.name, mul(k, part.argument)) : undefined,
    );
  const isPower = ({ growth, frequency }: Mode): number =>
    Number(growth.isZero && frequency.isZero);
  return {
    functions: modes
      .toSorted((p, q) => isPower(q) - isPower(p))
      .map((mode) => atRate(realMember(mode))),
    green: substituteSymbols(green, new Map([["x", mul(k, x)]])),
  };
}

/** Real functions that span the modes: a pair of opposite frequencies gives a cosine and a sine. */
function realMember({ power, growth, frequency }: Mode): Expr {
  const x = symbol("x");
  const wave = call(frequency.sign < 0 ? "sin" : "cos", mul(num(frequency.abs()), x));
  return mul(mul(pow(x, num(power)), call("exp", mul(num(growth), x))), wave);
}

/** The combination of these functions of x whose derivatives at 0 are 0, …, 0, 1, if they are independent. */
function greenOf(members: readonly Expr[]): Expr | undefined {
  const atZero = (e: Expr): Rational =>
    valueOf(substituteSymbols(e, new Map([["x", ZERO]]))) ?? Rational.ZERO;
  const weights = solveExactly(
    members.map((_, r) => members.map((member) => atZero(derivativeAlong(member, "x", r)))),
    members.map((_, r) => Rational.of(r === members.length - 1 ? 1 : 0)),
  );
  return weights && sum(members.map((member, j) => mul(num(weights[j]), member)));
}
