/** Σ weights[j] × Δ^order c[first + j]: one derivative, at one point, of the function with coefficients c. */
export interface Functional<T> {
  readonly first: number;
  /** Differences of neighbouring coefficients are exact, which keeps a high derivative accurate. */
  readonly order: number;
  readonly weights: readonly T[];
  /** The same weights on c itself. */
  readonly direct: readonly T[];
}

/** The span of a basis, for one n. */
export interface Space<T> {
  readonly size: number;
  /** Whether every function is non-zero everywhere. */
  readonly dense: boolean;
  /** Added to every value. */
  readonly shift?: T;
  /** The derivatives 0 … highest at a point. */
  at(x: T, highest: number): Functional<T>[];
  /** The coefficients of a function near to this one. */
  fit(f: (x: T) => T): T[];
}

/** A point at which one of the emitted forms is evaluated, and the rows that its outputs go to. */
export interface Site<T> {
  readonly form: number;
  readonly x: T;
  readonly trial: readonly Functional<T>[];
  /** Added to each functional's `first`, so that all cells can share one table. */
  readonly offset: number;
  /** Added to each share's row, for the same reason. */
  readonly rowShift?: number;
  readonly shares: readonly { readonly row: number; readonly output: number; readonly weight: T }[];
}

/** The rows besides the conditions, numbered from 0. */
export interface Weighting<T> {
  visit(each: (site: Site<T>) => void): void;
  /** The points that the method singles out, for a derivative. */
  nodes(derivative: number): T[];
}

/** The emitted forms come in this order, and then one for each condition. */
export const FORMS = { interior: 0, left: 1, right: 2, conditions: 3 } as const;

export function plainFunctional<T>(weights: readonly T[]): Functional<T> {
  return { first: 0, order: 0, weights, direct: weights };
}
