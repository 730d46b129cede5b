// Of several solutions, the one that the unknown parameters' start values point to.
import { march } from "../march.js";
import { Spline } from "../pieces.js";
import { begin, startFromSpline } from "../start.js";
import type { Curve, Part, Start, Workspace } from "../workspace.js";
import { LOPSIDED, polynomialStart } from "./own-start.js";

/** A parameter within this share of its start is what the user meant, even among crowded eigenvalues. */
const NEAR = 1e-3;
/** Another solution must be nearer by this share, so that the same one found twice keeps its sign. */
const NEARER = 0.999;
/** Enough for the first few dozen modes. */
const SETTLING_INTERVALS = 32;
/** Inverse iteration gains the ratio of the two nearest distances in each step, which may be close to 1. */
const SETTLING_STEPS = 60;
const SETTLED = 1e-4;

/**
 * With no guess, Newton's method finds the mode that looks like its start, whatever the start of
 * the eigenvalue. So other starts are tried, and the nearest parameters win.
 */
export function nearestParameters<T, P>(): Part<T, P> {
  return {
    around: (w, solve) => (tolerance, start) => {
      let best = solve(tolerance, start);
      if (start || (best.status === "failed" && best.cause === "precision")) return best;
      let least = best.status === "solved" ? offsetFromStarts(w, best.spline) : Infinity;
      for (const sign of [1, -1]) {
        if (least < NEAR || w.work.budget < 0) break;
        const intervals = Math.max(
          SETTLING_INTERVALS,
          best.status === "solved" ? best.spline.n : 0,
        );
        const other = settled(
          w,
          polynomialStart(
            w,
            LOPSIDED.map((coefficient) => sign * coefficient),
          ),
          intervals,
        );
        if (!other || !(offsetFromStarts(w, other) < 2 * least)) continue;
        const outcome = solve(tolerance, other);
        if (outcome.status === "failed") continue;
        const offset = offsetFromStarts(w, outcome.spline);
        if (offset < NEARER * least) [best, least] = [outcome, offset];
      }
      return best;
    },
  };
}

/** How far the parameters are from their starts, relative to those. */
function offsetFromStarts<T>(
  { real, kernel, layout, sizes, domain }: Workspace<T>,
  solution: Curve<T>,
): number {
  const [a] = domain.stations;
  const gaps = layout.parameters.map((_, i) => {
    const start = real.toNumber(kernel.guess?.(domain.p, sizes.equations + i, 0, a) ?? real.zero);
    return (
      Math.abs(real.toNumber(solution.value(sizes.equations + i, 0, a)) - start) /
      (Math.abs(start) || 1)
    );
  });
  return Math.max(...gaps);
}

/** Newton steps with the parameters put back each time. For an eigenproblem, that is inverse iteration. */
function settled<T>(w: Workspace<T>, own: Start<T>, intervals: number): Start<T> | undefined {
  const { equations } = w.sizes;
  const isParameter = (j: number): boolean =>
    j >= equations && j < equations + w.layout.parameters.length;
  let [latest, offset] = [own, Infinity];
  for (let step = 0; step < SETTLING_STEPS && w.work.budget > 0; step++) {
    begin(w, { value: (j, d, x) => (isParameter(j) ? own : latest).value(j, d, x) }, intervals);
    if (march(w, w.newton.iterates[0], w.current)) return undefined;
    const before = offset;
    latest = startFromSpline(w, new Spline(w.current));
    offset = offsetFromStarts(w, latest);
    if (Math.abs(offset - before) < SETTLED * offset) break;
  }
  return latest;
}
