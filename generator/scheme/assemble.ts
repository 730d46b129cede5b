// From a stencil for one function to the rows of a whole problem, pass by pass: split a high order,
// close the ends, supply the arguments of f, and lift the rows to the problem's unknowns.
import { type Relation, isOfEquation, termsRead } from "../derive/relation.js";
import { estimatesOf } from "../derive/where-lines.js";
import { ascending, range } from "../lists.js";
import { ENDS, type End, type Problem } from "../problem/problem.js";
import { outside } from "../problem/requirements.js";
import { ordersNamedAt } from "../problem/structure.js";
import type { Role } from "../weights/frame.js";
import { interiorRowsOf } from "./characteristic.js";
import { closureOf, dataAmong, endRows } from "./close-ends.js";
import { equationRows } from "./equation-rows.js";
import { type StencilParts, withFacts } from "./facts.js";
import { insetOf, marginsOf, pointOf } from "./grid.js";
import { lifted } from "./lift.js";
import { RightSides, type Target } from "./right-sides.js";
import type { SchemeFacts } from "./scheme.js";
import { fieldOrders } from "./stencil-order.js";
import type { Component, Field, Row, Stencil, StencilScheme } from "./stencil.js";
import { type Supply, withArguments } from "./supply-arguments.js";

/** One stencil for each unknown. An unknown whose order is a multiple of its stencil's is split. */
export function assemble(
  problem: Problem,
  stencils: readonly Stencil[],
  parts: StencilParts,
): StencilScheme {
  const rightSides = new RightSides(problem, stencils[0].context);
  const isStored = ({ unknown, derivative }: Target): boolean =>
    stencils[unknown].unknowns.includes(derivative % stencils[unknown].context.m);
  const lower = rightSides.needs().filter((target) => !isStored(target));
  const hasField = needsField(problem, stencils, rightSides, lower);
  const closed = closedComponents(problem, stencils, rightSides, hasField ? lower : undefined);
  const supplied = closed.map((component) =>
    withAllArguments(component, supplyFor(component, closed, problem, rightSides, hasField)),
  );
  const components = supplied.map(({ component }) => component);
  if (!rightSides.explicit && components.some(evaluatesEquation))
    throw outside(
      problem,
      "This method needs each equation to be linear in one highest derivative, and free of the others.",
    );

  const rows = (["interior", "left", "right"] as const).flatMap((role) =>
    supplied.flatMap(({ component, nearEnds }): Row[] => {
      const lift = (relation: Relation): ReturnType<typeof lifted> =>
        lifted(relation, component, components, problem, rightSides);
      return [
        ...component[role].map((relation, i) => ({
          role,
          ...lift(relation),
          margins:
            role === "interior" ? marginsOf(termsRead(relation), component.margins[i]) : undefined,
        })),
        ...nearEnds
          .filter(({ end }) => end === role)
          .map(({ relation, shift }) => ({ role, shift, ...lift(relation) })),
      ];
    }),
  );
  const equations = hasField ? equationRows(problem, components, rightSides, lower) : undefined;
  const formulas: SchemeFacts["formulas"] = [
    ...supplied.flatMap(({ component: { context }, nearEnds }) =>
      nearEnds.flatMap(({ end, shift, relation }) =>
        estimatesOf(relation)
          .filter(({ stage }) => stage.source === "derived")
          .map(({ formula }) => ({
            label: `In the interior row at ${end === "left" ? shift : `n - ${-shift}`}`,
            relation: formula,
            context,
          })),
      ),
    ),
    ...(equations?.formulas ?? []),
    ...(parts.formulas ?? []),
  ];
  return withFacts(
    problem,
    { ...parts, formulas },
    {
      components,
      fields: fieldsOf(components, hasField),
      rows: [...rows, ...(equations?.rows ?? [])],
      rightSides,
    },
  );
}

/**
 * f is a field, and the equations are rows, if they are implicit, or if an interior row takes f at a
 * node without saying how to find a slope that it needs. Compact formulas then give the slopes.
 */
function needsField(
  problem: Problem,
  stencils: readonly Stencil[],
  rightSides: RightSides,
  lower: readonly Target[],
): boolean {
  const allowsField = stencils.every(
    ({ context: { m, operator }, unknowns }, i) =>
      !operator && !unknowns.includes(m) && m === problem.unknowns[i].order,
  );
  const takesPlainly = stencils.some(({ context, interior }) =>
    interior.flatMap(termsRead).some(({ stage, derivative }) => !stage && derivative === context.m),
  );
  return allowsField && (!rightSides.explicit || (takesPlainly && lower.length > 0));
}

