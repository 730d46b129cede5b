// What f and its total derivatives are, for a problem.
import {
  ONE,
  ZERO,
  add,
  div,
  mul,
  num,
  sub,
  substitute,
  substituteSymbols,
  symbol,
} from "../expression/build.js";
import {
  derivativeAlong,
  isUnknown,
  partialInSymbol,
  partialInUnknown,
} from "../expression/derivative.js";
import { type Expr, contains, findAll, interner } from "../expression/tree.js";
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
    this.known = (this.explicit ?? []).map((side, i) => [
      operator ? this.withoutCancelled(this.underOperator(operator, i)) : side,
    ]);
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

  /**
   * If the equation's leading coefficient is a constant multiple of the operator's, f is found without
   * dividing by it, and so has its value at a singular end.
   */
  private underOperator(operator: readonly Expr[], unknownIndex: number): Expr {
    const { problem } = this;
    const { name, order } = problem.unknowns[unknownIndex];
    const isTop = (e: Expr): boolean => isUnknown(e, name, order);
    const left = applied(operator, name);
    const [{ residual }] = problem.equations.filter((each) => contains(each.residual, isTop));
    const ratio = div(operator[operator.length - 1], partialInUnknown(residual, name, order));
    const isConstant =
      findAll("unknown", ratio).length === 0 &&
      this.vanishes(partialInSymbol(ratio, problem.variable));
    if (!isConstant) return this.reduced(left);
    const middle = div(add(...problem.interval), num(2));
    const factor = this.vanishes(sub(ratio, ONE))
      ? ONE
      : substituteSymbols(ratio, new Map([[problem.variable, middle]]));
    return substitute(sub(left, mul(factor, residual)), (e) => (isTop(e) ? ZERO : undefined));
  }

  /** An operator's own lower terms cancel those of the equation, though no rewriting may show it. */
  private withoutCancelled(side: Expr): Expr {
    const idle = derivativesUsed(this.problem, [side]).filter(
      ({ name, order }) => order > 0 && this.vanishes(partialInUnknown(side, name, order)),
    );
    return substitute(side, (e) =>
      idle.some(({ name, order }) => isUnknown(e, name, order)) ? ZERO : undefined,
    );
  }

  /** At a few points, for typical values of the unknowns and the parameters. */
  private vanishes(root: Expr): boolean {
    if (contains(root, ({ kind }) => kind === "callback")) return false;
    const { problem } = this;
    const probe = new Probe(plainContext(1), {}, { halvings: 0, grading: "smooth", digits: 60 });
    const [a, b] = problem.interval.map((end) => approximate(problem.parameters, end));
    const named = substitute(root, (e) => {
      if (e.kind === "unknown") return symbol(`${e.name} ${e.order}`);
      return e.kind === "symbol"
        ? symbol(e.name === problem.variable ? "x" : `${e.name} given`)
        : undefined;
    });
    return TRIAL_FRACTIONS.map((t) => (Number.isFinite(b - a) ? a + t * (b - a) : t)).every(
      (x) => probe.evaluate(named, probe.real.from(x)).top < probe.noise,
    );
  }
}

/** Of the interval: points that no problem singles out. */
const TRIAL_FRACTIONS = [0.137, 0.529, 0.883];
