// The problems that a scheme file is for.
import { derivativeName } from "../expression/print.js";
import { range } from "../lists.js";
import type { Problem, ProblemClass } from "../problem/problem.js";
import {
  outside,
  requireAgreement,
  requireEndData,
  requireExplicit,
  requireOrder,
  requireSingle,
  requireTwoPoint,
  requireValuesOnly,
} from "../problem/requirements.js";
import { RightSides } from "../scheme/right-sides.js";
import type { Context } from "../weights/rule.js";
import type { Choice } from "./settings.js";

/** The class of one component, repeated for u^(m), u^(2m), … */
export function repeated(
  { order, uses, left, right }: ProblemClass,
  components: number,
): ProblemClass {
  const all = (derivatives: readonly number[]): number[] =>
    range(0, components - 1).flatMap((k) => derivatives.map((d) => k * order + d));
  return { order: components * order, uses: all(uses), left: all(left), right: all(right) };
}

export function requireClassOf(
  { file, vocabulary: { context }, components }: Choice,
  problem: Problem,
): void {
  const { solves, grid, split, conditions, afterwards } = file;
  const { m, uses, operator } = solves;
  if (afterwards.length > 0) requireSingle(problem);
  if (split) {
    const order = requireOrder(
      problem,
      `order ${m}, ${2 * m}, ${3 * m}, …`,
      (each) => each % m === 0,
    );
    requireAgreement(problem, "components", components, order / m);
  } else requireOrder(problem, `order ${m}`, (order) => order === m);
  const takesJumps =
    grid === "midpoints" && m === 2 && uses.length === 1 && afterwards.length === 0;
  requireTwoPoint(problem, { breakpoints: takesJumps });
  if (operator || split) requireExplicit(problem);
  if (uses.length === 1 && (operator || split)) requireNoSlopes(problem, context);
  else if (uses.length === 1)
    requireValuesOnly(
      problem,
      ` To derive formulas for it, list it in the scheme file, as in "solves: u'' = f(x, u, u')".`,
    );
  if (conditions)
    requireEndData(problem, (order) => repeated({ order: m, uses, ...conditions }, order / m));
}

function requireNoSlopes(problem: Problem, context: Context): void {
  const lower = new RightSides(problem, context)
    .needs()
    .find(({ derivative }) => derivative % context.m > 0);
  if (!lower) return;
  const name = derivativeName(problem.unknowns[lower.unknown].name, lower.derivative);
  const cause = context.operator
    ? `With the scheme's operator on the left, ${name} remains in f. Make the operator's parameters the problem's with --set, or list`
    : `The equation holds ${name}. List`;
  throw outside(problem, `${cause} that derivative in "solves", as in f(x, u, u').`);
}
