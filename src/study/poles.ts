import { substitute, symbol } from "../../generator/expression/build.js";
import { evaluate } from "../../generator/expression/evaluate.js";
import { parameterValues } from "../../generator/problem/constants.js";
import { divisorsOf } from "../../generator/problem/poles.js";
import type { Problem } from "../../generator/problem/problem.js";
import { breakpointsOf } from "../../generator/problem/structure.js";
import { elementaryFloat64 } from "../../numerics/float64-functions.js";
import { type Failure, type Solution, acrossPole } from "../../numerics/outcome.js";
import type { Real, Solver } from "../compile/solver.js";
import { thinned } from "./exact.js";

/** Enough to see any stretch that lies beyond a pole. */
const POINTS = 500;

/** Fails a solution on a fixed mesh along which a divisor of the equations changes its sign. */
export function poleAlong(
  { real }: Solver,
  problem: Problem,
  solution: Solution<Real>,
): Failure | undefined {
  const divisors = divisorsOf(problem.equations.map(({ residual }) => residual));
  // A divisor may jump at a breakpoint.
  if (divisors.length === 0 || breakpointsOf(problem).length > 0) return undefined;
  const constantOf = parameterValues(problem.parameters, elementaryFloat64);
  const points = thinned(solution.nodes().slice(1, -1), POINTS);
  for (const divisor of divisors) {
    const named = substitute(divisor, (e) =>
      e.kind === "unknown" ? symbol(`${e.name} ${e.order}`) : undefined,
    );
    const values = points.map((x) =>
      evaluate(named, elementaryFloat64, (key) => {
        const [name, order] = key.split(" ");
        if (order !== undefined) return real.toNumber(solution.evaluate(name, x, Number(order)));
        if (name === problem.variable) return real.toNumber(x);
        return Object.hasOwn(solution.parameters, name)
          ? real.toNumber(solution.parameters[name])
          : constantOf(name);
      }),
    );
    const crossing = values.findIndex((value) => value * values[0] < 0);
    if (crossing >= 0) return acrossPole(problem.variable, real.toNumber(points[crossing]));
  }
  return undefined;
}
