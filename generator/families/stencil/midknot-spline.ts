import { firstNodes } from "../../derive/end-rows.js";
import { annihilator, complete } from "../../derive/undetermined.js";
import { clampedClass } from "../../problem/generic.js";
import { applyRelations } from "../../scheme/assemble.js";
import { defineFamily } from "../family.js";
import { choiceOption, rationalOption, withDefault } from "../options.js";
import { requireClass } from "../requirements.js";
import { threePointRelation } from "./three-point.js";

const DIRICHLET = clampedClass(2);

export const midknotSpline = defineFamily({
  name: "midknot-spline",
  summary: "A three-point scheme on the midpoints, which never evaluates F at a knot",
  fits: "u'' = F(x, u) with u given at both ends; F may jump at knots",
  source: "Ding and Wong 2018",
  options: {
    alpha: rationalOption("the outer weight; by default derived for order 4"),
    ends: withDefault(
      "long",
      choiceOption(["long", "short"], "whether the end row has four values of F, or two"),
    ),
  },
  typical: () => DIRICHLET,
  derive({ alpha, ends }, problem) {
    requireClass(problem, DIRICHLET, { breakpoints: true });
    const at = firstNodes("midpoints", ends === "long" ? 4 : 2);
    const endCondition = complete(annihilator(firstNodes("midpoints", 3)), {
      side: "right",
      derivative: 2,
      at,
      name: "b",
    });
    return applyRelations(
      problem,
      { interior: threePointRelation(alpha), left: [endCondition] },
      { title: "Mid-knot spline", grid: "midpoints" },
    );
  },
});
