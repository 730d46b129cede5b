// Where a problem reads its tables.
import { ONE, ZERO, choice, div, isZero, sum } from "../expression/build.js";
import { degreeIn, partialInSymbol } from "../expression/derivative.js";
import {
  type Expr,
  type ExprOf,
  children,
  findAll,
  interner,
  memoised,
} from "../expression/tree.js";
import { uniqueBy } from "../lists.js";
import { approximate, parametersNeeded } from "./constants.js";
import type { Problem } from "./problem.js";
import { breakpointsOf, isInVariableAlone, isVariable } from "./structure.js";

export type TableUse = ExprOf<"table">;

/** One for each table and argument, whichever derivatives are read there. */
export function tableUses(roots: readonly Expr[]): TableUse[] {
  const intern = interner();
  return uniqueBy(findAll("table", ...roots), (e) => intern({ ...e, derivative: 0 }));
}

/** All that the solution rests on. A guess may stray beyond a table. */
export function termsThatCount(problem: Problem): Expr[] {
  const { equations, conditions, definitions = [], interval, parameters } = problem;
  const terms = [
    ...interval,
    ...[...equations, ...conditions].map(({ residual }) => residual),
    ...definitions.map(({ value }) => value),
  ];
  // The argument of a table within a root has no value by itself.
  const constants = parametersNeeded(parameters, terms).map(({ value }) => value);
  return [...terms, ...constants.filter((value) => findAll("root", value).length === 0)];
}

/** A use's argument where it counts, and undefined where every branch that holds it is passed over. */
export function readingOf(use: TableUse, roots: readonly Expr[]): Expr {
  const intern = interner();
  const argument = intern(use.argument);
  const any = (counts: readonly Expr[]): Expr => (counts.includes(ONE) ? ONE : sum(counts));
  const count = memoised<Expr>((e, recur) => {
    if (e.kind === "table" && e.table === use.table && intern(e.argument) === argument) return ONE;
    if (e.kind !== "choice") return any(children(e).map(recur));
    const [then, otherwise] = [e.then, e.otherwise].map(recur);
    const inBranch =
      then === otherwise ? then : choice(e.left, e.comparison, e.right, then, otherwise);
    return any([recur(e.left), recur(e.right), inBranch].filter((part) => !isZero(part)));
  });
  const total = any(roots.map(count));
  return total === ONE ? argument : choice(total, ">", ZERO, argument, div(ZERO, ZERO));
}

/** The breakpoints and the tables' knots inside the interval, as shares of it: where a fixed mesh needs nodes. */
export function roughShares(problem: Problem): number[] {
  const { parameters, variable, equations } = problem;
  const valueOf = (e: Expr): number =>
    approximate([...parameters, { name: variable, value: ZERO }], e);
  const knots = tableUses(equations.map(({ residual }) => residual)).flatMap(
    ({ table, argument }) => {
      if (
        !isInVariableAlone(problem, argument) ||
        degreeIn(argument, (e) => isVariable(problem, e)) > 1
      )
        return [];
      const [offset, slope] = [argument, partialInSymbol(argument, variable)].map(valueOf);
      return table.rows.map(([x]) => (Number(x) - offset) / slope);
    },
  );
  const [a, b] = problem.interval.map(valueOf);
  return [...breakpointsOf(problem).map(valueOf), ...knots]
    .filter((x) => x > a && x < b)
    .map((x) => (x - a) / (b - a));
}

/** In steps. */
const NODE_MISS = 1e-9;

export function areNodes(shares: readonly number[], n: number): boolean {
  return shares.every((share) => Math.abs(n * share - Math.round(n * share)) < NODE_MISS);
}
