// The pass from rows for one function to rows in the problem's own unknowns.
import { type Relation, type Stage, type Term, leftMinusRight } from "../derive/relation.js";
import type { Problem } from "../problem/problem.js";
import type { RightSides, Target } from "./right-sides.js";
import type { Component, Row } from "./stencil.js";

type Site = Pick<Component, "unknown" | "base" | "context">;

/**
 * An argument of f in a row stands for that derivative of every function that the equation takes.
 * Below the top of a split unknown, f is the next component.
 */
export function lifted(
  relation: Relation,
  site: Site,
  sites: readonly Site[],
  problem: Problem,
  rightSides: RightSides,
): Pick<Row, "form" | "centre" | "context" | "rules" | "frame" | "line"> {
  const known = new Map(sites.map((each) => [keyOf(each), new Map<Stage, Stage | undefined>()]));
  const siteOf = ({ unknown, derivative }: Target): Site =>
    sites.findLast((each) => each.unknown === unknown && each.base <= derivative) ?? site;
  const staged = ({ stage, derivative }: Term, own: Site): Stage | undefined => {
    const { unknown, base, context } = own;
    if (stage?.kind === "estimate")
      return { ...stage, form: stage.form.map((item) => lift(item, own)) };
    if (stage?.kind !== "equation" || base + context.m < problem.unknowns[unknown].order)
      return undefined;
    const side = rightSides.of(unknown, derivative - context.m);
    const args = rightSides.targetsIn(side).flatMap((target) => {
      const other = siteOf(target);
      return stage.args
        .filter((item) => item.derivative === target.derivative - other.base)
        .map((item) => lift(item, other));
    });
    return { ...stage, args };
  };
  const lift = (item: Term, own: Site): Term => {
    const stages = known.get(keyOf(own));
    if (item.stage && !stages?.has(item.stage)) stages?.set(item.stage, staged(item, own));
    return {
      ...item,
      unknown: own.unknown,
      derivative: item.derivative + own.base,
      stage: item.stage && stages?.get(item.stage),
    };
  };
  const { centre, rules, frame, line } = relation;
  return {
    form: leftMinusRight(relation).map((item) => lift(item, site)),
    centre: centre && lift(centre, site),
    context: site.context,
    rules,
    frame,
    line,
  };
}

function keyOf({ unknown, base }: Site): string {
  return `${unknown} ${base}`;
}
