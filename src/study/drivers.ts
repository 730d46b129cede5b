// The modules that give more than one solution, loaded into this process.
import { InputError } from "../../generator/input-error.js";
import type { Problem } from "../../generator/problem/problem.js";
import type { Scheme } from "../../generator/scheme/scheme.js";
import * as numerics from "../../numerics/index.js";
import { moduleText } from "../compile/module-text.js";
import { type Real, type Solver, arithmeticFor, loadModule } from "../compile/solver.js";
import { scientific } from "../report.js";

/** A module has the one that its problem was read for. */
export interface Drivers {
  spectrum(request: object): numerics.SpectrumOutcome<Real>;
  branch(request: object): numerics.BranchOutcome<Real>;
  solveAll(request: object): numerics.AllSolutions<Real> | numerics.Failure;
}

export type Driven = Drivers & Pick<Solver, "real" | "digits">;

export function compileDrivers(scheme: Scheme, problem: Problem, digits?: number): Driven {
  const drivers = loadModule<Drivers>(moduleText(scheme, problem, digits), {
    "splinegen/numerics": numerics,
  });
  return { ...drivers, real: arithmeticFor(digits), digits };
}

/** An estimate for a value as it is printed, which with `digits` is rounded once more. */
export function printedEstimate(estimate: number, { digits }: Pick<Solver, "digits">): string {
  return scientific(Math.max(estimate, digits ? 5 * 10 ** -digits : 0), 2);
}

/** Throws if the module has refused the request itself. */
export function accepted<Outcome extends { readonly status: "solved" } | numerics.Failure>(
  outcome: Outcome,
): Outcome {
  if (outcome.status === "failed" && outcome.cause === "bad-input")
    throw new InputError(outcome.reason);
  return outcome;
}
