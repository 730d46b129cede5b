// An emitted module, loaded into this process.
import { transform } from "sucrase";
import type { Problem } from "../../generator/problem/problem.js";
import type { Scheme } from "../../generator/scheme/scheme.js";
import type { Elementary } from "../../numerics/arithmetic.js";
import { bigArithmetic } from "../../numerics/big-arithmetic.js";
import type { BigFloat } from "../../numerics/big-float.js";
import { elementaryFloat64 } from "../../numerics/float64-functions.js";
import * as numerics from "../../numerics/index.js";
import type { Outcome } from "../../numerics/outcome.js";
import { moduleText } from "./module-text.js";

/** The runtime treats both kinds of number alike, through the solver's arithmetic. */
export type Real = number | BigFloat;

export interface Solver {
  readonly real: Elementary<Real>;
  /** Undefined for float64. */
  readonly digits: number | undefined;
  solve(request: object): Outcome<Real>;
}

export function arithmeticFor(digits: number | undefined): Elementary<Real> {
  return (digits === undefined ? elementaryFloat64 : bigArithmetic(digits)) as Elementary<Real>;
}

export function compileSolver(scheme: Scheme, problem: Problem, digits?: number): Solver {
  return loadSolver(moduleText(scheme, problem, digits), digits);
}

/** A study compares meshes itself, so a fixed one is checked only if the request says `check: true`. */
export function loadSolver(text: string, digits: number | undefined, library = numerics): Solver {
  const { solve } = loadModule<Pick<Solver, "solve">>(text, { "splinegen/numerics": library });
  return {
    real: arithmeticFor(digits),
    digits,
    solve: (request = {}) =>
      solve("n" in request || "nodes" in request ? { check: false, ...request } : request),
  };
}

/** The exports of emitted TypeScript, given what each of its imports stands for. */
export function loadModule<Exports>(
  text: string,
  imports: Readonly<Record<string, object>>,
): Exports {
  const { code } = transform(text, {
    transforms: ["typescript", "imports"],
    disableESTransforms: true,
  });
  const exports = {};
  new Function("require", "exports", code)((name: string) => imports[name], exports);
  return exports as Exports;
}
