// The interior rows of a spline: the shortest relations that hold for every member of its space.
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { MOMENT, type Relation, type Term, relationWithValues, term } from "../derive/relation.js";
import { requireSmoothness, splineRelation } from "../derive/spline-relation.js";
import { type SplineSpace, membersOf } from "../derive/spline-space.js";
import { THETA } from "../derive/taylor.js";
import { isZero, mul, substituteSymbols, symbol } from "../expression/build.js";
import { ascending, range } from "../lists.js";
import { writtenOut } from "../weights/context.js";
import { formulaRule, isTheta } from "../weights/formula-rule.js";
import { frameFor } from "../weights/frame.js";
import { Probe, TYPICAL_HALVINGS, placeFor } from "../weights/probe.js";
import type { Context, Tests } from "../weights/rule.js";
import { seriesLength } from "../weights/solution.js";
import { WideSystem } from "../weights/wide-system.js";

export interface SplineRow {
  readonly relation: Relation;
  /** If its weights are still to be found. */
  readonly tests?: Tests;
}

/** One for each unknown at a node. */
export function splineRows(
  space: SplineSpace,
  unknowns: readonly number[],
  context: Context,
): SplineRow[] {
  const { m, mesh } = context;
  const grid = context.grid === "midpoints" ? "midpoints" : "knots";
  if (unknowns.length === 1 && !mesh) return [{ relation: uniformRelation(space, grid, context) }];
  const derivatives = ascending([...unknowns, m]);
  requireSmoothness(space, Math.max(...derivatives), grid);
  const rows = new Map<number, SplineRow>();
  for (let width = 1; rows.size < derivatives.length - 1; width++)
    for (const [d, row] of rowsOfWidth(space, derivatives, width, context))
      if (!rows.has(d)) rows.set(d, row);
  const moment = {
    left: [{ ...term(1, m, 0), stage: MOMENT }],
    right: [term(1, m, 0)],
    frame: frameFor("interior", [0, 0], context),
  };
  return [...rows.values(), ...(unknowns.includes(m) ? [{ relation: moment }] : [])];
}

/** From the B-spline, in closed form. At k = 0 the weights are their limits. */
function uniformRelation(
  space: SplineSpace,
  grid: "knots" | "midpoints",
  context: Context,
): Relation {
  const { weights, ...relation } = splineRelation(space, context.m, grid);
  const { wavenumber } = space;
  if (!wavenumber || weights.length === 0) return relation;
  if (isZero(writtenOut(wavenumber, context)))
    return relationWithValues(
      relation,
      new Map(weights.map(({ name, series }) => [name, series.coefficient(THETA, 0)])),
    );
  const theta = new Map([[THETA, mul(wavenumber, symbol("h"))]]);
  const rules = weights.map(({ name, closedForm, series }) =>
    isTheta(wavenumber, context)
      ? ({ kind: "formula", name, value: closedForm, series } as const)
      : formulaRule(
          name,
          substituteSymbols(closedForm, theta),
          [],
          context,
          seriesLength(space.modes.length, context),
        ),
  );
  return { ...relation, rules };
}

/**
 * The relations on so many steps, in echelon form: each has the weight 1 on one derivative at its
 * last point, by which it is listed, and 0 on the other values that could be chosen freely.
 */
function rowsOfWidth(
  space: SplineSpace,
  derivatives: readonly number[],
  width: number,
  context: Context,
): [derivative: number, row: SplineRow][] {
  const first = -Math.ceil(width / 2);
  const last = first + width;
  const form = range(first, last)
    .reverse()
    .flatMap((at) =>
      derivatives.map((d): Term => ({
        ...term(Polynomial.symbol(`${stemOf(d)}${at - first}`), d, at),
        stage: d > context.m ? MOMENT : undefined,
      })),
    );
  const names = form.map(({ weight }) => weight.symbols[0]);
  const knots =
    context.grid === "midpoints"
      ? range(first, last - 1).map((j) => Rational.HALF.add(j))
      : range(first + 1, last - 1).map(Rational.from);
  const count = space.modes.length;
  const tests: Tests = {
    count,
    knots,
    ...(space.wavenumber && membersOf(space, space.wavenumber)),
  };
  const frame = frameFor("interior", [first, last], context);
  const probe = new Probe(
    context,
    { frame },
    placeFor(context, form.length, TYPICAL_HALVINGS, "rough"),
  );
  const system = new WideSystem(probe.real, probe.noise);
  for (const test of range(0, count + knots.length - 1))
    system.add(probe.condition(form, names, tests, test));
  const free = form.filter((_, j) => !system.pivots.includes(j));
  const bound = form.filter((item) => !free.includes(item)).reverse();
  return free
    .filter(({ at }) => at.equals(last))
    .map((lead) => {
      const terms = [...bound, { ...lead, weight: Polynomial.ONE }];
      const left = terms.filter(({ derivative }) => derivative !== context.m);
      const right = terms.filter((item) => !left.includes(item));
      return [lead.derivative, { relation: { left, right, frame }, tests }];
    });
}

/** a for the values, b for the slopes, and so on. */
function stemOf(derivative: number): string {
  return derivative < 4 ? "abcd"[derivative] : `w${derivative}_`;
}
