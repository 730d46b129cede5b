export type Outcome<T, Unknown extends string = string> = Solution<T, Unknown> | Failure;

export interface Solution<T, Unknown extends string = string> {
  readonly status: "solved";
  readonly intervals: number;
  /** Newton steps, refinement included. */
  readonly iterations: number;
  /** The unknown parameters, such as an eigenvalue. */
  readonly parameters: Readonly<Record<string, T>>;
  /** Of the unknowns' values. Present when the solver chose its mesh for a tolerance. */
  readonly errorEstimate?: number;
  /** For each unknown, the like for its first, second, … derivative, if the request asked for them. */
  readonly derivativeErrors?: Readonly<Record<Unknown, readonly number[]>>;
  /**
   * For an unknown so large that its round-off is above the tolerance: what replaces the 1 in
   * max(1, |value|). A warning says so too.
   */
  readonly floors?: Readonly<Partial<Record<Unknown, number>>>;
  /** What a careful user should know, such as digits lost to round-off. */
  readonly warnings: readonly string[];
  /** If the module solves its problem in other terms, the solution in those. Only `start` needs it. */
  readonly restated?: Solution<T>;
  /** The points at which the scheme computes its values, or those of a derivative. */
  nodes(derivative?: number): T[];
  /** Throws a RangeError for a point outside the interval or a name that is no unknown. */
  evaluate(unknown: Unknown, x: T | number | string, derivative?: number): T;
}

export type FailureCause =
  "bad-input" | "no-convergence" | "undefined-term" | "singular" | "unresolved" | "precision";

export interface Failure {
  readonly status: "failed";
  readonly cause: FailureCause;
  readonly reason: string;
  /** Where on the interval the trouble is, if it has a place. */
  readonly near?: number;
  /** For `precision`: the error that round-off leaves, if more digits would mend it. A tolerance well above it can be met. */
  readonly attainable?: number;
}

export function failed(cause: FailureCause, reason: string, near?: number): Failure {
  return { status: "failed", cause, reason, ...(near === undefined ? {} : { near }) };
}

/** A number as messages show it. */
export function roughly(value: number): string {
  return String(Number(value.toPrecision(6)));
}

/** A point as messages show it, such as "r = 0.5". */
export function placeName(variable: string | undefined, x: number): string {
  return `${variable ?? "x"} = ${roughly(x)}`;
}

export function acrossPole(variable: string | undefined, near: number): Failure {
  return failed(
    "undefined-term",
    `Newton's method led across a pole of the equations near ${placeName(variable, near)}, where a divisor changes its sign. Give a guess that avoids it.`,
    near,
  );
}
