import { type Solver, compileSolver } from "../src/compile/solver.js";
import { DEFAULT_FAMILY, deriveScheme, loadMethod } from "../src/input/load.js";
import type { Case, Contender } from "./cases.js";
import { warmSeconds } from "./timing.js";

const WARM_UP_SECONDS = 0.25;

/** The default module for each problem. All share one process, and so one copy of the runtime. */
export function ourContender(cases: readonly Case[]): Contender {
  const solvers = new Map(
    cases.map((item) => [
      item,
      compileSolver(deriveScheme(loadMethod(DEFAULT_FAMILY), {}, item.problem), item.problem),
    ]),
  );
  return (item, tol, target) => {
    const { solve } = solvers.get(item) as Solver;
    const outcome = solve({ tol });
    if (outcome.status === "failed") return { error: Infinity };
    const { name } = item.problem.unknowns[0];
    const error = Math.max(
      ...item.samples.map(
        ([x, exact]) =>
          Math.abs(Number(outcome.evaluate(name, x)) - exact) / Math.max(1, Math.abs(exact)),
      ),
    );
    return {
      error,
      seconds: error <= target ? warmSeconds(() => solve({ tol }), WARM_UP_SECONDS) : undefined,
    };
  };
}
