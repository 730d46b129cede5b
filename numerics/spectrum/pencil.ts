// The collocation kernel as a pencil. The eigenvalue is a parameter of its equations, so a march with
// a load solves (A + σB) u = y. The pencil's vectors are loads: B u at every point and condition.
import type { Scalars, Vector } from "../arithmetic.js";
import { march } from "../collocation/march.js";
import type { Disturbance, Workspace } from "../collocation/workspace.js";
import type { Failure } from "../outcome.js";
import type { Pencil } from "./model.js";

/** B is the change over this step, which is so long that A takes none of its digits. */
const LONG_STEP = 2 ** 200;

/** A pivot that is 0 to the last bit is tried so often again, with terms changed by multiples of so many units of round-off. */
export const JOLTS = { most: 4, units: 16 };

/** At a singular end, a mode such as x² may solve the local equations from a zero state. Any pivot but 0 then gives that mode. */
export function jolt<T>(
  { real, sizes, current }: Workspace<T>,
  linearised: Vector<T>,
  i: number,
  times: number,
): void {
  if (times === 0 || (i !== 0 && i !== current.n - 1)) return;
  const factor = real.fromDouble(times * JOLTS.units * real.epsilon);
  for (let r = 0, at = 0; r < sizes.k; r++, at += sizes.entries + sizes.equations)
    linearised[at] = real.add(linearised[at], real.mul(factor, linearised[at]));
}

/** Writes the equations at some shares of interval i to `w.linearised`. They are linear, and so read no iterate. */
export function coefficientsAt<T, P>(
  w: Workspace<T, P>,
  i: number,
  p = w.domain.p,
  x = w.current.x,
  shares = w.tables.points,
  count = w.sizes.k,
): void {
  w.kernel.linearise(
    p,
    w.real.one,
    x,
    i,
    shares,
    0,
    count,
    w.slotValues,
    0,
    0,
    w.linearised,
    w.natural,
  );
}

/** The problem for any value of its eigenvalue. */
export class EigenProblem<T, P> {
  readonly w: Workspace<T, P>;
  /** −1 if the user's eigenvalue falls with the index. */
  sign = 1;
  readonly #constantsFor: (eigenvalue: T) => P;

  constructor(w: Workspace<T, P>, constantsFor: (eigenvalue: T) => P) {
    this.w = w;
    this.#constantsFor = constantsFor;
  }

  /** The user's eigenvalue, for one that rises. */
  signed(value: T): T {
    return this.sign > 0 ? value : this.w.real.neg(value);
  }

  constantsAt(value: T): P {
    return this.#constantsFor(this.signed(value));
  }

  pose(value: T): void {
    this.w.domain = { ...this.w.domain, p: this.constantsAt(value) };
  }

  /** The derivatives in λ of whatever `write` writes for given constants. */
  slopesOf(length: number, write: (p: P, out: Vector<T>) => void): Vector<T> {
    const { real } = this.w;
    const [near, far] = [0, LONG_STEP].map((value) => {
      const out = real.vector(length);
      write(this.constantsAt(real.fromDouble(value)), out);
      return out;
    });
    const reciprocal = real.fromDouble(1 / LONG_STEP);
    for (let i = 0; i < length; i++) far[i] = real.mul(real.sub(far[i], near[i]), reciprocal);
    return far;
  }

  /** B on the current mesh: for each point in turn, the entries of the linearised equations. */
  equationSlopes(): Vector<T> {
    const { current, sizes, linearised } = this.w;
    const { k, entries, equations } = sizes;
    return this.slopesOf(current.n * k * entries, (p, out) => {
      for (let i = 0, at = 0; i < current.n; i++) {
        coefficientsAt(this.w, i, p);
        for (let r = 0; r < k; r++)
          for (let entry = 0; entry < entries; entry++)
            out[at++] = linearised[r * (entries + equations) + entry];
      }
    });
  }

  conditionSlopes(): Vector<T> {
    const { kernel, sizes, slotValues } = this.w;
    return this.slopesOf(sizes.states * (sizes.states + 1), (p, out) =>
      kernel.conditions(p, slotValues, 0, out),
    );
  }
}

