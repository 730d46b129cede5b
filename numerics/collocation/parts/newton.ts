// Newton's method as quasilinearisation. An iterate is just the values that the nonlinear terms
// read, so it can come from any mesh, and a linear problem takes one pass.
import type { Vector } from "../../arithmetic.js";
import type { Failure } from "../../outcome.js";
import { STALLED, TOO_COARSE, copyStations } from "../iterate.js";
import { march } from "../march.js";
import { measureScales } from "../scales.js";
import type { Curve, Disturbance, Pace, Part, Workspace } from "../workspace.js";
import { compareIterates, relativeGap, rescaleSlots } from "./iterate-gaps.js";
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
  const buffers = newton.iterates;
  const size = w.stationsAt(current.n) + w.domain.stations.length * w.sizes.states;
  let iterate = buffers[0];
  let image = buffers[1];
  let spare = buffers[2];
  let trialImage = buffers[3];
  sampleCurrent(w, image);
  compareIterates(w, iterate, image);
  for (let steps = 1, damping = 1; steps <= stepLimit && w.work.budget > 0; steps++) {
    rescaleSlots(w);
    const step = relativeGap(w);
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

    const { boldStep } = w.work;
    for (damping = Math.min(1, boldStep ? boldStep / step : 4 * damping); ; damping /= 2) {
      const trial = damping === 1 ? image : spare;
      const factor = real.fromDouble(damping);
      for (let i = 0; i < size && damping < 1; i++)
        trial[i] = real.add(iterate[i], real.mul(factor, real.sub(image[i], iterate[i])));
      const trouble = march(w, trial, current, disturbance);
      if (!trouble) {
        sampleCurrent(w, trialImage);
        compareIterates(w, trial, trialImage);
      }
      const next = trouble ? Infinity : relativeGap(w);
      if (next > step / 2 && next < Infinity && step <= real.epsilon ** NOISE_POWER) {
        newton.noise = next;
        return undefined;
      }
      if (boldStep ? next < Infinity : next <= GROWTH_ALLOWED * step) {
        newton.curvature = damping === 1 ? Math.max(1, (4 * next) / (step * step)) : Infinity;
        break;
      }
      if (damping <= leastDamping) return trouble ?? STALLED;
    }
    measureScales(w, tolerance);
    const unused = damping === 1 ? spare : image;
    const accepted = damping === 1 ? image : spare;
    spare = iterate;
    iterate = accepted;
    image = trialImage;
    trialImage = unused;
  }
  return STALLED;
}

function isShapeless<T>({ real, current, sizes, scales }: Workspace<T>): boolean {
  for (let j = 0; j < sizes.equations; j++) {
    const end = sizes.coefficientAt[j + 1];
    if (real.maxAbs(current.coefficients, end - 2, end, 1) > SHAPELESS * scales[j]) return true;
  }
  return false;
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
  w.remedy?.confine(out, w.stationsAt(n), w.layout.nonlinearSlots);
  copyStations(w, current, out);
}

/** Starts the iteration on the current mesh from the solution on the other. */
function fillFromOther<T>(w: Workspace<T>): void {
  const { real, current, other, taus, sizes } = w;
  const out = w.newton.iterates[0];
  const { nonlinearSlots } = w.layout;
  const { points } = w.tables;
  const { k, coefficients } = sizes;
  const two = real.from(2);
  for (let i = 0, old = 0; i < current.n && nonlinearSlots > 0; i++) {
    const left = current.x[i];
    const h = real.sub(current.x[i + 1], left);
    // The points are taken in runs that lie in one old interval.
    for (let r = 0; r < k; old++) {
      const from = other.x[old];
      const width = real.sub(other.x[old + 1], from);
      const rate = real.div(two, width);
      const at = w.stationsAt(i) + r * nonlinearSlots;
      let count = 0;
      for (; r < k; r++) {
        const offset = real.sub(real.add(left, real.mul(h, points[r])), from);
        if (old < other.n - 1 && real.compare(offset, width) > 0) break;
        taus[count++] = real.sub(real.mul(offset, rate), real.one);
      }
      if (count > 0)
        w.kernel.sample(width, other.coefficients, old * coefficients, taus, count, false, out, at);
      if (r === k) break;
    }
  }
  w.remedy?.confine(out, w.stationsAt(current.n), nonlinearSlots);
  copyStations(w, other, out);
}

function fillFromCurve<T>(w: Workspace<T>, start: Curve<T>): void {
  const { layout, sizes } = w;
  const { n } = w.current;
  const { stations } = w.domain;
  const out = w.newton.iterates[0];
  let at = 0;
  for (let i = 0; i < n && layout.nonlinearSlots > 0; i++) {
    for (let r = 0; r < sizes.k; r++) {
      const point = w.current.point(i, w.tables.points[r]);
      for (let slot = 0; slot < layout.nonlinearSlots; slot++)
        out[at++] = start.value(w.slotComponents[slot], w.slotDerivatives[slot], point);
    }
  }
  w.remedy?.confine(out, at, layout.nonlinearSlots);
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
