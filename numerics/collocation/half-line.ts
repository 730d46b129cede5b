// A half-line, by truncations that grow until the solution no longer changes.
import { type Failure, failed, roughly } from "../outcome.js";
import { solveNearStarts } from "./parameters.js";
import { Spline } from "./pieces.js";
import { type Start, pose } from "./start.js";
import type { Workspace } from "./workspace.js";

const FIRST_LENGTH = 4;
/** Doubling suits exponential decay; algebraic decay needs larger strides after these. */
const DOUBLINGS = 5;
const TRUNCATION_LIMIT = 30;

/** Beyond its last node, each component goes on as the polynomial that it tends to. */
export function continued<T>(
  spline: Spline<T>,
  tails: readonly number[],
  component: number,
  derivative: number,
  x: T,
): T {
  const { real } = spline;
  const end = spline.node(spline.n);
  if (real.compare(x, end) <= 0) return spline.value(component, derivative, x);
  let sum = real.zero;
  for (let d = tails[component]; d >= derivative; d--) {
    const higher =
      d === tails[component]
        ? real.zero
        : real.div(real.mul(sum, real.sub(x, end)), real.from(d - derivative + 1));
    sum = real.add(spline.value(component, d, end), higher);
  }
  return sum;
}

export function firstTruncation<T, P>(w: Workspace<T, P>, p: P, a: T): T {
  const { real, kernel } = w;
  const points = [...kernel.stations(p), ...(kernel.features?.(p) ?? []).map(([centre]) => centre)];
  const distances = points.map((point) => real.toNumber(real.sub(point, a)));
  return real.add(
    a,
    real.fromDouble(FIRST_LENGTH * Math.max(Math.abs(real.toNumber(a)) || 1, ...distances)),
  );
}

/** The workspace is posed on the first truncation. */
export function solveHalfLine<T>(
  w: Workspace<T>,
  tails: readonly number[],
  tolerance: number,
  start?: Start<T>,
): number | Failure {
  const { real, layout } = w;
  const [a] = w.stations;
  let before: Spline<T> | undefined;
  for (let truncation = 0; truncation < TRUNCATION_LIMIT; truncation++) {
    const error = solveNearStarts(w, tolerance / 4, start);
    const end = roughly(real.toNumber(w.stations[1]));
    if (typeof error !== "number" && (before || truncation >= DOUBLINGS)) {
      return failed(
        error.cause,
        `On the half-line, cut off at ${end}: ${error.reason}`,
        error.near,
      );
    }
    if (typeof error === "number") {
      const spline = new Spline(w.current);
      const nodes = spline.nodes();
      let change = before ? 0 : Infinity;
      for (let j = 0; before && j < w.sizes.equations + layout.parameters.length; j++) {
        for (const x of j < layout.unknowns.length || j >= w.sizes.equations ? nodes : []) {
          const value = spline.value(j, 0, x);
          const gap = Math.abs(real.toNumber(real.sub(value, continued(before, tails, j, 0, x))));
          change = Math.max(
            change,
            gap && gap / Math.max(Math.min(1, w.scales[j]), Math.abs(real.toNumber(value))),
          );
        }
      }
      if (change + error <= tolerance) return change + error;
      before = spline;
      start = {
        nodes: nodes.map(real.toNumber),
        value: (component, derivative, x) => continued(spline, tails, component, derivative, x),
      };
    }
    pose(w, w.p, a, real.add(a, real.fromDouble(w.length * (truncation < DOUBLINGS ? 2 : 8))));
  }
  return failed(
    "unresolved",
    "The solution does not settle as the half-line is cut off further out. There may be none with this limit at infinity.",
    Infinity,
  );
}
