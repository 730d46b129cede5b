export type Outcome<T, Unknown extends string = string> = Solution<T, Unknown> | Failure;

export interface Solution<T, Unknown extends string = string> {
  readonly status: "solved";
  readonly intervals: number;
  /** Newton steps, refinement included. */
  readonly iterations: number;
  /** The unknown parameters, such as an eigenvalue. */
  readonly parameters: Readonly<Record<string, T>>;
  /** Present when the solver chose its mesh for a tolerance. */
  readonly errorEstimate?: number;
  /** What a careful user should know, such as digits lost to round-off. */
  readonly warnings: readonly string[];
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
}

export function failed(cause: FailureCause, reason: string, near?: number): Failure {
  return { status: "failed", cause, reason, ...(near === undefined ? {} : { near }) };
}

/** A number as messages show it. */
export function roughly(value: number): string {
  return String(Number(value.toPrecision(6)));
}

export function acrossPole(near: number): Failure {
  return failed(
    "undefined-term",
    `Newton's method led across a pole of the equations near x = ${roughly(near)}, where a divisor changes its sign. Give a guess that avoids it.`,
    near,
  );
}
