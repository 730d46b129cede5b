// A problem is of index 1 if its equations can be solved for the highest derivatives and the algebraic unknowns.
import type { BigFloat } from "../../numerics/big-float.js";
import { partialInUnknown } from "../expression/derivative.js";
import { derivativeName } from "../expression/print.js";
import { type Expr, findAll } from "../expression/tree.js";
import { InputError } from "../input-error.js";
import { CANCELLED, PROBE, inGeneralPosition } from "../problem/general-position.js";
import { equationsFor } from "../problem/matching.js";
import type { Problem } from "../problem/problem.js";

/** `residuals` are the equations', multiplied out. */
export function refuseHigherIndex(problem: Problem, residuals: readonly Expr[]): void {
  const { unknowns, equations } = problem;
  const owners = equationsFor(unknowns, residuals);
  const unmatched = residuals.findIndex((_, i) => !owners.includes(i));
  const [row, column] =
    unmatched >= 0 ? [unmatched, owners.indexOf(-1)] : (dependentRow(problem, residuals) ?? []);
  if (row === undefined || column === undefined) return;
  const { name, order } = unknowns[column];
  throw new InputError(
    `This is a constraint of higher index: with it, the equations cannot be solved for ${derivativeName(name, order)}. Differentiate it until they can, and give it as it stands now as a condition at one end.`,
    equations[row].place,
  );
}

/** An equation whose leading part follows from the others', and an unknown that is left open. */
function dependentRow(problem: Problem, residuals: readonly Expr[]): number[] | undefined {
  // One point says nothing of another branch.
  if (findAll("choice", ...residuals).length > 0) return undefined;
  const [real, atProbe] = [PROBE, inGeneralPosition(problem.parameters)];
  const rows = residuals.map((residual) =>
    problem.unknowns.map(({ name, order }) => atProbe(partialInUnknown(residual, name, order))),
  );
  // A term that overflows, or a whole row that underflows, says nothing either.
  if (rows.some((row) => row.some((entry) => entry.isUndefined) || row.every(isNothing)))
    return undefined;
  const open = new Set(rows.keys());
  for (const [i, row] of rows.entries()) {
    const pivot = [...open].find((j) => !isNothing(row[j]));
    if (pivot === undefined) return [i, Math.max(...open)];
    open.delete(pivot);
    for (const later of rows.slice(i + 1)) {
      const multiplier = real.div(later[pivot], row[pivot]);
      for (const j of open) {
        const rest = real.sub(later[j], real.mul(multiplier, row[j]));
        later[j] = Math.abs(real.div(rest, later[j]).toNumber()) < CANCELLED ? real.zero : rest;
      }
    }
  }
  return undefined;
}

function isNothing({ mantissa }: BigFloat): boolean {
  return mantissa === 0n;
}
