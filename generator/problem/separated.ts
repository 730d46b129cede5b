// Any problem, restated so that every condition stands at one point. An integral becomes one more
// function; a value from another point, or a jump across one, becomes one more constant.
import type { Tie } from "../../numerics/collocation/model.js";
import type { PointValue } from "../../numerics/collocation/parts/point-values.js";
import { ZERO, add, sample, sub, substitute, unknown } from "../expression/build.js";
import { derivativeAlong, isolate } from "../expression/derivative.js";
import { derivativeName } from "../expression/print.js";
import { type Expr, type ExprOf, children, findAll, interner } from "../expression/tree.js";
import type { Snippet } from "../input-error.js";
import { termAt } from "./at-point.js";
import { equationsFor } from "./matching.js";
import type { Definition, Equation, Problem, Unknown } from "./problem.js";
import { OutsideClass } from "./requirements.js";
import { boundednessInPlaceOf, singularFactorsOf } from "./singular-ends.js";
import {
  breakpointsOf,
  explicitForm,
  hasFluxes,
  interfaceOf,
  isHalfLine,
  isInVariableAlone,
  isVariable,
  isVarying,
  orderOfUnknown,
  unknownNumber,
} from "./structure.js";

export interface StationCondition {
  readonly station: number;
  readonly residual: Expr;
  readonly text: string;
}

export interface SeparatedProblem {
  /** The functions, then the constants, whose order is 0. All occur as `unknown` nodes. */
  readonly components: readonly Unknown[];
  /** The functions that are the integrals of algebraic unknowns. */
  readonly algebraic: readonly number[];
  readonly equations: readonly Expr[];
  readonly definitions: readonly Definition[];
  /** The two ends, then other points that must be nodes. */
  readonly stations: readonly Expr[];
  /** Those at the left end first. */
  readonly conditions: readonly StationCondition[];
  /** Values at singular ends, which are not imposed but checked. */
  readonly redundant: readonly StationCondition[];
  readonly copies: readonly Tie[];
  readonly jumps: readonly Tie[];
  readonly pointValues: readonly PointValue[];
}

/** `digits` is undefined for float64. */
export function separated(problem: Problem, digits?: number): SeparatedProblem {
  return new Separation(problem).result(digits);
}

type Sample = ExprOf<"sample">;

class Separation {
  private readonly problem: Problem;
  private readonly intern = interner();
  private readonly stations: readonly Expr[];
  private readonly integrals: readonly Expr[];
  /** The new names hold a space, which no name of the user's can. */
  private readonly components: Unknown[];
  private readonly algebraic: readonly string[];
  private readonly conditions: StationCondition[] = [];
  private readonly copies: Tie[] = [];
  private readonly jumps: Tie[] = [];
  private readonly pointValues: PointValue[] = [];

  constructor(problem: Problem) {
    const residuals = problem.conditions.map(({ residual }) => residual);
    const points = [
      ...problem.interval,
      ...findAll("sample", ...residuals).map(({ at }) => at),
      ...breakpointsOf(problem),
      ...kinksOf(problem),
    ];
    this.problem = problem;
    this.stations = [...new Set(points.map(this.intern))];
    this.integrals = [...new Set(findAll("integral", ...residuals).map(this.intern))];
    this.algebraic = problem.unknowns.flatMap(({ name, order }) => (order === 0 ? name : []));
    this.components = [
      ...problem.unknowns.map(({ name, order }) => ({ name, order: Math.max(1, order) })),
      ...this.integrals.map((_, i) => ({ name: integralName(i), order: 1 })),
      ...problem.unknownParameters.map(({ name }) => ({ name, order: 0 })),
    ];
  }

  result(digits: number | undefined): SeparatedProblem {
    const { problem, integrals, conditions } = this;
    problem.conditions.forEach((condition) => this.allowJump(condition));
    for (const name of [...integrals.map((_, i) => integralName(i)), ...this.algebraic])
      conditions.push({ station: 0, residual: unknown(name), text: "An integral starts from 0" });
    const redundant = problem.conditions.flatMap((condition): StationCondition[] => {
      const { residual, place } = condition;
      const bounded = boundednessInPlaceOf(problem, condition, digits);
      const text = bounded
        ? `The solution is bounded, where that replaces ${place.text}`
        : place.text;
      const station = this.impose(bounded ?? residual, text, place);
      const value = substitute(residual, (e) =>
        e.kind === "sample" ? unknown(e.name) : undefined,
      );
      return bounded ? [{ station, residual: value, text: place.text }] : [];
    });
    const equations = [
      ...problem.equations.map(({ residual }) => residual),
      ...integrals.map((e, i) => sub(unknown(integralName(i), 1), children(e)[0])),
    ];
    return {
      components: this.components,
      algebraic: this.algebraic.map((name) => this.numberOf(name)),
      equations: equations.map((residual) => this.inComponents(residual)),
      definitions: (problem.definitions ?? []).map(({ name, value }) => ({
        name,
        value: this.inComponents(value),
      })),
      stations: this.stations,
      conditions: conditions.toSorted((p, q) => Math.sign(p.station) - Math.sign(q.station)),
      redundant,
      copies: this.copies,
      jumps: this.jumps,
      pointValues: this.pointValues,
    };
  }

