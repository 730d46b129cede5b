// What must hold of a problem as a whole: its interval, its points, its parameters, its index and its count of conditions.
import { SHIFT_ADVICE } from "../../numerics/restated/charts.js";
import { substitute } from "../expression/build.js";
import { multipliedOut } from "../expression/derivative.js";
import { INFINITY } from "../expression/parse.js";
import { derivativeName, toText } from "../expression/print.js";
import { type Expr, type ExprOf, contains, findAll, sameExpr } from "../expression/tree.js";
import { InputError, type Snippet, counted } from "../input-error.js";
import { approximate, atStartValues, parametersNeeded, sameValue } from "../problem/constants.js";
import type { Equation, Problem } from "../problem/problem.js";
import { lacksNormalisation } from "../problem/restate/eigenproblem.js";
import {
  breakpointsOf,
  expressionsOf,
  interfaceOf,
  isAutonomousOnLine,
  isInfinite,
  isVarying,
  orderOfUnknown,
} from "../problem/structure.js";
import { refuseHigherIndex } from "./constraints.js";

/** Checks the problem, and writes equal points in one and the same way. */
export function checked(
  problem: Problem,
  places: { readonly ends: readonly Snippet[]; readonly conditions: Snippet },
  complex: boolean,
): Problem {
  const origin = { text: "", origin: places.conditions.origin };
  checkInterval(problem, places.ends);
  for (const { name, value } of parametersNeeded(problem.parameters, expressionsOf(problem))) {
    if (Number.isFinite(approximate(problem.parameters, value))) continue;
    const cause =
      value.kind === "root"
        ? "no root could be told to be the nearest to its start value"
        : "its value is undefined or too large";
    throw new InputError(`The parameter "${name}" has no value: ${cause}.`, origin);
  }
  const points = [...problem.interval, ...breakpointsOf(problem)];
  const coincidences: [Expr, Expr][] = [];
  const canonical = (point: Expr): Expr => {
    const same =
      points.find((known) => sameExpr(known, point)) ??
      points.find((known) => sameValue(problem.parameters, known, point));
    const movable = same && [same, point].some((e) => findAll("symbol", e).length > 0);
    if (movable && !sameExpr(same, point)) coincidences.push([point, same]);
    if (!same) points.push(point);
    return same ?? point;
  };
  const conditions = problem.conditions.map((condition) => {
    if (!contains(condition.residual, (e) => isVarying(problem, e))) {
      throw new InputError("This condition does not involve any unknown.", condition.place);
    }
    const residual = substitute(condition.residual, (e) => {
      if (e.kind === "symbol" && e.name === INFINITY)
        throw new InputError('"inf" can only be a point, as in u(inf).', condition.place, e.offset);
      if (e.kind !== "sample") return undefined;
      const at = canonical(e.at);
      checkSample(problem, { ...e, at }, condition);
      return { ...e, at, side: problem.interval.includes(at) ? undefined : e.side };
    });
    return { ...condition, residual };
  });
  const result = { ...problem, conditions, coincidences };
  const miscount = miscountOf(result, complex);
  // Without an algebraic unknown, the right count is all that the first release asked for.
  if (miscount || problem.unknowns.some(({ order }) => order === 0)) {
    const residuals = problem.equations.map(({ residual }) =>
      multipliedOut(residual, problem.variable),
    );
    refuseHigherIndex(problem, residuals);
  }
  if (miscount) throw new InputError(miscount, places.conditions);
  return result;
}

/** A free end is where it starts. */
function positionOf(problem: Problem, point: Expr): number {
  return approximate(problem.parameters, atStartValues(problem, point));
}

function checkInterval(problem: Problem, ends: readonly Snippet[]): void {
  const [left, right] = problem.interval.map((end, side) => {
    const value = positionOf(problem, end);
    if (Number.isFinite(value) || isInfinite(end)) return value;
    throw new InputError(
      `This end is not finite. For an infinite one, write "${side === 0 ? "-" : ""}inf".`,
      ends[side],
    );
  });
  if (!(right > left))
    throw new InputError("The right end must be a number above the left end.", ends[1]);
}

function checkSample(problem: Problem, e: ExprOf<"sample">, { place }: Equation): void {
  const order = orderOfUnknown(problem, e.name);
  if (e.order > order) {
    throw new InputError(
      `The equations are of order ${order} in ${e.name}, so a condition cannot name ${derivativeName(e.name, e.order)}.`,
      place,
      e.offset,
    );
  }
  const free = findAll("symbol", ...problem.interval).map(({ name }) => name);
  const isFree = (part: Expr): boolean => part.kind === "symbol" && free.includes(part.name);
  if (contains(e.at, (part) => isVarying(problem, part) && !isFree(part))) {
    throw new InputError(
      "A point cannot depend on an unknown, unless that is a free end of the interval.",
      place,
      e.offset,
    );
  }
  const [a, b, at] = [...problem.interval, e.at].map((point) => positionOf(problem, point));
  if (!(at >= a && at <= b)) {
    const interval = problem.interval.map((end) => toText(end)).join(", ");
    throw new InputError(
      `The point ${toText(e.at)} lies outside the interval [${interval}].`,
      place,
      e.offset,
    );
  }
}

function miscountOf(problem: Problem, complex: boolean): string | undefined {
  const orders = problem.unknowns.reduce((total, { order }) => total + order, 0);
  const needed = orders + problem.unknownParameters.length;
  const given = problem.conditions.filter((condition) => !interfaceOf(condition)).length;
  if (given === needed) return undefined;
  const extra = problem.unknownParameters.length;
  const why = `the orders add up to ${orders}${extra > 0 ? `, and each of ${counted(extra, "unknown parameter")} takes one` : ""}`;
  const isPinned = given === needed + 1 && isAutonomousOnLine(problem);
  const spectrum = lacksNormalisation(problem) ? ' "spectrum" lists its eigenvalues as it is.' : "";
  const remedy =
    given < needed
      ? `Add ${needed - given}.${spectrum}`
      : isPinned
        ? SHIFT_ADVICE
        : `Remove ${given - needed}.`;
  const algebraic = problem.unknowns.filter(({ order }) => order === 0).map(({ name }) => name);
  return [
    `The problem needs ${counted(needed, complex ? "real condition" : "condition")} (${why}), but has ${given}. ${remedy}`,
    ...(complex ? ["A complex condition, unknown or parameter counts as two real ones."] : []),
    ...(algebraic.length > 0
      ? [`What is never differentiated (${algebraic.join(", ")}) takes none.`]
      : []),
  ].join(" ");
}
