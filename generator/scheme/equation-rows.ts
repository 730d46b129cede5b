// Where f is a field of its own: the equations at every node, with compact formulas for the lower derivatives.
import { type Closure, derivativeFormula, firstNodes } from "../derive/end-rows.js";
import { type Relation, type Term, scaled, term } from "../derive/relation.js";
import { range } from "../lists.js";
import type { Problem } from "../problem/problem.js";
import { type Role, frameFor } from "../weights/frame.js";
import { closureOf } from "./close-ends.js";
import { suited } from "./derived-rows.js";
import { insetOf, marginsOf, windowStart } from "./grid.js";
import type { RightSides, Target } from "./right-sides.js";
import type { SchemeFacts } from "./scheme.js";
import type { Component, Margins, Row } from "./stencil.js";
import { contextOfSlopes } from "./supply-arguments.js";

/** `lower` are the derivatives that are no fields. There is one component for each unknown. */
export function equationRows(
  problem: Problem,
  components: readonly Component[],
  rightSides: RightSides,
  lower: readonly Target[],
): { rows: Row[]; formulas: SchemeFacts["formulas"] } {
  const contexts = components.map(({ context }) => contextOfSlopes(context));
  const closures = components.map(closureOf);
  const [{ grid }] = contexts;
  const places = placesOf(
    lower.map(({ unknown }) => closures[unknown]),
    grid,
  );
  const stated = places.list.map(({ role, at, window }) => {
    const point = role === "right" ? -at : at;
    const frame = frameFor(role, [point, point], contexts[0]);
    const formulas = lower.map(({ unknown, derivative }, i): Relation => {
      const { m, p } = closures[unknown];
      const formula = suited(
        derivativeFormula(derivative, at, window(m), window(p)),
        role,
        contexts[unknown],
        {
          frame,
          suffix: lower.length > 1 ? `_${i + 1}` : "",
        },
      );
      // The mirror image of a formula for an odd derivative has −u^(d) on its left.
      const [{ weight: sign }] = formula.left;
      return { ...formula, left: scaled(formula.left, sign), right: scaled(formula.right, sign) };
    });
    return { role, point, frame, formulas };
  });

  const rows = stated.flatMap(({ role, point, frame, formulas }) => {
    const estimates = formulas.map(({ right }, i): Term => {
      const { unknown, derivative } = lower[i];
      const form = right.map((item) => ({ ...item, unknown }));
      return {
        ...term(1, derivative, point),
        unknown,
        stage: { kind: "estimate", source: "derived", form },
      };
    });
    const rules = formulas.flatMap((formula) => formula.rules ?? []);
    return problem.equations.map(({ residual }, equation): Row => {
      const args = rightSides.targetsIn(residual).map(
        ({ unknown, derivative }) =>
          estimates.find((item) => item.unknown === unknown && item.derivative === derivative) ?? {
            ...term(1, derivative, point),
            unknown,
          },
      );
      const form = [{ ...term(1, 0, point), stage: { kind: "equation", args } as const }];
      return { role, equation, form, rules, frame, context: contexts[0], margins: places.margins };
    });
  });
  return {
    rows,
    formulas: stated.flatMap(({ role, formulas }) =>
      formulas.map((relation, i) => ({
        label: `In the equation, ${role}`,
        relation,
        context: contexts[lower[i].unknown],
      })),
    ),
  };
}

interface Place {
  readonly role: Role;
  /** As seen from the left end, for a right row too. */
  readonly at: number;
  window(count: number): number[];
}

/** The interior, and each node where its windows would reach past an end. */
function placesOf(
  closures: readonly Closure[],
  grid: Closure["grid"],
): { list: Place[]; margins: Margins } {
  const centred = (count: number): number[] =>
    range(0, count - 1).map((j) => windowStart(0, count) + j);
  const points = closures.flatMap(({ m, p }) => [...centred(m), ...centred(p)]);
  const margins = marginsOf([0, ...points].map((at) => term(1, 0, at)));
  const nearEnd = (role: Role, reach: number): Place[] =>
    firstNodes(grid, reach + insetOf(grid)).map((at, node) => ({
      role,
      at,
      window: (count) =>
        firstNodes(grid, Math.max(0, windowStart(node, count)) + count).slice(-count),
    }));
  const interior: Place = { role: "interior", at: 0, window: centred };
  return {
    list: [interior, ...nearEnd("left", margins[0]), ...nearEnd("right", margins[1])],
    margins,
  };
}