  private allowJump(condition: Equation): void {
    const tied = interfaceOf(condition);
    if (!tied) return;
    const jump =
      tied.order < orderOfUnknown(this.problem, tied.name) && this.constantFor("jump", tied);
    if (!jump || !jump.tie)
      throw new OutsideClass(
        `${derivativeName(tied.name, tied.order)} has no continuity left for this condition to replace at that point.`,
        condition.place,
      );
    this.jumps.push(jump.tie);
  }

  /** Returns the station at which it stands. */
  private impose(residual: Expr, text: string, place: Snippet): number {
    const pointwise = substitute(residual, (e) => {
      if (e.kind === "integral")
        return sample(
          integralName(this.integrals.indexOf(this.intern(e))),
          0,
          this.problem.interval[1],
        );
      const isState = e.kind !== "sample" || e.order < orderOfUnknown(this.problem, e.name);
      return isState ? undefined : this.beyondStates(e, place);
    });
    const station = Math.max(0, ...findAll("sample", pointwise).map((e) => this.stationOf(e)));
    const local = substitute(pointwise, (e) =>
      e.kind === "sample" ? this.seenFrom(station, e) : undefined,
    );
    this.conditions.push({ station, residual: this.inComponents(local), text });
    return station;
  }

  /** A value that is no state follows from the equations at its point: by a formula, or as one more constant. */
  private beyondStates(e: Sample, place: Snippet): Expr {
    const { problem } = this;
    const j = unknownNumber(problem, e.name);
    const excess = e.order - problem.unknowns[j].order;
    const point = { at: e.at, side: e.side ?? "+" } as const;
    // A flux is often a slope times what vanishes at an end, and the formula would divide by that.
    const isSafe = excess === 0 && !(hasFluxes(problem) && singularFactorsOf(problem).length > 0);
    const formula = isSafe && explicitForm(problem)?.[j];
    if (formula) return termAt(problem, formula, point);

    const residuals = problem.equations.map(({ residual }) => residual);
    const equation = residuals[equationsFor(problem.unknowns, residuals)[j]];
    if (!equation)
      throw new OutsideClass(
        "A condition can name a highest derivative only if an equation determines it.",
        place,
        e.offset,
      );
    const { value, tie } = this.constantFor(`value${point.side}`, e);
    if (tie) {
      const [constant, station] = tie;
      this.pointValues.push([...tie, point.side === "-"]);
      // This makes the constant start from the solution's own value.
      this.copies.push([constant, station, [j, e.order + Number(this.algebraic.includes(e.name))]]);
      const text = `The equation that gives ${derivativeName(e.name, e.order)} at a condition's point`;
      this.impose(
        termAt(problem, derivativeAlong(equation, problem.variable, excess), point),
        text,
        place,
      );
    }
    return value;
  }

  /** A state, as a condition at this station can read it. */
  private seenFrom(station: number, e: Sample): Expr {
    const copy = this.stationOf(e) === station ? undefined : this.constantFor("copy", e);
    const state = unknown(e.name, e.order);
    if (copy?.tie) {
      this.copies.push(copy.tie);
      const text = "A value that another point needs";
      this.conditions.push({ station: this.stationOf(e), residual: sub(copy.value, state), text });
    }
    // A node's state is that on its right.
    const [value, jump] = [copy?.value ?? state, this.constantName("jump", e)];
    return e.side === "-" && this.numberOf(jump) >= 0 ? sub(value, unknown(jump)) : value;
  }

  /** It has a tie only if it is new. */
  private constantFor(kind: string, e: Sample): { value: Expr; tie?: Tie } {
    const name = this.constantName(kind, e);
    if (this.numberOf(name) >= 0) return { value: unknown(name) };
    const constant = this.components.push({ name, order: 0 }) - 1;
    return {
      value: unknown(name),
      tie: [constant, this.stationOf(e), [this.numberOf(e.name), e.order]],
    };
  }

  private constantName(kind: string, e: Sample): string {
    return `${kind} ${e.name} ${e.order} ${this.stationOf(e)}`;
  }

  /** See numerics/collocation/algebraic.ts for the component of an algebraic unknown. */
  private inComponents(root: Expr): Expr {
    const { problem } = this;
    return substitute(root, (e) => {
      if (e.kind === "symbol") return isVarying(problem, e) ? unknown(e.name) : undefined;
      if (e.kind !== "unknown" || !this.algebraic.includes(e.name)) return undefined;
      return add(unknown(e.name, e.order + 1), isHalfLine(problem) ? e : ZERO);
    });
  }

  private stationOf({ at }: Sample): number {
    return this.stations.indexOf(this.intern(at));
  }

  private numberOf(name: string): number {
    return this.components.findIndex((component) => component.name === name);
  }
}

function integralName(index: number): string {
  return `integral ${index + 1}`;
}

/** Where an absolute value of a linear term turns. */
function kinksOf(problem: Problem): Expr[] {
  const residuals = [...problem.equations, ...problem.conditions].map(({ residual }) => residual);
  return findAll("call", ...residuals).flatMap(({ name, argument }) =>
    name === "abs" && isInVariableAlone(problem, argument)
      ? (isolate(argument, (e) => isVariable(problem, e)) ?? [])
      : [],
  );
}
