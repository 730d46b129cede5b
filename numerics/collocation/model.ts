import type { Vector } from "../arithmetic.js";
import type { Solution } from "../outcome.js";

/** A derivative of one component. */
export type Slot = readonly [component: number, derivative: number];

/** A constant that stands for a slot's value at a station, or for its jump there. */
export type Tie = readonly [constant: number, station: number, of: Slot];

/**
 * The shape of a problem in which every condition stands at one point. Its components are the
 * unknown functions, then running integrals, then constants: the unknown parameters, copies of
 * values that a condition needs from another point, and jumps. The state at a node holds each
 * function's derivatives below its order, then the constants.
 */
export interface ElementLayout<Unknown extends string = string> {
  /** For messages; "x" by default. */
  readonly variable?: string;
  readonly unknowns: readonly Unknown[];
  readonly parameters: readonly string[];
  /** Of each component; 0 for a constant. */
  readonly orders: readonly number[];
  /** The unknowns that are never differentiated. The component of each is its integral, of order 1. */
  readonly algebraic?: readonly number[];
  /** What the equations read. The first `nonlinearSlots` occur nonlinearly. */
  readonly slots: readonly Slot[];
  readonly nonlinearSlots: number;
  /** The partial derivatives that are not identically zero. */
  readonly entries: readonly (readonly [equation: number, slot: number])[];
  /** Where each condition stands. Stations 0 and 1 are the ends; conditions at 0 come first. */
  readonly conditions: readonly number[];
  readonly linearConditions: boolean;
  /** How many tests on the unknowns `linearise` can hold. */
  readonly heldTests?: number;
  readonly copies: readonly Tie[];
  /** How many intervals one solve may visit. */
  readonly budget: number;
  /** Of the solution between the nodes, as a power of h. */
  readonly order: number;
  /** The largest q-fold integral of a defect on [0, 1] that is 1 at the check points. */
  readonly errorConstants: readonly number[];
  /** On exp(x), an interval's error is about this times h^order. */
  readonly layerConstant: number;
}

export interface CollocationTables<T> {
  /** The k collocation points, then two points at which the defect is checked; all in [0, 1]. */
  readonly points: Vector<T>;
  /**
   * integrals[q − 1][k r + s]: Lagrange polynomial s, integrated q times, at point r. The last row is
   * at 1, and may be the only one if no equation reads a derivative that is so far below the highest. Only pivoting reads them.
   */
  readonly integrals: readonly Vector<T>[];
}

/** Some terms at a point, for the nonlinear slots in v from `offset`. */
export type Terms<T, P> = (p: P, point: T, v: Vector<T>, offset: number) => T[];

export interface Curve<T> {
  value(component: number, derivative: number, x: T): T;
}

export interface PieceStorage<T> {
  readonly x: Vector<T>;
  readonly states: Vector<T>;
  readonly coefficients: Vector<T>;
}

export type Given<T> = readonly [of: Slot, station: number, value: T];

/** The emitted part. `P` holds the problem's constants. */
export interface ElementKernel<T, P> {
  /** Those after the ends: points of conditions, breakpoints and kinks. */
  stations(p: P): T[];
  /** The values that single conditions fix, with the unknown parameters at their starts. */
  given(p: P): Given<T>[];
  /** The user's guess or start value, if there is one. */
  guess?(p: P, component: number, derivative: number, x: T): T | undefined;
  /**
   * At the shares t[first … end − 1] of interval i of the mesh x: the entries, then the right
   * sides, of the equations linearised about the slots in v. The highest derivatives are
   * multiplied by `viscosity`. A test on the unknowns is held at the sign of its entry in `sides`,
   * unless that is 0.
   */
  linearise(
    p: P,
    viscosity: T,
    x: Vector<T>,
    i: number,
    t: Vector<T>,
    first: number,
    end: number,
    v: Vector<T>,
    offset: number,
    stride: number,
    out: Vector<T>,
    sides: Vector<T>,
  ): void;
  /** For each condition, linearised about the stations' states in v: its row, then its right side. */
  conditions(p: P, v: Vector<T>, offset: number, out: Vector<T>): void;
  /** Carries columns across an interval, unrolled and without pivoting. It may decline if that would be unstable. */
  propagate?(
    h: T,
    a: Vector<T>,
    columns: Vector<T>,
    from: number,
    to: number,
    count: number,
  ): boolean;
  /**
   * Adds up `count` columns from `from`, in these amounts, and writes the result to interval i of
   * the pieces: its state, and each component's powers of τ = 2t − 1.
   */
  expand(
    columns: Vector<T>,
    from: number,
    amounts: Vector<T>,
    count: number,
    pieces: PieceStorage<T>,
    i: number,
  ): void;
  /** The nonlinear slots, or all of them, at `count` values of τ. */
  sample(
    h: T,
    coefficients: Vector<T>,
    offset: number,
    tau: Vector<T>,
    count: number,
    all: boolean,
    out: Vector<T>,
    at: number,
  ): void;
}

export interface CollocationRequest<T> {
  readonly tol?: number;
  readonly n?: number;
  readonly derivatives?: number;
  readonly effort?: number;
  readonly start?: Solution<T>;
  readonly continue?: { readonly parameter: string; readonly from: number };
  readonly parameters?: object;
}

export interface ProblemConstants<T> {
  readonly interval: readonly [T, T];
}
