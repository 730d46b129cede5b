// An interior relation, closed for a problem's own equation and conditions.
import {
  type Closure,
  closingRowCounts,
  derivativeFormula,
  endRows,
  firstNodes,
} from "../derive/end-rows.js";
import {
  type Estimate,
  type Form,
  type Relation,
  extentOf,
  leftMinusRight,
  mirrorImage,
  scaled,
  shifted,
} from "../derive/relation.js";
import { range } from "../lists.js";
import { ENDS, type End, type Problem } from "../problem/problem.js";
import {
  derivativesUsed,
  explicitForm,
  ordersNamedAt,
  unknownNumber,
} from "../problem/structure.js";
import { type StencilParts, byRole, stencilScheme } from "./assemble.js";
import type { Role, SchemeFacts } from "./scheme.js";
import { type Row, type StencilScheme, atZeroStep } from "./stencil.js";

/** For one unknown. The rows of an end that has none of its own are derived. */
export interface OpenRelations {
  readonly interior: Relation;
  readonly closure: Closure;
  readonly left?: readonly Relation[];
  readonly right?: readonly Relation[];
}

/**
 * If the equations read u^(m) = F(x, u), F stands in the rows. Otherwise f = u^(m) is one more
 * field, and the equations hold at every node, with compact formulas for the lower derivatives.
 */
export function closedScheme(
  problem: Problem,
  relations: readonly OpenRelations[],
  parts: StencilParts,
): StencilScheme {
  const stated = relations.map(({ interior, closure, ...own }, unknown) => {
    const counts = closingRowCounts(
      interior,
      atZeroStep(leftMinusRight(interior), parts.theta),
      closure,
    );
    const derived = (end: End): Relation[] =>
      endRows(
        closure,
        ordersNamedAt(problem, end, problem.unknowns[unknown].name),
        counts[ENDS.indexOf(end)],
      );
    return byRole({
      interior,
      left: own.left ?? derived("left"),
      right: own.right ?? derived("right").map(mirrorImage),
    });
  });
  const rows = stated.flatMap((list, unknown) =>
    list.map(({ role, relation }): Row => ({
      kind: "relation",
      role,
      form: ofUnknown(
        role === "interior" ? aboutZero(relation) : leftMinusRight(relation),
        unknown,
      ),
    })),
  );
  const values = problem.unknowns.map((_, unknown) => ({ unknown, derivative: 0, power: 0 }));
  const lower = derivativesUsed(problem)
    .map(({ name, order }) => ({ unknown: unknownNumber(problem, name), derivative: order }))
    .filter(
      ({ unknown, derivative }) => derivative > 0 && derivative < problem.unknowns[unknown].order,
    );
  if (lower.length === 0 && explicitForm(problem))
    return stencilScheme(problem, parts, values, rows, stated.flat());

  const tops = problem.unknowns.map(({ order }, unknown) => ({
    unknown,
    derivative: order,
    power: order,
  }));
  const pointwise = equationRows(
    problem,
    lower,
    relations.map(({ closure }) => closure),
  );
  return stencilScheme(
    problem,
    { ...parts, formulas: pointwise.formulas },
    [...values, ...tops],
    [...rows, ...pointwise.rows],
    stated.flat(),
  );
}

/** An interior row stands at its point 0, so one written to a side of that point is moved onto it. */
function aboutZero(interior: Relation): Form {
  const form = leftMinusRight(interior);
  const [first, last] = extentOf(form);
  return shifted(form, -Math.max(first, 0) - Math.min(last, 0));
}

function ofUnknown(form: Form, unknown: number): Form {
  return form.map((item) => ({ ...item, unknown }));
}

/** The first of the `count` nodes nearest to a point. */
export function windowStart(centre: number, count: number): number {
  return Math.ceil(centre - count / 2);
}

function equationRows(
  problem: Problem,
  lower: readonly Omit<Estimate, "form">[],
  closures: readonly Closure[],
): { rows: Row[]; formulas: SchemeFacts["formulas"] } {
  const { grid } = closures[0];
  const interior = lower.map(({ unknown, derivative }) => {
    const [uNodes, fNodes] = [closures[unknown].m, closures[unknown].p].map((count) =>
      range(0, count - 1).map((j) => windowStart(0, count) + j),
    );
    return derivativeFormula(derivative, 0, uNodes, fNodes);
  });
  const [first, last] = interior.length > 0 ? extentOf(interior.flatMap(leftMinusRight)) : [0, 0];
  const nearEnd = (reach: number): { at: number; formulas: Relation[] }[] =>
    firstNodes(grid, reach + (grid === "midpoints" ? 1 : 0)).map((at, node) => ({
      at,
      formulas: lower.map(({ unknown, derivative }) => {
        const window = (count: number): number[] =>
          firstNodes(grid, Math.max(0, windowStart(node, count)) + count).slice(-count);
        return derivativeFormula(
          derivative,
          at,
          window(closures[unknown].m),
          window(closures[unknown].p),
        );
      }),
    }));
  // The mirror image of a formula for an odd derivative has −u^(d) on its left.
  const reflected = ({
    at,
    formulas,
  }: {
    at: number;
    formulas: Relation[];
  }): { at: number; formulas: Relation[] } => ({
    at: -at,
    formulas: formulas.map(mirrorImage).map(({ left, right }) => ({
      left: scaled(left, left[0].weight),
      right: scaled(right, left[0].weight),
    })),
  });
  const places: { role: Role; at: number; formulas: Relation[] }[] = [
    { role: "interior", at: 0, formulas: interior },
    ...nearEnd(-first).map((place) => ({ role: "left" as const, ...place })),
    ...nearEnd(last).map((place) => ({ role: "right" as const, ...reflected(place) })),
  ];
  return {
    rows: places.flatMap(({ role, at, formulas }) => {
      const estimates = lower.map((target, i) => ({
        ...target,
        form: ofUnknown(formulas[i].right, target.unknown),
      }));
      return problem.equations.map(({ residual }, equation): Row => {
        const used = derivativesUsed(problem, [residual]);
        const isUsed = ({ unknown, derivative }: Estimate): boolean =>
          used.some(
            ({ name, order }) => unknownNumber(problem, name) === unknown && order === derivative,
          );
        return {
          kind: "equation",
          role,
          equation,
          at,
          estimates: estimates.filter(isUsed),
          margins: [-first, last],
        };
      });
    }),
    formulas: places.flatMap(({ role, formulas }) =>
      formulas.map((relation) => ({ label: `In the equation, ${role}`, relation })),
    ),
  };
}
