// A problem whose one unknown parameter is an eigenvalue. That becomes a parameter which the driver sets.
import { ONE, isZero } from "../../expression/build.js";
import { degreeIn } from "../../expression/derivative.js";
import { type Expr, contains, findAll, memoised, nodesOf } from "../../expression/tree.js";
import { InputError, type Snippet } from "../../input-error.js";
import type { Equation, Problem } from "../problem.js";
import { interfaceOf } from "../structure.js";

const isFunction = (e: Expr): boolean => e.kind === "unknown" || e.kind === "sample";

/** Whether it is written for `spectrum`: homogeneous, with one unknown parameter and no normalisation. */
export function lacksNormalisation(problem: Problem): boolean {
  return (
    problem.unknownParameters.length === 1 &&
    surplusOf(problem) === 0 &&
    [...problem.equations, ...problem.conditions].every((line) => !flawOf(line))
  );
}

export function asEigenproblem(problem: Problem, file: Snippet): Problem {
  const [eigenvalue, another] = problem.unknownParameters;
  for (const equation of problem.equations) refuse(equation, "equation", flawOf(equation));
  if (!eigenvalue || another) {
    throw new InputError(
      `A spectrum needs one unknown parameter, which is the eigenvalue, but the problem has ${problem.unknownParameters.length}. Declare it as in "unknown-parameters: { lambda: 1 }", and any others under "parameters".`,
      file,
    );
  }
  const { name } = eigenvalue;
  const flawed = problem.conditions.filter(flawOf);
  const normalisation = surplusOf(problem) === 1 && flawed.length === 1 ? flawed[0] : undefined;
  const conditions = problem.conditions.filter((condition) => condition !== normalisation);
  for (const equation of problem.equations)
    refuse(equation, "equation", flawInEigenvalue(equation, name));
  for (const condition of conditions)
    refuse(condition, "condition", flawOf(condition) ?? flawInEigenvalue(condition, name));
  const residuals = [...problem.equations, ...conditions].map(({ residual }) => residual);
  const points = findAll("sample", ...residuals).map(({ at }) => at);
  if ([...problem.interval, ...points].some((point) => mentions(point, name)))
    throw new InputError(
      `The eigenvalue "${name}" may not move an end or a point. Scale the variable, so that it stands in the equation.`,
      file,
    );
  if (!residuals.some((residual) => mentions(residual, name)))
    throw new InputError(`The eigenvalue "${name}" is in no equation or condition.`, file);
  return {
    ...problem,
    parameters: [...problem.parameters, { name, value: ONE }],
    unknownParameters: [],
    conditions,
    guess: new Map(),
    exact: new Map(),
    purpose: { kind: "spectrum", parameter: name, unused: normalisation?.place.text },
  };
}

function refuse({ place }: Equation, kind: string, flaw: string | undefined): void {
  if (flaw) throw new InputError(`This ${kind} ${flaw}`, place);
}

/** How many more conditions there are than the orders add up to. */
function surplusOf({ unknowns, conditions }: Problem): number {
  const given = conditions.filter((condition) => !interfaceOf(condition)).length;
  return unknowns.reduce((left, { order }) => left - order, given);
}

export function mentions(root: Expr, name: string): boolean {
  return contains(root, (e) => e.kind === "symbol" && e.name === name);
}

function flawOf({ residual }: Equation): string | undefined {
  if (degreeIn(residual, isFunction) > 1)
    return 'is nonlinear in the unknowns, and only a linear problem has a spectrum. "branch" follows the solutions of a nonlinear one.';
  return isHomogeneous(residual)
    ? undefined
    : "is inhomogeneous: it has a term without an unknown function, so a multiple of a mode would not satisfy it. Only a homogeneous problem has a spectrum.";
}

function flawInEigenvalue({ residual }: Equation, name: string): string | undefined {
  const isEigenvalue = (e: Expr): boolean => e.kind === "symbol" && e.name === name;
  if (degreeIn(residual, isEigenvalue) <= 1) return undefined;
  const isRaised = nodesOf(residual).some(
    (e) => e.kind === "binary" && e.operator === "^" && mentions(e.left, name),
  );
  const remedy = isRaised
    ? "If only one power of it occurs, make that power the unknown parameter."
    : "Multiply it out of any divisor, or give its product with an unknown a name and an equation.";
  return `is nonlinear in the eigenvalue "${name}". ${remedy}`;
}

/** Of a term that is linear in the unknowns: whether it vanishes with them. */
function isHomogeneous(root: Expr): boolean {
  return memoised<boolean>((e, vanishes) => {
    switch (e.kind) {
      case "negate":
      case "pending":
      case "integral":
        return vanishes(e.operand);
      case "choice":
        return vanishes(e.then) && vanishes(e.otherwise);
      case "binary":
        if (e.operator === "*") return vanishes(e.left) || vanishes(e.right);
        if (e.operator === "/") return vanishes(e.left);
        return e.operator !== "^" && vanishes(e.left) && vanishes(e.right);
      default:
        return isFunction(e) || isZero(e);
    }
  })(root);
}
