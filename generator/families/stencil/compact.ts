import { difference } from "../../derive/relation.js";
import { annihilator, complete } from "../../derive/undetermined.js";
import { range } from "../../lists.js";
import { clampedClass } from "../../problem/generic.js";
import { assemble } from "../../scheme/assemble.js";
import { suited } from "../../scheme/derived-rows.js";
import { windowStart } from "../../scheme/grid.js";
import type { Stencil } from "../../scheme/stencil.js";
import { plainContext } from "../../weights/context.js";
import { withMesh } from "../../weights/read.js";
import { defineFamily } from "../family.js";
import { flagOption, textOption, wholeOption, withDefault } from "../../options.js";
import { requireAgreement, requireOrder, requireTwoPoint } from "../../problem/requirements.js";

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
    mesh: textOption(
      "a map in t, such as t^2",
      "where knot j lies, as a fraction of the interval, for t = j/n; by default uniform",
    ),
  },
  typical: ({ m = 2, "lower-derivatives": lower }) => clampedClass(m, range(0, lower ? m - 1 : 0)),
  derive({ order: p, mesh, ...options }, problem) {
    requireAgreement(
      problem,
      "m",
      options.m,
      requireOrder(problem, `order ${HIGHEST_ORDER} or less`, (m) => m <= HIGHEST_ORDER),
    );
    requireTwoPoint(problem);
    const stencils = problem.unknowns.map(({ order: m }): Stencil => {
      const context = mesh ? withMesh(plainContext(m), mesh, problem) : plainContext(m);
      const first = -Math.ceil(m / 2);
      const start = windowStart(first + m / 2, p);
      const row = complete(
        mesh ? annihilator(range(first, first + m)) : { left: difference(m, first), right: [] },
        { side: "right", derivative: m, at: range(start, start + p - 1), name: "b" },
      );
      return { context, unknowns: [0], interior: [suited(row, "interior", context)] };
    });
    return assemble(problem, stencils, { title: `Compact scheme of accuracy ${p}` });
  },
});
