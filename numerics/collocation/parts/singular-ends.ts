// Conditions at an end where the equations are singular are checked on a mesh that is graded far
// deeper than the solution needs: the solution must tend to them, and no mode may do so by itself.
// Such a mesh also shows what lies too close to any singular point for the solution's own to feel it.
import { gapOf, sizeOf } from "../../arithmetic.js";
import { type Failure, failed } from "../../outcome.js";
import { keeping } from "../budget.js";
import { capAround, shortestAt } from "../domain.js";
import { place } from "../failures.js";
import { converge, ownIterate } from "../iterate.js";
import { march } from "../march.js";
import { Spline } from "../pieces.js";
import { measureRounding, shake } from "../rounding.js";
import { begin, ownStart, startAgain, startFromSpline } from "../start.js";
import type { Domain, Part, Reached, Workspace } from "../workspace.js";
import { type Stretch, conditionAt, freeModeDecay, nodesIn, rowsAt } from "./end-conditions.js";
import { distanceTo } from "./pointwise.js";

/** The first interval's share of the whole. Where a term has no value so close to the end, the next is tried. */
const DEPTHS = [1e-40, 1e-14];
/** The mesh's own layer at the end, where it forces the condition, fades over this share of the decades. */
const LAYER_DECADES = 0.3;
/** The decay of a mode is measured from here to there. */
const FURTHER_DECADES = 0.7;
/** Whatever shrinks less over those decades is taken to have a limit other than 0. */
const TENDS_TO_ZERO = 0.5;
/** The same, over one decade. */
const LEVEL = 0.95;
/** A condition counts as missed, and a solution as changed, beyond this multiple of the tolerance. */
const MISSED = 10;
/** On the deep mesh, Newton's method starts from the solution, and may go beyond the budget by so many intervals. */
const DEEP = { steps: 10, budget: 1e5 };
/** Away from 0, the first interval is this many times the shortest that doubles allow. */
const ABOVE_SHORTEST = 4;
/** Of a row of singular points, the first few tell what kind they are. */
const MOST_CHECKED = 6;
const DECADE = 10;

/** A factor vanishes at an end if it is below this share of its size a little inside. */
export const VANISHING = { share: 1e-9, inside: 1e-3 };

/** The equations are singular where one of these factors vanishes. */
export function singularEnds<T, P>(factorsAt: (p: P, x: T) => T[]): Part<T, P> {
  return {
    around: (w, solve) => (tolerance, start) => {
      let outcome = solve(tolerance, start);
      // A free mode amplifies round-off, so it may be what a linear problem has failed of.
      if (outcome.status === "failed" && !(w.linear && outcome.cause === "precision"))
        return outcome;
      const stations = [...w.domain.stations.keys()].filter(
        (station) => !(station === 1 && w.hooks.tail) && isSingularAt(w, factorsAt, station),
      );
      for (const end of stations.slice(0, MOST_CHECKED)) {
        const { domain } = w;
        const solution = outcome.status === "solved" ? outcome : undefined;
        const size = keeping(w.work, -DEEP.budget, () => solveDeeply(w, end, solution, tolerance));
        const failure =
          size === undefined || end > 1
            ? undefined
            : checkEnd(w, domain, end, size, solution ? tolerance : Infinity);
        const hasHidden =
          !failure && size !== undefined && solution && differsDeeply(w, solution, tolerance);
        if (hasHidden) outcome = solve(tolerance, startAgain(w, new Spline(w.current)));
        else w.domain = domain;
        if (failure) return failure;
      }
      return outcome;
    },
  };
}

function isSingularAt<T, P>(
  { real, domain }: Workspace<T, P>,
  factorsAt: (p: P, x: T) => T[],
  end: number,
): boolean {
  const x = domain.stations[end];
  const inside = factorsAt(
    domain.p,
    real.add(x, real.fromDouble((end === 1 ? -1 : 1) * VANISHING.inside * domain.length)),
  );
  // A factor that overflows, as 1 + exp(k x) may, does not vanish.
  return factorsAt(domain.p, x).some(
    (value, j) =>
      Math.min(sizeOf(real, value), sizeOf(real, inside[j])) !== Infinity &&
      !(sizeOf(real, value) > VANISHING.share * sizeOf(real, inside[j])),
  );
}

