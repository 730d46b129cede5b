// The work of a solve is counted, not timed, so that its result does not depend on the machine.
import type { ElementLayout } from "./model.js";
import { sizesOf } from "./pieces.js";

/** In entries of columns: the limit, and an operation and a call of a function at one point. */
const WORK = {
  float64: { limit: 4e7, operation: 0.02, call: 0.5 },
  big: { limit: 3e6, operation: 0.04, call: 3 },
};
/** So many multiplications of the local elimination take as long as one entry. */
const ELIMINATION_SHARE = 100;

/** How many intervals a solve may visit: some seconds' work in float64, and a minute's in big floats. */
export function intervalBudget(
  layout: Omit<ElementLayout, "budget">,
  k: number,
  big: boolean,
  { operations, calls } = { operations: 0, calls: 0 },
): number {
  const { limit, operation, call } = big ? WORK.big : WORK.float64;
  const { states, equations } = sizesOf(layout, k);
  const columns =
    (states + equations * k) * (1 + layout.conditions.filter((station) => station > 0).length);
  const algebra = Math.max(columns, (equations * k) ** 3 / ELIMINATION_SHARE);
  return Math.round(limit / (algebra + k * (operations * operation + calls * call)));
}

/** Runs something that must leave so much of the budget for what follows. */
export function keeping<Result>(work: { budget: number }, kept: number, run: () => Result): Result {
  work.budget -= kept;
  const result = run();
  work.budget += kept;
  return result;
}
