// At a singular end, and at infinity, a condition is a limit. If some mode meets that limit by itself,
// the condition fixes nothing, and yet any mesh, which stops short of the limit, lets it fix that mode.
// The mode then shows in the response to a change in the condition.
import { sizeOf } from "../../arithmetic.js";
import { march } from "../march.js";
import type { Pieces } from "../pieces.js";
import type { Disturbance, Workspace } from "../workspace.js";

/** A mode such as x³ makes the first interval's equations singular, which this factor on the highest derivatives undoes. */
const DETUNED = 1 + 1e-5;

export function rowsAt<T>({ layout }: Workspace<T>, station: number): number[] {
  return layout.conditions.flatMap((at, row) => (at === station ? [row] : []));
}

/** A condition's left side, as the last march linearised it, read at another node; and the size of its terms. */
export function conditionAt<T>(
  w: Workspace<T>,
  pieces: Pieces<T>,
  row: number,
  node: number,
): [value: T, terms: number] {
  const { real, marching } = w;
  const { states } = w.sizes;
  let [sum, terms] = [real.zero, 0];
  for (let state = 0; state < states; state++) {
    const term = real.mul(
      marching.rows[row * (states + 1) + state],
      pieces.states[node * states + state],
    );
    [sum, terms] = [real.add(sum, term), terms + sizeOf(real, term)];
  }
  return [sum, terms];
}

/** A range of x. */
export type Stretch = readonly [number, number];

/** The nodes of a mesh in a stretch, whose ends may come in either order. */
export function nodesIn<T>(pieces: Pieces<T>, stretch: Stretch): number[] {
  const [from, to] = [Math.min(...stretch), Math.max(...stretch)];
  return Array.from({ length: pieces.n + 1 }, (_, i) => i).filter(
    (i) => pieces.at(i) >= from && pieces.at(i) <= to,
  );
}

/**
 * The least factor by which a homogeneous solution shrinks, in all the conditions at a station, from a
 * stretch further from it to a nearer one. Well below 1, that solution can be added to any other.
 * It uses the current mesh and the first iterate.
 */
export function freeModeDecay<T>(
  w: Workspace<T>,
  station: number,
  further: Stretch,
  nearer: Stretch,
): number {
  const { real, spare, domain } = w;
  w.domain = { ...domain, viscosity: real.fromDouble(DETUNED) };
  const rows = rowsAt(w, station);
  spare.copyMesh(w.current, 1);
  const decays = rows.map((changed) => {
    if (march(w, w.newton.iterates[0], spare, unitChange(w, changed))) return 1;
    const largest = (row: number, stretch: Stretch): number =>
      Math.max(
        ...nodesIn(spare, stretch).map((node) => sizeOf(real, conditionAt(w, spare, row, node)[0])),
      );
    const ratios = rows.map((row) => {
      const [inner, outer] = [largest(row, further), largest(row, nearer)];
      // What has overflowed on its way in decays on its way out. An empty stretch shows nothing.
      return Number.isNaN(inner) || (inner === 0 && outer === 0)
        ? 0
        : outer < 0 || inner < 0
          ? 1
          : outer / inner;
    });
    return ratios.some((ratio) => ratio > 0) || Number.isNaN(largest(changed, further))
      ? Math.max(...ratios)
      : 1;
  });
  w.domain = domain;
  return Math.min(1, ...decays);
}

/** The homogeneous problem, with 1 on the right side of one condition. */
function unitChange<T>({ real, sizes }: Workspace<T>, changed: number): Disturbance<T> {
  const { k, entries, equations, states } = sizes;
  return (linearised, i) => {
    if (i < 0) {
      for (let row = 0; row < states; row++)
        linearised[row * (states + 1) + states] = row === changed ? real.one : real.zero;
      return;
    }
    for (let r = 0; r < k; r++)
      for (let e = 0; e < equations; e++)
        linearised[r * (entries + equations) + entries + e] = real.zero;
  };
}
