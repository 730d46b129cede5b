// A module may solve its problem in other terms than it was written in. These steps turn the solution back.
import type { Scalars } from "../arithmetic.js";
import type { Failure, Outcome, Solution } from "../outcome.js";
import { BadRequest, answering } from "../request.js";

/** A derivative of an unknown, by default at the running point; or an unknown parameter. */
export type ValueOf<T> = (name: string, derivative: number, at?: T) => T;

/** Some terms at a point of a solution. */
export type TermsAt<T, P> = (p: P, x: T, valueOf: ValueOf<T>) => T[];

export interface Restatement<T, P> {
  /** What can be refused before anything is solved. */
  refuse?(p: P): Failure | undefined;
  convert(p: P, solution: Solution<T>): Outcome<T>;
  explain?(p: P, failure: Failure): Failure;
}

export interface Wording<T, P, Name extends string> {
  /** All that a solution answers to. */
  readonly names: readonly Name[];
  /** In the order in which they apply. */
  readonly steps: readonly Restatement<T, P>[];
}

export interface RestatedModule<T, P, Name extends string, Request> extends Wording<T, P, Name> {
  readonly constantsOf: (request: Request) => P;
  readonly solve: (request: Request) => Outcome<T>;
}

export function restating<T, P, Name extends string, Request extends object>(
  module: RestatedModule<T, P, Name, Request>,
): (request: Request) => Outcome<T, Name> {
  const answer = (request: Request): Outcome<T, Name> => {
    const p = module.constantsOf(request);
    const start = (request as { readonly start?: Solution<T> }).start?.restated;
    const refusal = module.steps.reduce<Failure | undefined>(
      (earlier, step) => earlier ?? step.refuse?.(p),
      undefined,
    );
    return asWritten(module, p, refusal ?? module.solve(start ? { ...request, start } : request));
  };
  return (request) => answering(() => answer(request));
}

/** A module that gives many solutions. `wording` is absent if it solves its problem as that is written. */
export interface Presenter<T, P, Name extends string> {
  readonly wording?: () => Wording<T, P, Name>;
}

export function presented<T, P, Name extends string>(
  { wording }: Presenter<T, P, Name>,
  p: P,
  found: Outcome<T>,
): Outcome<T, Name> {
  return wording ? asWritten(wording(), p, found) : (found as Outcome<T, Name>);
}

function asWritten<T, P, Name extends string>(
  { names, steps }: Wording<T, P, Name>,
  p: P,
  found: Outcome<T>,
): Outcome<T, Name> {
  let outcome = found;
  for (const { convert, explain } of steps) {
    outcome =
      outcome.status === "solved" ? convert(p, outcome) : (explain?.(p, outcome) ?? outcome);
  }
  return outcome.status === "solved" ? inNames(names, outcome, found as Solution<T>) : outcome;
}

function inNames<T, Name extends string>(
  names: readonly Name[],
  solution: Solution<T>,
  restated: Solution<T>,
): Solution<T, Name> {
  const own = <Value>(all: Readonly<Record<string, Value>>): Record<Name, Value> =>
    Object.fromEntries(
      Object.entries(all).filter(([name]) => names.includes(name as Name)),
    ) as Record<Name, Value>;
  const { derivativeErrors, floors } = solution;
  return {
    ...solution,
    ...(derivativeErrors && { derivativeErrors: own(derivativeErrors) }),
    ...(floors && { floors: own(floors) }),
    restated,
    evaluate(name, x, derivative) {
      if (names.includes(name)) return solution.evaluate(name, x, derivative);
      throw new BadRequest(`There is no unknown "${name}". There are: ${names.join(", ")}.`);
    },
  };
}

export function valuesIn<T>(solution: Solution<T>, x: T): ValueOf<T> {
  return (name, derivative, at = x) =>
    Object.hasOwn(solution.parameters, name)
      ? solution.parameters[name]
      : solution.evaluate(name, at, derivative);
}

/** Lets a solution in `unknown` and others answer to these names too, with the values that `at` lists. */
export function definedQuantities<T, P>(
  real: Scalars<T>,
  unknown: string,
  names: readonly string[],
  at: TermsAt<T, P>,
): Restatement<T, P> {
  return {
    convert(p, solution) {
      let latest: readonly [point: unknown, values: T[]] | undefined;
      const evaluate: Solution<T>["evaluate"] = (name, point, derivative = 0) => {
        if (!names.includes(name)) return solution.evaluate(name, point, derivative);
        if (derivative !== 0)
          throw new BadRequest("A definition has values alone. For a derivative, define one more.");
        if (!latest || latest[0] !== point) {
          // This refuses a point outside the interval, which a definition need not notice.
          solution.evaluate(unknown, point);
          latest = [point, at(p, real.from(point), valuesIn(solution, real.from(point)))];
        }
        return latest[1][names.indexOf(name)];
      };
      return { ...solution, evaluate };
    },
  };
}

/** In each interval of a mesh, the points at these shares of its length from its right end. */
export function pointsAtShares<T>(
  real: Scalars<T>,
  nodes: readonly T[],
  shares: readonly number[],
): T[] {
  const parts = shares.map(real.fromDouble);
  return nodes
    .slice(1)
    .flatMap((x, i) => parts.map((part) => real.sub(x, real.mul(part, real.sub(x, nodes[i])))));
}
