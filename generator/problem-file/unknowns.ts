// The unknown functions, with the orders that the equations give them.
import { multipliedOut } from "../expression/derivative.js";
import { withPlace } from "../expression/parse.js";
import { InputError, type Snippet, counted } from "../input-error.js";
import { LIMITS } from "../limits.js";
import type { Problem } from "../problem/problem.js";
import { unknownsOf } from "../problem/structure.js";
import { type Roles, asDefinition } from "./names.js";

export function withOrders(problem: Problem, roles: Roles, place: Snippet): Problem {
  const { equations, variable } = problem;
  const unknowns = unknownsOf(
    [...roles.differentiated, ...roles.plain],
    equations.map(({ residual, place }) =>
      withPlace(place, () => multipliedOut(residual, variable)),
    ),
  );
  if (unknowns.length === 0 || unknowns.length !== equations.length) {
    const names = unknowns.map(({ name }) => name).join(", ");
    const count = `There must be one equation for each unknown function, but there ${equations.length === 1 ? "is" : "are"} ${counted(equations.length, "equation")} for ${counted(unknowns.length, "function")} (${names}).`;
    const defined = roles.definitions.map(({ name }) => name);
    const taken = [...defined, ...problem.parameters.map(({ name }) => name)];
    const again = roles.equations
      .map(asDefinition)
      .find((line) => line && taken.includes(line.name));
    if (again && equations.length > unknowns.length) {
      const clash = defined.includes(again.name) ? "is defined twice" : "is a parameter already";
      throw new InputError(
        `${again.name} ${clash}, so this line counts as an equation. ${count}`,
        again.snippet,
      );
    }
    const aside =
      defined.length > 0 ? ` The lines that define ${defined.join(", ")} do not count.` : "";
    throw new InputError(count + aside, place);
  }
  const cancelled = unknowns.find(
    ({ name, order }) => order === 0 && roles.differentiated.includes(name),
  );
  if (cancelled ?? unknowns.every(({ order }) => order === 0))
    throw new InputError(
      `No equation holds a derivative of ${(cancelled ?? unknowns[0]).name}: each cancels, is multiplied by zero, or stands in a definition alone.`,
      place,
    );
  if (unknowns.reduce((total, { order }) => total + Math.max(1, order), 0) > LIMITS.totalOrder) {
    throw new InputError(
      `The orders add up to more than ${LIMITS.totalOrder}, which is the limit.`,
      place,
    );
  }
  return { ...problem, unknowns };
}
