// From the options of a solve to its solver, and to the points that it reports.
import { evaluate } from "../../generator/expression/evaluate.js";
import type { Settings } from "../../generator/options.js";
import { InputError } from "../../generator/input-error.js";
import { LIMITS } from "../../generator/limits.js";
import { parameterValues, readConstant } from "../../generator/problem/constants.js";
import type { Problem } from "../../generator/problem/problem.js";
import type { Scheme } from "../../generator/scheme/scheme.js";
import type { Outcome } from "../../numerics/outcome.js";
import { type Real, type Solver, compileSolver } from "../compile/solver.js";
import { DEFAULT_FAMILY, type ParameterValues, deriveScheme, loadMethod } from "../input/load.js";
import type { Source } from "../input/text-file.js";
import type { MeshOptions } from "./checked-solve.js";

export interface SolveOptions extends MeshOptions {
  /** By default gauss-collocation. */
  readonly scheme?: Source;
  readonly set?: Settings;
  readonly parameters?: ParameterValues;
  /** By default float64. */
  readonly digits?: number;
  /** Constant expressions such as "1/3"; by default the scheme's own points. */
  readonly at?: readonly (string | number)[];
}

export function prepare(
  problem: Problem,
  options: SolveOptions,
): { scheme: Scheme; solver: Solver } {
  const scheme = deriveScheme(
    loadMethod(options.scheme ?? DEFAULT_FAMILY),
    options.set ?? {},
    problem,
    options.digits,
  );
  // Beyond this, what the scheme knows of a derivative has no accuracy at all.
  const highest =
    Math.min(...problem.unknowns.map(({ order }) => order)) +
    (scheme.order ?? LIMITS.derivativeOrder) -
    1;
  if ((options.derivatives ?? 0) > highest)
    throw new InputError(
      `This scheme gives derivatives up to order ${highest}. Ask for fewer, or raise its order.`,
    );
  return { scheme, solver: compileSolver(scheme, problem, options.digits) };
}

/** A point may name an unknown parameter, such as a free end. Until there is a solution, that has no value. */
export function pointsOf(
  at: readonly (string | number)[],
  problem: Problem,
  { real }: Pick<Solver, "real">,
  outcome?: Outcome<Real>,
): Real[] {
  const constants = [...problem.parameters, ...problem.unknownParameters];
  const found = outcome?.status === "solved" ? outcome.parameters : {};
  const given = parameterValues(problem.parameters, real);
  const valueOf = (name: string): Real => (Object.hasOwn(found, name) ? found[name] : given(name));
  return at.map((text) =>
    evaluate(readConstant({ text: String(text), origin: "--at" }, constants), real, valueOf),
  );
}
