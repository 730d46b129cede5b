// What a family may demand of a problem. Each check names what is in the way.
import { derivativeName } from "../expression/print.js";
import { type Expr, findAll } from "../expression/tree.js";
import { InputError, type Snippet, counted } from "../input-error.js";
import { ENDS, type Problem, type ProblemClass } from "./problem.js";
import {
  breakpointsOf,
  conditionsAt,
  derivativesUsed,
  endOf,
  explicitForm,
  hasFluxes,
  isHalfLine,
  orderOfUnknown,
  ordersNamedAt,
} from "./structure.js";

/** The problem is sound, but this method does not solve it. */
export class OutsideClass extends InputError {}

export function outside(
  problem: Problem,
  reason: string,
  place: Snippet = problem.equations[0].place,
): OutsideClass {
  return new OutsideClass(reason, place);
}

/** A finite interval, conditions that each stand at one end, and no unknown parameter. */
export function requireTwoPoint(problem: Problem, { breakpoints = false } = {}): void {
  if (isHalfLine(problem)) throw outside(problem, "This method needs a finite interval.");
  if (problem.chart?.isStretched) throw outside(problem, "This method cannot find a free end.");
  if (hasFluxes(problem))
    throw outside(
      problem,
      "This method cannot differentiate a bracket that holds a jump, or a table of an unknown.",
    );
  const algebraic = problem.unknowns.find(({ order }) => order === 0);
  if (algebraic)
    throw outside(
      problem,
      `This method cannot find an algebraic unknown such as ${algebraic.name}. If it can be solved for, define it: ${algebraic.name} = …`,
    );
  const [parameter] = problem.unknownParameters;
  if (parameter)
    throw outside(
      problem,
      `This method cannot find an unknown parameter such as ${parameter.name}.`,
    );
  const stray = problem.conditions.find((condition) => !endOf(problem, condition));
  if (stray)
    throw outside(
      problem,
      "This method needs each condition to stand at one end alone.",
      stray.place,
    );
  if (!breakpoints && breakpointsOf(problem).length > 0) {
    throw outside(
      problem,
      "This method needs an equation without breakpoints: it would lose its order at them.",
    );
  }
}

export function requireSingle(problem: Problem): void {
  if (problem.unknowns.length > 1)
    throw outside(problem, "This method solves a single equation, not a system.");
}

/** Returns the order of the first unknown. */
export function requireOrder(
  problem: Problem,
  wanted: string,
  fits: (order: number) => boolean,
): number {
  const misfit = problem.unknowns.find(({ order }) => !fits(order));
  if (misfit)
    throw outside(
      problem,
      `This method needs an equation of ${wanted}, but this one is of order ${misfit.order} in ${misfit.name}.`,
    );
  return problem.unknowns[0].order;
}

/** For a family whose option `name` states what a problem, if there is one, also shows. */
export function requireAgreement<Value>(
  problem: Problem,
  name: string,
  stated: Value | undefined,
  actual: Value,
): void {
  if (stated !== undefined && stated !== actual)
    throw outside(
      problem,
      `The option ${name} is ${stated}, but for this problem it is ${actual}.`,
    );
}

/** Returns F of u^(m) = F for each unknown. */
export function requireExplicit(problem: Problem): Expr[] {
  const sides = explicitForm(problem);
  if (!sides)
    throw outside(
      problem,
      "This method needs each equation to be linear in one highest derivative, and free of the others.",
    );
  return sides;
}

/** u^(m) = F(x, u) */
export function requireValuesOnly(problem: Problem, remedy = ""): void {
  requireExplicit(problem);
  const lower = derivativesUsed(problem).find(
    ({ name, order }) => order > 0 && order < orderOfUnknown(problem, name),
  );
  if (!lower) return;
  const equation = problem.equations.find(({ residual }) =>
    findAll("unknown", residual).includes(lower),
  );
  const { name, order } = lower;
  const form = `${derivativeName(name, orderOfUnknown(problem, name))} = F(${problem.variable}, ${name})`;
  throw new OutsideClass(
    `This method solves ${form}, but ${derivativeName(name, order)} occurs.${remedy}`,
    equation?.place,
    lower.offset,
  );
}

type EndData = Pick<ProblemClass, "left" | "right">;

/** Whether the conditions fix exactly these derivatives of every unknown, given its order. */
export function hasEndData(problem: Problem, dataFor: (order: number) => EndData): boolean {
  return ENDS.every(
    (end) =>
      problem.unknowns.every(
        ({ name, order }) =>
          ordersNamedAt(problem, end, name).join() === dataFor(order)[end].join(),
      ) &&
      conditionsAt(problem, end).length ===
        problem.unknowns.flatMap(({ order }) => dataFor(order)[end]).length,
  );
}

export function requireEndData(
  problem: Problem,
  dataFor: (order: number) => EndData,
  alternative = "",
): void {
  if (hasEndData(problem, dataFor)) return;
  const listed = (ordersOf: (name: string, order: number) => readonly number[]): string =>
    problem.unknowns
      .flatMap(({ name, order }) => ordersOf(name, order).map((d) => derivativeName(name, d)))
      .join(", ") || "nothing";
  const [left, right] = ENDS.map((end) => listed((_, order) => dataFor(order)[end]));
  const found = ENDS.map(
    (end) =>
      `${counted(conditionsAt(problem, end).length, "condition")} on ${listed((name) => ordersNamedAt(problem, end, name))} at the ${end}`,
  );
  throw outside(
    problem,
    `This method needs ${left} given at the left end and ${right} at the right${alternative}, but the problem has ${found.join(" and ")}.`,
    problem.conditions[0].place,
  );
}
