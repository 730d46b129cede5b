import type { Block } from "./document/document.js";

/** What a command finds: as data for programs and JSON, and as a document for people. */
export interface Report<Result> {
  readonly result: Result;
  /** False for a negative finding. */
  readonly ok: boolean;
  readonly title: string;
  /** For standard error. */
  readonly messages?: readonly string[];
  /** The result with its long lists as sequences, for writing as JSON without holding them. */
  readonly lazyResult?: object;
  /** What was worked on, for the head of a page. `problemStatement` gives it for a problem. */
  statement?(): Block[];
  blocks(): Block[];
}

/** Told how many steps of a long task are done, and what comes next. */
export type Progress = (done: number, total: number, next: string) => void;

/** An error or an estimate, to the few digits that mean something. */
export function scientific(value: number, digits = 3): string {
  return value === 0 ? "0" : value.toExponential(digits - 1).replace("e+", "e");
}
