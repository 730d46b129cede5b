// A scheme's formulas as a reader sees them: for a derivation's pages, and for a module's header.
import { type Relation, type Stage, termsRead, withExactValues } from "../derive/relation.js";
import { type Notation, typesetRelation, typesetStage } from "../derive/typeset.js";
import { stagedTerms } from "../derive/where-lines.js";
import { fromPolynomial, div, num, sample, sub, symbol } from "../expression/build.js";
import { type Typeset, equated, toText, typeset } from "../expression/print.js";
import type { Expr } from "../expression/tree.js";
import { applied } from "../problem/generic.js";
import { ascending } from "../lists.js";
import { plainContext, unmarked } from "../weights/context.js";
import { positionOf, ratioDistance, ratioName } from "../weights/frame.js";
import { type Context, type FormulaRule, type WeightRule, inputsOfRule } from "../weights/rule.js";
import { type Truncation, truncationOf } from "../weights/truncation.js";
import type { Stated } from "./scheme.js";

/** For relations that are plain numbers on plain values: no derivative in them is the equation's. */
const NO_EQUATION = plainContext(Infinity);

export function contextOf({ context }: Stated): Context {
  return context ?? NO_EQUATION;
}

export function errorOf(stated: Stated): Truncation {
  return truncationOf(stated.relation, contextOf(stated));
}

/** Weights that the file gives are written out; with `inFull`, so are the derived closed forms. */
export function notationOf(stated: Stated, inFull = false): Notation {
  const { relation } = stated;
  const { m, operator } = contextOf(stated);
  const shown = formulaRules(relation).filter(({ isWritten }) => isWritten || inFull);
  const needsF = operator || termsRead(relation).some(({ stage }) => stage && stagesShow(stage));
  return {
    definitions: new Map(shown.map(({ name, value }) => [name, unmarked(value)])),
    m: needsF ? m : undefined,
  };
}

/** Whether u^(m)[j] would hide something: other arguments than the nodal values, or an unknown of that name. */
function stagesShow(stage: Stage): boolean {
  return stage.kind !== "equation" || stage.name !== undefined;
}

export function formulaText(stated: Stated, inFull = false): Typeset {
  return typesetRelation(stated.relation, notationOf(stated, inFull));
}

/** As a relation between exact values, with its weights written out. */
export function plainText(stated: Stated): Typeset {
  const { definitions, m } = notationOf(stated, true);
  const relation = withExactValues(stated.relation);
  return typesetRelation(relation, { definitions, m: contextOf(stated).operator && m });
}

/** Its estimates and named values, in the order in which they are computed. */
export function whereLines(
  stated: Stated,
  inFull = false,
): { line: Typeset; isDerived: boolean }[] {
  const notation = notationOf(stated, inFull);
  return stagedTerms(stated.relation).flatMap((item) => {
    const line = typesetStage(item, notation);
    const isDerived = item.stage?.kind === "estimate" && item.stage.source === "derived";
    return line ? [{ line, isDerived }] : [];
  });
}

export function formulaRules({ rules = [] }: Relation): FormulaRule[] {
  return rules.filter((rule) => rule.kind === "formula");
}

export function ruleText({ name, value }: FormulaRule): Typeset {
  return equated(typeset(symbol(name)), typeset(unmarked(value)));
}

/** In words, for each group of weights that the module finds as it runs. */
export function runningRules({ rules = [] }: Relation): string[] {
  return rules.flatMap((rule) =>
    rule.kind === "formula" ? [] : [`${rule.names.join(", ")}: ${purposeOf(rule)}`],
  );
}

function purposeOf(rule: Exclude<WeightRule, FormulaRule>): string {
  if (rule.kind === "system")
    return `such that ${rule.conditions.map((each) => `${toText(fromPolynomial(each))} = 0`).join(" and ")}`;
  const { count, functions, knots } = rule.tests;
  const members =
    functions?.map((each) => toText(unmarked(each))).join(", ") ??
    `polynomials of degree ${count - 1}`;
  return `exact for ${knots ? "the splines made of " : ""}${members}`;
}

/** On a graded mesh: what h is, and the step ratios that the row's weights and points hold. */
export function stepLines(stated: Stated): Typeset[] {
  const { frame, rules = [] } = stated.relation;
  if (!frame) return [];
  const context = contextOf(stated);
  const names = [
    ...rules.filter(({ kind }) => kind !== "fit").flatMap(inputsOfRule),
    ...(rules.some(({ kind }) => kind === "fit")
      ? []
      : termsRead(stated.relation).flatMap(({ at }) => positionOf(at, frame, context).symbols)),
  ];
  // Step j lies between the knots j − 1 and j, which on the midpoints are half steps from the row's points.
  const step = (j: number): Expr =>
    sub(sample("x", 0, num(j - frame.origin)), sample("x", 0, num(j - frame.origin - 1)));
  const distances = ascending(names.flatMap((name) => ratioDistance(name, context) ?? []));
  return [
    equated(typeset(symbol("h")), typeset(step(frame.unit), "index")),
    ...distances.map((distance) =>
      equated(
        typeset(symbol(ratioName(distance, context))),
        typeset(div(step(frame.unit + distance), symbol("h")), "index"),
      ),
    ),
  ];
}

/** What the rows take for granted: the operator, the parameters and the mesh. */
export function contextLines({ operator, parameters, mesh }: Context): Typeset[] {
  const defined = (name: string, value: Expr): Typeset =>
    equated(typeset(symbol(name)), typeset(unmarked(value)));
  return [
    ...(operator ? [defined("f", applied(operator, "u"))] : []),
    ...parameters
      .filter(({ name, value }) => toText(unmarked(value)) !== name)
      .map(({ name, value }) => defined(name, value)),
    ...(mesh ? [defined("mesh", mesh)] : []),
  ];
}
