import type { Solution } from "../outcome.js";
import { evaluationTarget } from "../request.js";
import { type Carriers, unknownOn } from "./algebraic.js";
import type { Spline } from "./pieces.js";
import type { Curve, Part, Reached, Workspace } from "./workspace.js";

/** What a module returns. No later solve can change it. */
export class CollocationSolution<T, Unknown extends string> implements Solution<T, Unknown> {
  readonly status = "solved";
  readonly intervals: number;
  readonly iterations: number;
  readonly parameters: Record<string, T> = {};
  readonly errorEstimate: number | undefined;
  readonly warnings: readonly string[];
  declare readonly derivativeErrors?: Record<Unknown, readonly number[]>;
  declare readonly floors?: Record<Unknown, number>;
  readonly #spline: Spline<T>;
  readonly #unknowns: readonly string[];
  readonly #tail: Part<T>["tail"];
  readonly #carriers: Carriers;

  constructor(
    { layout: { unknowns, parameters }, sizes, work, hooks, carriers }: Workspace<T>,
    { spline, error, warnings, floors, derivativeErrors }: Reached<T>,
  ) {
    this.#spline = spline;
    this.#unknowns = unknowns;
    this.#tail = hooks.tail;
    this.#carriers = carriers;
    this.intervals = spline.n;
    this.iterations = work.iterations;
    // A fixed mesh has no estimate.
    this.errorEstimate = Number.isNaN(error) ? undefined : error;
    this.warnings = warnings;
    if (floors) this.floors = byName(unknowns, floors);
    if (derivativeErrors) this.derivativeErrors = byName(unknowns, derivativeErrors);
    for (let i = 0; i < parameters.length; i++)
      this.parameters[parameters[i]] = spline.value(sizes.equations + i, 0, spline.node(0));
  }

  // Arrow functions, so that they can be taken from the result and called alone.
  readonly nodes = (): T[] => this.#spline.nodes();

  readonly evaluate = (unknown: Unknown, point: T | number | string, derivative = 0): T => {
    const [spline, tail] = [this.#spline, this.#tail];
    const { real } = spline;
    const x = real.from(point);
    const end = tail && real.compare(x, spline.node(spline.n)) > 0 ? x : spline.node(spline.n);
    const component = evaluationTarget(
      real,
      this.#unknowns,
      unknown,
      [spline.node(0), x, end],
      derivative,
    );
    const curve: Curve<T> = tail ? { value: (j, d, at) => tail.value(spline, j, d, at) } : spline;
    return unknownOn(real, this.#carriers, curve, component, derivative, x);
  };
}

function byName<Name extends string, Value>(
  names: readonly string[],
  values: readonly Value[],
): Record<Name, Value> {
  return Object.fromEntries(names.map((name, j) => [name, values[j]])) as Record<Name, Value>;
}
