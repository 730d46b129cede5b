// What f and its total derivatives are, for a problem.
import { ZERO, substitute, symbol } from "../expression/build.js";
import { derivativeAlong, isUnknown, partialInUnknown } from "../expression/derivative.js";
import { type Expr, contains, interner } from "../expression/tree.js";
import { approximate } from "../problem/constants.js";
import { applied } from "../problem/generic.js";
import type { Problem } from "../problem/problem.js";
import { derivativesUsed, explicitForm, unknownNumber } from "../problem/structure.js";
import { plainContext, problemName, writtenOut } from "../weights/context.js";
import { Probe } from "../weights/probe.js";
import type { Context } from "../weights/rule.js";

export interface Target {
  readonly unknown: number;
  readonly derivative: number;
}

/** A scheme's expression in x and its parameters, in the names of the problem. */
export function inProblemTerms(root: Expr, context: Context, variable: string): Expr {
  return substitute(writtenOut(root, context), (e) =>
    e.kind === "symbol"
      ? symbol(e.name === "x" ? variable : (problemName(e.name) ?? e.name))
      : undefined,
  );
}

export class RightSides {
  /** F of u^(m) = F for each unknown; undefined if the equations are implicit. */
  readonly explicit: readonly Expr[] | undefined;
  private readonly problem: Problem;
  /** For each unknown: f, f', f'', … as far as they have been asked for. */
  private readonly known: Expr[][];

  constructor(problem: Problem, context: Context) {
    this.problem = problem;
    this.explicit = explicitForm(problem);
    const operator = context.operator?.map((c) => inProblemTerms(c, context, problem.variable));
    this.known = (this.explicit ?? []).map((side, i) => {
      if (!operator) return [side];
      return [this.withoutCancelled(this.reduced(applied(operator, problem.unknowns[i].name)))];
    });
  }

  /** The total derivative of f, so many times, in the derivatives below each unknown's order. */
  of(unknownIndex: number, times = 0): Expr {
    const list = this.known[unknownIndex];
    while (list.length <= times)
      list.push(this.reduced(derivativeAlong(list[list.length - 1], this.problem.variable)));
    return list[times];
  }

  /** The derivatives that these expressions hold. */
  targetsIn(...roots: readonly Expr[]): Target[] {
    return derivativesUsed(this.problem, roots).map(({ name, order }) => ({
      unknown: unknownNumber(this.problem, name),
      derivative: order,
    }));
  }

  /** What the equations of all the unknowns take, differentiated so many times. */
  needs(times = 0): Target[] {
    return this.explicit
      ? this.targetsIn(...this.problem.unknowns.map((_, i) => this.of(i, times)))
      : this.targetsIn(...this.problem.equations.map(({ residual }) => residual));
  }

  private reduced(root: Expr): Expr {
    const { problem, explicit = [] } = this;
    return interner()(
      substitute(root, (e) => {
        const i = e.kind === "unknown" ? unknownNumber(problem, e.name) : -1;
        return e.kind === "unknown" && e.order === problem.unknowns[i].order
          ? explicit[i]
          : undefined;
      }),
    );
  }

  /** An operator's own lower terms cancel those of the equation, though no rewriting may show it. */
  private withoutCancelled(side: Expr): Expr {
    const { problem } = this;
    const probe = new Probe(plainContext(1), {}, { halvings: 0, grading: "smooth", digits: 60 });
    const { real } = probe;
    const [a, b] = problem.interval.map((end) => approximate(problem.parameters, end));
    const points = TRIAL_FRACTIONS.map((t) =>
      real.from(Number.isFinite(b - a) ? a + t * (b - a) : t),
    );
    const vanishes = (root: Expr): boolean => {
      if (contains(root, ({ kind }) => kind === "callback")) return false;
      const named = substitute(root, (e) => {
        if (e.kind === "unknown") return symbol(`${e.name} ${e.order}`);
        return e.kind === "symbol"
          ? symbol(e.name === problem.variable ? "x" : `${e.name} given`)
          : undefined;
      });
      return points.every((x) => probe.evaluate(named, x).top < probe.noise);
    };
    const idle = derivativesUsed(problem, [side]).filter(
      ({ name, order }) => order > 0 && vanishes(partialInUnknown(side, name, order)),
    );
    return substitute(side, (e) =>
      idle.some(({ name, order }) => isUnknown(e, name, order)) ? ZERO : undefined,
    );
  }
}

/** Of the interval: points that no problem singles out. */
const TRIAL_FRACTIONS = [0.137, 0.529, 0.883];
