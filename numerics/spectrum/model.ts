import type { Scalars, Vector } from "../arithmetic.js";
import { type Failure, type Solution, failed, roughly } from "../outcome.js";
import { BadRequest } from "../request.js";

/**
 * How indices count: from the lowest eigenvalue up; from the highest down, if there is no lowest;
 * or from the least that is not negative, if there is neither.
 */
export type IndexOrder = "rising" | "falling" | "nonnegative";

export interface Eigenvalue<T, Unknown extends string = string> {
  readonly index: number;
  readonly value: T;
  /** Relative to max(1, |value|). A scheme on a fixed mesh has none. */
  readonly errorEstimate?: number;
  /** What shows that the index is right: a count of zeros, two meshes that agree, or the scheme's own matrix. */
  readonly evidence: "count" | "meshes" | "matrix";
  /** How many eigenvalues have this value, as far as the tolerance tells. */
  readonly multiplicity: number;
  /** Its squares have the integral 1, and it sets out upwards. */
  readonly mode: Solution<T, Unknown>;
}

export interface Spectrum<T, Unknown extends string = string> {
  readonly status: "solved";
  readonly order: IndexOrder;
  /** By rising index. */
  readonly eigenvalues: readonly Eigenvalue<T, Unknown>[];
  /** The indices that were asked for, and do not exist. */
  readonly missing: readonly number[];
  /** If some are missing: how many eigenvalues there are, and where a continuous spectrum begins. */
  readonly count?: number;
  readonly continuum?: number;
  readonly warnings: readonly string[];
}

/** What keeps an index from its eigenvalue. */
export interface Obstacle extends Failure {
  /** An eigenvalue that is not real, if that is the reason. */
  readonly nonReal?: readonly [real: number, imaginary: number];
}

export interface SpectrumFailure<T, Unknown extends string = string> extends Obstacle {
  /** Those of lower index, which were found first. */
  readonly eigenvalues?: readonly Eigenvalue<T, Unknown>[];
}

export type SpectrumOutcome<T, Unknown extends string = string> =
  Spectrum<T, Unknown> | SpectrumFailure<T, Unknown>;

/** A + λB on one mesh. Here λ is the eigenvalue with the sign that makes it rise with the index. */
export interface Pencil<T> {
  readonly real: Scalars<T>;
  readonly size: number;
  /** Applies an operator that has the eigenvalue 1/(shift − λ) for each λ of the pencil. */
  invert(shift: T, from: Vector<T>, to: Vector<T>): Failure | undefined;
}

/** Neighbouring eigenvalues that lie far closer to each other than to the rest. Mostly it is just one. */
export interface Cluster {
  readonly first: number;
  readonly size: number;
  /** They lie between these two… */
  readonly low: number;
  readonly high: number;
  /** …and no other lies within this distance. */
  readonly room: number;
  /** The size whose round-off they have, if that is above their own. */
  readonly noise?: number;
}

/** Where an index has no eigenvalue, because there are only so many. */
export interface Shortage {
  readonly count: number;
}

export type Located = Cluster | Shortage | Obstacle;

/** A step in general position, so that no shift falls on an eigenvalue with a closed form. */
export const ODD_SHARE = Math.exp(-1);

const HIGHEST_INDEX = 100_000;

/** Rising, and each once. */
export function indicesOf(index: readonly number[] = [0, 1, 2, 3, 4]): number[] {
  const isIndex = (j: number): boolean => Number.isInteger(j) && j >= 0 && j <= HIGHEST_INDEX;
  if (!Array.isArray(index) || index.length === 0 || !index.every(isIndex))
    throw new BadRequest(`"index" must list whole numbers from 0 to ${HIGHEST_INDEX}.`);
  return [...new Set(index)].sort((i, j) => i - j);
}

export function notReal(real: number, imaginary: number): Obstacle {
  const shown = Math.abs(real) < 1e-6 * imaginary ? 0 : real;
  const reason = `The spectrum is not real: it has the eigenvalues ${roughly(shown)} ± ${roughly(imaginary)}i. So it has no order, and no indices.`;
  return { ...failed("unresolved", reason), nonReal: [shown, imaginary] };
}

/** How many of a cluster's values lie within this distance of one of them. */
export function multiplicityIn<T>(
  real: Scalars<T>,
  values: readonly T[],
  value: T,
  distance: number,
): number {
  return values.filter((other) => Math.abs(real.toNumber(real.sub(other, value))) <= distance)
    .length;
}
