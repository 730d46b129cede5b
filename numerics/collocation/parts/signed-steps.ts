// Newton's method for unknowns that keep their sign across many decades. Such an unknown rises as
// usual, but falls by factors, as it would if its logarithm were solved for. The mesh follows each
// step's linear solution, since a start so far off may have no discrete solution near it on any one mesh.
import { ownIterate } from "../iterate.js";
import { march } from "../march.js";
import { adaptMesh } from "../mesh.js";
import { measureScales } from "../scales.js";
import type { Workspace } from "../workspace.js";
import {
  type KeptSign,
  type SignedSlots,
  exponentialStep,
  onCurrentMesh,
  savedIterate,
  signedSlots,
} from "./signed-iterate.js";

/**
 * A paced step changes no large value by more than a factor of e, and so stays near the path on which
 * all residuals shrink together. A bold one is taken in full, and crosses many decades sooner.
 */
export type Gait = "paced" | "bold";

/** Enough for paced steps to cross thirty decades twice. */
const SIGNED_STEPS = 150;
/** No value falls by more than this factor in one step. */
const STEEPEST_FALL = 10;
/** Values below this share of their unknown's largest do not hold the others back. */
const PACING_SHARE = 1e-2;
/** Those below this share count for convergence only by their effect on the others. */
const COUNTED_SHARE = 1e-6;
/** A value below this share of the largest is as good as 0, and falls no further, lest it underflow. */
const NEGLIGIBLE_VALUE = 1e-30;
/** After a relative step of this size, Newton's own method takes over. */
const ARRIVED = 1e-2;
/**
 * Of a piece's last term, relative to its unknown. The small values need the large ones to the target's
 * digits. With a blind tail, a step would spoil the iterate, so the mesh is refined first.
 */
const TAIL = { target: 1e-12, resolved: 1e-11, blind: 1e-6 };
/** The meshes of steps that have gone astray would grow without end. */
const STEP_MESH = { growth: 1.5, spare: 8, widening: 2, added: 300 };
/** In so many steps, an end may still hide a layer. */
const LAYER_STEPS = 9;
/** The scales are measured for a rough solution. */
const STEP_TOLERANCE = 1e-3;

/** From the first iterate. Says whether the current pieces are then close to a solution. */
export function approachBySigns<T>(
  w: Workspace<T>,
  signs: readonly KeptSign[],
  gait: Gait,
): boolean {
  const signed = signs.map((kept) => signedSlots(w, kept));
  const most = w.current.n + STEP_MESH.added;
  for (let steps = 0; steps < SIGNED_STEPS && w.work.budget > 0; steps++) {
    const { n } = w.current;
    const old = savedIterate(w);
    if (march(w, w.newton.iterates[0], w.current)) return false;
    // The step itself takes as long as the march.
    w.work.budget -= n;
    measureScales(w, STEP_TOLERANCE);
    ownIterate(w);
    const image = savedIterate(w).values;
    const tail = measureTails(w);
    const resolved = tail <= TAIL.resolved;
    if (resolved && isNear(w, signed, old.values, image)) return true;
    const changes = signed.map(({ ofPoint }) =>
      largestChange(w, ofPoint[0], old.values, image, PACING_SHARE),
    );
    const pace = gait === "paced" ? 1 / Math.max(1, ...changes) : 1;
    if (!resolved) {
      adaptMesh(w, {
        target: TAIL.target,
        widening: STEP_MESH.widening,
        most: Math.min(most, Math.ceil(STEP_MESH.growth * n + STEP_MESH.spare)),
        caps: [],
        seekLayers: steps < LAYER_STEPS,
      });
    }
    const from = resolved ? old.values : onCurrentMesh(w, signed, old);
    takeStep(w, signed, from, tail > TAIL.blind && n < most ? 0 : pace, gait);
  }
  return false;
}

