// Where the defect of a solution jumps or turns sharply, other than at a node.
import { sizeOf } from "../../arithmetic.js";
import { DEFECT_NOISE_UNITS } from "../defects.js";
import type { Spline } from "../pieces.js";
import type { Workspace } from "../workspace.js";
import { equationsAt, largestAt, leadingFactor, slotsAt } from "./pointwise.js";

/** A smooth defect grows by less than this from the check point to the node. */
export const SMOOTH_GROWTH = 4;
/** A jump within so many units of round-off from a node is at that node. */
export const AT_NODE_UNITS = 16;
/** Below this share of its size at the node, a defect has ended, whatever noise is left. */
const FADED = 1e-3;
const SEARCHED_INTERVALS = 2000;
/** An interval is searched in so many cells. */
const JUMP_CELLS = 24;
/** A kink's second difference varies by less than this factor with where the kink lies between the samples. */
const KINK_SLACK = 4;
/** A smooth defect falls behind a kink's within so many halvings. */
const SMOOTH_STEPS = 7;
/** A second difference that stands for a smaller error, in units of round-off, is noise. */
const NOISE_BEND = 4;

export interface DefectJump<T> {
  readonly at: T;
  /** The relative error that it may cause where it is. */
  readonly error: number;
}

/** The relative error that the defect at x causes, for each unit of length on which it acts. */
type Density<T> = (x: T) => number;

/** In these intervals, or else in the shortest. */
export function jumpsAlong<T, P>(
  w: Workspace<T, P>,
  spline: Spline<T>,
  among?: readonly number[],
): DefectJump<T>[] {
  const { real, layout, domain } = w;
  const nodes = spline.nodes();
  const floors = layout.unknowns.map((_, j) => Math.min(1, largestAt(w, spline, nodes, j)));
  const density: Density<T> = (x) => {
    const equations = equationsAt(w, domain.p, x, slotsAt(w, spline, x));
    return floors.reduce((largest, floor, j) => {
      const residual = equations.residuals[j];
      const error =
        ((residual / leadingFactor(w, equations, j)) * domain.length ** (layout.orders[j] - 1)) /
        floor;
      const felt = Math.abs(residual) > DEFECT_NOISE_UNITS * real.epsilon * equations.terms[j];
      return felt && Math.abs(error) > Math.abs(largest) ? error : largest;
    }, 0);
  };
  const intervals =
    among ??
    Array.from({ length: spline.n }, (_, i) => i).sort((i, j) =>
      real.compare(real.sub(nodes[i + 1], nodes[i]), real.sub(nodes[j + 1], nodes[j])),
    );
  return intervals.slice(0, among?.length ?? SEARCHED_INTERVALS).flatMap((i) => {
    const [left, right] = [nodes[i], nodes[i + 1]];
    const sliver = real.mul(real.sub(right, left), w.checks.shares[0]);
    const found = [
      ...insideJumps(w, density, real.add(left, sliver), real.sub(right, sliver)),
      ...[
        sliverJump(w, density, left, sliver) ?? [],
        sliverJump(w, density, right, real.neg(sliver)) ?? [],
      ].flat(),
    ];
    // Neighbouring cells find the same jump, and another one will show in the next round.
    return found.sort((p, q) => q.error - p.error).slice(0, 1);
  });
}

/**
 * Closes in on the largest second difference. With each halving that of a smooth defect shrinks by 4,
 * that of a kink by 2, and that of a jump not at all.
 */
function insideJumps<T>(
  { real }: Workspace<T>,
  density: Density<T>,
  from: T,
  to: T,
): DefectJump<T>[] {
  const sampled = (x: T): { x: T; y: number } => ({ x, y: density(x) });
  const span = real.sub(to, from);
  const width = real.toNumber(span);
  const samples = Array.from({ length: JUMP_CELLS + 1 }, (_, i) =>
    sampled(real.add(from, real.mul(span, real.fromDouble(i / JUMP_CELLS)))),
  );
  const bendOf = ([left, middle, right]: typeof samples): number =>
    Math.abs(left.y - 2 * middle.y + right.y);
  const found: DefectJump<T>[] = [];
  for (let cell = 0; cell + 2 <= JUMP_CELLS; cell++) {
    let bracket = samples.slice(cell, cell + 3);
    const first = bendOf(bracket);
    let [step, sharpest] = [0, 0];
    for (; step < real.bits && bendOf(bracket) * width > NOISE_BEND * real.epsilon; step++) {
      sharpest = Math.max(sharpest, bendOf(bracket) * 2 ** step);
      if (bendOf(bracket) * 2 ** step < sharpest / KINK_SLACK) break;
      const [left, middle, right] = bracket;
      const [early, late] = [left, right].map(({ x }) =>
        sampled(real.div(real.add(x, middle.x), real.from(2))),
      );
      const halves = [
        [left, early, middle],
        [early, middle, late],
        [middle, late, right],
      ];
      const best = halves.reduce((one, other) => (bendOf(other) > bendOf(one) ? other : one));
      if (real.compare(left.x, early.x) === 0 || real.compare(late.x, right.x) === 0) break;
      bracket = best;
    }
    if (step > SMOOTH_STEPS)
      found.push({ at: bracket[1].x, error: Math.max(first, bendOf(bracket)) * width });
  }
  return found;
}

/** Between a node and its check point, which is `sliver` further along. */
function sliverJump<T>(
  { real }: Workspace<T>,
  density: Density<T>,
  node: T,
  sliver: T,
): DefectJump<T> | undefined {
  const width = sizeOf(real, sliver);
  const at = (share: number): T => real.add(node, real.mul(sliver, real.fromDouble(share)));
  const size = (x: T): number => Math.abs(density(x));
  const nearest = AT_NODE_UNITS * real.epsilon * (1 + sizeOf(real, node) / width);
  const nextToNode = nearest < 1 ? size(at(nearest)) : 0;
  const smooth = nextToNode * width > real.epsilon ? SMOOTH_GROWTH * size(at(1)) : Infinity;
  // A defect that goes on growing belongs to a singular point, which the estimate has allowed for.
  if (!(nextToNode > smooth) || nextToNode > 2 * size(at(AT_NODE_UNITS * nearest)))
    return undefined;
  let [inside, outside] = [node, at(1)];
  for (let step = 0; step < real.bits; step++) {
    const middle = real.div(real.add(inside, outside), real.from(2));
    if (size(middle) > Math.max(smooth, FADED * nextToNode)) inside = middle;
    else outside = middle;
  }
  const reach = real.sub(outside, node);
  const middle = real.add(node, real.div(reach, real.from(2)));
  return { at: outside, error: 2 * size(middle) * sizeOf(real, reach) };
}

/** Whether the equations, with the solution's slots from one side of x, change from that side to the other. */
export function holdsJump<T, P>(w: Workspace<T, P>, spline: Spline<T>, x: T): boolean {
  const { real, domain } = w;
  const step = real.fromDouble(AT_NODE_UNITS * real.epsilon * sizeOf(real, x));
  const slots = slotsAt(w, spline, x);
  const [left, right] = [real.sub(x, step), real.add(x, step)].map((point) =>
    equationsAt(w, domain.p, point, slots),
  );
  return left.residuals.some(
    (residual, e) =>
      Math.abs(residual - right.residuals[e]) >
      Math.sqrt(real.epsilon) * (left.terms[e] + right.terms[e]),
  );
}
