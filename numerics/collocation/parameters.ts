// Of several solutions, the one that the unknown parameters' start values point to.
import type { Failure } from "../outcome.js";
import { solveSomehow } from "./continuation.js";
import { march } from "./march.js";
import { LOPSIDED, type Start, begin, ownStart, startFromCurrent } from "./start.js";
import type { Workspace } from "./workspace.js";

/** A parameter within this share of its start is what the user meant. */
const NEAR = 0.05;
/** Enough for the first few dozen modes. */
const SETTLING_INTERVALS = 32;
const SETTLING_STEPS = 12;

/**
 * With no guess, Newton's method finds the mode that looks like its start, whatever the start of
 * the eigenvalue. So other starts are tried, and the nearest parameters win.
 */
export function solveNearStarts<T>(
  w: Workspace<T>,
  tolerance: number,
  start?: Start<T>,
): number | Failure {
  const { kernel, layout, p, stations } = w;
  const first = solveSomehow(w, tolerance, start);
  if (start || layout.parameters.length === 0 || typeof first !== "number" || offset(w) < NEAR)
    return first;
  if (layout.unknowns.some((_, j) => kernel.guess?.(p, j, 0, stations[0]) !== undefined))
    return first;

  const { budget } = w;
  let [best, least] = [startFromCurrent(w), offset(w)];
  for (const sign of [1, -1]) {
    const other = settled(
      w,
      ownStart(
        w,
        LOPSIDED.map((coefficient) => sign * coefficient),
      ),
    );
    const outcome = other && solveSomehow(w, tolerance, other);
    if (typeof outcome !== "number" || offset(w) >= least) continue;
    if (offset(w) < NEAR) return outcome;
    [best, least] = [startFromCurrent(w), offset(w)];
  }
  w.budget = budget;
  return solveSomehow(w, tolerance, best);
}

/** How far the parameters are from their starts, relative to those. */
function offset<T>({ real, kernel, layout, sizes, current, p, stations }: Workspace<T>): number {
  const gaps = layout.parameters.map((_, i) => {
    const component = sizes.equations + i;
    const start = real.toNumber(kernel.guess?.(p, component, 0, stations[0]) ?? real.zero);
    return (
      Math.abs(real.toNumber(current.states[sizes.stateAt[component]]) - start) /
      (Math.abs(start) || 1)
    );
  });
  return Math.max(...gaps);
}

/** Newton steps with the parameters put back each time. For an eigenproblem, that is inverse iteration. */
function settled<T>(w: Workspace<T>, own: Start<T>): Start<T> | undefined {
  const { equations } = w.sizes;
  const isParameter = (component: number): boolean =>
    component >= equations && component < equations + w.layout.parameters.length;
  let latest = own;
  w.viscosity = w.real.one;
  for (let step = 0; step < SETTLING_STEPS; step++) {
    begin(
      w,
      {
        value: (component, d, x) => (isParameter(component) ? own : latest).value(component, d, x),
      },
      SETTLING_INTERVALS,
    );
    if (march(w, w.iterates[0])) return undefined;
    latest = startFromCurrent(w);
  }
  return latest;
}