function evaluatesEquation({ interior, left, right, context }: Component): boolean {
  return [...interior, ...left, ...right]
    .flatMap(termsRead)
    .some((item) => item.stage && isOfEquation(item, context.m));
}

/** `inEquationRows` are the slopes that those take, if f is a field. */
function closedComponents(
  problem: Problem,
  stencils: readonly Stencil[],
  rightSides: RightSides,
  inEquationRows: readonly Target[] | undefined,
): Component[] {
  const system = problem.unknowns.length > 1 || problem.unknowns[0].order > stencils[0].context.m;
  const needs = rightSides.needs();
  return problem.unknowns.flatMap(({ name, order }, unknown) => {
    const stencil = stencils[unknown];
    const { m } = stencil.context;
    const rows = interiorRowsOf(stencil);
    const own = needs
      .filter((target) => target.unknown === unknown)
      .map(({ derivative }) => derivative);
    const slopes = [
      ...(inEquationRows ?? []).map(({ derivative }) => derivative),
      ...needs
        .map(({ derivative }) => derivative % m)
        .filter((d) => d > 0 && stencil.unknowns.includes(d)),
    ];
    return range(0, order / m - 1).map((k): Component => {
      const [left, right] = ENDS.map((end) => {
        // A condition on u^(m) is one on all that the equation takes.
        const namesTop = problem.unknowns.some((other) =>
          ordersNamedAt(problem, end, other.name).includes(other.order),
        );
        const orders = [
          ...ordersNamedAt(problem, end, name),
          ...(namesTop && !inEquationRows && !stencil.unknowns.includes(m) ? own : []),
        ];
        const named = ascending(orders.map((d) => d - k * m));
        return { named, rows: endRows(rows, end, named, stencil[end]) };
      });
      return {
        ...rows,
        unknown,
        base: k * m,
        left: left.rows,
        right: right.rows,
        named: { left: left.named, right: right.named },
        slopes,
        system,
      };
    });
  });
}

function supplyFor(
  component: Component,
  all: readonly Component[],
  problem: Problem,
  rightSides: RightSides,
  hasField: boolean,
): (role: Role) => Supply {
  const { context, unknown, base, unknowns } = component;
  const isTop = base + context.m === problem.unknowns[unknown].order;
  const holdsDatum = (each: Component, end: End, d: number): boolean =>
    dataAmong(each.named[end], each).includes(d) ||
    each[end].flatMap(termsRead).some(({ stage, derivative }) => !stage && derivative === d);
  let order: number | undefined;
  return (role) => ({
    context,
    hasField,
    wanted: (times) =>
      isTop
        ? ascending(rightSides.needs(times).map(({ derivative }) => derivative % context.m))
        : [],
    isUnknown: (d, at) =>
      unknowns.includes(d) ||
      (role !== "interior" && at === 0 && all.every((each) => holdsDatum(each, role, d))),
    order: () => (order ??= closureOf(component).p),
  });
}

interface NearEnd {
  readonly end: End;
  readonly shift: number;
  readonly relation: Relation;
}

/** Derived slopes widen an interior row. Where it then would not fit, it has a one-sided variant. */
function withAllArguments(
  component: Component,
  supply: (role: Role) => Supply,
): { component: Component; nearEnds: NearEnd[] } {
  const { grid } = component.context;
  const [interior, left, right] = (["interior", "left", "right"] as const).map((role) =>
    component[role].map((row) => withArguments(row, role, supply(role))),
  );
  const nearEnds = ENDS.flatMap((end, side) =>
    component.interior.flatMap((row, i) =>
      range(component.margins[i][side], marginsOf(termsRead(interior[i]))[side] - 1).map(
        (node) => ({
          end,
          shift: pointOf(grid, end, (side === 0 ? 1 : -1) * (node + insetOf(grid))),
          relation: withArguments(
            row,
            "interior",
            supply("interior"),
            side === 0 ? [node, Infinity] : [Infinity, node],
          ),
        }),
      ),
    ),
  );
  return { component: { ...component, interior, left, right }, nearEnds };
}

/** Each is scaled like a difference of its component's values, so that pivots compare fairly. */
function fieldsOf(components: readonly Component[], hasField: boolean): Field[] {
  const own = components.flatMap((component) => {
    const { unknown, base, unknowns } = component;
    const orders = unknowns.length > 1 ? fieldOrders(component) : [0];
    return unknowns.map((d, i) => ({
      unknown,
      derivative: base + d,
      power: d,
      isRough: orders[i] + d < orders[0],
    }));
  });
  const tops = components.map(({ unknown, context: { m } }) => ({
    unknown,
    derivative: m,
    power: m,
    isRightSide: true,
  }));
  return hasField ? [...own, ...tops] : own;
}
