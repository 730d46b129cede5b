// From relations for one function to the rows of a whole problem.
import type { GridKind } from "../../numerics/stencil/mesh.js";
import {
  type Form,
  type Relation,
  allTerms,
  highestDerivative,
  leftMinusRight,
  mirrorImage,
  symbolsOf,
  term,
} from "../derive/relation.js";
import { typesetRelation } from "../derive/typeset.js";
import { findAll } from "../expression/tree.js";
import { range, uniqueBy } from "../lists.js";
import type { Problem } from "../problem/problem.js";
import {
  breakpointsOf,
  derivativesUsed,
  explicitForm,
  unknownNumber,
} from "../problem/structure.js";
import type { Exhibit, Role, SchemeFacts } from "./scheme.js";
import { rowOrders } from "./stencil-order.js";
import type { Field, Recovery, Row, StencilScheme, ThetaWeights } from "./stencil.js";

/** The rows for one function and its derivative of some order m. */
export interface Relations {
  readonly interior: Relation;
  readonly left: readonly Relation[];
  /** The mirror image of the left rows, by default. */
  readonly right?: readonly Relation[];
  readonly margins?: Row["margins"];
}

export interface StencilParts {
  readonly title: string;
  readonly grid: GridKind;
  readonly leastIntervals?: number;
  readonly notes?: readonly string[];
  readonly exhibits?: readonly Exhibit[];
  readonly formulas?: SchemeFacts["formulas"];
  readonly recoveries?: readonly Recovery[];
  readonly theta?: ThetaWeights;
}

export function byRole({
  interior,
  left,
  right = left.map(mirrorImage),
}: Relations): { role: Role; relation: Relation }[] {
  return [
    { role: "interior", relation: interior },
    ...left.map((relation) => ({ role: "left" as const, relation })),
    ...right.map((relation) => ({ role: "right" as const, relation })),
  ];
}

/**
 * Applies relations for u^(m) = f to every unknown. One of a higher order is split: the same
 * relations then tie u^(m) to u^(2m), and so on up to the equation.
 */
export function applyRelations(
  problem: Problem,
  relations: Relations,
  parts: StencilParts,
): StencilScheme {
  const m = highestDerivative(leftMinusRight(relations.interior));
  const needs = (explicitForm(problem) ?? []).map((side) =>
    derivativesUsed(problem, [side]).filter(({ order }) => order % m > 0),
  );
  const lifted = (form: Form, unknown: number, base: number): Form =>
    form.map((item) => {
      const derivative = item.derivative + base;
      const needed = derivative === problem.unknowns[unknown].order ? needs[unknown] : [];
      const estimates = needed.flatMap(({ name, order }) => {
        const estimate = item.estimates?.find((known) => known.derivative === order % m);
        const other = unknownNumber(problem, name);
        return estimate
          ? [
              {
                unknown: other,
                derivative: order,
                form: lifted(estimate.form, other, order - (order % m)),
              },
            ]
          : [];
      });
      return {
        ...item,
        unknown,
        derivative,
        estimates: estimates.length > 0 ? estimates : undefined,
      };
    });
  const fields = problem.unknowns.flatMap(({ order }, unknown) =>
    range(0, order / m - 1).map((k) => ({ unknown, derivative: k * m, power: 0 })),
  );
  const stated = byRole(relations);
  const rows = stated.flatMap(({ role, relation }) =>
    fields.map(({ unknown, derivative }): Row => ({
      kind: "relation",
      role,
      margins: relations.margins,
      form: lifted(leftMinusRight(relation), unknown, derivative),
    })),
  );
  const estimated = needs.flat().map(({ order }) => order % m);
  const formulas = [...estimateFormulas(stated, estimated), ...(parts.formulas ?? [])];
  return stencilScheme(problem, { ...parts, formulas }, fields, rows, stated);
}

function estimateFormulas(
  stated: SchemeFacts["relations"],
  derivatives: readonly number[],
): SchemeFacts["formulas"] {
  return stated.flatMap(({ role, relation }) =>
    allTerms(relation.right).flatMap(({ at, estimates = [] }) =>
      estimates
        .filter(({ derivative }) => derivatives.includes(derivative))
        .map(({ derivative, form }) => ({
          label: `In ${role} rows`,
          relation: { left: [term(1, derivative, at)], right: form },
        })),
    ),
  );
}

/** Across a jump in the equation, the two rows beside it leave an error of this order. */
const ORDER_WITH_JUMPS = 2;

export function stencilScheme(
  problem: Problem,
  {
    notes = [],
    exhibits = [],
    formulas = [],
    recoveries = [],
    leastIntervals = 2,
    ...parts
  }: StencilParts,
  fields: readonly Field[],
  rows: readonly Row[],
  relations: SchemeFacts["relations"],
): StencilScheme {
  const orders = rowOrders({ ...parts, rows }, problem);
  const smoothOrder = Math.min(...orders.map(({ order }) => order));
  const order =
    breakpointsOf(problem).length > 0 ? Math.min(smoothOrder, ORDER_WITH_JUMPS) : smoothOrder;
  const bySlopes = rows.some(
    (row, i) => row.kind === "relation" && orders[i].order === order && orders[i].byEstimates,
  );
  const named = parts.theta?.weights.map(({ name }) => name) ?? [];
  const symbols = symbolsOf(rows.flatMap((row) => (row.kind === "relation" ? row.form : [])));
  const wavenumber = parts.theta
    ? findAll("symbol", parts.theta.wavenumber).map(({ name }) => name)
    : [];
  const textOf = ({ relation }: { readonly relation: Relation }): string =>
    typesetRelation(relation).text;
  return {
    kind: "stencil",
    ...parts,
    order,
    notes: [
      ...notes,
      ...(order < smoothOrder
        ? [`The equation is piecewise, which lowers the order from ${smoothOrder} to ${order}.`]
        : []),
      ...(bySlopes
        ? [
            `The difference formulas for the lower derivatives in the equation limit the order to ${order}.`,
          ]
        : []),
    ],
    relations:
      problem.unknowns.length > 1
        ? uniqueBy(relations, (stated) => stated.role + textOf(stated))
        : relations,
    formulas: uniqueBy(formulas, (stated) => stated.label + textOf(stated)),
    exhibits,
    fields,
    rows,
    recoveries,
    leastIntervals,
    free: [...symbols.filter((name) => !named.includes(name)), ...wavenumber],
  };
}
