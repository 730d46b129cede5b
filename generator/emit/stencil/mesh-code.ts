// The map of a graded mesh, as a function of the module.
import { div, sub, substitute, symbol } from "../../expression/build.js";
import type { Expr } from "../../expression/tree.js";
import { parametersNeeded } from "../../problem/constants.js";
import { problemName } from "../../weights/context.js";
import type { Context } from "../../weights/rule.js";
import type { Statement } from "../code/nodes.js";
import { define, returning } from "../code/statements.js";
import { load } from "../code/values.js";
import { INTERVAL, type ProblemCode } from "../problem-code.js";
import { Names } from "./blocks.js";

/** The body of a function of p, t and n. */
export function meshCode(
  map: Expr,
  { parameters }: Context,
  problemCode: ProblemCode,
): Statement[] {
  const names = new Names();
  const needed = parametersNeeded(parameters, [map]);
  const own = new Map(needed.map(({ name }) => [name, names.fresh(name)]));
  const bound = (root: Expr): Expr =>
    substitute(root, (e) => {
      if (e.kind !== "symbol") return undefined;
      if (e.name === "h") return div(sub(load(INTERVAL, 1), load(INTERVAL, 0)), symbol("n"));
      const ofProblem = problemName(e.name);
      return ofProblem ? problemCode.bind(symbol(ofProblem)) : symbol(own.get(e.name) ?? e.name);
    });
  return [
    ...needed.map(({ name, value }) => define(own.get(name) ?? name, bound(value))),
    returning(bound(map)),
  ];
}
