// Newton's method on one mesh, with the known solutions deflated. The residual is multiplied by
// Π (1 + reach²/distance²), which only changes the length of each step, and turns it round near a known solution.
import type { Vector } from "../arithmetic.js";
import { march } from "../collocation/march.js";
import { measureScales } from "../collocation/scales.js";
import type { Curve, Workspace } from "../collocation/workspace.js";

/** In units of the iterate's size: a step that shows convergence, and the longest that is taken. */
const DEFLATED_STEP = { converged: 1e-7, longest: 0.25 };
const DEFLATED_STEPS = 60;
/** In the same units: how far a known solution repels. Any further, and it hides those that differ from it by one layer. */
const DEFLATED_REACH = 0.2;
/** A step into undefined terms is halved so often. */
const RETREATS = 4;

export class DeflatedNewton<T> {
  readonly #w: Workspace<T>;
  readonly #size: number;
  /** For each entry of an iterate, the slot or the state that it is a value of. */
  readonly #kinds: Int32Array;
  readonly #known: Float64Array[] = [];

  /** For the current mesh. */
  constructor(w: Workspace<T>) {
    const { nonlinearSlots, linearConditions } = w.layout;
    const stationsAt = w.stationsAt(w.current.n);
    this.#w = w;
    this.#size = stationsAt + (linearConditions ? 0 : w.domain.stations.length * w.sizes.states);
    this.#kinds = new Int32Array(this.#size).map((_, i) =>
      i < stationsAt ? i % nonlinearSlots : nonlinearSlots + ((i - stationsAt) % w.sizes.states),
    );
  }

  /** Deflates the current solution. */
  avoidCurrent(): void {
    const [, image] = this.#w.newton.iterates;
    this.#w.hooks.newton?.sample(this.#w, image);
    this.#known.push(this.#inDoubles(image));
  }

  /** Whether it converges to a new solution, which is then the current one. */
  convergesFrom(start: Curve<T>, deflating: boolean): boolean {
    const w = this.#w;
    const { real, hooks } = w;
    const [iterate, image] = w.newton.iterates;
    hooks.newton?.fill(w, start);
    w.scales.fill(0);
    let step: Float64Array | undefined;
    for (let count = 0, retreats = 0; count < DEFLATED_STEPS; count++) {
      if (march(w, iterate, w.current)) {
        if (!step || retreats++ === RETREATS) return false;
        step = step.map((change) => change / 2);
        this.#move(iterate, step, -1);
        continue;
      }
      measureScales(w, Math.sqrt(real.epsilon));
      hooks.newton?.sample(w, image);
      const here = this.#inDoubles(iterate);
      step = this.#inDoubles(image).map((value, i) => value - here[i]);
      const weights = this.#weightsAbout(here);
      const length = Math.sqrt(this.#product(step, step, weights));
      if (length < DEFLATED_STEP.converged) return this.#isNew(here, weights);
      const deflated = deflating ? 1 / (1 - this.#growthAlong(step, here, weights)) : 1;
      const factor =
        Math.sign(deflated) * Math.min(Math.abs(deflated), DEFLATED_STEP.longest / length);
      step = step.map((change) => factor * change);
      this.#move(iterate, step, 1);
    }
    return false;
  }

  #inDoubles(iterate: Vector<T>): Float64Array {
    const values = new Float64Array(this.#size);
    for (let i = 0; i < values.length; i++) values[i] = this.#w.real.toNumber(iterate[i]);
    return values;
  }

  #move(iterate: Vector<T>, step: Float64Array, sign: number): void {
    const { real } = this.#w;
    for (let i = 0; i < step.length; i++)
      iterate[i] = real.add(iterate[i], real.fromDouble(sign * step[i]));
  }

  /** For each kind, 1/size², so that a mean square has no units. What is 0 throughout has the size 1. */
  #weightsAbout(here: Float64Array): Float64Array {
    const { layout, sizes } = this.#w;
    const peaks = new Float64Array(layout.nonlinearSlots + sizes.states);
    for (const values of [here, ...this.#known.slice(0, 1)])
      for (let i = 0; i < values.length; i++)
        peaks[this.#kinds[i]] = Math.max(peaks[this.#kinds[i]], Math.abs(values[i]));
    return peaks.map(
      (peak) => 1 / (this.#size * (peak > DEFLATED_STEP.converged ** 4 ? peak : 1) ** 2),
    );
  }

  #product(a: Float64Array, b: Float64Array, weights: Float64Array): number {
    let sum = 0;
    for (let i = 0; i < a.length; i++) sum += weights[this.#kinds[i]] * a[i] * b[i];
    return sum;
  }

  /** The rate at which the logarithm of the deflating factor grows along a step. */
  #growthAlong(step: Float64Array, here: Float64Array, weights: Float64Array): number {
    const kinds = this.#kinds;
    let growth = 0;
    for (const known of this.#known) {
      let [square, along] = [0, 0];
      for (let i = 0; i < here.length; i++) {
        const gap = weights[kinds[i]] * (here[i] - known[i]);
        square += gap * (here[i] - known[i]);
        along += gap * step[i];
      }
      growth -= (2 * along) / (square * (1 + square / DEFLATED_REACH ** 2));
    }
    return growth;
  }

  /** A start may be a known solution itself. */
  #isNew(here: Float64Array, weights: Float64Array): boolean {
    return this.#known.every((known) => {
      const gap = known.map((value, i) => value - here[i]);
      return Math.sqrt(this.#product(gap, gap, weights)) > 100 * DEFLATED_STEP.converged;
    });
  }
}
