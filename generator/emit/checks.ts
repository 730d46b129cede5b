// What the checks of a solution on a fixed mesh are told about its problem and scheme.
import type { MeshChecks } from "../../numerics/checks/model.js";
import { symbol } from "../expression/build.js";
import type { Expr } from "../expression/tree.js";
import { range } from "../lists.js";
import { divisorsOf } from "../problem/poles.js";
import type { Problem } from "../problem/problem.js";
import { breakpointsOf, isVariable, writtenOf } from "../problem/structure.js";
import { areNodes, roughShares } from "../problem/tables.js";
import type { Scheme } from "../scheme/scheme.js";
import { returning } from "./code/statements.js";
import { type Members, data, dataMembers, method, pureCall } from "./code/values.js";
import { variableInLayout } from "./names.js";
import type { ProblemCode } from "./problem-code.js";

/** The maps of graded meshes have their kinks at halves or quarters. */
const GRADED_GRAIN = 4;
/** A breakpoint that needs more intervals than this to be a knot is one only by chance. */
const LARGEST_GRAIN = 1000;

export function checkFacts(
  scheme: Scheme,
  problem: Problem,
): Omit<MeshChecks<never, never>, "divisors"> {
  const written = writtenOf(problem);
  return {
    variable: variableInLayout(written),
    unknowns: written.unknowns.map(({ name }) => name),
    orders: written.unknowns.map(({ order }) => order),
    order: scheme.order,
    grain: scheme.kind === "stencil" && scheme.context.mesh ? GRADED_GRAIN : grainOf(problem),
  };
}

/** The members of a module's `MeshChecks`. */
export function checkMembers(scheme: Scheme, problemCode: ProblemCode): Members {
  const { problem } = problemCode;
  // A divisor may jump at a breakpoint.
  const divisors =
    breakpointsOf(problem).length > 0
      ? []
      : divisorsOf(problem.equations.map(({ residual }) => residual));
  const bound = (divisor: Expr): Expr =>
    problemCode.bind(divisor, (e) => {
      if (e.kind === "unknown") return pureCall("valueOf", data(e.name), e.order);
      return isVariable(problem, e) ? symbol("x") : undefined;
    });
  return {
    ...dataMembers(checkFacts(scheme, problem)),
    divisors:
      divisors.length > 0
        ? method(["p", "x", "valueOf"], [returning(divisors.map(bound))])
        : undefined,
  };
}

function grainOf(problem: Problem): number {
  const shares = roughShares(problem);
  return range(1, LARGEST_GRAIN).find((n) => areNodes(shares, n)) ?? 1;
}
