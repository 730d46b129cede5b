// An essentially non-oscillatory choice of the nodes to interpolate on.
import { type Arithmetic, type Vector, gapOf, sizeOf } from "../arithmetic.js";
import { firstIndexWhere } from "./graded-mesh.js";

/** A function that has no breakpoint from nodes[from] to nodes[to]. */
export interface NodalPiece<T> {
  readonly nodes: Vector<T>;
  readonly from: number;
  readonly to: number;
  value(i: number): T;
}

/**
 * `count` nodes, or as many as there are, that hold `core` and otherwise lie `spacing` or more apart.
 * Of all such runs it takes the one with the least highest divided difference, weighted by the
 * nodes' distances from x as in the error of interpolation, which favours the centred run.
 *
 * Growing the run node by node would compare low differences, in which a layer's tail of size h²
 * can hide. In the highest one, only a tail as small as the scheme's own error can.
 */
export function smoothestNodes<T>(
  real: Arithmetic<T>,
  piece: NodalPiece<T>,
  x: T,
  core: readonly number[],
  count: number,
  spacing: number,
): number[] {
  const further = count - core.length;
  const candidates = [
    ...spacedNodes(real, piece, core[0], -1, further, spacing).reverse(),
    ...core,
    ...spacedNodes(real, piece, core[core.length - 1], 1, further, spacing),
  ];
  if (candidates.length <= count) return candidates;

  const { nodes } = piece;
  // Lengths are in this unit, so that their powers stay in range in a thin layer.
  const at = candidates.indexOf(core[0]);
  const unit = real.sub(nodes[candidates[at + 1] ?? candidates[at - 1]], nodes[core[0]]);
  const t = candidates.map((i) => real.div(real.sub(nodes[i], x), unit));
  const distances = candidates.map((i, k) => (core.includes(i) ? 1 : sizeOf(real, t[k])));
  const errors = highestDifferences(real, t, candidates.map(piece.value), count).map(
    (difference, first) =>
      distances.slice(first, first + count).reduce((product, d) => product * d, difference),
  );
  const first = errors.reduce((least, error, k) => (error < errors[least] ? k : least), 0);
  return candidates.slice(first, first + count);
}

/** Up to `count` nodes to one side of `start`, each the nearest that is `spacing` from the one before. */
function spacedNodes<T>(
  real: Arithmetic<T>,
  { nodes, from, to }: NodalPiece<T>,
  start: number,
  side: 1 | -1,
  count: number,
  spacing: number,
): number[] {
  const found: number[] = [];
  for (let i = start; found.length < count; found.push(i)) {
    const room = side > 0 ? to - i : i - from;
    const isClear = (k: number): boolean => gapOf(real, nodes[i + side * k], nodes[i]) >= spacing;
    const stride = room > 0 && isClear(1) ? 1 : firstIndexWhere(1, room, isClear);
    if (stride > room) break;
    i += side * stride;
  }
  return found;
}

/** The size of the divided difference on each run of `count` points, with its round-off, lest it be 0 by luck. */
function highestDifferences<T>(
  real: Arithmetic<T>,
  t: readonly T[],
  y: readonly T[],
  count: number,
): number[] {
  const differences = [...y];
  const roundOff = y.map((value) => real.epsilon * sizeOf(real, value));
  for (let level = 1; level < count; level++) {
    for (let j = 0; j + level < t.length; j++) {
      const span = real.sub(t[j + level], t[j]);
      differences[j] = real.div(real.sub(differences[j + 1], differences[j]), span);
      roundOff[j] = (roundOff[j + 1] + roundOff[j]) / sizeOf(real, span);
    }
  }
  return differences
    .slice(0, t.length - count + 1)
    .map((difference, j) => sizeOf(real, difference) + roundOff[j]);
}
