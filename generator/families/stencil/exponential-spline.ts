import { Polynomial } from "../../algebra/polynomial.js";
import {
  type Relation,
  difference,
  relationWithValues,
  stencil,
  term,
} from "../../derive/relation.js";
import { splineRelation } from "../../derive/spline-relation.js";
import { readSplineSpace } from "../../derive/spline-space.js";
import { complete, determine } from "../../derive/undetermined.js";
import { InputError } from "../../input-error.js";
import { range } from "../../lists.js";
import { clampedClass } from "../../problem/generic.js";
import { applyRelations } from "../../scheme/assemble.js";
import { relationOrder } from "../../scheme/stencil-order.js";
import { atWavenumber } from "../../scheme/wavenumber.js";
import { defineFamily } from "../family.js";
import { choiceOption, constantOption, rationalOption } from "../options.js";
import { requireClass } from "../requirements.js";

const BEAM = clampedClass(4);
const SEXTIC_PIECES = ["1", "x", "x^2", "x^3", "x^4", "exp(k*x)", "exp(-k*x)"];

export const exponentialSpline = defineFamily({
  name: "exponential-spline",
  summary: "Five-point relations of the sextic exponential spline: order 2, 4 or 6",
  fits: "u^(4) = F(x, u) with u and u' given at both ends",
  source: "Khandelwal and Khan 2015",
  options: {
    lambda: rationalOption("the outer weight; by default derived for the highest order"),
    mu: rationalOption("the next weight; by default derived"),
    nu: rationalOption("the middle weight; by default derived"),
    order: choiceOption(
      [2, 4, 6],
      "the order of the end condition; by default that of the interior row",
    ),
    k: constantOption(
      "in place of the three weights: those of the true spline with exp(k*x) and exp(-k*x)",
    ),
  },
  typical: () => BEAM,
  derive({ order, k, ...weights }, problem) {
    requireClass(problem, BEAM);
    const given = new Map(
      Object.entries(weights).flatMap(([name, value]) => (value ? [[name, value] as const] : [])),
    );
    if (k && given.size > 0)
      throw new InputError("k fixes all three weights. Give either k, or lambda, mu and nu.");
    const spline =
      k &&
      atWavenumber(
        splineRelation(readSplineSpace(SEXTIC_PIECES.map((text) => ({ text }))), 4, "knots"),
        k,
      );
    const names = ["lambda", "mu", "nu", "mu", "lambda"].map((name) => Polynomial.symbol(name));
    const interior =
      spline?.relation ??
      determine(
        relationWithValues({ left: difference(4, -2), right: stencil(names, 4, -2) }, given),
      );
    const interiorOrder = relationOrder(interior, spline?.theta);
    if (interiorOrder < 2)
      throw new InputError(
        "The weights must add up to 1: 2*lambda + 2*mu + nu = 1. Otherwise the scheme solves another equation.",
      );
    const p = order ?? interiorOrder;
    const endCondition: Relation = complete(
      determine({
        left: [
          ...stencil([...range(0, 2).map((j) => Polynomial.symbol(`b${j}`)), 1], 0, 0),
          term(Polynomial.symbol("c"), 1, 0),
        ],
        right: [],
      }),
      { side: "left", derivative: 4, at: range(0, p - 1), name: "d" },
    );
    const notes =
      p > interiorOrder
        ? [`The end condition is of order ${p}, but these weights give order ${interiorOrder}.`]
        : [];
    return applyRelations(
      problem,
      { interior, left: [endCondition] },
      {
        title: "Sextic exponential spline",
        grid: "knots",
        leastIntervals: 5,
        notes,
        theta: spline?.theta,
      },
    );
  },
});
