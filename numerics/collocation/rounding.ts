// What round-off does to the solution. Two meshes share the rounding of the problem's constants, so
// comparing them cannot show it. The problem is therefore shaken: each coefficient is changed by a
// multiple of its rounding error, and the solution's response is divided by that multiple.
import type { Vector } from "../arithmetic.js";
import { ownIterate } from "./iterate.js";
import { march } from "./march.js";
import { ROUND_OFF_UNITS, localScale, raiseFloor, roundedSize } from "./scales.js";
import type { Disturbance, Workspace } from "./workspace.js";

/** Far above the real round-off, and yet so small that the response is linear while any digit is right. */
export const SHAKE_UNITS = 256;
/** Each pattern of changes is the multiples of one of these, modulo 1. They spread evenly. */
const PATTERNS = [(Math.sqrt(5) - 1) / 2, Math.SQRT2, Math.sqrt(3)];
/** A coefficient is the result of a few roundings, and a pattern is not the worst one. */
const ROUNDING_SAFETY = 2;
/** A first response below this share of the tolerance needs no second pattern. */
const NEGLIGIBLE_SHARE = 1e-3;
/** A larger relative response is no longer linear: nothing of the solution is certain. */
const SATURATED = 0.2;

/** From −1/2 to 1/2. The length is a power of 2. */
const SCATTER = PATTERNS.map((step) =>
  Float64Array.from({ length: 256 }, (_, n) => (((n + 1) * step) % 1) - 0.5),
);

/** The relative change of coefficient j on interval i: a part that all intervals share, and one of its own. */
function shakeAmount<T>({ real }: Workspace<T>, pattern: number, i: number, j: number): number {
  const scatter = SCATTER[pattern];
  return SHAKE_UNITS * real.epsilon * (2 * scatter[j & 255] + scatter[((i + 2) * (j + 2)) & 255]);
}

/** A quick shake changes one point in each interval, by k times as much, which has about the same effect. */
export function shake<T>(
  w: Workspace<T>,
  quick: boolean,
  pattern = 0,
  load?: Disturbance<T>,
): Disturbance<T> {
  const { real } = w;
  const { k, entries, equations } = w.sizes;
  const stride = entries + equations;
  const move = (v: Vector<T>, at: number, amount: number): void => {
    v[at] = real.add(v[at], real.mul(v[at], real.fromDouble(amount)));
  };
  return {
    equations(i, linearised) {
      const first = quick ? (k - (i & 1)) >> 1 : 0;
      for (let r = first; r < (quick ? first + 1 : k); r++) {
        for (let j = 0; j < stride; j++)
          move(linearised, r * stride + j, (quick ? k : 1) * shakeAmount(w, pattern, i, j));
      }
      load?.equations(i, linearised);
    },
    conditions(rows) {
      for (let j = 0; j < rows.length; j++) move(rows, j, shakeAmount(w, pattern, -1, stride + j));
      load?.conditions(rows);
    },
  };
}

export interface Rounding {
  /** Relative to what the tolerance is. */
  readonly error: number;
  /** Whether the problem cannot be told from a singular one. */
  readonly singular: boolean;
}

/** Shakes the problem on the current mesh. Raises the floors of large unknowns where that is needed. A rough measure takes one pattern. */
export function measureRounding<T>(w: Workspace<T>, tolerance: number, rough: boolean): Rounding {
  const { current, spare } = w;
  const iterate = ownIterate(w);
  spare.copyMesh(current, 1);
  // At a double root, the pivot changes with every step of Newton's method.
  const { pivot } = !w.linear && hasSmallPivot(w) && !march(w, iterate, spare) ? spare : current;
  let error = 0;
  let pivotChange = 0;
  for (let pattern = 0; pattern < PATTERNS.length; pattern++) {
    const load = w.hooks.rounding?.load(w, (i, row) => shakeAmount(w, pattern, i, row));
    if (march(w, iterate, spare, shake(w, false, pattern, load)))
      return { error: 1, singular: false };
    error = Math.max(error, response(w, tolerance));
    pivotChange = Math.max(pivotChange, Math.abs(spare.pivot / pivot - 1));
    if (rough || (error < NEGLIGIBLE_SHARE * tolerance && !hasSmallPivot(w))) break;
  }
  const saturated = !(error * SHAKE_UNITS < SATURATED * ROUNDING_SAFETY);
  return {
    error: saturated && !(error > 1) ? 1 : error,
    singular: pivotChange > SATURATED && hasSmallPivot(w),
  };
}

/** So small a pivot may be all round-off. */
export function hasSmallPivot<T>({ real, current }: Workspace<T>): boolean {
  return current.pivot < Math.sqrt(real.epsilon);
}

function response<T>(w: Workspace<T>, tolerance: number): number {
  const { real, current, spare, layout, sizes } = w;
  const noise = ROUND_OFF_UNITS * real.epsilon + w.newton.noise;
  let largest = noise;
  for (let j = 0; j < sizes.equations + layout.parameters.length; j++) {
    const isUnknown = j < layout.unknowns.length;
    for (let i = 0; i < current.n && (isUnknown || j >= sizes.equations); i++) {
      const state = i * sizes.states + sizes.stateAt[j];
      const middle = i * sizes.coefficients + sizes.coefficientAt[j];
      const changes = [
        real.sub(spare.states[state], current.states[state]),
        real.sub(spare.states[state + sizes.states], current.states[state + sizes.states]),
        isUnknown ? real.sub(spare.coefficients[middle], current.coefficients[middle]) : real.zero,
      ];
      let error = (ROUNDING_SAFETY * real.maxAbs(changes, 0, 3, 1)) / SHAKE_UNITS;
      if (isUnknown) error = Math.max(error, noise * roundedSize(w, i, j));
      if (isUnknown && 2 * error > tolerance * localScale(w, i, j))
        raiseFloor(w, j, error, tolerance);
      largest = Math.max(largest, error && error / localScale(w, i, j));
    }
  }
  return largest;
}
