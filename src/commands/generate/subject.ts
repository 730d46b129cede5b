import type { Method } from "../../../generator/families/family.js";
import type { Settings } from "../../../generator/options.js";
import type { Problem } from "../../../generator/problem/problem.js";
import type { Scheme } from "../../../generator/scheme/scheme.js";

/** All that a module is emitted from. */
export interface Subject {
  readonly method: Method;
  readonly settings: Settings;
  readonly problem: Problem;
  /** The same, as it is read for one solution. For a spectrum, the eigenvalue is a parameter of it. */
  readonly single: Problem;
  readonly scheme: Scheme;
  /** Undefined for float64. */
  readonly digits: number | undefined;
}

/** A finding for which the module is not written. */
export class Unfit extends Error {}
