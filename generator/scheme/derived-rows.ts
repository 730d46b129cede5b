// Formulas that we derive ourselves, made to suit the scheme's mesh and functions.
import {
  type Relation,
  extentOf,
  leftMinusRight,
  mirrorImage,
  symbolsOf,
} from "../derive/relation.js";
import type { Determined } from "../derive/undetermined.js";
import { InputError } from "../input-error.js";
import { isPlain } from "../weights/context.js";
import { type Role, frameFor } from "../weights/frame.js";
import type { Context, Frame } from "../weights/rule.js";
import { functionsUpTo } from "../weights/spaces.js";
import { weighFormula } from "../weights/weigh.js";

export interface Setting {
  /** Of the row that the formula is part of; by default its own. */
  readonly frame?: Frame;
  /** Sets its weights' names apart from the others in that row. */
  readonly suffix?: string;
}

/** `formula` is that for powers of x on a uniform mesh. For a right row it is given as for the left. */
export function suited(
  formula: Determined,
  role: Role,
  context: Context,
  { frame, suffix = "" }: Setting = {},
): Relation {
  const oriented = (row: Relation): Relation => (role === "right" ? mirrorImage(row) : row);
  if (isPlain(context)) return oriented(formula);
  const ansatz = oriented(formula.derivation.ansatz);
  const form = leftMinusRight(ansatz);
  const count = formula.derivation.degree + 1;
  const isTaken = (name: string): boolean =>
    context.parameters.some((other) => other.name === name);
  const row = weighFormula(
    { ...ansatz, frame: frame ?? frameFor(role, extentOf(form), context) },
    context,
    { tests: { count, functions: functionsUpTo(count, context) } },
    (name) => name + suffix + (isTaken(name + suffix) ? "_" : ""),
  );
  if (row.derivation.solution.size === symbolsOf(form).length) return row;
  throw new InputError(
    `No ${role} formula could be derived for the functions of "exact-for". Write the rows and estimates that the problem needs into the scheme file.`,
  );
}

/** The number of values of f that a derived formula takes: enough for the order, and for every function. */
export function windowSize(order: number, { m, functions = [] }: Context): number {
  return Math.max(order, functions.length - m);
}
