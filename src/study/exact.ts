// Errors against a problem's exact solution.
import { derivativeAlong } from "../../generator/expression/derivative.js";
import { evaluate } from "../../generator/expression/evaluate.js";
import type { Expr } from "../../generator/expression/tree.js";
import { parameterValues } from "../../generator/problem/constants.js";
import type { Problem } from "../../generator/problem/problem.js";
import { writtenOf } from "../../generator/problem/structure.js";
import type { Elementary } from "../../numerics/arithmetic.js";
import type { Solution } from "../../numerics/outcome.js";
import { type Real, arithmeticFor } from "../compile/solver.js";

/** Exact solutions often cancel, so they are evaluated with more digits than the solver has. */
const EXTRA_DIGITS = 12;
const FLOAT64_DIGITS = 16;

export class ExactSolution {
  readonly real: Elementary<Real>;
  private readonly problem: Problem;
  private readonly variable: string;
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
    this.variable = writtenOf(problem).variable;
    this.valueOf = parameterValues(problem.parameters, real);
  }

  /** Undefined if the problem gives none for this unknown, or it has no value there. */
  at(unknown: string, x: Real, derivative = 0): Real | undefined {
    const { real, problem, derivatives, variable } = this;
    const key = `${unknown} ${derivative}`;
    const exact = problem.exact.get(unknown);
    if (!exact) return undefined;
    const formula = derivatives.get(key) ?? derivativeAlong(exact, variable, derivative);
    derivatives.set(key, formula);
    const value = evaluate(formula, real, (name) =>
      name === variable ? real.from(x) : this.valueOf(name),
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
