// Conditions at the ends, as the basis methods take them.
import { ONE, ZERO, div, mul, neg, sub, substitute, unknown } from "../expression/build.js";
import { degreeIn, partialInUnknown } from "../expression/derivative.js";
import type { Expr } from "../expression/tree.js";
import { outside } from "./requirements.js";
import type { EndCondition } from "../scheme/basis.js";
import { approximate } from "./constants.js";
import { ENDS, type End, type Equation, type Problem } from "./problem.js";
import { conditionsAt, ordersNamedAt } from "./structure.js";

function atItsEnd({ residual }: Equation): Expr {
  return substitute(residual, (e) => (e.kind === "sample" ? unknown(e.name, e.order) : undefined));
}

/** Those at the left first. */
export function endConditions(problem: Problem): EndCondition[] {
  return ENDS.flatMap((end) =>
    conditionsAt(problem, end).map((condition) => ({
      end,
      residual: atItsEnd(condition),
      text: condition.place.text,
    })),
  );
}

export function requireLinearConditions(problem: Problem): void {
  const nonlinear = problem.conditions.find(
    ({ residual }) => degreeIn(residual, (e) => e.kind === "sample") > 1,
  );
  if (nonlinear) throw outside(problem, "This method needs linear conditions.", nonlinear.place);
}

/** Solves one end's linear conditions for the derivatives that they name, which must be as many. */
export function endData(problem: Problem, end: End): Map<number, Expr> {
  requireLinearConditions(problem);
  const { name } = problem.unknowns[0];
  const [orders, conditions] = [ordersNamedAt(problem, end, name), conditionsAt(problem, end)];
  const refusal = (): Error =>
    outside(
      problem,
      `This method needs the conditions at the ${end} end to fix each value that they name.`,
      conditions[0].place,
    );
  if (orders.length !== conditions.length) throw refusal();
  let rows = conditions
    .map(atItsEnd)
    .map((residual) => [
      ...orders.map((order) => partialInUnknown(residual, name, order)),
      neg(substitute(residual, (e) => (e.kind === "unknown" ? ZERO : undefined))),
    ]);
  const size = (e: Expr): number => Math.abs(approximate(problem.parameters, e));
  for (const column of orders.keys()) {
    const rest = rows.slice(column).sort((p, q) => size(q[column]) - size(p[column]));
    if (!(size(rest[0][column]) > 0)) throw refusal();
    const pivot = rest[0].map((entry, j) => (j === column ? ONE : div(entry, rest[0][column])));
    const cleared = (row: Expr[]): Expr[] =>
      row.map((entry, j) => (j === column ? ZERO : sub(entry, mul(row[column], pivot[j]))));
    rows = [...rows.slice(0, column).map(cleared), pivot, ...rest.slice(1).map(cleared)];
  }
  return new Map(orders.map((order, i) => [order, rows[i][orders.length]]));
}
