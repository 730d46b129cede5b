import { innerProducts } from "../../derive/b-splines.js";
import { isUnknown, partialInUnknown } from "../../expression/derivative.js";
import { contains, findAll } from "../../expression/tree.js";
import { range, uniqueBy } from "../../lists.js";
import { endConditions, requireLinearConditions } from "../../problem/end-data.js";
import { clampedClass } from "../../problem/generic.js";
import { withExtraConditions } from "../../problem-file/equations.js";
import { unknownNumber } from "../../problem/structure.js";
import { rationalMatrix } from "../../scheme/exhibits.js";
import { defineFamily } from "../family.js";
import { listOption, wholeOption, withDefault } from "../../options.js";
import { outside, requireOrder, requireTwoPoint } from "../../problem/requirements.js";
import {
  MOST_CELLS,
  basisScheme,
  endFunctionsExhibit,
  knotValuesExhibit,
  requireQuadrature,
} from "./parts.js";

export const bsplineGalerkin = defineFamily({
  name: "bspline-galerkin",
  summary: "Galerkin with B-splines of degree p that meet every condition exactly: order p + 1",
  fits: "equations of order 1 or 2, or a system of them, with linear conditions that each name one unknown at one end",
  source: "Viswanadham, coupled systems",
  options: {
    degree: withDefault(3, wholeOption(2, 11, "p")),
    "quadrature-points": wholeOption(1, 24, "Gauss points in each cell; by default p + 1"),
    "extra-conditions": withDefault(
      "[]",
      listOption("a list of conditions", "imposed besides the problem's own"),
    ),
  },
  typical: () => clampedClass(2, [0, 1]),
  derive({ degree, "quadrature-points": points = degree + 1, "extra-conditions": extra }, stated) {
    const problem = withExtraConditions(stated, extra);
    requireOrder(problem, "order 1 or 2", (order) => order <= 2);
    requireTwoPoint(problem);
    requireLinearConditions(problem);
    requireQuadrature(problem, degree, points);
    const conditions = endConditions(problem);
    const constraints = conditions.map(({ end, residual, text }) => {
      const named = findAll("unknown", residual);
      const [{ name }, another] = uniqueBy(named, (e) => e.name);
      if (another)
        throw outside(problem, "This method needs each condition to name one unknown alone.", {
          text,
        });
      return {
        equation: unknownNumber(problem, name),
        end,
        weights: range(0, Math.max(...named.map(({ order }) => order))).map((d) =>
          partialInUnknown(residual, name, d),
        ),
      };
    });
    const owned = problem.unknowns.map(({ name, order }) =>
      problem.equations.filter(({ residual }) =>
        contains(residual, (e) => isUnknown(e, name, order)),
      ),
    );
    const equations = owned.map((candidates, i) =>
      candidates.includes(problem.equations[i]) ? problem.equations[i] : candidates[0],
    );
    if (new Set(equations).size < equations.length)
      throw outside(
        problem,
        "This method needs each unknown's highest derivative in an equation of its own.",
      );
    return basisScheme(problem, {
      title: `Galerkin with B-splines of degree ${degree}`,
      order: degree + 1,
      space: { kind: "b-splines", degree, differences: [] },
      weighting: { kind: "integrals", points, constraints },
      integrand: equations.map(({ residual }) => [residual]),
      conditions,
      sizes: [2, MOST_CELLS],
      exhibits: [
        knotValuesExhibit(degree),
        endFunctionsExhibit("Dirichlet", degree, [0]),
        endFunctionsExhibit("Neumann", degree, [1]),
        rationalMatrix(
          "G",
          `Interior rows: row d is h^(d - 1) times the integral of B[i] B[j]^(d), for j = i - ${degree} … i + ${degree}`,
          range(0, 2).map((d) => innerProducts(degree, degree, d)),
        ),
      ],
    });
  },
});
