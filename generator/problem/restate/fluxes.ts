// The derivative of a bracket is multiplied out, unless a term in it may jump. Then the bracket, which
// is continuous, becomes an unknown: (k u')' = f turns into q' = f and k u' = q.
import {
  ONE,
  ZERO,
  add,
  div,
  isZero,
  mul,
  sub,
  substitute,
  sum,
  unknown,
} from "../../expression/build.js";
import {
  degreeIn,
  derivativeAlong,
  differentiate,
  isBracket,
  multipliedOut,
} from "../../expression/derivative.js";
import { isExtreme } from "../../expression/functions.js";
import { FIRST_JUMP } from "../../expression/table.js";
import {
  type Expr,
  children,
  contains,
  findAll,
  interner,
  nodesOf,
  walk,
} from "../../expression/tree.js";
import { InputError } from "../../input-error.js";
import { equationsFor } from "../matching.js";
import type { Equation, Problem } from "../problem.js";
import { fluxName, interfaceOf, isVariable, isVarying, orderOfUnknown } from "../structure.js";

export function inFluxForm(written: Problem): Problem {
  const plain = (e: Expr): Expr => multipliedOut(e, written.variable);
  const plainly = (equations: readonly Equation[]): Equation[] =>
    equations.map((equation) => ({ ...equation, residual: plain(equation.residual) }));
  const inJumps = withFluxes(written, (term) => mayJump(written, term));
  if ("place" in inJumps)
    throw new InputError(
      "This differentiates a term that may jump, and the equation does not show what stays continuous there. Put all that does into one bracket, as in (k*u' + c*u)', or give a condition across the point.",
      inJumps.place,
    );
  const inBoth = withFluxes(
    written,
    (term) => mayJump(written, term) || hasMovingKnots(written, term),
  );
  const problem = "place" in inBoth ? inJumps : inBoth;
  for (const { residual, place } of problem.conditions) {
    const singular = findAll("integral", residual).flatMap(({ operand }) =>
      singularTerms(problem, operand, (term) => mayJump(written, term)),
    );
    if (singular.some((e) => isBracket(e) || problem !== written))
      throw new InputError(
        "An integrand cannot hold the derivative of a term that may jump. Integrate it by parts.",
        place,
      );
  }
  return {
    ...problem,
    equations: plainly(problem.equations),
    conditions: plainly(problem.conditions),
    definitions: problem.definitions?.map(({ name, value }) => ({ name, value: plain(value) })),
  };
}

/** By its form: min, max and abs only bend. */
function mayJump(problem: Problem, term: Expr): boolean {
  const moves = (e: Expr): boolean =>
    contains(e, (part) => part.kind === "unknown" || isVariable(problem, part));
  return nodesOf(interner()(term)).some((e) => {
    if (isBracket(e)) return mayJump(problem, multipliedOut(e, problem.variable));
    if (e.kind === "table") return e.derivative >= FIRST_JUMP[e.table.interpolation] && moves(e);
    if (e.kind !== "choice") return false;
    return !isExtreme(e) && (moves(e.left) || moves(e.right));
  });
}

/** Newton's method would need the second derivative of such a table, which magnifies the noise in its data. */
function hasMovingKnots(problem: Problem, term: Expr): boolean {
  return findAll("table", term).some((use) =>
    [use, ...problem.interval].some((root) => contains(root, (e) => isVarying(problem, e))),
  );
}

/** Whether a term must not be differentiated. */
type Roughness = (term: Expr) => boolean;

/**
 * Each step takes one derivative off one equation, and one off the order of the unknown that it
 * determines. Returns the equation at which that fails, if it does.
 */
function withFluxes(written: Problem, isRough: Roughness): Problem | Equation {
  const { variable } = written;
  const isSingular = (problem: Problem) => (equation: Equation) =>
    singularTerms(problem, equation.residual, isRough).length > 0;
  if (!written.equations.some(isSingular(written))) return written;
  const residuals = written.equations.map(({ residual }) => multipliedOut(residual, variable));
  const owners = equationsFor(written.unknowns, residuals);
  /** For each equation, the unknown that it determines. */
  const determined = residuals.map((_, i) => written.unknowns[owners.indexOf(i)]?.name);
  /** By the derivative whose continuity each stands for. */
  const fluxes = new Map<string, string>();
  let problem = written;
  for (let i; (i = problem.equations.findIndex(isSingular(problem))) >= 0;) {
    const [equation, name] = [problem.equations[i], determined[i]];
    const order = orderOfUnknown(problem, name) - 1;
    const flux = fluxName(fluxes.size + 1);
    const unknowns = problem.unknowns.map((each) => (each.name === name ? { name, order } : each));
    problem = { ...problem, unknowns: [...unknowns, { name: flux, order: 1 }] };
    const parts = order < 0 ? undefined : integrated(problem, equation.residual, flux, isRough);
    if (!parts || !findAll("unknown", parts.flux).some((e) => e.name === name)) return equation;
    fluxes.set(`${name} ${order}`, flux);
    determined[i] = flux;
    determined.push(name);
    problem = {
      ...problem,
      equations: [
        ...problem.equations.with(i, { ...equation, residual: parts.rest }),
        { ...equation, residual: sub(parts.flux, unknown(flux)) },
      ],
      guess: withGuessFor(problem, flux, parts.flux),
    };
  }
  return {
    ...problem,
    conditions: problem.conditions.map((condition) => acrossFlux(condition, fluxes)),
  };
}

