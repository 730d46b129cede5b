// An accepted solution, with what else its user should know of its accuracy.
import { roughly } from "../outcome.js";
import { SLOWEST_RATE } from "./estimate.js";
import { place } from "./failures.js";
import { converge } from "./iterate.js";
import { halveMesh } from "./mesh.js";
import { Spline } from "./pieces.js";
import type { Reached, Workspace } from "./workspace.js";

/** Derivatives are compared at these shares of each interval. Their errors are largest at the ends. */
const COMPARED_SHARES = [0, 0.13, 0.37, 0.81, 0.999];
/** An error of this share of the scale leaves no digit where the derivative is small. */
const NO_DIGIT = 0.01;
const FINEST_STEPS = 10;

/** The current solution; `w.other` has the one on the coarse mesh. */
export function reached<T>(
  w: Workspace<T>,
  error: number,
  tolerance: number,
  warnings: string[],
): Reached<T> {
  const scales: number[] = [];
  for (let j = 0; j < w.scales.length; j++) scales.push(w.scales[j]);
  const floors = scales.some((scale, j) => scale > 1 && w.floors[j] > 1)
    ? [...w.floors]
    : undefined;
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
function restoreGivenValues<T>({
  real,
  kernel,
  layout,
  sizes,
  current,
  domain,
}: Workspace<T>): void {
  for (const [[j, derivative], station, value] of layout.parameters.length > 0
    ? []
    : kernel.given(domain.p)) {
    if (real.compare(value, real.zero) === 0)
      current.states[current.nodeOf[station] * sizes.states + sizes.stateAt[j] + derivative] =
        value;
  }
}

/** From a third mesh, so that slow convergence at a singular point shows its rate. */
function errorsOfDerivatives<T>(
  w: Workspace<T>,
  fine: Spline<T>,
  tolerance: number,
  warnings: string[],
): number[][] {
  const { real, layout, sizes, domain } = w;
  const coarse = new Spline(w.other);
  const stationNodes = new Set(w.other.nodeOf);
  halveMesh(w);
  const finest = converge(w, tolerance, FINEST_STEPS) ? coarse : new Spline(w.current);
  return layout.unknowns.map((name, j) =>
    Array.from({ length: w.work.derivatives }, (_, lower) => {
      const d = lower + 1;
      const pieces = Array.from({ length: coarse.n }, (_, i) => {
        const h = real.sub(coarse.node(i + 1), coarse.node(i));
        let [before, after, least, most] = [0, 0, Infinity, 0];
        for (const t of i === coarse.n - 1 ? [...COMPARED_SHARES, 1] : COMPARED_SHARES) {
          const x = real.add(coarse.node(i), real.mul(h, real.fromDouble(t)));
          const value = fine.value(j, d, x);
          const gapTo = (other: Spline<T>): number =>
            Math.abs(real.toNumber(real.sub(value, other.value(j, d, x))));
          const size = Math.abs(real.toNumber(value));
          [before, after] = [Math.max(before, gapTo(coarse)), Math.max(after, gapTo(finest))];
          [least, most] = [Math.min(least, size), Math.max(most, size)];
        }
        const atStation = stationNodes.has(i) || stationNodes.has(i + 1);
        const rate = atStation && after < before ? Math.min(after / before, SLOWEST_RATE) : 0;
        return {
          error: (2 * after) / (1 - rate),
          least,
          most,
          near: real.toNumber(coarse.node(i)),
        };
      });
      const scale = pieces.reduce(
        (size, { most }) => Math.max(size, most),
        w.scales[j] / domain.length ** d,
      );
      let [worst, near] = [0, 0];
      for (const piece of pieces) {
        const relative =
          piece.error && piece.error / Math.max(Math.min(w.floors[j], scale), piece.least);
        if (!(relative <= worst)) [worst, near] = [relative, piece.near];
      }
      const title = d < 4 ? name + "'".repeat(d) : `${name}^(${d})`;
      if (d >= sizes.k + layout.orders[j]) {
        warnings.push(`${title} has no right digit: the pieces are polynomials of a lower degree.`);
        return Infinity;
      }
      if (worst > tolerance) {
        const verdict = worst > NO_DIGIT ? "may have no right digit" : "misses the tolerance";
        warnings.push(
          `${title} ${verdict} near ${place(w, near)}: its error is about ${roughly(Number(worst.toPrecision(1)))}.`,
        );
      }
      return worst;
    }),
  );
}