/** Solves on the deep mesh, and leaves its domain posed. Returns the size of its first interval, if there is one that works. */
function solveDeeply<T>(
  w: Workspace<T>,
  end: number,
  solution: Reached<T> | undefined,
  tolerance: number,
): number | undefined {
  const { domain } = w;
  const at = w.real.toNumber(domain.stations[end]);
  const sizes = DEPTHS.map((depth) =>
    Math.max(depth * domain.length, ABOVE_SHORTEST * shortestAt(domain, at)),
  );
  return sizes.find((size) => {
    w.domain = { ...domain, caps: [...domain.caps, capAround(at, size)] };
    begin(w, solution ? startFromSpline(w, solution.spline) : ownStart(w), 1);
    return !converge(w, tolerance, DEEP.steps);
  });
}

/** Whether something next to the end, which the solution's mesh did not feel, changes it by more than round-off explains. */
function differsDeeply<T>(w: Workspace<T>, solution: Reached<T>, tolerance: number): boolean {
  const change = distanceTo(w, solution, new Spline(w.current));
  return (
    change > MISSED * tolerance && change > MISSED * (measureRounding(w, tolerance, false) ?? 1)
  );
}

/** On the deep mesh, whose first interval has this size. */
function checkEnd<T>(
  w: Workspace<T>,
  domain: Domain<T>,
  end: number,
  size: number,
  tolerance: number,
): Failure | undefined {
  const at = w.real.toNumber(domain.stations[end]);
  const inwards = (distance: number): number => at + (end === 0 ? distance : -distance);
  const [nearer, further] = [LAYER_DECADES, FURTHER_DECADES].map(
    (share) => size * (domain.length / size) ** share,
  );
  const decade = (distance: number): Stretch => [inwards(distance), inwards(DECADE * distance)];
  ownIterate(w);

  const missed = rowsAt(w, end).some((row) =>
    isMissed(w, row, end, [inwards(nearer), inwards(domain.length)], tolerance),
  );
  if (!missed && freeModeDecay(w, end, decade(further), decade(nearer)) > TENDS_TO_ZERO)
    return undefined;
  const verdict = missed
    ? "none of their solutions tends to what the conditions there ask. The problem has no solution."
    : "a solution of their homogeneous form meets the conditions there by itself. The problem has many solutions.";
  return failed("singular", `At ${place(w, at)} the equations are singular, and ${verdict}`, at);
}

/** Whether a condition's residual, read at nodes ever closer to its end, levels off above the tolerance. */
function isMissed<T>(
  w: Workspace<T>,
  row: number,
  end: number,
  stretch: Stretch,
  tolerance: number,
): boolean {
  const { real, current, spare, sizes, marching } = w;
  const [iterate] = w.newton.iterates;
  spare.copyMesh(current, 1);
  if (march(w, iterate, spare, shake(w, false))) return false;
  w.kernel.conditions(w.domain.p, iterate, w.stationsAt(current.n), marching.rows);
  const target = marching.rows[row * (sizes.states + 1) + sizes.states];
  const nodes = nodesIn(current, stretch);
  const readings = (end === 0 ? nodes.reverse() : nodes).map((node) => {
    const [value, terms] = conditionAt(w, current, row, node);
    const gapTo = (other: T): number => gapOf(real, value, other);
    const distance = Math.abs(current.at(node) - current.at(end * current.n));
    return {
      distance,
      terms,
      residual: gapTo(target),
      noise: gapTo(conditionAt(w, spare, row, node)[0]),
    };
  });
  // Close to the end, round-off may drown a derivative. Shaking, which is far larger, shows where.
  const clear = readings.filter((_, i) =>
    readings.slice(Math.max(0, i - 2), i + 1).every(({ residual, noise }) => noise < residual),
  );
  const inner = clear.at(-1);
  const outer = inner && clear.filter(({ distance }) => distance >= DECADE * inner.distance).at(-1);
  if (!inner || !outer) return false;
  // The outer half of the readings gives the size of the condition's terms.
  const size = Math.max(
    ...clear.map(({ terms }) => terms).slice(0, clear.length >> 1),
    sizeOf(real, target),
  );
  const faded = readings.some(
    ({ distance, residual, noise }) =>
      distance < inner.distance && residual + noise < inner.residual / 2,
  );
  return (
    !faded && inner.residual > MISSED * tolerance * size && inner.residual > LEVEL * outer.residual
  );
}
