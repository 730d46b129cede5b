// For a branch, one parameter becomes unknown, and one more condition holds it at its first value.
// Along the branch, the driver replaces that condition.
import { sub, substituteSymbols, symbol } from "../../expression/build.js";
import { type Expr, contains } from "../../expression/tree.js";
import { InputError, type Snippet, suggestion } from "../../input-error.js";
import { parametersNeeded } from "../constants.js";
import type { Definition, Equation, Problem } from "../problem.js";
import { mentions } from "./eigenproblem.js";

/** The text of the added condition. */
export const HOLDING_CONDITION = "The parameter has its first value, or follows the branch";

/** No name of the user's holds a space. */
export function firstValueName(parameter: string): string {
  return `${parameter} at first`;
}

export function withFreedParameter(problem: Problem, name: string, file: Snippet): Problem {
  const freed = usedParameter(problem, name, file);
  const first = symbol(firstValueName(name));
  const dependents = new Map<string, Expr>();
  const parameters = problem.parameters.flatMap((parameter): Definition[] => {
    if (parameter === freed) return [{ ...freed, name: firstValueName(name) }];
    const value = substituteSymbols(parameter.value, dependents);
    if (!mentions(value, name)) return [parameter];
    dependents.set(parameter.name, value);
    return [];
  });
  const moving = (root: Expr): Expr => substituteSymbols(root, dependents);
  const atFirst = (root: Expr): Expr => substituteSymbols(moving(root), new Map([[name, first]]));
  const line = (equation: Equation): Equation => {
    const residual = moving(equation.residual);
    if (contains(residual, (e) => e.kind === "root" && mentions(e, name)))
      throw new InputError(
        `This reads a root that depends on "${name}". For a branch, make that root an unknown parameter, with its equation as a condition.`,
        equation.place,
      );
    return { ...equation, residual };
  };
  return {
    ...problem,
    parameters,
    unknownParameters: [
      { name, value: first },
      ...problem.unknownParameters.map((own) => ({ ...own, value: atFirst(own.value) })),
    ],
    interval: [moving(problem.interval[0]), moving(problem.interval[1])],
    equations: problem.equations.map(line),
    conditions: [
      ...problem.conditions.map(line),
      { residual: sub(symbol(name), first), place: { text: HOLDING_CONDITION } },
    ],
    definitions: problem.definitions?.map((own) => ({ ...own, value: moving(own.value) })),
    guess: new Map([...problem.guess].map(([unknown, guess]) => [unknown, atFirst(guess)])),
    exact: new Map(),
    purpose: { kind: "branch", parameter: name },
  };
}

function usedParameter(problem: Problem, name: string, file: Snippet): Definition {
  const residuals = [...problem.equations, ...problem.conditions].map(({ residual }) => residual);
  const used = parametersNeeded(problem.parameters, [...problem.interval, ...residuals]);
  const found = used.find((parameter) => parameter.name === name);
  if (found) return found;
  const names = used.map((parameter) => parameter.name);
  const cause = problem.unknownParameters.some((parameter) => parameter.name === name)
    ? `"${name}" is solved for, so a branch cannot vary it.`
    : `The problem does not use a parameter "${name}".${suggestion(name, names)}`;
  throw new InputError(`${cause} It uses: ${names.join(", ") || "none"}.`, file);
}
