// Iterative refinement. A march gives each unknown to the round-off of the largest terms in its
// equations, which is nothing of a trace species whose flux is the difference of two large ones. Here
// the residuals of the current pieces are taken in doubled precision, and a march finds the correction.
import type { Failure } from "../../outcome.js";
import { STALLED, ownIterate } from "../iterate.js";
import { march } from "../march.js";
import { SHAKE_UNITS, patternStep, shake } from "../rounding.js";
import { localScale, measureScales } from "../scales.js";
import type { Corrector, Disturbance, Part, Workspace } from "../workspace.js";
import { PairPieces } from "./pair-pieces.js";
import { type Pair, PairStack } from "./pairs.js";

export interface PairResiduals<P> {
  /** Of each equation, for all the slots. */
  equations(p: P, pairs: PairStack, point: Pair, v: readonly Pair[]): Pair[];
  /** Of each condition, for the states at all the stations. */
  conditions(p: P, pairs: PairStack, v: readonly Pair[]): Pair[];
}

/** The steps are Newton's, from a solution on another mesh, so few are needed. */
const CORRECTION_STEPS = 12;
/** The share of the tolerance that the last of them may leave. */
const CORRECTION_SHARE = 0.1;
/** A correction that has stopped shrinking is round-off if it is below this share of its unknown's largest value. */
const STALLED_SIZE = 1e-10;
/** The residuals of an interval take as long as this many visits of a march. */
const RESIDUAL_COST = 2;

export function corrections<P>(residuals: PairResiduals<P>): Part<number, P> {
  const corrector: Corrector<number, P> = {
    iterate: (w, tolerance) => correctFully(w, residuals, tolerance),
    shaken: (w, pattern) =>
      correctOnce(
        w,
        residuals,
        new PairStack({ units: SHAKE_UNITS, step: patternStep(pattern) }),
        shake(w, false, pattern),
      ),
  };
  return { corrector };
}

function correctFully<P>(
  w: Workspace<number, P>,
  residuals: PairResiduals<P>,
  tolerance: number,
): Failure | undefined {
  const { current, spare, sizes } = w;
  spare.copyMesh(current, 1);
  for (let steps = 0, before = Infinity; steps < CORRECTION_STEPS; steps++) {
    const trouble = correctOnce(w, residuals, new PairStack());
    if (trouble) return trouble;
    const { local, overall } = correctionSize(w);
    for (let at = 0; at < (current.n + 1) * sizes.states; at++)
      current.states[at] = spare.states[at];
    for (let at = 0; at < current.n * sizes.coefficients; at++)
      current.coefficients[at] = spare.coefficients[at];
    current.partials.set(spare.partials.subarray(0, current.n * sizes.entries));
    current.pivot = spare.pivot;
    measureScales(w, tolerance);
    const stalled = local > before / 2;
    // What is left shrinks at least as it just has.
    const left = stalled || steps === 0 ? local : (2 * local * local) / before;
    if (left <= CORRECTION_SHARE * tolerance || (stalled && overall < STALLED_SIZE)) {
      w.newton.left = left;
      return undefined;
    }
    if (w.work.budget <= 0) break;
    before = local;
  }
  return STALLED;
}

/** The gap between the spare pieces and the current ones: in the tolerance's terms, and relative to each largest value. */
function correctionSize(w: Workspace<number>): { local: number; overall: number } {
  const { current, spare, sizes, scales } = w;
  let [local, overall] = [0, 0];
  for (let i = 0; i < current.n; i++) {
    for (let j = 0; j < scales.length; j++) {
      const at = i * sizes.coefficients + sizes.coefficientAt[j];
      const gap = Math.abs(spare.coefficients[at] - current.coefficients[at]);
      if (gap === 0) continue;
      overall = Math.max(overall, gap / scales[j]);
      local = Math.max(local, gap / (j < w.floors.length ? localScale(w, i, j) : scales[j]));
    }
  }
  return { local, overall };
}

/** Leaves the corrected pieces in `w.spare`, which has the current mesh. */
function correctOnce<P>(
  w: Workspace<number, P>,
  residuals: PairResiduals<P>,
  pairs: PairStack,
  disturbance?: Disturbance<number>,
): Failure | undefined {
  const { current, spare, domain, sizes } = w;
  const { n, nodeOf } = current;
  const { states } = sizes;
  const pieces = new PairPieces(w, pairs);
  const starts = Array.from({ length: n + 1 }, (_, i) =>
    i < n ? pieces.statesAt(i, 0) : pieces.statesAt(n - 1, 1),
  );
  const loadResiduals: Disturbance<number> = (rows, i) => {
    disturbance?.(rows, i);
    if (i >= 0) return loadEquations(w, residuals, pairs, pieces, i);
    const atStations = nodeOf.flatMap((node) => starts[node]);
    residuals.conditions(domain.p, pairs, atStations).forEach((residual, row) => {
      rows[row * (states + 1) + states] = -pairs.high(residual);
    });
  };
  // Rounded pieces do not quite meet, so the correction jumps by their gap.
  const closeGap = (node: number): void => {
    const { columns, columnCount, columnSize } = w.marching;
    pieces.statesAt(node - 1, 1).forEach((end, state) => {
      const gap = pairs.sub(end, starts[node][state]);
      columns[node * columnCount * columnSize + state] += pairs.high(gap);
    });
  };
  w.work.budget -= RESIDUAL_COST * n;
  w.domain = { ...domain, crossings: [closeGap] };
  const trouble = march(w, ownIterate(w), spare, loadResiduals);
  w.domain = domain;
  if (trouble) return trouble;
  for (let at = 0; at < (n + 1) * states; at++) {
    const start = starts[Math.floor(at / states)][at % states];
    spare.states[at] = pairs.high(start) + (pairs.low(start) + spare.states[at]);
  }
  for (let at = 0; at < n * sizes.coefficients; at++)
    spare.coefficients[at] += current.coefficients[at];
  return undefined;
}

/** Turns the right sides of interval i into those for the correction. */
function loadEquations<P>(
  w: Workspace<number, P>,
  residuals: PairResiduals<P>,
  pairs: PairStack,
  pieces: PairPieces,
  i: number,
): void {
  const { linearised, entryEnds, entrySlots } = w;
  const { k, entries, equations } = w.sizes;
  for (let r = 0, at = 0; r < k; r++, at += entries + equations) {
    const { top } = pairs;
    const slots = pieces.slotsAt(i, r);
    const found = residuals.equations(w.domain.p, pairs, pieces.point(i, r), slots);
    for (let equation = 0, entry = 0; equation < equations; equation++) {
      let linear = linearised[at + entries + equation];
      for (; entry < entryEnds[equation]; entry++)
        linear -= linearised[at + entry] * pairs.high(slots[entrySlots[entry]]);
      // Where an unknown has strayed out of a term's domain, the equation is that of the confined iterate.
      const high = pairs.high(found[equation]);
      linearised[at + entries + equation] = Number.isFinite(high) ? -high : linear;
    }
    pairs.top = top;
  }
}
