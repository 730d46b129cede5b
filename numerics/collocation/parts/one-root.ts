// A constraint may have several roots, and each interval's equations are content with any of them. So an
// algebraic unknown must be seen to stay on one: it may jump only where its equations do, at a station.
import { gapOf, sizeOf } from "../../arithmetic.js";
import { type Failure, failed, roughly } from "../../outcome.js";
import { unknownOn } from "../algebraic.js";
import { place } from "../failures.js";
import type { Part, Reached, Workspace } from "../workspace.js";

/** A step is a jump if it is above this share of the value, and this multiple of the tolerance. */
const ROOT_JUMP = { share: 1e-2, tolerances: 10 };
/** So many nodes beside a singular point may have large errors. Their intervals have less than this share of the length. */
const GRADED_NODES = { count: 2, share: 1e-3 };
/** The value on the left of a node is read this share of its interval before it. */
const JUST_BEFORE = 1e-9;

export function oneRoot<T, P>(): Part<T, P> {
  return {
    around: (w, solve) => (tolerance, start) => {
      const outcome = solve(tolerance, start);
      if (outcome.status === "failed") return outcome;
      const changes = w.carriers.algebraic.map((j) => changeOfRoot(w, outcome, j, tolerance));
      return changes.find(Boolean) ?? outcome;
    },
  };
}

function changeOfRoot<T>(
  w: Workspace<T>,
  { spline, scales }: Reached<T>,
  j: number,
  tolerance: number,
): Failure | undefined {
  const { real, carriers, domain } = w;
  const valueAt = (x: T): T => unknownOn(real, carriers, spline, j, 0, x);
  const nodes = spline.nodes();
  const widthOf = (i: number): number => gapOf(real, nodes[i + 1], nodes[i]);
  const excused = new Set<number>();
  for (const station of domain.stations) {
    const node = spline.nodeBefore(station);
    excused.add(node);
    for (
      let i = Math.max(1, node - GRADED_NODES.count);
      i <= Math.min(node + GRADED_NODES.count, spline.n - 1);
      i++
    )
      if (widthOf(i) < GRADED_NODES.share * domain.length) excused.add(i);
  }
  const floor = Math.min(1, scales[j] / domain.length);
  const allowed = Math.max(ROOT_JUMP.share, ROOT_JUMP.tolerances * tolerance);
  for (let i = 1; i < spline.n; i++) {
    const left = valueAt(real.sub(nodes[i], real.fromDouble(JUST_BEFORE * widthOf(i - 1))));
    const right = valueAt(nodes[i]);
    const size = Math.max(floor, sizeOf(real, left), sizeOf(real, right));
    if (excused.has(i) || !(gapOf(real, left, right) > allowed * size)) continue;
    const [near, from, to] = [nodes[i], left, right].map(real.toNumber);
    return failed(
      "no-convergence",
      `At ${place(w, near)}, ${w.layout.unknowns[j]} jumps from ${roughly(from)} to ${roughly(to)}, another root of its equation. Give a guess that stays near one root.`,
      near,
    );
  }
  return undefined;
}
