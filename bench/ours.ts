import { type Solver, compileSolver } from "../src/compile/solver.js";
import { DEFAULT_FAMILY, deriveScheme, loadMethod } from "../src/input/load.js";
import type { Case } from "./cases.js";
import type { Contender } from "./contest.js";
import { cpuSecondsOf } from "./timing.js";

/** The default module for each problem. All share one process, and so one copy of the runtime. */
export function ourContender(cases: readonly Case[]): Contender {
  const solvers = new Map(
    cases.map((item) => [
      item,
      compileSolver(deriveScheme(loadMethod(DEFAULT_FAMILY), {}, item.problem), item.problem),
    ]),
  );
  return {
    name: "splinegen",
    async values(item, tol) {
      const outcome = (solvers.get(item) as Solver).solve({ tol });
      if (outcome.status === "failed") return undefined;
      return item.points.flatMap((x) =>
        item.problem.unknowns.map(({ name }) => Number(outcome.evaluate(name, x))),
      );
    },
    async seconds(item, tol, solves) {
      const { solve } = solvers.get(item) as Solver;
      return cpuSecondsOf(() => {
        for (let i = 0; i < solves; i++) solve({ tol });
      });
    },
  };
}
