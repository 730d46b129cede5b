// Errors against a problem's exact solution.
import { derivativeAlong } from "../../generator/expression/derivative.js";
import { evaluate } from "../../generator/expression/evaluate.js";
import type { Expr } from "../../generator/expression/tree.js";
import { parameterValues } from "../../generator/problem/constants.js";
import type { Problem } from "../../generator/problem/problem.js";
import type { Elementary } from "../../numerics/arithmetic.js";
import type { Solution } from "../../numerics/outcome.js";
import { type Real, arithmeticFor } from "../compile/solver.js";

/** Exact solutions often cancel, so they are evaluated with more digits than the solver has. */
const EXTRA_DIGITS = 12;
/** A share of an interval that no mesh has a node at. */
const BETWEEN = 0.43;
const FLOAT64_DIGITS = 16;

export class ExactSolution {
  readonly real: Elementary<Real>;
  private readonly problem: Problem;
  private readonly valueOf: (name: string) => Real;
  private readonly derivatives = new Map<string, Expr>();

  /** `digits` are the solver's. */
  constructor(
    problem: Problem,
    digits: number | undefined,
    real = arithmeticFor((digits ?? FLOAT64_DIGITS) + EXTRA_DIGITS),
  ) {
    this.problem = problem;
    this.real = real;
    this.valueOf = parameterValues(problem.parameters, real);
  }

  /** Undefined if the problem gives none for this unknown, or it has no value there. */
  at(unknown: string, x: Real, derivative = 0): Real | undefined {
    const { real, problem, derivatives } = this;
    const key = `${unknown} ${derivative}`;
    const exact = problem.exact.get(unknown);
    if (!exact) return undefined;
    const formula = derivatives.get(key) ?? derivativeAlong(exact, problem.variable, derivative);
    derivatives.set(key, formula);
    const value = evaluate(formula, real, (name) =>
      name === problem.variable ? real.from(x) : this.valueOf(name),
    );
    return Number.isFinite(real.toNumber(value)) ? value : undefined;
  }

  /** The largest error at these points; undefined if none of them has an exact value. */
  largestError(
    solution: Solution<Real>,
    unknown: string,
    points: readonly Real[],
    derivative = 0,
  ): number | undefined {
    const { real } = this;
    const errors = points.flatMap((x) => {
      const exact = this.at(unknown, x, derivative);
      return exact === undefined
        ? []
        : [
            Math.abs(
              real.toNumber(real.sub(real.from(solution.evaluate(unknown, x, derivative)), exact)),
            ),
          ];
    });
    return errors.length === 0
      ? undefined
      : errors.reduce((largest, error) => Math.max(largest, error));
  }
}

/** At most about so many of the items, evenly spread, with the first and the last. */
export function thinned<Item>(items: readonly Item[], most: number): Item[] {
  const stride = Math.ceil(items.length / most);
  return items.filter((_, i) => i % stride === 0 || i === items.length - 1);
}

/** The largest gap between two solutions at the first one's nodes, or between them too, and the first one's size there. */
export function difference(
  real: Elementary<Real>,
  problem: Pick<Problem, "unknowns">,
  one: Solution<Real>,
  other?: Solution<Real>,
  everywhere = false,
  derivative = 0,
): { gap: number; size: number } {
  let [gap, size] = [0, 0];
  const nodes = thinned(one.nodes(), 100);
  const between = nodes
    .slice(1)
    .map((x, i) => real.add(nodes[i], real.mul(real.fromDouble(BETWEEN), real.sub(x, nodes[i]))));
  const points = everywhere ? [...nodes, ...between] : nodes;
  for (const { name } of problem.unknowns) {
    for (const x of points) {
      const value = one.evaluate(name, x, derivative);
      size = Math.max(size, Math.abs(real.toNumber(value)));
      if (other)
        gap = Math.max(
          gap,
          Math.abs(real.toNumber(real.sub(value, other.evaluate(name, x, derivative)))),
        );
    }
  }
  return { gap, size };
}
