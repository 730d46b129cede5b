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

/** `library` stands for splinegen/numerics. */
export function loadSolver(text: string, digits: number | undefined, library = numerics): Solver {
  const { code } = transform(text, {
    transforms: ["typescript", "imports"],
    disableESTransforms: true,
  });
  const exports = {} as Pick<Solver, "solve">;
  new Function("require", "exports", code)(() => library, exports);
  return { real: arithmeticFor(digits), digits, solve: exports.solve };
}
