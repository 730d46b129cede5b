// What a fit is, and what its routes share.
import { type Formulas, type Tape, recordTape } from "./tape.js";

/** A row whose weights make it vanish on some functions. */
export interface Fit {
  readonly names: readonly string[];
  /**
   * Sample s is h^derivative φ^(derivative)(x + points[s] h). With `operator`, it is
   * h^derivative Σ_d c_d φ^(d) there, where operator(wide, point, ...inputs) = [c_0, …, c_derivative].
   */
  readonly samples: readonly { readonly derivative: number; readonly operator?: Formulas }[];
  /** The row is Σ_k factors[k] × (weight terms[k][1], or 1 if that is -1) × sample terms[k][0]. */
  readonly terms: readonly (readonly [sample: number, weight: number])[];
  /**
   * The row must vanish on so many functions: 1, x, x², … unless `functions` is given. These
   * conditions determine the weights, and some may be implied by others.
   */
  readonly count: number;
  /** functions[d](wide, x, ...inputs) lists the d-th derivatives, as far as a sample needs. */
  readonly functions?: readonly Formulas[];
  /**
   * For splines: the entries of `points` at which the row must also vanish on G(x − knot), cut off
   * at and left of the knot. G is x^(count − 1), or green[d](wide, x, ...inputs)[0]: the member of
   * the translation-invariant space whose first count − 1 derivatives at 0 vanish. x is then 0.
   */
  readonly knots?: readonly number[];
  readonly green?: readonly Formulas[];
}

/** Where a row stands. */
export interface FitSite<T> {
  x: T;
  h: T;
  points: readonly T[];
  factors: readonly T[];
  inputs: readonly T[];
}

export interface RecordedFit extends Pick<Fit, "names" | "terms" | "count"> {
  readonly samples: readonly { readonly derivative: number; readonly operator?: Tape }[];
  readonly functions?: readonly Tape[];
  readonly knots: readonly number[];
  readonly green: readonly Tape[];
}

export function recordFit(fit: Fit, inputCount: number): RecordedFit {
  const record = (formulas: Formulas): Tape => recordTape(formulas, 1 + inputCount);
  return {
    ...fit,
    samples: fit.samples.map(({ derivative, operator }) => ({
      derivative,
      operator: operator && record(operator),
    })),
    functions: fit.functions?.map(record),
    knots: fit.knots ?? [],
    green: fit.green?.map(record) ?? [],
  };
}

/**
 * Whether a knot's condition takes G at and left of the knot, rather than right of it. The row
 * vanishes on the whole of G, so both say the same, and the shorter side cancels less.
 */
export function takesLeftOfKnot(points: readonly number[], knot: number): boolean {
  let [least, most] = [knot, knot];
  for (const point of points) {
    least = Math.min(least, point);
    most = Math.max(most, point);
  }
  return knot - least < most - knot;
}

/** The d-th derivative of t^power is this times t^(power − d). */
export function fallingFactor(power: number, d: number): number {
  let product = 1;
  for (let i = 0; i < d; i++) product *= power - i;
  return product;
}
