// Questions that families and emitters ask about a problem.
import { degreeIn, isUnknown, isolate } from "../expression/derivative.js";
import { sub } from "../expression/build.js";
import { INFINITY } from "../expression/parse.js";
import {
  type Expr,
  type ExprOf,
  contains,
  findAll,
  interner,
  repeatsMuch,
  sameExpr,
} from "../expression/tree.js";
import { ascending, uniqueBy } from "../lists.js";
import { zerosOf } from "./closed-zeros.js";
import type { End, Equation, Problem, Unknown, WrittenProblem } from "./problem.js";

export function writtenOf(problem: Problem): WrittenProblem {
  const { written, variable, interval, unknowns, equations, conditions } = problem;
  const places = uniqueBy([...equations, ...conditions], ({ place }) => place);
  const lines = places.map(({ place }) => place.text);
  return written ?? { variable, interval, unknowns, definitions: [], lines };
}

/** The unknowns and then the definitions, by the names that a solution answers to. */
export function reportedNames(problem: Problem): string[] {
  const { unknowns, definitions } = writtenOf(problem);
  return [...unknowns.map(({ name }) => name), ...definitions];
}

/** Those whose errors at the nodes show a scheme's order. An algebraic one has its order at the Gauss points. */
export function nodalUnknowns(problem: Problem): string[] {
  const names = writtenOf(problem).unknowns.map(({ name }) => name);
  const continuous = names.filter((name) => orderOfUnknown(problem, name) > 0);
  return continuous.length > 0 ? continuous : names;
}

/** With the orders of their highest derivatives in these residuals. */
export function unknownsOf(names: readonly string[], residuals: readonly Expr[]): Unknown[] {
  const occurrences = findAll("unknown", ...residuals);
  return names.map((name) => ({
    name,
    order: occurrences.reduce((most, e) => (e.name === name ? Math.max(most, e.order) : most), 0),
  }));
}

/** The unknown that stands for a bracket with a jump in it. No name of the user's holds a space. */
export function fluxName(number: number): string {
  return `flux ${number}`;
}

export function isFluxName(name: string): boolean {
  return /\bflux \d/.test(name);
}

export function hasFluxes({ unknowns }: Problem): boolean {
  return unknowns.some(({ name }) => isFluxName(name));
}

export function orderOfUnknown(problem: Problem, name: string): number {
  return problem.unknowns.find((unknown) => unknown.name === name)?.order ?? 0;
}

export function unknownNumber(problem: Problem, name: string): number {
  return problem.unknowns.findIndex((unknown) => unknown.name === name);
}

/** Whether a node is something that the solver finds. */
export function isVarying(problem: Problem, e: Expr): boolean {
  if (e.kind === "symbol") return problem.unknownParameters.some(({ name }) => name === e.name);
  return e.kind === "unknown" || e.kind === "sample";
}

export function isLinear(problem: Problem): boolean {
  return [...problem.equations, ...problem.conditions].every(
    ({ residual }) => degreeIn(residual, (e) => isVarying(problem, e)) <= 1,
  );
}

export function isInfinite(end: Expr): boolean {
  return end.kind === "negate"
    ? isInfinite(end.operand)
    : end.kind === "symbol" && end.name === INFINITY;
}

/** On the whole line, with no term that depends on the variable itself. */
export function isAutonomousOnLine(problem: Problem): boolean {
  const reads = ({ residual }: Equation): boolean =>
    contains(residual, (e) => isVariable(problem, e));
  return (
    problem.interval.every(isInfinite) && ![...problem.equations, ...problem.conditions].some(reads)
  );
}

export function isHalfLine({ interval: [, b] }: Problem): boolean {
  return isInfinite(b);
}

/** Everything that solving reads, which leaves out the exact solution. */
export function expressionsOf(problem: Problem): Expr[] {
  return [
    ...problem.interval,
    ...[...problem.equations, ...problem.conditions].map(({ residual }) => residual),
    ...problem.unknownParameters.map(({ value }) => value),
    ...problem.guess.values(),
    ...(problem.definitions ?? []).map(({ value }) => value),
    ...(problem.chart ? [problem.chart.origin, problem.chart.scale] : []),
    ...problem.coincidences.flat(),
  ];
}

