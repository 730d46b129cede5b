// The checks that run the very text which is to be written.
import { isHalfLine } from "../../../../generator/problem/structure.js";
import * as numerics from "../../../../numerics/index.js";
import { type Solver, arithmeticFor, loadModule } from "../../../compile/solver.js";
import { type Claims, claimsFor, hasTwin } from "./claims.js";
import { checkCollocation } from "./collocation.js";
import { checkJacobian } from "./jacobian.js";
import { moduleTest, runTest } from "./module-test.js";
import type { Witnesses } from "./witnesses.js";

export interface CheckedModule extends Pick<Claims, "ownOrder" | "warnings"> {
  readonly test: string;
}

/** Throws Unfit. `specifier` is how the test will import the module. */
export function checkModule(text: string, witnesses: Witnesses, specifier: string): CheckedModule {
  const { scheme, problem, digits } = witnesses.subject;
  const module = loadModule<Pick<Solver, "solve">>(text, { "splinegen/numerics": numerics });
  const solver = { real: arithmeticFor(digits), digits, solve: remembering(module.solve) };
  if (scheme.kind === "element" && !hasTwin(witnesses.subject) && !isHalfLine(problem))
    checkCollocation(solver, scheme, problem);
  const { claims, probes, ownOrder, warnings } = claimsFor(solver, witnesses);
  checkJacobian(
    text,
    digits,
    probes.map((members) => witnesses.request(members)),
  );
  const test = moduleTest(claims, witnesses, specifier);
  runTest(test, specifier, { ...module, solve: solver.solve });
  return { test, ownOrder, warnings };
}

/** The test repeats the requests that its claims were chosen by. Within it, a callback has one meaning. */
function remembering(solve: Solver["solve"]): Solver["solve"] {
  const outcomes = new Map<string, ReturnType<Solver["solve"]>>();
  return (request) => {
    const key = JSON.stringify(request, (_, value: unknown) =>
      typeof value === "bigint" ? String(value) : value,
    );
    const outcome = outcomes.get(key) ?? solve(request);
    outcomes.set(key, outcome);
    return outcome;
  };
}