/** On the mesh that is current when it is made. Each solution goes into the current pieces. */
export class MeshPencil<T, P> implements Pencil<T> {
  readonly real: Scalars<T>;
  readonly size: number;
  /** Changes the equations before the load is put in. */
  shaking: Disturbance<T> | undefined;
  readonly #problem: EigenProblem<T, P>;
  readonly #ofEquations: Vector<T>;
  readonly #ofConditions: Vector<T>;
  /** A vector holds each load times this, which makes the operator of a self-adjoint problem nearly symmetric. */
  readonly #weights: number[] = [];

  constructor(problem: EigenProblem<T, P>) {
    const { real, current, sizes, entryEnds } = problem.w;
    const { k, entries, equations, states } = sizes;
    this.real = real;
    this.size = current.n * k * equations + states;
    this.#problem = problem;
    this.#ofEquations = problem.equationSlopes();
    this.#ofConditions = problem.conditionSlopes();
    const weigh = (measure: number, slopes: Vector<T>, from: number, to: number): void => {
      const size = real.maxAbs(slopes, from, to, 1);
      const weight = Math.sqrt(measure / size);
      this.#weights.push(weight < Infinity ? weight : 0);
    };
    for (let i = 0, at = 0; i < current.n; i++) {
      const measure = current.width(i) / k;
      for (let r = 0; r < k; r++, at += entries)
        for (let e = 0; e < equations; e++)
          weigh(measure, this.#ofEquations, at + (e && entryEnds[e - 1]), at + entryEnds[e]);
    }
    for (let row = 0; row < states; row++)
      weigh(1, this.#ofConditions, row * (states + 1), row * (states + 1) + states);
    problem.w.reserve();
  }

  invert(shift: T, from: Vector<T>, to: Vector<T>): Failure | undefined {
    const { w } = this.#problem;
    this.#problem.pose(shift);
    for (let jolts = 0; ; jolts++) {
      const trouble = march(w, w.newton.iterates[0], w.current, (v, i) => {
        this.shaking?.(v, i);
        jolt(w, v, i, jolts);
        this.#putLoad(from, v, i);
      });
      if (!trouble) this.#takeLoad(to);
      if (!trouble || jolts === JOLTS.most) return trouble;
    }
  }

  #putLoad(load: Vector<T>, linearised: Vector<T>, i: number): void {
    const { real } = this;
    const { k, entries, equations, states } = this.#problem.w.sizes;
    const weights = this.#weights;
    const [blocks, rows, before] = i < 0 ? [states, 1, states] : [k, equations, entries];
    for (
      let block = 0, at = i < 0 ? this.size - states : i * k * equations;
      block < blocks;
      block++
    )
      for (let row = 0; row < rows; row++, at++)
        linearised[block * (before + rows) + before + row] =
          weights[at] > 0 ? real.div(load[at], real.fromDouble(weights[at])) : real.zero;
  }

  #takeLoad(load: Vector<T>): void {
    const { real, kernel, current, sizes, layout, slotValues, pointTaus, entrySlots, entryEnds } =
      this.#problem.w;
    const { k, equations, states, coefficients } = sizes;
    const [weights, slopes] = [this.#weights, this.#ofEquations];
    let at = 0;
    for (let i = 0, slope = 0; i < current.n; i++) {
      const h = real.sub(current.x[i + 1], current.x[i]);
      kernel.sample(h, current.coefficients, i * coefficients, pointTaus, k, true, slotValues, 0);
      for (let r = 0; r < k; r++) {
        for (let e = 0, entry = 0; e < equations; e++, at++) {
          let sum = real.zero;
          for (; entry < entryEnds[e]; entry++) {
            const value = slotValues[r * layout.slots.length + entrySlots[entry]];
            sum = real.add(sum, real.mul(slopes[slope++], value));
          }
          load[at] = real.mul(sum, real.fromDouble(weights[at]));
        }
      }
    }
    for (let row = 0; row < states; row++, at++) {
      const node = current.nodeOf[layout.conditions[row]];
      let sum = real.zero;
      for (let state = 0; state < states; state++) {
        const slope = this.#ofConditions[row * (states + 1) + state];
        sum = real.add(sum, real.mul(slope, current.states[node * states + state]));
      }
      load[at] = real.mul(sum, real.fromDouble(weights[at]));
    }
  }
}
