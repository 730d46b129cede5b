// Newton's method as quasilinearisation. An iterate is just the values that the nonlinear terms
// read, so it can come from any mesh, and a linear problem takes one pass.
import { type Vector, gapOf } from "../../arithmetic.js";
import { type Failure, failed } from "../../outcome.js";
import { TOO_COARSE, copyStations } from "../iterate.js";
import { march } from "../march.js";
import { measureScales } from "../scales.js";
import type { Curve, Disturbance, Pace, Part, Workspace } from "../workspace.js";
import { variedStart } from "./own-start.js";

/** Under an exponential, steps keep their length for a while; only a real growth is refused. */
const GROWTH_ALLOWED = 1.2;
/** Below this step the convergence is quadratic, so the next step can be foretold. */
const QUADRATIC_STEP = 0.01;
/** Steps that shrink by less, as at a double root, leave more than they show, and get this share of the tolerance. */
const FAST_CONTRACTION = 0.1;
const SLOW_SHARE = 0.02;
/** A solution is good enough to lay out a mesh by after a step of this size, if the next is foretold to be so small. */
const ROUGH = { step: 0.1, next: 0.01 };
/** A polynomial whose last two terms have this share of its size has not caught the solution's shape. */
const SHAPELESS = 0.03;
/** A step below ε to this power that does not shrink is round-off. A double root leaves √ε. */
const NOISE_POWER = 0.4;
/** No iterate is steadier than so many units of round-off. */
const STEADY_UNITS = 4;

export function newtonMethod<T, P>(): Part<T, P> {
  return {
    newton: {
      iterate: dampedSteps,
      fill: fillFromCurve,
      sample: sampleCurrent,
      transfer: fillFromOther,
      ownStart: variedStart,
    },
  };
}

function dampedSteps<T>(
  w: Workspace<T>,
  tolerance: number,
  stepLimit: number,
  { share, leastDamping, probing }: Pace,
  disturbance?: Disturbance<T>,
): Failure | undefined {
  const { real, newton, current } = w;
  if (probing && current.n === 1 && isShapeless(w)) return TOO_COARSE;
  let [iterate, image, trial, trialImage] = newton.iterates;
  const size = w.stationsAt(w.current.n) + w.domain.stations.length * w.sizes.states;
  sampleCurrent(w, image);
  for (let steps = 1, damping = 1; steps <= stepLimit && w.work.budget > 0; steps++) {
    measureSlots(w, iterate, image);
    const step = distance(w, iterate, image);
    let largest = 1;
    for (let j = 0; j < w.layout.unknowns.length; j++) largest = Math.max(largest, w.scales[j]);
    const rough = share === Infinity;
    const foretold = step < (rough ? ROUGH.step : QUADRATIC_STEP) ? newton.curvature * step : 1;
    const left = step * (foretold < 1 ? foretold : 1);
    const allowed = foretold < FAST_CONTRACTION ? share : SLOW_SHARE;
    const goal = rough ? ROUGH.next : (allowed * tolerance) / largest;
    if (left <= Math.max(goal, STEADY_UNITS * real.epsilon)) {
      newton.left = Math.min(left, goal) * largest;
      return undefined;
    }

    for (damping = Math.min(1, 4 * damping); ; damping /= 2) {
      const factor = real.fromDouble(damping);
      for (let i = 0; i < size; i++)
        trial[i] = real.add(iterate[i], real.mul(factor, real.sub(image[i], iterate[i])));
      const trouble = march(w, trial, current, disturbance);
      if (!trouble) sampleCurrent(w, trialImage);
      const next = trouble ? Infinity : distance(w, trial, trialImage);
      if (next > step / 2 && next < Infinity && step <= real.epsilon ** NOISE_POWER) {
        newton.noise = next;
        return undefined;
      }
      if (w.work.bold ? next < Infinity : next <= GROWTH_ALLOWED * step) {
        newton.curvature = damping === 1 ? Math.max(1, (4 * next) / (step * step)) : Infinity;
        break;
      }
      if (damping <= leastDamping) return trouble ?? stalled();
    }
    measureScales(w, tolerance);
    [iterate, image, trial, trialImage] = [trial, trialImage, iterate, image];
  }
  return stalled();
}

function isShapeless<T>({ real, current, sizes, scales }: Workspace<T>): boolean {
  for (let j = 0; j < sizes.equations; j++) {
    const end = sizes.coefficientAt[j + 1];
    if (real.maxAbs(current.coefficients, end - 2, end, 1) > SHAPELESS * scales[j]) return true;
  }
  return false;
}

function stalled(): Failure {
  return failed("no-convergence", "Newton's method does not converge.");
}

/** The current solution as an iterate. */
function sampleCurrent<T>(w: Workspace<T>, out: Vector<T>): void {
  const { real, current, sizes } = w;
  const { n, x } = current;
  for (let i = 0; i < n; i++) {
    w.kernel.sample(
      real.sub(x[i + 1], x[i]),
      current.coefficients,
      i * sizes.coefficients,
      w.pointTaus,
      sizes.k,
      false,
      out,
      w.stationsAt(i),
    );
  }
  copyStations(w, current, out);
}

