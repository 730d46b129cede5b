// What must hold of a problem as a whole: its points, its parameters and its count of conditions.
import { substitute } from "../expression/build.js";
import { INFINITY } from "../expression/parse.js";
import { derivativeName, toText } from "../expression/print.js";
import { type Expr, type ExprOf, contains, findAll, sameExpr } from "../expression/tree.js";
import { InputError, type Snippet, counted } from "../input-error.js";
import { approximate, parametersNeeded, sameValue } from "./constants.js";
import type { Equation, Problem } from "./problem.js";
import {
  breakpointsOf,
  expressionsOf,
  interfaceOf,
  isVarying,
  orderOfUnknown,
} from "./structure.js";

/** Checks the problem, and writes equal points in one and the same way. */
export function checked(problem: Problem, conditionsPlace: Snippet): Problem {
  const origin = { text: "", origin: conditionsPlace.origin };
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
  checkCount(result, conditionsPlace);
  return result;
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
  if (contains(e.at, (part) => isVarying(problem, part))) {
    throw new InputError(
      "A point cannot depend on an unknown. Scale the variable so that the point is fixed.",
      place,
      e.offset,
    );
  }
  const [a, b, at] = [...problem.interval, e.at].map((point) =>
    approximate(problem.parameters, point),
  );
  if (!(at >= a && at <= b)) {
    const interval = problem.interval.map((end) => toText(end)).join(", ");
    throw new InputError(
      `The point ${toText(e.at)} lies outside the interval [${interval}].`,
      place,
      e.offset,
    );
  }
}

function checkCount(problem: Problem, place: Snippet): void {
  const orders = problem.unknowns.reduce((total, { order }) => total + order, 0);
  const needed = orders + problem.unknownParameters.length;
  const given = problem.conditions.filter((condition) => !interfaceOf(condition)).length;
  if (given === needed) return;
  const extra = problem.unknownParameters.length;
  const why = `the orders add up to ${orders}${extra > 0 ? `, and each of ${counted(extra, "unknown parameter")} takes one` : ""}`;
  const remedy = given < needed ? `Add ${needed - given}.` : `Remove ${given - needed}.`;
  throw new InputError(
    `The problem needs ${counted(needed, "condition")} (${why}), but has ${given}. ${remedy}`,
    place,
  );
}
