import { gaussPoints } from "../../../numerics/gauss.js";
import { elementTables } from "../../derive/collocation-tables.js";
import { widerThan } from "../../derive/quadrature.js";
import { range } from "../../lists.js";
import { clampedClass } from "../../problem/generic.js";
import { separated } from "../../problem/separated.js";
import { writtenOf } from "../../problem/structure.js";
import { decimalMatrix } from "../../scheme/exhibits.js";
import { defineFamily } from "../family.js";
import { wholeOption } from "../../options.js";
import { requireAgreement } from "../../problem/requirements.js";

/** The fastest in float64, over the benchmark as a whole. */
const FLOAT64_POINTS = 8;
const MOST_POINTS = 40;

export const gaussCollocation = defineFamily({
  name: "gauss-collocation",
  summary:
    "Spline collocation at k Gauss points, on a mesh that it chooses for a tolerance: order 2k at the nodes",
  fits: "every problem that a problem file can state",
  source: "de Boor and Swartz 1973",
  options: {
    k: wholeOption(
      1,
      MOST_POINTS,
      `the points in each interval; by default ${FLOAT64_POINTS}, or a third of the digits`,
    ),
    m: wholeOption(1, 24, "the order of the equation; by default the problem's, or 2"),
  },
  typical: ({ m = 2 }) => clampedClass(m, range(0, m - 1)),
  derive(options, problem, digits = 0) {
    const { k = Math.min(MOST_POINTS, Math.max(FLOAT64_POINTS, 2 * Math.round(digits / 6))) } =
      options;
    requireAgreement(problem, "m", options.m, writtenOf(problem).unknowns[0].order);
    const highest = Math.max(...separated(problem).components.map(({ order }) => order));
    return {
      kind: "element",
      title: `Collocation at ${k} Gauss points`,
      order: 2 * k,
      adaptive: true,
      points: (wide) => gaussPoints(wide, k),
      notes: [],
      relations: [],
      formulas: [],
      free: [],
      get exhibits() {
        const wide = widerThan(undefined, k + highest);
        const { points, integrals } = elementTables(wide, gaussPoints(wide, k), highest);
        return [
          decimalMatrix(
            "c",
            `The points in [0, 1]. Between the nodes the order is min(k + m, 2k)`,
            [points],
          ),
          ...integrals.map((rows, q) =>
            decimalMatrix(
              `A${q + 1}`,
              `Lagrange's polynomials, integrated ${q + 1} time(s), at the points and at 1`,
              rows,
            ),
          ),
        ];
      },
    };
  },
});
