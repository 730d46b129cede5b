// What the formulas show of unknowns that keep their sign, and of the decades that they may span.
import { ONE, div, neg, num, substitute, valueOf } from "../expression/build.js";
import { isUnknown, isolate } from "../expression/derivative.js";
import { factorsOf } from "../expression/factors.js";
import {
  type Expr,
  type FunctionName,
  children,
  contains,
  interner,
  memoised,
  nodesOf,
} from "../expression/tree.js";
import { uniqueBy } from "../lists.js";
import { approximate } from "./constants.js";
import { divisorsOf } from "./poles.js";
import type { Problem } from "./problem.js";
import type { SeparatedProblem } from "./separated.js";
import { isVariable } from "./structure.js";

/** An unknown that must keep its sign for the equations to have a value. */
export interface Guarded {
  readonly component: number;
  /** Constants at which its terms come into play, or else 1. The first has its sign. */
  readonly typical: readonly Expr[];
}

/** Constants that lie within this factor, with 1 among them, seldom make an unknown span many decades. */
const WIDE_CONSTANTS = 1e6;
/** A rate exp(−c/u) mostly works at about this exponent, and not where it has levelled off. */
const WORKING_EXPONENT = 10;
const OF_POSITIVES: readonly FunctionName[] = ["sqrt", "log"];

function constantTest(problem: Problem): (e: Expr) => boolean {
  const varies = memoised<boolean>(
    (e, recur) =>
      e.kind === "unknown" ||
      e.kind === "callback" ||
      isVariable(problem, e) ||
      children(e).some(recur),
  );
  return (e) => !varies(e);
}

/** For the parameters' own values. */
export function hasWideConstants(problem: Problem, separated: SeparatedProblem): boolean {
  const isConstant = constantTest(problem);
  const roots = [...separated.equations, ...separated.conditions.map(({ residual }) => residual)];
  const sizes = nodesOf(...roots)
    .flatMap((e) => (isConstant(e) ? [] : children(e).filter(isConstant)))
    .map((e) => Math.abs(approximate(problem.parameters, e)))
    .filter((size) => size > 0 && size < Infinity);
  const largest = sizes.reduce((most, size) => Math.max(most, size), 1);
  return [1, ...sizes].some((size) => largest >= WIDE_CONSTANTS * size);
}

/** Those that are a factor of a divisor, or of what stands under a root, a fractional power or a logarithm. */
export function guardedUnknowns(problem: Problem, { equations }: SeparatedProblem): Guarded[] {
  const isConstant = constantTest(problem);
  const nodes = nodesOf(...equations);
  const divisors = divisorsOf(equations);
  const bases = nodes.flatMap((e) => {
    if (e.kind === "call") return OF_POSITIVES.includes(e.name) ? [e.argument] : [];
    const isRoot = e.kind === "binary" && e.operator === "^" && !valueOf(e.right)?.isInteger;
    return isRoot ? [e.left] : [];
  });
  return problem.unknowns.flatMap(({ name }, component) => {
    const isOwn = (e: Expr): boolean => isUnknown(e, name, 0);
    if (![...divisors, ...bases.flatMap(factorsOf)].some(isOwn)) return [];
    // exp(−c/u) has the argument −c at u = 1.
    const ofRates = nodes
      .flatMap((e) => (e.kind === "call" && e.name === "exp" ? [e.argument] : []))
      .filter((argument) => divisorsOf([argument]).some(isOwn))
      .map((argument) => substitute(argument, (e) => (isOwn(e) ? ONE : undefined)))
      .map((argument) => div(argument, num(-WORKING_EXPONENT)));
    // 1/(u + K) levels off at u = K.
    const ofDivisors = divisors
      .filter((divisor) => !isOwn(divisor) && contains(divisor, isOwn))
      .flatMap((divisor) => isolate(divisor, isOwn) ?? [])
      .map(neg);
    const typical = uniqueBy([...ofRates, ...ofDivisors].filter(isConstant), interner());
    return [{ component, typical: typical.length > 0 ? typical : [ONE] }];
  });
}
