import type { Rational } from "../../algebra/rational.js";
import { withParabolaSlopes } from "../../derive/slopes.js";
import { range } from "../../lists.js";
import { clampedClass, evenClass } from "../../problem/generic.js";
import type { Problem } from "../../problem/problem.js";
import { applyRelations } from "../../scheme/assemble.js";
import type { Scheme } from "../../scheme/scheme.js";
import { defineFamily } from "../family.js";
import { flagOption, rationalOption, wholeOption } from "../options.js";
import {
  requireAgreement,
  requireClass,
  requireEndData,
  requireExplicit,
  requireOrder,
  requireTwoPoint,
} from "../requirements.js";
import { threePointRelation } from "./three-point.js";

const OPTIONS = {
  alpha: rationalOption(
    "the outer weight: 1/6 is the cubic spline; by default derived, which gives 1/12",
  ),
  repair: flagOption("correct the middle slope, which restores order 4 when odd derivatives occur"),
};

function splitScheme(
  title: string,
  problem: Problem,
  alpha: Rational | undefined,
  repair: boolean,
): Scheme {
  return applyRelations(
    problem,
    { interior: withParabolaSlopes(threePointRelation(alpha), repair), left: [] },
    { title, grid: "knots" },
  );
}

export const secondOrderSplit = defineFamily({
  name: "second-order-split",
  summary:
    "Splits into second-order equations for u, u'', u^(4), …, each with a three-point spline relation",
  fits: "u^(2N) = F(x, u, …, u^(2N-1)) with the even derivatives given at both ends",
  source: "Khalid and Naeem 2018",
  options: { ...OPTIONS, components: wholeOption(1, 12, "N; by default the problem's, or 2") },
  typical: ({ components = 2 }) => evenClass(2 * components, range(0, 2 * components - 1)),
  derive({ alpha, repair, components }, problem) {
    requireAgreement(
      problem,
      "components",
      components,
      requireOrder(problem, "even order", (order) => order % 2 === 0) / 2,
    );
    requireTwoPoint(problem);
    requireExplicit(problem);
    requireEndData(problem, evenClass);
    return splitScheme("Spline relation on each even derivative", problem, alpha, repair);
  },
});

const DIRICHLET = clampedClass(2, [0, 1]);

export const exponentialFdSpline = defineFamily({
  name: "exponential-fd-spline",
  summary:
    "A three-point spline relation with difference slopes: order 2 when u' occurs, unless repaired",
  fits: "u'' = F(x, u, u') with u given at both ends",
  source: "Khlefha, exponential spline with difference slopes",
  options: OPTIONS,
  typical: () => DIRICHLET,
  derive({ alpha, repair }, problem) {
    requireClass(problem, DIRICHLET);
    return splitScheme("Exponential spline with difference slopes", problem, alpha, repair);
  },
});
