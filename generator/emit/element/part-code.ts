// What the code for any part of the driver is made from.
import type { Sizes } from "../../../numerics/collocation/pieces.js";
import { type Expr } from "../../expression/tree.js";
import { type Features } from "../../problem/features.js";
import type { SeparatedProblem } from "../../problem/separated.js";
import type { Switches } from "../../problem/switches.js";
import { type Operand, REAL, arrow, invoke, member, runtime, stackedList } from "../code/values.js";
import type { ProblemCode } from "../problem-code.js";
import { type Linearisation } from "./linearisation.js";

export interface PartContext {
  readonly problemCode: ProblemCode;
  readonly big: boolean;
  readonly separated: SeparatedProblem;
  readonly linearisation: Linearisation;
  readonly sizes: Sizes;
  readonly switches: Switches;
  /** Of the equations alone. */
  readonly features: Features;
  /** Whether the kernel leaves some intervals, or all, to elimination with pivoting. */
  readonly pivots: boolean;
}

export const TERM_PARAMETERS = ["p", "point", "v", "offset"];

export function part(name: string, needed: boolean, ...args: readonly Operand[]): Expr[] {
  return needed ? [invoke(runtime(name), ...args)] : [];
}

/** A part whose last argument lists items, for the constants p. */
export function listing(
  name: string,
  items: readonly Operand[],
  ...before: readonly Operand[]
): Expr[] {
  return part(name, items.length > 0, ...before, arrow(["p"], stackedList(items)));
}

/** A part that takes terms along the solution. */
export function ofTerms(
  { linearisation, problemCode }: PartContext,
  name: string,
  terms: readonly Expr[],
  ...more: readonly Operand[]
): Expr[] {
  const body = linearisation.termsCode(terms, problemCode);
  return part(name, terms.length > 0, arrow(TERM_PARAMETERS, body), ...more);
}

export function toNumber(value: Expr): Expr {
  return invoke(member(REAL, "toNumber"), value);
}
