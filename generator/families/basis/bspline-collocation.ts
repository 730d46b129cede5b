import { differencedDerivative } from "../../derive/b-splines.js";
import { leftMinusRight } from "../../derive/relation.js";
import { leadingError } from "../../derive/taylor.js";
import { range } from "../../lists.js";
import { clampedClass } from "../../problem/generic.js";
import { ENDS, type Problem } from "../../problem/problem.js";
import { ordersNamedAt } from "../../problem/structure.js";
import type { BasisScheme, WeightingSpec } from "../../scheme/basis.js";
import { defineFamily } from "../family.js";
import { wholeOption } from "../../options.js";
import {
  outside,
  requireAgreement,
  requireEndData,
  requireOrder,
  requireSingle,
  requireTwoPoint,
} from "../../problem/requirements.js";
import { MOST_CELLS, basisScheme, endFunctionsExhibit, knotValuesExhibit } from "./parts.js";

const FIFTH_ORDER = clampedClass(5, range(0, 4));
/** The spline's highest continuous derivative is no more accurate than this at the knots. */
const MOMENT_ORDER = 2;

function differencedCollocation(
  problem: Problem,
  degree: number,
  oneSidedOrder: number,
  weighting: WeightingSpec,
): BasisScheme {
  const { name, order: m } = problem.unknowns[0];
  const differences = range(degree, m).map((derivative) =>
    differencedDerivative(degree, derivative, oneSidedOrder),
  );
  const accuracies = differences.map(
    ({ derivative, formulas: [central] }) =>
      (leadingError(leftMinusRight(central))?.power ?? Infinity) - derivative,
  );
  return basisScheme(problem, {
    title: `Collocation with B-splines of degree ${degree}`,
    order: Math.min(MOMENT_ORDER, ...accuracies),
    space: { kind: "b-splines", degree, differences },
    weighting,
    sizes: [Math.max(2, 2 * (m - degree) + 2 + oneSidedOrder), MOST_CELLS],
    formulas: ["Central differences of the moments", "One-sided differences, near an end"].flatMap(
      (label, i) => differences.map(({ formulas }) => ({ label, relation: formulas[i] })),
    ),
    exhibits: [
      knotValuesExhibit(degree),
      endFunctionsExhibit("end functions", degree, ordersNamedAt(problem, "left", name)),
    ],
  });
}

export const cubicBspline = defineFamily({
  name: "cubic-bspline",
  summary:
    "Cubic B-splines, with the third to fifth derivatives differenced from the moments: order 2",
  fits: "one fifth-order equation with u, u', u'' given at the left end and u, u' at the right",
  source: "Lang and Xu 2010",
  options: {},
  typical: () => FIFTH_ORDER,
  derive(_, problem) {
    requireSingle(problem);
    requireOrder(problem, "order 5", (order) => order === 5);
    requireTwoPoint(problem);
    requireEndData(problem, () => FIFTH_ORDER);
    return differencedCollocation(problem, 3, 2, { kind: "knots", extra: [0], from: 2, margin: 2 });
  },
});

export const bsplineCollocation = defineFamily({
  name: "bspline-collocation",
  summary:
    "B-spline collocation at the knots, with the derivatives that the spline lacks differenced: order 2",
  fits: "one equation of any order m, with conditions at the ends on derivatives below the degree",
  source: "Viswanadham and Raju 2014",
  options: {
    degree: wholeOption(2, 15, "at most m + 1; by default m - 2, or m + 1 where that does not fit"),
    m: wholeOption(1, 14, "the order of the equation; by default the problem's, or 8"),
  },
  typical: ({ m = 8 }) => clampedClass(m, range(0, m - 1)),
  derive(options, problem) {
    requireSingle(problem);
    const m = requireOrder(problem, "order 14 or less", (order) => order <= 14);
    requireAgreement(problem, "m", options.m, m);
    requireTwoPoint(problem);
    const named = Math.max(
      ...ENDS.flatMap((end) => ordersNamedAt(problem, end, problem.unknowns[0].name)),
    );
    const { degree = m > 4 && named < m - 2 ? m - 2 : m + 1 } = options;
    if (degree > m + 1)
      throw outside(
        problem,
        `There are too few knots for a degree above ${m + 1}. Use spline-collocation for that.`,
      );
    if (degree <= named)
      throw outside(
        problem,
        `The conditions name a derivative of order ${named}, so the degree must be above that.`,
      );
    const from = Math.floor((m + 1 - degree) / 2);
    return differencedCollocation(problem, degree, 1, {
      kind: "knots",
      extra: [],
      from,
      margin: m + 1 - degree - from,
    });
  },
});
