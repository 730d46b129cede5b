import type { Failure, Solution } from "../outcome.js";

/** One number that stands for a solution, such as its value at a point. */
export type Measure<T, Unknown extends string = string> = (solution: Solution<T, Unknown>) => T;

export interface BranchOptions<T, Unknown extends string = string> {
  /** The parameter sets out from one towards the other, and the branch ends where it leaves their range. */
  readonly from: T | number | string;
  readonly to: T | number | string;
  readonly measure: Measure<T, Unknown>;
  /** It also ends where a measure, by default the same one, has this value. */
  readonly until?: { readonly value: T | number | string; readonly measure?: Measure<T, Unknown> };
  /** Also follow the branches that cross it, and those that cross them. */
  readonly sides?: boolean;
  /** Of folds, branch points and ends. By default 1e-10, or eight digits less than the arithmetic has. */
  readonly tol?: number;
  /** A multiple of the usual limits on the points and the work. */
  readonly effort?: number;
  /** The solution at `from`, or one near it. */
  readonly start?: Solution<T>;
}

export interface BranchPoint<T, Unknown extends string = string> {
  readonly parameter: T;
  readonly value: T;
  /** Relative to max(1, |value|). */
  readonly errorEstimate: number;
  /** At a branch point, where the problem is singular, there is none. */
  readonly solution?: Solution<T, Unknown>;
}

export interface BranchEvent<T, Unknown extends string = string> extends BranchPoint<T, Unknown> {
  readonly kind: "fold" | "branch-point";
}

export interface Path<T, Unknown extends string = string> {
  /** In the order in which they are met. The events are among the points. */
  readonly points: readonly BranchPoint<T, Unknown>[];
  readonly events: readonly BranchEvent<T, Unknown>[];
}

/** It has left the range, reached the value that it was to stop at, or come to a branch point that is known. */
export type Ending =
  { readonly status: "solved"; readonly end: "range" | "until" | "joined" } | Failure;

/** `from` is the branch point that it leaves. */
export type SideBranch<T, Unknown extends string = string> = Path<T, Unknown> &
  Ending & { readonly from: BranchEvent<T, Unknown> };

/** A branch that has stopped early is a failure, and still has all that was found. */
export type BranchOutcome<T, Unknown extends string = string> = Path<T, Unknown> &
  Ending & {
    readonly sides: readonly SideBranch<T, Unknown>[];
    readonly warnings: readonly string[];
  };
