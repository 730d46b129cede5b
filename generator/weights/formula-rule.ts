// A weight in closed form, with its series in θ where it has one.
import { TooLong } from "../algebra/fraction.js";
import type { Polynomial } from "../algebra/polynomial.js";
import { THETA } from "../derive/taylor.js";
import { div, mul, substituteSymbols, symbol } from "../expression/build.js";
import { factored, toFraction } from "../expression/fractions.js";
import { toSeries } from "../expression/to-series.js";
import { type Expr, findAll, sameExpr } from "../expression/tree.js";
import { InputError } from "../input-error.js";
import { namesBehind, unmarked, wavenumberName, withoutZeros, writtenOut } from "./context.js";
import { type Context, type FormulaRule, type WeightRule, formulasOf, namesOf } from "./rule.js";

/** `value` may hold the names of the earlier rules. The series has the terms below θ^below. */
export function formulaRule(
  name: string,
  value: Expr,
  earlier: readonly WeightRule[],
  context: Context,
  below: number,
): FormulaRule {
  const formulas = formulasOf(earlier);
  const written = substituteSymbols(value, formulas);
  const held = findAll("symbol", value).map((e) => e.name);
  const simplest = held.some((each) => formulas.has(each)) ? inLowestTerms(written) : written;
  const others = earlier.flatMap(namesOf);
  const isOpen = findAll("symbol", simplest).some((e) => others.includes(e.name));
  const series = context.mesh || isOpen ? undefined : seriesIn(simplest, context, below);
  return { kind: "formula", name, value: simplest, series };
}

/** The same tree, unless it is a rational function that is short enough to simplify. */
export function inLowestTerms(value: Expr): Expr {
  const fraction = unlessTooLong(() => toFraction(value));
  return fraction ? factored(fraction) : value;
}

/** For work on closed forms, which has a route by numbers to fall back on. */
export function unlessTooLong<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof TooLong || error instanceof InputError) return undefined;
    throw error;
  }
}

/** Whether the parameter theta is this rate times h. */
export function isTheta(rate: Expr, { parameters }: Context): boolean {
  return parameters.some(
    ({ name, value }) => name === THETA && sameExpr(value, mul(rate, symbol("h"))),
  );
}

function seriesIn(value: Expr, context: Context, below: number): Polynomial | undefined {
  const behind = namesBehind(context, value);
  if (behind.has("n") || behind.has("x") || namesBehind(context, context.wavenumber).has("h"))
    return undefined;
  // The wavenumber stays a name. All other parameters are written out, since they may cancel.
  const k = wavenumberName(context);
  const kept = isTheta(context.wavenumber, context) ? [k, THETA] : [k];
  const parameters = withoutZeros(context).parameters.filter(({ name }) => !kept.includes(name));
  const inTheta = substituteSymbols(
    unmarked(writtenOut(value, { ...context, parameters })),
    new Map([["h", div(symbol(THETA), symbol(k))]]),
  );
  return unlessTooLong(() => toSeries(inTheta, THETA, below));
}
