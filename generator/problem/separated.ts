// Any problem, restated so that every condition stands at one point. An integral becomes one more
// function; a value from another point, or a jump across one, becomes one more constant.
import type { Slot, Tie } from "../../numerics/collocation/model.js";
import { sample, sub, substitute, unknown } from "../expression/build.js";
import { isolate } from "../expression/derivative.js";
import { derivativeName } from "../expression/print.js";
import { type Expr, type ExprOf, findAll, interner } from "../expression/tree.js";
import { OutsideClass } from "./requirements.js";
import { uniqueBy } from "../lists.js";
import type { Problem, Unknown } from "./problem.js";
import { boundednessInPlaceOf } from "./singular-ends.js";
import {
  breakpointsOf,
  explicitForm,
  interfaceOf,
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
  readonly equations: readonly Expr[];
  /** The two ends, then other points that must be nodes. */
  readonly stations: readonly Expr[];
  /** Those at the left end first. */
  readonly conditions: readonly StationCondition[];
  /** Values at singular ends, which are not imposed but checked. */
  readonly redundant: readonly StationCondition[];
  readonly copies: readonly Tie[];
  readonly jumps: readonly Tie[];
}

/** `digits` is undefined for float64. */
export function separated(problem: Problem, digits?: number): SeparatedProblem {
  const intern = interner();
  const residuals = problem.conditions.map(({ residual }) => residual);
  const stations = [
    ...new Set(
      [
        ...problem.interval,
        ...findAll("sample", ...residuals).map(({ at }) => at),
        ...breakpointsOf(problem),
        ...kinksOf(problem),
      ].map(intern),
    ),
  ];
  const stationOf = (e: ExprOf<"sample">): number => stations.indexOf(intern(e.at));
  const integrals = uniqueBy(findAll("integral", ...residuals), intern).map(
    intern,
  ) as ExprOf<"integral">[];
  // The new names hold a space, which no name of the user's can.
  const components: Unknown[] = [
    ...problem.unknowns,
    ...integrals.map((_, i) => ({ name: `integral ${i + 1}`, order: 1 })),
    ...problem.unknownParameters.map(({ name }) => ({ name, order: 0 })),
  ];
  const numberOf = (name: string): number =>
    components.findIndex((component) => component.name === name);
  const constantFor = (
    list: [number, number, Slot][],
    kind: string,
    e: ExprOf<"sample">,
  ): { value: Expr; isNew: boolean } => {
    const name = `${kind} ${e.name} ${e.order} ${stationOf(e)}`;
    const isNew = numberOf(name) < 0;
    if (isNew)
      list.push([
        components.push({ name, order: 0 }) - 1,
        stationOf(e),
        [numberOf(e.name), e.order],
      ]);
    return { value: unknown(name), isNew };
  };
  const withParameters = (root: Expr): Expr =>
    substitute(root, (e) =>
      e.kind === "symbol" && isVarying(problem, e) ? unknown(e.name) : undefined,
    );

  const [copies, jumps]: [number, number, Slot][][] = [[], []];
  for (const condition of problem.conditions) {
    const tied = interfaceOf(condition);
    if (
      tied &&
      (tied.order === orderOfUnknown(problem, tied.name) || !constantFor(jumps, "jump", tied).isNew)
    ) {
      throw new OutsideClass(
        `${derivativeName(tied.name, tied.order)} has no continuity left for this condition to replace at that point.`,
        condition.place,
      );
    }
  }
  const conditions = integrals.map((_, i) => ({
    station: 0,
    residual: unknown(`integral ${i + 1}`),
    text: "An integral starts from 0",
  }));
  const redundant: StationCondition[] = [];
  for (const condition of problem.conditions) {
    const { residual, place } = condition;
    const bounded = boundednessInPlaceOf(problem, condition, digits);
    const pointwise = substitute(bounded ?? residual, (e) => {
      if (e.kind === "integral")
        return sample(
          `integral ${integrals.indexOf(intern(e) as typeof e) + 1}`,
          0,
          problem.interval[1],
        );
      if (e.kind !== "sample" || e.order < orderOfUnknown(problem, e.name)) return undefined;
      const side = explicitForm(problem)?.[unknownNumber(problem, e.name)];
      if (!side)
        throw new OutsideClass(
          "A condition can name a highest derivative only if the equation can be solved for it.",
          place,
          e.offset,
        );
      return substitute(side, (part) =>
        part.kind === "unknown"
          ? { ...e, name: part.name, order: part.order }
          : isVariable(problem, part)
            ? e.at
            : undefined,
      );
    });
    const station = Math.max(0, ...findAll("sample", pointwise).map(stationOf));
    const local = substitute(pointwise, (e) => {
      if (e.kind !== "sample") return undefined;
      const copy = stationOf(e) === station ? undefined : constantFor(copies, "copy", e);
      if (copy?.isNew)
        conditions.push({
          station: stationOf(e),
          residual: sub(copy.value, unknown(e.name, e.order)),
          text: "A value that another point needs",
        });
      // A node's state is that on its right.
      const [value, jump] = [
        copy?.value ?? unknown(e.name, e.order),
        `jump ${e.name} ${e.order} ${stationOf(e)}`,
      ];
      return e.side === "-" && numberOf(jump) >= 0 ? sub(value, unknown(jump)) : value;
    });
    conditions.push({
      station,
      residual: withParameters(local),
      text: bounded ? `The solution is bounded, where that replaces ${place.text}` : place.text,
    });
    if (bounded)
      redundant.push({
        station,
        residual: substitute(residual, (e) => (e.kind === "sample" ? unknown(e.name) : undefined)),
        text: place.text,
      });
  }
  const equations = [
    ...problem.equations.map(({ residual }) => residual),
    ...integrals.map(({ operand }, i) => sub(unknown(`integral ${i + 1}`, 1), operand)),
  ];
  return {
    components,
    equations: equations.map(withParameters),
    stations,
    conditions: conditions.toSorted((p, q) => Math.sign(p.station) - Math.sign(q.station)),
    redundant,
    copies,
    jumps,
  };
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
