import { difference } from "../../derive/relation.js";
import { complete } from "../../derive/undetermined.js";
import { range } from "../../lists.js";
import { clampedClass } from "../../problem/generic.js";
import { closedScheme, windowStart } from "../../scheme/closed.js";
import { defineFamily } from "../family.js";
import { flagOption, wholeOption, withDefault } from "../options.js";
import { requireAgreement, requireOrder, requireTwoPoint } from "../requirements.js";

const HIGHEST_ORDER = 14;

export const compact = defineFamily({
  name: "compact",
  summary: "Compact differences of any accuracy, with a row of Pascal's triangle on the left",
  fits: `any equation or system of orders 1 to ${HIGHEST_ORDER}, with any conditions that each stand at one end`,
  source: "splinegen",
  options: {
    order: withDefault(6, wholeOption(2, 16, "the order of accuracy")),
    m: wholeOption(1, HIGHEST_ORDER, "the order of the equation; by default the problem's, or 2"),
    "lower-derivatives": flagOption("with no problem: whether f takes u', u'', … too"),
  },
  typical: ({ m = 2, "lower-derivatives": lower }) => clampedClass(m, range(0, lower ? m - 1 : 0)),
  derive({ order: p, ...options }, problem) {
    requireAgreement(
      problem,
      "m",
      options.m,
      requireOrder(problem, `order ${HIGHEST_ORDER} or less`, (m) => m <= HIGHEST_ORDER),
    );
    requireTwoPoint(problem);
    const relations = problem.unknowns.map(({ order: m }) => {
      const first = -Math.ceil(m / 2);
      const start = windowStart(first + m / 2, p);
      const window = {
        side: "right",
        derivative: m,
        at: range(start, start + p - 1),
        name: "b",
      } as const;
      return {
        interior: complete({ left: difference(m, first), right: [] }, window),
        closure: { m, p, grid: "knots" } as const,
      };
    });
    return closedScheme(problem, relations, {
      title: `Compact scheme of accuracy ${p}`,
      grid: "knots",
    });
  },
});
