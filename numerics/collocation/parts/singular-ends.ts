// Conditions at an end where the equations are singular are checked on a mesh that is graded far
// deeper than the solution needs: the solution must tend to them, and no mode may do so by itself.
import { gapOf, sizeOf } from "../../arithmetic.js";
import { type Failure, failed } from "../../outcome.js";
import { capAround, shortestAt } from "../domain.js";
import { place } from "../failures.js";
import { converge, ownIterate } from "../iterate.js";
import { march } from "../march.js";
import { shake } from "../rounding.js";
import { begin, ownStart, startFromSpline } from "../start.js";
import type { Part, Start, Workspace } from "../workspace.js";
import { type Stretch, conditionAt, freeModeDecay, nodesIn, rowsAt } from "./end-conditions.js";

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
/** A condition counts as missed beyond this multiple of the tolerance. */
const MISSED = 10;
/** On the deep mesh, Newton's method starts from the solution. Without one, the problem is linear. */
const DEEP = { steps: 10, tolerance: 1e-3 };
/** Away from 0, the first interval is this many times the shortest that doubles allow. */
const ABOVE_SHORTEST = 4;
const DECADE = 10;

/** A factor vanishes at an end if it is below this share of its size a little inside. */
export const VANISHING = { share: 1e-9, inside: 1e-3 };

/** The equations are singular where one of these factors vanishes. */
export function singularEnds<T, P>(factorsAt: (p: P, x: T) => T[]): Part<T, P> {
  return {
    around: (w, solve) => (tolerance, start) => {
      const outcome = solve(tolerance, start);
      const solved = outcome.status === "solved";
      // A free mode amplifies round-off, so it may be what a linear problem has failed of.
      if (!solved && !(w.linear && outcome.cause === "precision")) return outcome;
      const { domain, work } = w;
      work.budget = Infinity;
      for (const end of w.hooks.tail ? [0] : [0, 1]) {
        const x = domain.stations[end];
        const inside = factorsAt(
          domain.p,
          w.real.add(x, w.real.fromDouble((end ? -1 : 1) * VANISHING.inside * domain.length)),
        );
        const size = (value: T): number => sizeOf(w.real, value);
        const vanishes = factorsAt(domain.p, x).some(
          (value, j) => !(size(value) > VANISHING.share * size(inside[j])),
        );
        if (!vanishes || rowsAt(w, end).length === 0) continue;
        const solution = solved ? startFromSpline(w, outcome.spline) : ownStart(w);
        const failure = checkEnd(w, end, solution, solved ? tolerance : Infinity);
        w.domain = domain;
        if (failure) return failure;
      }
      return outcome;
    },
  };
}

function checkEnd<T>(
  w: Workspace<T>,
  end: number,
  solution: Start<T>,
  tolerance: number,
): Failure | undefined {
  const { domain } = w;
  const at = w.real.toNumber(domain.stations[end]);
  const size = DEPTHS.map((depth) =>
    Math.max(depth * domain.length, ABOVE_SHORTEST * shortestAt(domain, at)),
  ).find((first) => {
    w.domain = { ...domain, caps: [...domain.caps, capAround(at, first)] };
    begin(w, solution, 1);
    return !converge(w, Math.min(DEEP.tolerance, tolerance), DEEP.steps);
  });
  if (size === undefined) return undefined;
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
