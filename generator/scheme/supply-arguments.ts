// The pass that gives every value of f all the arguments that the problem's equations take.
import { firstNodes } from "../derive/end-rows.js";
import {
  type Relation,
  type Stage,
  type Term,
  inputsOf,
  isOfEquation,
  mapTerms,
  term,
  termMapper,
} from "../derive/relation.js";
import { differenceFormula } from "../derive/undetermined.js";
import { symbol } from "../expression/build.js";
import { range } from "../lists.js";
import { usesPartials } from "../weights/context.js";
import type { Role } from "../weights/frame.js";
import { type Context, inputsOfRule } from "../weights/rule.js";
import { withoutIdleRules } from "../weights/weigh.js";
import { suited } from "./derived-rows.js";
import { isNode, windowStart } from "./grid.js";

export interface Supply {
  readonly context: Context;
  /** The derivatives that f takes, when it is differentiated so many times. */
  wanted(times: number): readonly number[];
  /** Whether a derivative is an unknown at this point of a row. */
  isUnknown(derivative: number, at: number): boolean;
  /** Whether f at a node is an unknown too, for the rows that say nothing of its arguments. */
  readonly hasField: boolean;
  /** Of the formulas that are derived. */
  order(): number;
}

/** A weight that depends on the partials of f cannot serve to find their arguments. */
export function contextOfSlopes(context: Context): Context {
  return usesPartials(context, ...(context.functions ?? []))
    ? { ...context, functions: undefined }
    : context;
}

/**
 * Arguments that the row gives and f does not take are dropped. Those that it lacks come from the
 * values of u at the nearest nodes, within `room` nodes to either side of an interior row.
 */
export function withArguments(
  row: Relation,
  role: Role,
  supply: Supply,
  room: readonly [left: number, right: number] = [Infinity, Infinity],
): Relation {
  const { context } = supply;
  const { m, grid } = context;
  const rules = [...(row.rules ?? [])];
  const derived = new Map<string, Term>();
  const argument = (derivative: number, { at }: Term): Term => {
    const plain = term(1, derivative, at);
    if (isNode(grid, role, at) && supply.isUnknown(derivative, at.toNumber())) return plain;
    const key = `${derivative} ${at}`;
    const known = derived.get(key);
    if (known) return known;
    const slopes = contextOfSlopes(context);
    const count = Math.max(supply.order() + derivative, slopes.functions?.length ?? 0);
    const formula = differenceFormula(
      derivative,
      at,
      nearestNodes(at.toNumber(), count, role, context, room),
    );
    const {
      right,
      rules: own = [],
      derivation,
    } = suited(formula, "interior", slopes, {
      frame: row.frame,
      suffix: `_d${derived.size + 1}`,
    });
    rules.push(...own);
    const estimate: Term = {
      ...plain,
      stage: { kind: "estimate", source: "derived", form: right, derivation },
    };
    derived.set(key, estimate);
    return estimate;
  };

  const stages = new Map<Stage | string, Stage>();
  const completed = (item: Term): Term => {
    const key = item.stage ?? `${item.derivative} ${item.at}`;
    const stage = stages.get(key) ?? {
      ...item.stage,
      kind: "equation",
      args: supply
        .wanted(item.derivative - m)
        .map((d) => inputsOf(item).find(({ derivative }) => derivative === d) ?? argument(d, item)),
    };
    stages.set(key, stage);
    return { ...item, stage };
  };
  const isField = (item: Term): boolean => supply.hasField && !item.stage && item.derivative === m;
  const mapped = termMapper({
    term: (item) => (isOfEquation(item, m) && !isField(item) ? completed(item) : item),
  });
  const readsPartials = usesPartials(context, ...rules.flatMap(inputsOfRule).map(symbol));
  const centre = readsPartials ? completed(mapped(row.centre ?? term(1, m, 0))) : undefined;
  return withoutIdleRules({ ...mapTerms({ ...row, centre: undefined }, mapped), centre, rules });
}

function nearestNodes(
  at: number,
  count: number,
  role: Role,
  { grid }: Context,
  [before, after]: readonly [number, number],
): number[] {
  if (role === "interior") {
    const start = Math.max(-before, Math.min(windowStart(at, count), after - count + 1));
    return range(start, start + count - 1);
  }
  const start = Math.max(0, windowStart(Math.abs(at), count));
  const skipped = role === "right" && grid === "knots-open" ? 1 : 0;
  const nodes = firstNodes(grid, skipped + start + count).slice(-count);
  return role === "left" ? nodes : nodes.map((node) => -node).reverse();
}
