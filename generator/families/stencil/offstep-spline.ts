import { firstNodes } from "../../derive/end-rows.js";
import { slope, withEstimates, withParabolaSlopes } from "../../derive/slopes.js";
import { polynomialSplineRelation } from "../../derive/spline-relation.js";
import { annihilator, complete } from "../../derive/undetermined.js";
import { clampedClass } from "../../problem/generic.js";
import { applyRelations } from "../../scheme/assemble.js";
import { defineFamily } from "../family.js";
import { choiceOption, withDefault } from "../options.js";
import { requireClass } from "../requirements.js";
import { threePointRelation } from "./three-point.js";

const DIRICHLET = clampedClass(2, [0, 1]);

export const offstepSpline = defineFamily({
  name: "offstep-spline",
  summary: "A three-point scheme on the midpoints, which never evaluates F at an end: order 2 or 4",
  fits: "u'' = F(x, u, u') with u given at both ends; F may be singular there",
  source: "Shahna, off-step spline scheme",
  options: { order: withDefault(4, choiceOption([2, 4], "the order of accuracy")) },
  typical: () => DIRICHLET,
  derive({ order }, problem) {
    requireClass(problem, DIRICHLET);
    const interior = withParabolaSlopes(
      order === 2 ? polynomialSplineRelation(2, 2, "midpoints") : threePointRelation(),
      order === 4,
    );
    const nodes = firstNodes("midpoints", order + 1);
    const midpoints = nodes.slice(1);
    const endRow = complete(annihilator(nodes.slice(0, 3)), {
      side: "right",
      derivative: 2,
      at: midpoints,
      name: "b",
    });
    const left = [withEstimates(endRow, 2, (at) => [slope(at, order === 2 ? midpoints : nodes)])];
    return applyRelations(
      problem,
      { interior, left },
      { title: `Off-step spline of order ${order}`, grid: "midpoints", leastIntervals: 4 },
    );
  },
});