/** Starts the iteration on the current mesh from the solution on the other. */
function fillFromOther<T>(w: Workspace<T>): void {
  const { real, current, other, taus, sizes } = w;
  const [out] = w.newton.iterates;
  const { nonlinearSlots } = w.layout;
  for (let i = 0, old = 0; i < current.n && nonlinearSlots > 0; i++) {
    const pointAt = (index: number): T => current.point(i, w.tables.points[index]);
    // The points are taken in runs that lie in one old interval.
    for (let r = 0, count: number; r < sizes.k; r += count) {
      while (old < other.n - 1 && real.compare(pointAt(r), other.x[old + 1]) > 0) old++;
      const width = real.sub(other.x[old + 1], other.x[old]);
      const rate = real.div(real.from(2), width);
      for (
        count = 0;
        r + count < sizes.k &&
        (count === 0 || real.compare(pointAt(r + count), other.x[old + 1]) <= 0);
        count++
      ) {
        taus[count] = real.sub(
          real.mul(real.sub(pointAt(r + count), other.x[old]), rate),
          real.one,
        );
      }
      w.kernel.sample(
        width,
        other.coefficients,
        old * sizes.coefficients,
        taus,
        count,
        false,
        out,
        w.stationsAt(i) + r * nonlinearSlots,
      );
    }
  }
  copyStations(w, other, out);
}

function fillFromCurve<T>(w: Workspace<T>, start: Curve<T>): void {
  const { layout, sizes } = w;
  const { n } = w.current;
  const { stations } = w.domain;
  const [out] = w.newton.iterates;
  let at = 0;
  for (let i = 0; i < n && layout.nonlinearSlots > 0; i++) {
    for (let r = 0; r < sizes.k; r++) {
      const point = w.current.point(i, w.tables.points[r]);
      for (let slot = 0; slot < layout.nonlinearSlots; slot++)
        out[at++] = start.value(layout.slots[slot][0], layout.slots[slot][1], point);
    }
  }
  for (
    let station = 0;
    station < stations.length && !layout.linearConditions;
    station++, at += sizes.states
  ) {
    for (let j = 0; j < layout.orders.length; j++) {
      for (let state = sizes.stateAt[j]; state < sizes.stateAt[j + 1]; state++)
        out[at + state] = start.value(j, state - sizes.stateAt[j], stations[station]);
    }
    for (const [constant, from, [component, derivative]] of layout.copies)
      out[at + sizes.stateAt[constant]] = start.value(component, derivative, stations[from]);
  }
}

/** The scale of each nonlinear slot, then of each state at the stations. */
function measureSlots<T>(w: Workspace<T>, one: Vector<T>, other: Vector<T>): void {
  const { real, layout, slotScales, sizes } = w;
  const { nonlinearSlots, slots, orders } = layout;
  const stationsAt = w.stationsAt(w.current.n);
  const largest = (from: number, to: number, stride: number): number =>
    Math.max(real.maxAbs(one, from, to, stride), real.maxAbs(other, from, to, stride));
  for (let slot = 0; slot < nonlinearSlots; slot++) {
    slotScales[slot] = Math.max(
      largest(slot, stationsAt, nonlinearSlots),
      w.scales[slots[slot][0]] / w.domain.length ** slots[slot][1],
    );
  }
  for (let j = 0; j < orders.length && !layout.linearConditions; j++) {
    for (
      let state = sizes.stateAt[j], floor = w.scales[j];
      state < sizes.stateAt[j + 1];
      state++, floor /= w.domain.length
    ) {
      slotScales[nonlinearSlots + state] = Math.max(
        largest(
          stationsAt + state,
          stationsAt + w.domain.stations.length * sizes.states,
          sizes.states,
        ),
        floor,
      );
    }
  }
}

function distance<T>(w: Workspace<T>, one: Vector<T>, other: Vector<T>): number {
  const { real, slotScales } = w;
  const { nonlinearSlots, linearConditions } = w.layout;
  const { states } = w.sizes;
  const stationsAt = w.stationsAt(w.current.n);
  let largest = 0;
  for (let slot = 0; slot < nonlinearSlots + (linearConditions ? 0 : states); slot++) {
    const atPoints = slot < nonlinearSlots;
    const end = atPoints ? stationsAt : stationsAt + w.domain.stations.length * states;
    let gap = 0;
    for (
      let i = atPoints ? slot : stationsAt + slot - nonlinearSlots;
      i < end;
      i += atPoints ? nonlinearSlots : states
    ) {
      const change = gapOf(real, one[i], other[i]);
      if (!(change <= gap)) gap = change < Infinity ? change : Infinity;
    }
    largest = Math.max(largest, gap && gap / slotScales[slot]);
  }
  return largest < Infinity ? largest : Infinity;
}
