// A problem in the terms that COLNEW and SciPy take: explicit equations in the state z, and given values.
import { isZero, substitute } from "../generator/expression/build.js";
import {
  derivativeAlong,
  isUnknown,
  isolate,
  partialInUnknown,
} from "../generator/expression/derivative.js";
import { type Expr, contains, nodesOf } from "../generator/expression/tree.js";
import { range } from "../generator/lists.js";
import { approximate } from "../generator/problem/constants.js";
import { firstGuess } from "../generator/problem/first-guess.js";
import type { Problem } from "../generator/problem/problem.js";
import { isLinear, isVariable, pinnedBy } from "../generator/problem/structure.js";

/** Formulas are in x and z[0], z[1], …, in the notation that C and NumPy share. */
export interface ForeignProblem {
  readonly orders: readonly number[];
  readonly linear: boolean;
  /** The highest derivative of each equation. */
  readonly sides: readonly string[];
  /** Those that are not 0. */
  readonly partials: readonly (readonly [equation: number, state: number, value: string])[];
  /** The problem's guess, or else the straight line between the given values: each state, and each side. */
  readonly start: readonly string[];
  readonly startSides: readonly string[];
  /** Where each unknown stands in z. */
  readonly valueStates: readonly number[];
  /** By rising point. */
  readonly given: readonly {
    readonly at: number;
    readonly state: number;
    readonly value: number;
  }[];
}

/** An equation above the highest order is split into several. */
export function foreignProblem(problem: Problem, highestOrder: number): ForeignProblem {
  const states = problem.unknowns.flatMap(({ name, order }) =>
    range(0, order - 1).map((derivative) => ({ name, derivative })),
  );
  const stateOf = (name: string, derivative: number): number =>
    states.findIndex((state) => state.name === name) + derivative;
  const constant = (e: Expr): number => approximate(problem.parameters, e);
  const print = (e: Expr): string => {
    if (!nodesOf(e).some((part) => part.kind === "unknown" || isVariable(problem, part)))
      return `(${constant(e).toExponential()})`;
    if (e.kind === "negate") return `(-${print(e.operand)})`;
    if (e.kind === "call") return `${e.name}(${print(e.argument)})`;
    if (e.kind !== "binary") return e.kind === "unknown" ? `z[${stateOf(e.name, e.order)}]` : "x";
    if (e.operator !== "^") return `(${print(e.left)} ${e.operator} ${print(e.right)})`;
    const exponent = constant(e.right);
    return Number.isInteger(exponent) && exponent > 0
      ? `(${range(1, exponent)
          .map(() => print(e.left))
          .join(" * ")})`
      : `pow(${print(e.left)}, ${print(e.right)})`;
  };
  const guess = (name: string, derivative: number): string =>
    print(derivativeAlong(firstGuess(problem, name), problem.variable, derivative));
  const highest = highestDerivatives(problem);
  const equations = problem.unknowns.flatMap(({ name, order }) =>
    range(0, Math.ceil(order / highestOrder) - 1).map((part) => {
      const top = Math.min(order, (part + 1) * highestOrder);
      const side: Expr =
        top < order ? { kind: "unknown", name, order: top } : (highest.get(name) as Expr);
      return { order: top - part * highestOrder, side, start: guess(name, top) };
    }),
  );
  return {
    orders: equations.map(({ order }) => order),
    linear: isLinear(problem),
    sides: equations.map(({ side }) => print(side)),
    partials: equations.flatMap(({ side }, equation) =>
      states.flatMap(({ name, derivative }, state) => {
        const partial = partialInUnknown(side, name, derivative);
        return isZero(partial) ? [] : [[equation, state, print(partial)] as const];
      }),
    ),
    start: states.map(({ name, derivative }) => guess(name, derivative)),
    startSides: equations.map(({ start }) => start),
    valueStates: problem.unknowns.map(({ name }) => stateOf(name, 0)),
    given: problem.conditions
      .flatMap((condition) => pinnedBy(condition) ?? [])
      .map(({ sample, value }) => ({
        at: constant(sample.at),
        state: stateOf(sample.name, sample.order),
        value: constant(value),
      }))
      .sort((p, q) => p.at - q.at),
  };
}

/** Each equation must bring in one highest derivative, besides those of the equations before it. */
function highestDerivatives({ equations, unknowns }: Problem): Map<string, Expr> {
  const found = new Map<string, Expr>();
  for (const { residual } of equations) {
    const reduced = substitute(residual, (e) =>
      e.kind === "unknown" && unknowns.some(({ name, order }) => isUnknown(e, name, order))
        ? found.get(e.name)
        : undefined,
    );
    const [own, another] = unknowns.filter(({ name, order }) =>
      contains(reduced, (e) => isUnknown(e, name, order)),
    );
    const side = own && !another && isolate(reduced, (e) => isUnknown(e, own.name, own.order));
    if (!side) throw new Error("The peers need equations that give the highest derivatives.");
    found.set(own.name, side);
  }
  return found;
}