/** The derivatives of the unknowns that occur in the equations, each once and in order. */
export function derivativesUsed(
  problem: Problem,
  equations: readonly Expr[] = problem.equations.map((e) => e.residual),
): ExprOf<"unknown">[] {
  return uniqueBy(findAll("unknown", ...equations), ({ name, order }) => `${name} ${order}`).sort(
    (p, q) => unknownNumber(problem, p.name) - unknownNumber(problem, q.name) || p.order - q.order,
  );
}

/** F of u^(m) = F for each unknown, if every equation is linear in one highest derivative alone. */
export function explicitForm(problem: Problem): Expr[] | undefined {
  const sides = problem.unknowns.map(({ name, order }) => {
    const isTop = (e: Expr): boolean => isUnknown(e, name, order);
    const [only, another] = problem.equations.filter(({ residual }) => contains(residual, isTop));
    return only && !another ? isolate(only.residual, isTop) : undefined;
  });
  const hasTop = (side: Expr): boolean =>
    contains(side, (e) => e.kind === "unknown" && e.order === orderOfUnknown(problem, e.name));
  return sides.every((side): side is Expr => side !== undefined && !hasTop(side))
    ? sides
    : undefined;
}

/** Where a piecewise term switches, as far as its tests can be solved for the variable. */
export function breakpointsOf(problem: Problem): Expr[] {
  const residuals = [...problem.equations, ...problem.conditions].map(({ residual }) => residual);
  const points = findAll("choice", ...residuals).flatMap(
    ({ left, right }) => zerosOf(problem.variable, sub(left, right)).points,
  );
  return uniqueBy(
    points.filter((point) => !contains(point, (e) => isVarying(problem, e))),
    interner(),
  );
}

/** The end at which a condition stands, if it has values at that end and nothing else. */
export function endOf(problem: Problem, { residual }: Equation): End | undefined {
  const samples = findAll("sample", residual);
  if (samples.length === 0 || findAll("integral", residual).length > 0) return undefined;
  const [left, right] = problem.interval.map((end) => samples.every(({ at }) => sameExpr(at, end)));
  return left ? "left" : right ? "right" : undefined;
}

export function conditionsAt(problem: Problem, end: End): Equation[] {
  return problem.conditions.filter((condition) => endOf(problem, condition) === end);
}

/** The orders of an unknown's derivatives that the conditions at one end name. */
export function ordersNamedAt(problem: Problem, end: End, name: string): number[] {
  const samples = findAll("sample", ...conditionsAt(problem, end).map(({ residual }) => residual));
  return ascending(samples.filter((e) => e.name === name).map(({ order }) => order));
}

/** For a condition that fixes a single value, that sample and its value. */
export function pinnedBy({
  residual,
}: Equation): { sample: ExprOf<"sample">; value: Expr } | undefined {
  const [sample, another] = uniqueBy(findAll("sample", residual), interner());
  if (!sample || another || findAll("integral", residual).length > 0) return undefined;
  const value = isolate(residual, (e) => e.kind === "sample");
  return value && { sample, value };
}

/** For a condition that ties the two sides of a point: the derivative whose continuity it replaces. */
export function interfaceOf({ residual, replaces }: Equation): ExprOf<"sample"> | undefined {
  const sided = findAll("sample", residual).filter(({ side }) => side);
  const tied = sided.filter((e) =>
    sided.some((other) => other.side !== e.side && sameExpr(other.at, e.at)),
  );
  const [highest] = tied.toSorted((p, q) => q.order - p.order);
  return highest && { ...highest, ...replaces };
}

export function isVariable(problem: Problem, e: Expr): boolean {
  return e.kind === "symbol" && e.name === problem.variable;
}

/** Whether interval arithmetic bounds it closely. Each repeat of a term widens the bounds, and a table has no formula. */
export function isEnclosable(problem: Problem, e: Expr): boolean {
  return (
    isInVariableAlone(problem, e) && !contains(e, ({ kind }) => kind === "table") && !repeatsMuch(e)
  );
}

export function isInVariableAlone(problem: Problem, e: Expr): boolean {
  return (
    contains(e, (part) => isVariable(problem, part)) &&
    !contains(e, (part) => isVarying(problem, part))
  );
}
