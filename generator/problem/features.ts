import { degreeIn, isolate, partialInSymbol } from "../expression/derivative.js";
import { type Expr, children, interner, nodesOf } from "../expression/tree.js";
import { groupBy, uniqueBy } from "../lists.js";
import type { Problem } from "./problem.js";
import { isInVariableAlone, isVariable } from "./structure.js";

export interface FeatureTerm {
  readonly centre: Expr;
  readonly argument: Expr;
  /** Whether it matters when it changes by its own size, as a denominator does, or by 1. */
  readonly relative: boolean;
}

const STEEP_FUNCTIONS = ["exp", "tanh", "cosh", "sinh", "erf", "atan", "asinh"];

/**
 * The terms in x alone that could be narrow spikes or steps, each with the points about which it
 * is written. A mesh can miss such a term altogether, so it is told where to look.
 */
export function featuresOf(problem: Problem, equations: readonly Expr[]): FeatureTerm[] {
  const intern = interner();
  const isX = (e: Expr): boolean => isVariable(problem, e);
  const terms = nodesOf(...equations).flatMap((e): Omit<FeatureTerm, "centre">[] => {
    if (e.kind === "call" && [...STEEP_FUNCTIONS, "sqrt", "log"].includes(e.name))
      return [{ argument: e.argument, relative: !STEEP_FUNCTIONS.includes(e.name) }];
    if (e.kind !== "binary" || (e.operator !== "/" && e.operator !== "^")) return [];
    const isPolynomial =
      e.operator === "^" &&
      e.right.kind === "number" &&
      e.right.value.isInteger &&
      e.right.value.sign > 0;
    return isPolynomial
      ? []
      : [{ argument: e.operator === "/" ? e.right : e.left, relative: true }];
  });
  const centresOf = (e: Expr): Expr[] => {
    if (degreeIn(e, isX) === 0) return [];
    const centre = isolate(e, isX) ?? isolate(partialInSymbol(e, problem.variable), isX);
    return centre ? [centre] : children(e).flatMap(centresOf);
  };
  const features = terms
    .filter(({ argument }) => !isX(argument) && isInVariableAlone(problem, argument))
    .flatMap((term) => centresOf(term.argument).map((centre) => ({ ...term, centre })));
  return [...groupBy(features, ({ argument }) => intern(argument)).values()].flatMap((same) =>
    uniqueBy(same, ({ centre }) => intern(centre)),
  );
}
