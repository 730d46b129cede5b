import type { Arithmetic, Vector } from "./arithmetic.js";
import { type NonlinearSystem, factorDefect, newton } from "./newton.js";
import { type Failure, failed, placeName } from "./outcome.js";

export interface FixedMeshSystem<T> extends NonlinearSystem<T> {
  /** The point of the interval that a row belongs to. */
  placeOf(row: number): number;
  /** A right side that is smooth on the equation's rows and zero on the conditions'. */
  load(): Vector<T>;
}

export interface Converged {
  readonly status: "converged";
  readonly iterations: number;
  readonly warnings: string[];
}

/** With a larger defect, refinement with the factors no longer halves the error. */
const DEFECT_LIMIT = 0.5;
/** Losing up to this many digits to round-off is ordinary, and passes without a warning. */
export const ORDINARY_DIGIT_LOSS = 4;

/** Solves the discrete equations in place, and puts any failure into words. */
export function solveFixedMesh<T>(
  real: Arithmetic<T>,
  system: FixedMeshSystem<T>,
  z: Vector<T>,
  variable?: string,
): Converged | Failure {
  const result = newton(real, system, z);
  if (result.kind === "undefined") {
    const near = system.placeOf(result.row);
    return failed(
      "undefined-term",
      `A term of the problem, or its derivative, is undefined or overflows near ${placeName(variable, near)}. If the start is at fault, give a guess; if the equation is singular there, use gauss-collocation.`,
      near,
    );
  }
  if (result.kind === "singular") {
    return failed(
      "singular",
      "The discrete equations are singular: the problem has no solution or many, or needs another guess.",
    );
  }
  // An undefined defect means that the probe left the equation's domain, which shows nothing.
  const beyondPrecision = factorDefect(real, system, z, system.load()) > DEFECT_LIMIT;
  const morePrecision = `${real.name} cannot carry this scheme at this n: its matrix is singular to working precision. Use more digits (--digits), unless the problem itself is singular.`;
  if (result.kind === "stalled" && !system.linear) {
    const stalled = `Newton's method stalled after ${result.iterations} steps. The problem may have no solution, or need a guess or a finer mesh.`;
    return failed(
      "no-convergence",
      beyondPrecision ? `${stalled} It may also be that ${morePrecision}` : stalled,
    );
  }
  if (result.kind === "stalled" || beyondPrecision) return failed("precision", morePrecision);
  const lost = Math.round(Math.log10(result.noise / real.epsilon));
  const warnings =
    lost > ORDINARY_DIGIT_LOSS
      ? [`Round-off costs about ${lost} digits of ${real.name} here; --digits gives them back.`]
      : [];
  return { status: "converged", iterations: result.iterations, warnings };
}
