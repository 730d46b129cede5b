// What round-off does to the solution. Two meshes share the rounding of the problem's constants, so
// comparing them cannot show it. The problem is therefore shaken: each coefficient is changed by a
// multiple of its rounding error, and the solution's response is divided by that multiple.
import type { Vector } from "../arithmetic.js";
import type { Failure } from "../outcome.js";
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

/** For each pattern: from −1/2 to 1/2 of a shake, in units of ε. */
const SCATTER = PATTERNS.map((step) =>
  Float64Array.from({ length: 256 }, (_, n) => SHAKE_UNITS * ((((n + 1) * step) % 1) - 0.5)),
);

export function patternStep(pattern: number): number {
  return PATTERNS[pattern];
}

/** The change of coefficient j on interval i: a part that all intervals share, and one of its own. */
function scattered(scatter: Float64Array, i: number, j: number): number {
  return 2 * scatter[j & 255] + scatter[((i + 2) * (j + 2)) & 255];
}

/** A quick shake changes one point in each interval, by k times as much, which has about the same effect. */
export function shake<T>(
  { real, sizes }: Workspace<T>,
  quick: boolean,
  pattern = 0,
  load?: Disturbance<T>,
): Disturbance<T> {
  const { k } = sizes;
  const stride = sizes.entries + sizes.equations;
  const scatter = SCATTER[pattern];
  return (v, i) => {
    const inRow = i < 0 ? v.length : stride;
    const first = quick && i >= 0 ? (k - (i & 1)) >> 1 : 0;
    const end = quick || i < 0 ? first + 1 : k;
    const unit = (quick && i >= 0 ? k : 1) * real.epsilon;
    for (let r = first; r < end; r++) {
      for (let j = 0, at = r * stride; j < inRow; j++, at++)
        if (v[at] !== real.zero)
          v[at] = real.add(
            v[at],
            real.mul(v[at], real.fromDouble(unit * scattered(scatter, i, j))),
          );
    }
    load?.(v, i);
  };
}

/**
 * The relative error from round-off on the current mesh; undefined if the problem cannot be told from a
 * singular one. Raises the floors of large unknowns where that is needed. A rough measure takes one pattern.
 */
export function measureRounding<T>(
  w: Workspace<T>,
  tolerance: number,
  rough: boolean,
): number | undefined {
  const { current, spare } = w;
  const corrector = w.remedy?.corrector;
  const iterate = ownIterate(w);
  spare.copyMesh(current, 1);
  // At a double root, the pivot changes with every step of Newton's method.
  const { pivot } = !w.linear && hasSmallPivot(w) && !march(w, iterate, spare) ? spare : current;
  let error = 0;
  let pivotChange = 0;
  for (let pattern = 0; pattern < PATTERNS.length; pattern++) {
    if (corrector ? corrector.shaken(w, pattern) : marchShaken(w, iterate, pattern)) return 1;
    error = Math.max(error, response(w, tolerance));
    pivotChange = Math.max(pivotChange, Math.abs(spare.pivot / pivot - 1));
    if (rough || (error < NEGLIGIBLE_SHARE * tolerance && !hasSmallPivot(w))) break;
  }
  if (pivotChange > SATURATED && hasSmallPivot(w)) return undefined;
  return error * SHAKE_UNITS < SATURATED * ROUNDING_SAFETY || error > 1 ? error : 1;
}

function marchShaken<T>(w: Workspace<T>, iterate: Vector<T>, pattern: number): Failure | undefined {
  const load = w.hooks.rounding?.load(
    w,
    (i, row) => w.real.epsilon * scattered(SCATTER[pattern], i, row),
  );
  return march(w, iterate, w.spare, shake(w, false, pattern, load));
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
