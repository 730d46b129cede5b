import type { Arithmetic, Matrix, Vector } from "./arithmetic.js";

/** Discrete equations R(z) = 0 on a fixed mesh. */
export interface NonlinearSystem<T> {
  readonly linear: boolean;
  readonly matrix: Matrix<T>;
  residual(z: Vector<T>, out: Vector<T>): void;
  /** Writes the Jacobian into the matrix, which is zero beforehand. */
  jacobian(z: Vector<T>): void;
  /** The max norm of each group of unknowns that has a scale of its own. */
  norms(v: Vector<T>): number[];
}

export type NewtonResult =
  /** `noise` is the relative size of the last correction: what round-off leaves uncertain. */
  | { readonly kind: "converged"; readonly iterations: number; readonly noise: number }
  | { readonly kind: "undefined"; readonly row: number }
  | { readonly kind: "singular" }
  | { readonly kind: "stalled"; readonly iterations: number };

const NEWTON_STEP_LIMIT = 200;
const SMALLEST_DAMPING = 2 ** -20;

/**
 * Damped Newton iteration on z, in place, with Deuflhard's natural monotonicity test. The factors
 * are kept while they contract well, which makes the last steps iterative refinement; a linear
 * system is factored once.
 */
export function newton<T>(
  real: Arithmetic<T>,
  system: NonlinearSystem<T>,
  z: Vector<T>,
): NewtonResult {
  const { matrix, linear } = system;
  /** At this rate, eight steps with old factors reach full precision. */
  const keepFactorsBelow = real.epsilon ** (1 / 8);
  /** A correction this small that does not shrink is round-off, not nonlinearity. */
  const noiseCeiling = real.epsilon ** (3 / 8);
  const trial = real.vector(z.length);
  let [correction, next] = [real.vector(z.length), real.vector(z.length)];
  let refactor = true;

  for (let iterations = 1; iterations <= NEWTON_STEP_LIMIT; iterations++) {
    const fresh = refactor || linear;
    if (refactor) {
      system.residual(z, correction);
      const trouble = factorJacobian(real, system, z, correction);
      if (trouble) return trouble;
      matrix.solve(correction);
    }
    const scales = system.norms(z);
    const steps = system.norms(correction);
    const [scale, step] = [Math.max(...scales), Math.max(...steps)];
    if (!Number.isFinite(step)) return { kind: "singular" };
    const converged = { kind: "converged", iterations, noise: step && step / scale } as const;
    const relative = (norms: number[]): number =>
      Math.max(...norms.map((norm, i) => norm && norm / Math.max(scales[i], real.epsilon * scale)));
    if (relative(steps) <= 2 * real.epsilon) {
      real.addScaled(z, z, -1, correction);
      return converged;
    }

    // Near the solution each group is judged by its own scale, so that small ones converge too.
    const close = step <= noiseCeiling * scale;
    const measure = close ? relative : (norms: number[]): number => Math.max(...norms);
    const contractionAt = (damping: number): number => {
      real.addScaled(trial, z, -damping, correction);
      system.residual(trial, next);
      matrix.solve(next);
      return measure(system.norms(next)) / measure(steps);
    };
    let damping = 1;
    let contraction = contractionAt(damping);
    while (fresh && !(contraction <= 1 - damping / 4)) {
      if (close) return converged;
      if (linear || damping <= SMALLEST_DAMPING) return { kind: "stalled", iterations };
      contraction = contractionAt((damping /= 2));
    }
    if (contraction <= 1 - damping / 4) {
      real.addScaled(z, z, -damping, correction);
      [correction, next] = [next, correction];
    }
    const finished = contraction * measure(steps) <= 2 * real.epsilon && close;
    refactor = !linear && !finished && !(contraction <= keepFactorsBelow);
  }
  return { kind: "stalled", iterations: NEWTON_STEP_LIMIT };
}

function factorJacobian<T>(
  real: Arithmetic<T>,
  system: NonlinearSystem<T>,
  z: Vector<T>,
  residual: Vector<T>,
): NewtonResult | undefined {
  const { entries, rowStart } = system.matrix;
  const firstUndefined = (v: Vector<T>): number =>
    Number.isFinite(real.maxAbs(v, 0, v.length, 1))
      ? -1
      : Array.from(v).findIndex((value) => !Number.isFinite(real.toNumber(value)));
  const row = firstUndefined(residual);
  if (row >= 0) return { kind: "undefined", row };
  entries.fill(real.zero);
  system.jacobian(z);
  const entry = firstUndefined(entries);
  if (entry >= 0) {
    return {
      kind: "undefined",
      row: Math.max(
        0,
        rowStart.findIndex((start, i) => start + i >= entry),
      ),
    };
  }
  return system.matrix.factor() < 0 ? undefined : { kind: "singular" };
}

/**
 * How far the factors are from inverting the true Jacobian, on the response v to a smooth load:
 * |LU⁻¹ (R(z + v) − R(z)) − v| / |v|. Once the condition number passes 1/ε this is near 1, and
 * then Newton's corrections can be small although z is wrong. Overwrites the load.
 */
export function factorDefect<T>(
  real: Arithmetic<T>,
  system: NonlinearSystem<T>,
  z: Vector<T>,
  load: Vector<T>,
): number {
  const norm = (v: Vector<T>): number => Math.max(...system.norms(v));
  const [moved, change] = [real.vector(z.length), real.vector(z.length)];
  system.matrix.solve(load);
  // Well above round-off, and small enough for R to be nearly linear.
  const size = real.epsilon ** (1 / 3) * (norm(z) || 1);
  const scale = size / norm(load);
  real.addScaled(moved, z, scale, load);
  system.residual(moved, change);
  system.residual(z, moved);
  real.addScaled(change, change, -1, moved);
  system.matrix.solve(change);
  real.addScaled(change, change, -scale, load);
  return norm(change) / size;
}
