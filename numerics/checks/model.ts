import type { Outcome } from "../outcome.js";

/** What the checks of a solution on a fixed mesh know of its problem and scheme. `P` holds the constants. */
export interface MeshChecks<T, P, Unknown extends string = string> {
  /** For messages; "x" by default. */
  readonly variable?: string;
  readonly unknowns: readonly Unknown[];
  /** Of each unknown's highest derivative in the equations. */
  readonly orders: readonly number[];
  /** Of the scheme. A spectral method has none. */
  readonly order?: number;
  /** Meshes whose n is a multiple of this have a knot at each breakpoint, or each kink of their map. */
  readonly grain: number;
  /** The factors that the equations divide by, for the derivatives that `valueOf` gives at x. */
  divisors?(p: P, x: T, valueOf: (unknown: Unknown, derivative: number) => T): T[];
}

export interface Posed<T> {
  readonly interval: readonly [T, T];
}

export interface MeshChoice<T> {
  readonly n?: number;
  readonly nodes?: readonly (T | number | string)[];
}

export interface CheckedRequest<T> extends MeshChoice<T> {
  readonly check?: boolean;
  readonly derivatives?: number;
}

/** Solves the discrete equations on one mesh. */
export type MeshSolver<T, Unknown extends string> = (
  mesh: MeshChoice<T> & { readonly n: number },
) => Outcome<T, Unknown>;