/** The outermost derivatives that may hold a spike: of what is rough, or beyond an unknown's order. */
function singularTerms(problem: Problem, residual: Expr, isRough: Roughness): Expr[] {
  const isBeyond = (e: Expr): boolean =>
    e.kind === "unknown" && e.order > orderOfUnknown(problem, e.name);
  const isSingular = (e: Expr): boolean =>
    isBracket(e)
      ? isRough(e.operand) || contains(multipliedOut(e, problem.variable), isBeyond)
      : isBeyond(e);
  const found: Expr[] = [];
  walk(residual, (e) => {
    if (isSingular(e)) found.push(e);
    return !isBracket(e);
  });
  return found;
}

/**
 * a B' + b C' + … = a (B + r C)' − a r' C + …, where r = b/a must be smooth. Returns what is
 * differentiated there, and the residual in terms of it.
 */
function integrated(
  problem: Problem,
  written: Expr,
  name: string,
  isRough: Roughness,
): { flux: Expr; rest: Expr } | undefined {
  const residual = interner()(written);
  const terms = singularTerms(problem, residual, isRough);
  const integralOf = (e: Expr): Expr =>
    e.kind === "unknown" ? unknown(e.name, e.order - 1) : children(e)[0];
  const replaced = (by: Expr): Expr =>
    substitute(residual, (e) => (terms.includes(e) ? by : undefined));
  if (terms.length === 1) return { flux: integralOf(terms[0]), rest: replaced(unknown(name, 1)) };
  if (degreeIn(residual, (e) => terms.includes(e)) !== 1) return undefined;

  const [lead, ...others] = terms.map((term) =>
    differentiate(residual, (e) => (terms.includes(e) ? (e === term ? ONE : ZERO) : undefined)),
  );
  const intern = interner();
  const ratios = [ONE, ...others.map((factor) => ratioOf(intern(factor), intern(lead)))];
  const slopes = ratios.map((ratio) =>
    derivativeAlong(multipliedOut(ratio, problem.variable), problem.variable),
  );
  const isSmooth = (ratio: Expr, j: number): boolean =>
    !mayJump(problem, ratio) && singularTerms(problem, slopes[j], isRough).length === 0;
  if (isZero(lead) || !ratios.every(isSmooth)) return undefined;
  const weighted = (weights: readonly Expr[]): Expr =>
    sum(terms.map((term, j) => mul(weights[j], integralOf(term))));
  return {
    flux: weighted(ratios),
    rest: add(mul(lead, sub(unknown(name, 1), weighted(slopes))), replaced(ZERO)),
  };
}

/** A common factor cancels, and so may jump. Both are interned. */
function ratioOf(factor: Expr, lead: Expr): Expr {
  if (factor === lead) return ONE;
  const isOpposite = (p: Expr, q: Expr): boolean => p.kind === "negate" && p.operand === q;
  return isOpposite(factor, lead) || isOpposite(lead, factor) ? sub(ZERO, ONE) : div(factor, lead);
}

function withGuessFor({ guess, variable }: Problem, name: string, flux: Expr): Problem["guess"] {
  const term = multipliedOut(flux, variable);
  if (!findAll("unknown", term).every((e) => guess.has(e.name))) return guess;
  const value = substitute(term, (e) =>
    e.kind === "unknown"
      ? derivativeAlong(guess.get(e.name) as Expr, variable, e.order)
      : undefined,
  );
  return new Map([...guess, [name, value]]);
}

/** A condition on both sides of a derivative that may now jump replaces the continuity of its flux. */
function acrossFlux(condition: Equation, fluxes: ReadonlyMap<string, string>): Equation {
  const tied = interfaceOf(condition);
  if (!tied) return condition;
  const sided = findAll("sample", condition.residual).filter(({ side }) => side);
  const paired = sided.filter((e) =>
    sided.some(({ name, order, side }) => name === e.name && order === e.order && side !== e.side),
  );
  const own = paired.filter(({ name }) => name === (condition.replaces?.name ?? name));
  const [{ name, order } = tied] = own.toSorted((p, q) => q.order - p.order);
  const flux = fluxes.get(`${name} ${order}`);
  return { ...condition, replaces: flux ? { name: flux, order: 0 } : { name, order } };
}
