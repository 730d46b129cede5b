// The driver's failures, in the problem's own names.
import { type Failure, failed, placeName } from "../outcome.js";
import type { Workspace } from "./workspace.js";

export function place<T>({ layout }: Workspace<T>, x: number): string {
  return placeName(layout.variable, x);
}

/** `arithmetic` is named if it is only round-off that cannot be told from 0. */
export function singular(arithmetic?: string): Failure {
  return failed(
    "singular",
    `The problem is singular${arithmetic ? `, as far as ${arithmetic} can tell` : ""}: it has no solution, or many. Check its conditions.`,
  );
}

export function undefinedAt<T>(w: Workspace<T>, what: string, near: number): Failure {
  return failed(
    "undefined-term",
    `${what}, or its derivative, is undefined or overflows at ${place(w, near)}.`,
    near,
  );
}

export function unresolved<T>(w: Workspace<T>, near: number): Failure {
  return failed(
    "unresolved",
    `A layer or a singularity near ${place(w, near)} is unresolved with ${w.current.n} intervals. There may be no solution that is bounded there.`,
    near,
  );
}

/** `why` completes "…, since". It is known where the round-off has been measured, and more digits then mend it. */
export function beyondPrecision<T>(
  w: Workspace<T>,
  attainable: number,
  why?: string,
  mendable = !!why,
): Failure {
  const level = attainable < 1 ? `about ${attainable.toPrecision(1)}` : "no digit";
  const reason = `The tolerance is below what ${w.real.name} allows for this problem, ${level}${why ? `, since ${why}` : ""}.`;
  return { ...failed("precision", reason), ...(mendable && { attainable }) };
}
