// The order that a stencil scheme's rows promise, if the scheme is stable.
import {
  type Form,
  type Relation,
  type Term,
  highestDerivative,
  leftMinusRight,
  scaled,
  term,
  withValues,
} from "../derive/relation.js";
import { leadingError } from "../derive/taylor.js";
import { groupBy, range } from "../lists.js";
import type { Problem } from "../problem/problem.js";
import { ordersNamedAt } from "../problem/structure.js";
import { type Row, type ThetaWeights, seriesOfWeights } from "./stencil.js";

export interface RowOrder {
  /** Of the global error that this row causes. */
  readonly order: number;
  /** Whether the estimates of lower derivatives set it, and not the relation itself. */
  readonly byEstimates: boolean;
}

/**
 * An interior row with error h^q for u^(m) costs order q − m. Near an end, the same error acts
 * like one of h^q in the boundary datum h^d u^(d), and so costs only q − d.
 */
export function rowOrder(row: Row, problem: Problem, theta?: ThetaWeights): RowOrder {
  if (row.kind === "equation") {
    const carrier = { ...term(1, 0, row.at), estimates: row.estimates };
    return { order: estimatesPower([carrier]), byEstimates: true };
  }
  const form = withValues(row.form, seriesOfWeights(theta));
  const [top, base] = [
    highestDerivative(form),
    Math.min(...form.map(({ derivative }) => derivative)),
  ];
  const named =
    row.role === "interior"
      ? []
      : ordersNamedAt(problem, row.role, problem.unknowns[form[0].unknown].name);
  const lost = row.role === "interior" ? top : Math.max(base, ...named.filter((d) => d < top));
  const [own, estimated] = [taylorPower(form), estimatesPower(form)];
  return { order: Math.min(own, estimated) - lost, byEstimates: estimated < own };
}

function taylorPower(form: Form): number {
  return leadingError(form)?.power ?? Infinity;
}

/**
 * Errors e_j in the estimates enter a row as Σ w_j g(x_j) e_j, where g = ∂F/∂u^(d) is any smooth
 * function. So each moment Σ w_j j^r e_j counts, with a factor h^r.
 */
function estimatesPower(form: Form): number {
  const uses = form.flatMap((carrier) =>
    (carrier.estimates ?? []).map((estimate) => ({ carrier, estimate })),
  );
  const groups = groupBy(uses, ({ estimate }) => `${estimate.unknown} ${estimate.derivative}`);
  const powers = [...groups.values()].flatMap((group) =>
    range(0, Math.min(group.length - 1, 2)).map((r) => {
      const moment = group.flatMap(({ carrier, estimate }): Form => {
        const exact: Term = term(-1, estimate.derivative, carrier.at);
        return scaled([...estimate.form, exact], carrier.weight.mul(carrier.at.pow(r)));
      });
      const [{ carrier, estimate }] = group;
      return (
        r +
        carrier.derivative -
        estimate.derivative +
        Math.min(taylorPower(moment), estimatesPower(moment))
      );
    }),
  );
  return Math.min(...powers);
}

/** The order of an interior relation by itself. */
export function relationOrder(relation: Relation, theta?: ThetaWeights): number {
  const form = withValues(leftMinusRight(relation), seriesOfWeights(theta));
  return taylorPower(form) - highestDerivative(form);
}
