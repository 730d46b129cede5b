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
import { FIRST_JUMP } from "../../expression/table.js";
import {
  type Expr,
  children,
  contains,
  findAll,
  interner,
  memoised,
  nodesOf,
} from "../../expression/tree.js";
import { InputError } from "../../input-error.js";
import { equationsFor } from "../matching.js";
import type { Equation, Problem } from "../problem.js";
import { fluxName, interfaceOf, isVariable, isVarying, orderOfUnknown } from "../structure.js";

export function inFluxForm(written: Problem): Problem {
  const plain = (e: Expr): Expr => multipliedOut(e, written.variable);
  const plainly = (equations: readonly Equation[]): Equation[] =>
    equations.map((equation) => ({ ...equation, residual: plain(equation.residual) }));
  const isRough = written.equations.some(({ residual }) =>
    contains(residual, (e) => isBracket(e) && mayJump(written, e.operand)),
  );
  const problem = isRough ? withFluxes(written) : written;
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
    if (isBracket(e))
      return mayJump(problem, e.operand) || mayJump(problem, multipliedOut(e, problem.variable));
    if (e.kind === "table") {
      // Multiplied out, a bend that moves with the solution would be a jump, on which Newton's method stalls.
      const isCarried = [e, ...problem.interval].some((root) =>
        contains(root, (part) => isVarying(problem, part)),
      );
      return e.derivative + Number(isCarried) >= FIRST_JUMP[e.table.interpolation] && moves(e);
    }
    if (e.kind !== "choice") return false;
    const isExtreme = [e.left, e.right].every((side) => side === e.then || side === e.otherwise);
    return !isExtreme && (moves(e.left) || moves(e.right));
  });
}

/** Each step takes one derivative off one equation, and one off the order of the unknown that it determines. */
function withFluxes(written: Problem): Problem {
  const { variable } = written;
  const residuals = written.equations.map(({ residual }) => multipliedOut(residual, variable));
  const owners = equationsFor(written.unknowns, residuals);
  /** For each equation, the unknown that it determines. */
  const determined = residuals.map((_, i) => written.unknowns[owners.indexOf(i)]?.name);
  /** By the derivative whose continuity each stands for. */
  const fluxes = new Map<string, string>();
  let problem = written;
  for (
    let i;
    (i = problem.equations.findIndex((e) => singularTerms(problem, e.residual).length > 0)) >= 0;
  ) {
    const [equation, name] = [problem.equations[i], determined[i]];
    const order = orderOfUnknown(problem, name) - 1;
    const flux = fluxName(fluxes.size + 1);
    const unknowns = problem.unknowns.map((each) => (each.name === name ? { name, order } : each));
    problem = { ...problem, unknowns: [...unknowns, { name: flux, order: 1 }] };
    const parts = order < 0 ? undefined : integrated(problem, equation.residual, flux);
    if (!parts || !contains(parts.flux, (e) => e.kind === "unknown" && e.name === name))
      throw new InputError(
        "This differentiates a term that may jump, and the equation does not show what stays continuous there. Put all that does into one bracket, as in (k*u' + c*u)', or give a condition across the point.",
        equation.place,
      );
    fluxes.set(`${name} ${order}`, flux);
    determined.splice(i, 1, flux);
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

/** The outermost derivatives that may hold a spike: of a jump, or beyond an unknown's order. */
function singularTerms(problem: Problem, residual: Expr): Expr[] {
  const isBeyond = (e: Expr): boolean =>
    e.kind === "unknown" && e.order > orderOfUnknown(problem, e.name);
  const found: Expr[] = [];
  memoised<void>((e, recur) => {
    if (!isBracket(e)) return void (isBeyond(e) ? found.push(e) : children(e).forEach(recur));
    if (mayJump(problem, e.operand) || contains(multipliedOut(e, problem.variable), isBeyond))
      found.push(e);
  })(residual);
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
): { flux: Expr; rest: Expr } | undefined {
  const residual = interner()(written);
  const terms = singularTerms(problem, residual);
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
    !mayJump(problem, ratio) && singularTerms(problem, slopes[j]).length === 0;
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
  if (!interfaceOf(condition)) return condition;
  const sided = findAll("sample", condition.residual).filter(({ side }) => side);
  const paired = sided.filter((e) =>
    sided.some(({ name, order, side }) => name === e.name && order === e.order && side !== e.side),
  );
  const own = paired.filter(({ name }) => name === (condition.replaces?.name ?? name));
  const [highest = interfaceOf(condition)] = own.toSorted((p, q) => q.order - p.order);
  const { name, order } = highest as { name: string; order: number };
  const flux = fluxes.get(`${name} ${order}`);
  return { ...condition, replaces: flux ? { name: flux, order: 0 } : { name, order } };
}
