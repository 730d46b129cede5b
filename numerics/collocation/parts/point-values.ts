// A condition may name a value that is no state: an algebraic unknown, or a highest derivative. A constant
// stands for it, tied to the states by the equations at that point. Where those allow other values too,
// as at a singular end or with a second root, the solution itself must be seen to have this one.
import { gapOf, sizeOf } from "../../arithmetic.js";
import { type Failure, failed, roughly } from "../../outcome.js";
import { unknownOn } from "../algebraic.js";
import { place } from "../failures.js";
import type { Tie } from "../model.js";
import type { Part, Reached, Workspace } from "../workspace.js";
import { largestAt } from "./pointwise.js";

/** An interval with less than this share of the length is graded towards a singular point. */
const GRADED_SHARE = 1e-3;
/** The value at an end of an interval may be off by this share of its change across it. */
const END_ERROR = { smooth: 0.02, graded: 1 };
/** A value is read this share of its interval inside, since a node has that on its right. */
const HAIR = 1e-9;

/** The slot is that of the unknown, not of its component. The flag says that the value is from the left. */
export type PointValue = readonly [...Tie, fromLeft: boolean];

export function pointValues<T, P>(values: readonly PointValue[]): Part<T, P> {
  return {
    around: (w, solve) => (tolerance, start) => {
      const outcome = solve(tolerance, start);
      if (outcome.status === "failed") return outcome;
      return values.map((value) => untrue(w, outcome, value, tolerance)).find(Boolean) ?? outcome;
    },
  };
}

function untrue<T>(
  w: Workspace<T>,
  { spline, scales }: Reached<T>,
  [constant, station, [j, derivative], fromLeft]: PointValue,
  tolerance: number,
): Failure | undefined {
  const { real, domain, carriers, layout } = w;
  const curve = {
    value: (of: number, d: number, x: T) => unknownOn(real, carriers, spline, of, d, x),
  };
  const node = station === 1 ? spline.n : spline.nodeBefore(domain.stations[station]);
  const x = spline.node(node);
  const reach = real.sub(
    spline.node(node === spline.n || (fromLeft && node > 0) ? node - 1 : node + 1),
    x,
  );
  const [near, far] = [HAIR, 1 - HAIR].map((share) =>
    curve.value(j, derivative, real.add(x, real.mul(reach, real.fromDouble(share)))),
  );
  const wanted = spline.value(constant, 0, x);
  const order = derivative + Number(carriers.algebraic.includes(j));
  const size = Math.max(
    largestAt(w, curve, spline.nodes(), j, derivative),
    scales[j] / domain.length ** order,
  );
  const share =
    sizeOf(real, reach) < GRADED_SHARE * domain.length ? END_ERROR.graded : END_ERROR.smooth;
  const allowed = Math.sqrt(tolerance) * size + share * gapOf(real, near, far);
  if (!(gapOf(real, near, wanted) > allowed)) return undefined;
  const title = layout.unknowns[j] + "'".repeat(derivative);
  return failed(
    "no-convergence",
    `At ${place(w, real.toNumber(x))} the conditions need ${title} = ${roughly(real.toNumber(wanted))}, but the equations lead to ${roughly(real.toNumber(near))}. There may be no solution; if there is one, give a guess.`,
    real.toNumber(x),
  );
}
