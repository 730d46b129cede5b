// The residuals of the equations and the conditions, as calls on the pairs of doubled precision.
import type { Sizes } from "../../../numerics/collocation/pieces.js";
import { ZERO, valueOf } from "../../expression/build.js";
import { methodFor } from "../../expression/evaluate.js";
import {
  type Expr,
  type ExprOf,
  children,
  interner,
  memoised,
  withChildren,
} from "../../expression/tree.js";
import { termBounds } from "../../problem/folding.js";
import type { SeparatedProblem } from "../../problem/separated.js";
import { isVariable } from "../../problem/structure.js";
import type { Statement } from "../code/nodes.js";
import { define, returning } from "../code/statements.js";
import { type Operand, arrow, invoke, load, member, named, stackedRecord } from "../code/values.js";
import { type ProblemCode, indexIn } from "../problem-code.js";
import type { Linearisation } from "./linearisation.js";

/** Whole powers up to this one are multiplied out. */
const MULTIPLIED_POWER = 8;

/** A `PairResiduals`. */
export function pairResiduals(
  problemCode: ProblemCode,
  { equations, conditions, components }: SeparatedProblem,
  linearisation: Linearisation,
  { states, stateAt }: Sizes,
): Expr {
  const componentOf = ({ name }: ExprOf<"unknown">): number =>
    components.findIndex((component) => component.name === name);
  const slotOf = (e: ExprOf<"unknown">): number =>
    linearisation.slots.findIndex(([j, order]) => j === componentOf(e) && order === e.order);
  const ofEquations = linearisation
    .inRowOrder(equations)
    .map((residual): Residual => ({ residual, indexOf: slotOf }));
  const ofConditions = conditions.map(({ residual, station }): Residual => ({
    residual,
    indexOf: (e) => station * states + stateAt[componentOf(e)] + e.order,
  }));
  // A constant is rounded alike wherever it stands.
  const intern = interner();
  const places: Expr[] = [];
  const placeOf = (e: Expr): number => indexIn(places, intern(e));
  return stackedRecord({
    equations: arrow(["p", "pairs", "point", "v"], inPairs(problemCode, ofEquations, placeOf)),
    conditions: arrow(["p", "pairs", "v"], inPairs(problemCode, ofConditions, placeOf)),
  });
}

interface Residual {
  readonly residual: Expr;
  /** Where v holds an unknown; −1 if it cancels. */
  readonly indexOf: (e: ExprOf<"unknown">) => number;
}

function isExact(e: Expr): boolean {
  const value = valueOf(e);
  return value !== undefined && value.isInteger && Number.isSafeInteger(value.toNumber());
}

function inPairs(
  problemCode: ProblemCode,
  residuals: readonly Residual[],
  placeOf: (e: Expr) => number,
): Statement[] {
  const { problem } = problemCode;
  const intern = interner();
  const boundOf = termBounds(problem, problemCode.folded);
  const steps: Statement[] = [];
  const step = (operation: string, ...operands: readonly Operand[]): Expr => {
    const name = `d${steps.length + 1}`;
    steps.push(define(name, invoke(member("pairs", operation), ...operands)));
    return named(name);
  };
  const constant = (e: Expr): Expr => {
    if (isExact(e)) return step("exact", e);
    const bound = boundOf(e);
    return step(
      "rounded",
      placeOf(e),
      ...[e, ...(bound ? [bound] : [])].map((c) => problemCode.at(c)),
    );
  };
  const varies = memoised<boolean>(
    (e, recur) => e.kind === "code" || isVariable(problem, e) || children(e).some(recur),
  );
  const translate = memoised<Expr>((e, recur) => {
    if (e.kind === "code") return e;
    if (isVariable(problem, e)) return named("point");
    if (e.kind === "negate") return step("neg", recur(e.operand));
    if (e.kind === "binary" && e.operator !== "^")
      return step(methodFor(e.operator), recur(e.left), recur(e.right));
    const power = e.kind === "binary" && valueOf(e.right)?.toNumber();
    if (power && Number.isInteger(power) && power > 0 && power <= MULTIPLIED_POWER)
      return Array.from({ length: power }, () => recur(e.left)).reduce((a, b) => step("mul", a, b));
    if (!varies(e)) return constant(e);
    const doubles = children(e).map((argument) =>
      isExact(argument) ? argument : step("narrowed", placeOf(argument), recur(argument)),
    );
    return step("rounded", placeOf(e), withChildren(e, doubles));
  });
  const results = residuals.map(({ residual, indexOf }) => {
    const loaded = memoised<Expr>((e, recur) => {
      if (e.kind !== "unknown") return withChildren(e, children(e).map(recur));
      return indexOf(e) < 0 ? ZERO : load("v", indexOf(e));
    });
    return translate(intern(loaded(problemCode.folded(residual))));
  });
  return [...steps, returning(results)];
}
