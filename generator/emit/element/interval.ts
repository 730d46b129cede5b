// The kernel's work on one interval, in the form that suits the size of the system.
import type { BigFloat } from "../../../numerics/big-float.js";
import { binomial, factorial } from "../../algebra/rational.js";
import type { Expr } from "../../expression/tree.js";
import { range } from "../../lists.js";
import {
  type Members,
  REAL,
  invoke,
  method,
  named,
  runtime,
  stackedList,
  stackedRecord,
  table,
} from "../code/values.js";
import { blockKernelCode } from "./blocks.js";
import { type Element, expandCode, propagateCode, sampleCode } from "./unrolled.js";

/** A larger matrix or block makes a function too long for the engine to optimise. */
const UNROLL_LIMIT = 16;
/** With more equations, the polynomials take little of the time, and their code would take much room. */
const STRAIGHT_EQUATIONS = 6;

/** How the local equations are solved. The first two may leave an interval to the third. */
export type Elimination = "unrolled" | "blocks" | "pivoting";

export function eliminationFor({ sizes: { k, equations } }: Element, big: boolean): Elimination {
  if (big || k > UNROLL_LIMIT) return "pivoting";
  return equations > 1 ? "blocks" : "unrolled";
}

const LAYOUT = named("layout");

export function intervalMethods(
  element: Element,
  elimination: Elimination,
  mayDecline: boolean,
): Members {
  const propagate = propagation(element, elimination, mayDecline);
  const { k, equations } = element.sizes;
  if (equations > STRAIGHT_EQUATIONS) {
    const powers = range(1, Math.max(...element.layout.orders)).map((order) =>
      invoke(runtime("vectorOf"), REAL, table(powerWeights(element, order))),
    );
    return {
      propagate,
      expand: invoke(runtime("loopedExpand"), REAL, LAYOUT, k, stackedList(powers)),
      sample: invoke(runtime("loopedSample"), REAL, LAYOUT, k),
    };
  }
  const pieces = { members: ["x", "states", "coefficients"] };
  return {
    propagate,
    expand: method(["columns", "from", "amounts", "count", pieces, "i"], expandCode(element)),
    sample: method(
      ["h", "coefficients", "offset", "tau", "count", "all", "out", "at"],
      sampleCode(element),
    ),
  };
}

function propagation(
  element: Element,
  elimination: Elimination,
  mayDecline: boolean,
): Expr | undefined {
  if (elimination === "pivoting") return undefined;
  if (elimination === "unrolled")
    return method(["h", "a", "columns", "from", "to", "count"], propagateCode(element, mayDecline));
  const blocks = stackedRecord(blockKernelCode(element));
  return invoke(runtime("blockElimination"), LAYOUT, element.sizes.k, blocks);
}

/** What `loopedExpand` reads; nothing if no function has this order. */
function powerWeights({ layout, sizes, tables, wide }: Element, order: number): BigFloat[] {
  if (!layout.orders.includes(order)) return [];
  return range(0, order + sizes.k - 1).flatMap((power) => [
    ...range(0, order - 1).map((q) => wide.ratio(binomial(q, power), factorial(q))),
    ...tables.powers[order - 1].map((polynomial) => polynomial[power]),
  ]);
}
