import { derivativeName } from "../../generator/expression/print.js";
import { range } from "../../generator/lists.js";
import type { Problem } from "../../generator/problem/problem.js";
import type { Solution } from "../../numerics/outcome.js";
import type { Real, Solver } from "../compile/solver.js";
import { difference } from "./exact.js";

/** A derivative converges no slower than h, so the other mesh has at most half of its error. */
const SAFETY = 2;
/** An error of this share of a derivative's size leaves no digit where it is smaller. */
const NO_DIGIT = 0.1;

/** On a fixed mesh: the errors of the derivatives, from the solution on another. */
export function derivativeEstimates(
  { real }: Solver,
  problem: Problem,
  [solution, other]: readonly Solution<Real>[],
  highest = 0,
): Pick<Solution<Real>, "derivativeErrors" | "warnings"> {
  const warnings = [...solution.warnings];
  const errors = problem.unknowns.map((unknown) => {
    const estimates = range(1, highest).map((derivative) => {
      const { gap, size } = difference(
        real,
        { unknowns: [unknown] },
        solution,
        other,
        true,
        derivative,
      );
      // Both meshes give 0 beyond the degree of their pieces.
      const estimate = size === 0 && derivative > unknown.order ? Infinity : SAFETY * gap;
      if (!(estimate <= NO_DIGIT * size))
        warnings.push(`${derivativeName(unknown.name, derivative)} may have no right digit.`);
      return estimate;
    });
    return [unknown.name, estimates] as const;
  });
  return { warnings, derivativeErrors: highest > 0 ? Object.fromEntries(errors) : undefined };
}
