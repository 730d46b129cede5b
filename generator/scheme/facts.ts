// What assembled rows say about themselves: their order, their notes and their free symbols.
import { type Relation, symbolsOf, termsRead } from "../derive/relation.js";
import { typesetRelation } from "../derive/typeset.js";
import { estimatesOf } from "../derive/where-lines.js";
import { symbol } from "../expression/build.js";
import { contains } from "../expression/tree.js";
import { ascending, uniqueBy } from "../lists.js";
import type { Problem } from "../problem/problem.js";
import { breakpointsOf } from "../problem/structure.js";
import { namesBehind, openNames, writtenOut } from "../weights/context.js";
import type { Grading } from "../weights/probe.js";
import { type Context, inputsOfRule, namesOf } from "../weights/rule.js";
import type { Exhibit, SchemeFacts, Stated } from "./scheme.js";
import { type RowOrder, rowOrders } from "./stencil-order.js";
import type { Recovery, StencilScheme } from "./stencil.js";

export interface StencilParts {
  readonly title: string;
  readonly leastIntervals?: number;
  readonly notes?: readonly string[];
  readonly exhibits?: readonly Exhibit[];
  readonly formulas?: SchemeFacts["formulas"];
  readonly recoveries?: readonly Recovery[];
}

type Assembled = Pick<StencilScheme, "components" | "fields" | "rows" | "rightSides">;

/** Across a jump in the equation, the two rows beside it leave an error of this order. */
const ORDER_WITH_JUMPS = 2;

export function withFacts(
  problem: Problem,
  {
    title,
    notes = [],
    exhibits = [],
    formulas = [],
    recoveries = [],
    leastIntervals = 2,
  }: StencilParts,
  assembled: Assembled,
): StencilScheme {
  const { components, rows } = assembled;
  const [{ context }] = components;
  const ordersOn = (grading: Grading): RowOrder[] =>
    components.flatMap((component) => rowOrders(component, grading));
  const least = (list: readonly RowOrder[]): number => Math.min(...list.map(({ order }) => order));
  const smooth = ordersOn("smooth");
  const orders = context.mesh && { anyMesh: least(ordersOn("rough")), smoothMap: least(smooth) };
  const formal = orders ? orderOnOwnMesh(orders, context) : least(smooth);
  const order = breakpointsOf(problem).length > 0 ? Math.min(formal, ORDER_WITH_JUMPS) : formal;

  const tops = components.filter(
    ({ unknown, base, context: { m } }) => base + m === problem.unknowns[unknown].order,
  );
  const relations = tops.flatMap((component) =>
    (["interior", "left", "right"] as const).flatMap((role) =>
      component[role].map((relation) => ({ role, relation, context: component.context })),
    ),
  );
  const estimates = rows.flatMap(({ form, centre }) =>
    estimatesOf({ left: form, right: [], centre }),
  );
  const textOf = ({ relation }: Stated): string => typesetRelation(relation).text;
  return {
    kind: "stencil",
    ...assembled,
    title,
    grid: context.grid,
    context,
    graded: orders !== undefined,
    order,
    orders,
    notes: [
      ...notes,
      ...(orders ? [meshOrdersNote(orders)] : []),
      ...(order < formal
        ? [`The equation is piecewise, which lowers the order from ${formal} to ${order}.`]
        : []),
      ...(smooth.some((row) => row.order === order && row.byEstimates)
        ? [`The difference formulas for the equation's arguments limit the order to ${order}.`]
        : []),
    ],
    relations:
      tops.length > 1 ? uniqueBy(relations, (stated) => stated.role + textOf(stated)) : relations,
    formulas: uniqueBy(formulas, (stated) => stated.label + textOf(stated)),
    exhibits,
    recoveries,
    leastIntervals,
    derivedSlopes: ascending(
      estimates.flatMap(({ stage, formula }) =>
        stage.source === "derived" ? [formula.left[0].derivative] : [],
      ),
    ),
    free: [...new Set(relations.flatMap(({ relation }) => freeSymbols(relation, context)))],
  };
}

/**
 * A map that changes with n need not look smooth on any of its meshes. A fixed one with corners is
 * rough in a few rows only, and a few rows cost one order less than all would.
 */
function orderOnOwnMesh(
  { anyMesh, smoothMap }: NonNullable<SchemeFacts["orders"]>,
  context: Context,
): number {
  const map = writtenOut(context.mesh ?? symbol("t"), context);
  if (["n", "h"].some((name) => namesBehind(context, map).has(name))) return anyMesh;
  const hasCorners = contains(
    map,
    (e) => e.kind === "choice" || (e.kind === "call" && e.name === "abs"),
  );
  return hasCorners ? Math.min(smoothMap, anyMesh + 1) : smoothMap;
}

/** Its coefficients that nothing determines, and the names in its parameters that nothing defines. */
function freeSymbols(relation: Relation, context: Context): string[] {
  const { rules = [] } = relation;
  const named = rules.flatMap(namesOf);
  const roots = [...rules.flatMap(inputsOfRule).map(symbol), ...(context.operator ?? [])];
  const inMesh = context.mesh
    ? openNames(context, context.mesh).filter((name) => name !== "t")
    : [];
  return [...symbolsOf(termsRead(relation)), ...openNames(context, ...roots), ...inMesh].filter(
    (name) => !named.includes(name),
  );
}

function meshOrdersNote({ anyMesh, smoothMap }: NonNullable<SchemeFacts["orders"]>): string {
  const gain = smoothMap === anyMesh ? "" : `, and ${smoothMap} on a smooth map`;
  return `The order is ${anyMesh} on any mesh${gain}.`;
}
