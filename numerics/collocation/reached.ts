// An accepted solution, with what else its user should know of its accuracy.
import { sizeOf } from "../arithmetic.js";
import { errorsOfDerivatives } from "./derivatives.js";
import { Spline } from "./pieces.js";
import type { Reached, Workspace } from "./workspace.js";

/** The current solution; `w.other` has the one on the coarse mesh. */
export function reached<T>(
  w: Workspace<T>,
  error: number,
  tolerance: number,
  warnings: string[],
): Reached<T> {
  const scales: number[] = [];
  for (let j = 0; j < w.scales.length; j++) scales.push(w.scales[j]);
  const floors = scales.some((_, j) => w.floors[j] > 1) ? [...w.floors] : undefined;
  floors?.forEach((floor, j) => {
    if (floor <= 1) return;
    warnings.push(
      `${w.layout.unknowns[j]} is so large that ${w.real.name} gives it only to ±${(floor * tolerance).toPrecision(1)} where it is below ${floor.toPrecision(1)}.`,
    );
  });
  if (floors) restoreGivenValues(w);
  const spline = new Spline(w.current);
  const derivativeErrors =
    w.work.derivatives > 0 ? errorsOfDerivatives(w, spline, tolerance, warnings) : undefined;
  return { status: "solved", spline, error, scales, warnings, floors, derivativeErrors };
}

/** A value that a condition fixes has no round-off from the large values around it. */
function restoreGivenValues<T>(w: Workspace<T>): void {
  const { real, current } = w;
  const { states } = w.sizes;
  const rows = [...w.marching.rows];
  w.layout.conditions.forEach((station) => {
    const entries = rows.splice(0, states + 1);
    const [only, another] = entries.flatMap((entry, state) =>
      state < states && sizeOf(real, entry) > 0 ? state : [],
    );
    if (!another)
      current.states[current.nodeOf[station] * states + only] = real.div(
        entries[states],
        entries[only],
      );
  });
}
