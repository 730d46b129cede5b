// Where the equations are not smooth: at the zeros of their tests, and of what stands in abs.
import { sub } from "../expression/build.js";
import { isolate } from "../expression/derivative.js";
import { type Expr, contains, interner, nodesOf } from "../expression/tree.js";
import { uniqueBy } from "../lists.js";
import { zerosOf } from "./closed-zeros.js";
import type { Problem } from "./problem.js";
import { isEnclosable, isInVariableAlone, isVariable } from "./structure.js";

export interface Switch {
  readonly test: Expr;
  /** If not, there is only a kink. */
  readonly jumps: boolean;
}

/** Those with jumps come first in each list. The others' zeros have closed forms, and are stations. */
export interface Switches {
  /** In the variable alone. */
  readonly searched: readonly Switch[];
  /** On the unknowns, or on what cannot be enclosed. These are looked for along the mesh. */
  readonly onUnknowns: readonly Switch[];
}

export function switchesOf(problem: Problem, equations: readonly Expr[]): Switches {
  const intern = interner();
  const found = nodesOf(...equations).flatMap((e): Switch[] => {
    if (e.kind === "choice") return [{ test: sub(e.left, e.right), jumps: true }];
    return e.kind === "call" && e.name === "abs" ? [{ test: e.argument, jumps: false }] : [];
  });
  const all = uniqueBy(
    found.toSorted((p, q) => Number(q.jumps) - Number(p.jumps)),
    ({ test }) => intern(test),
  );
  const isStation = ({ test, jumps }: Switch): boolean =>
    jumps
      ? zerosOf(problem.variable, test).complete
      : isolate(test, (e) => isVariable(problem, e)) !== undefined;
  return {
    searched: all.filter((item) => isEnclosable(problem, item.test) && !isStation(item)),
    onUnknowns: all.filter(
      (item) =>
        contains(item.test, ({ kind }) => kind === "unknown") ||
        (isInVariableAlone(problem, item.test) &&
          !isEnclosable(problem, item.test) &&
          !isStation(item)),
    ),
  };
}