/** Takes each interval's last Chebyshev term for its defect, since the equations are not yet met. Returns the largest. */
function measureTails<T>({ real, current, sizes, scales }: Workspace<T>): number {
  const { coefficients, coefficientAt, equations } = sizes;
  let largest = 0;
  for (let i = 0; i < current.n; i++) {
    let tail = 0;
    for (let j = 0; j < equations; j++) {
      const degree = coefficientAt[j + 1] - coefficientAt[j] - 1;
      const last = real.toNumber(
        current.coefficients[i * coefficients + coefficientAt[j] + degree],
      );
      tail = Math.max(tail, last && Math.abs(last) / (scales[j] * 2 ** (degree - 1)));
    }
    current.defects[i] = tail;
    largest = Math.max(largest, tail);
  }
  return largest;
}

/** Of one slot, relative to each value plus a share of the largest. */
function largestChange<T>(
  w: Workspace<T>,
  slot: number,
  old: Float64Array,
  image: Float64Array,
  share: number,
): number {
  const [end, stride] = [w.stationsAt(w.current.n), w.layout.nonlinearSlots];
  let [extent, largest] = [0, 0];
  for (let at = slot; at < end; at += stride) extent = Math.max(extent, Math.abs(image[at]));
  for (let at = slot; at < end; at += stride) {
    const change = Math.abs(image[at] - old[at]);
    largest = Math.max(largest, change && change / (Math.abs(old[at]) + share * extent));
  }
  return largest;
}

/** A derivative counts only if the iterate lacks the unknown itself. */
function isNear<T>(
  w: Workspace<T>,
  signed: readonly SignedSlots[],
  old: Float64Array,
  image: Float64Array,
): boolean {
  const read = w.layout.slots.slice(0, w.layout.nonlinearSlots);
  return read.every(([j, derivative], slot) => {
    if (read.some(([other, lower]) => other === j && lower < derivative)) return true;
    const share = signed.some(({ component }) => component === j) ? COUNTED_SHARE : 1;
    return largestChange(w, slot, old, image, share) < ARRIVED;
  });
}

/** Goes this share of the way from the old iterate to the first one, and makes that the first. */
function takeStep<T>(
  w: Workspace<T>,
  signed: readonly SignedSlots[],
  old: Float64Array,
  share: number,
  gait: Gait,
): void {
  const { real, layout, sizes } = w;
  const [iterate] = w.newton.iterates;
  const next = savedIterate(w).values;
  const end = w.stationsAt(w.current.n);
  for (let at = 0; at < next.length; at++) next[at] = old[at] + share * (next[at] - old[at]);
  for (const { component, sign, ofPoint, ofStation } of signed) {
    const fall = { sign, gait, least: NEGLIGIBLE_VALUE * w.scales[component] };
    limitFalls(old.subarray(0, end), next, layout.nonlinearSlots, ofPoint, fall);
    limitFalls(old.subarray(end), next.subarray(end), sizes.states, ofStation, fall);
  }
  for (let at = 0; at < next.length; at++) iterate[at] = real.fromDouble(next[at]);
}

/** A value that would fall too far is scaled down with its derivatives, which keeps its shape. */
function limitFalls(
  old: Float64Array,
  next: Float64Array,
  stride: number,
  slots: Int32Array,
  { sign, gait, least }: { sign: number; gait: Gait; least: number },
): void {
  const fallByFactor = exponentialStep(slots);
  for (let at = 0; at < old.length; at += stride) {
    const size = sign * old[at + slots[0]];
    const ratio = (sign * next[at + slots[0]]) / size;
    if (!(size > 0 && ratio < 1)) continue;
    const limit = size > least ? 1 / STEEPEST_FALL : 1;
    if ((gait === "paced" ? Math.exp(ratio - 1) : ratio) < limit) {
      for (let d = 0; d < slots.length; d++)
        if (slots[d] >= 0) next[at + slots[d]] = limit * old[at + slots[d]];
    } else if (gait === "paced") fallByFactor(old, next, at);
  }
}
