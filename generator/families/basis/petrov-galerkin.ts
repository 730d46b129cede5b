import { binomial } from "../../algebra/rational.js";
import { innerProducts } from "../../derive/b-splines.js";
import { ONE, ZERO, add, mul, neg, num, sub, substitute, unknown } from "../../expression/build.js";
import { derivativeAlong, partialInUnknown } from "../../expression/derivative.js";
import { type Expr, contains } from "../../expression/tree.js";
import { range } from "../../lists.js";
import { endData } from "../../problem/end-data.js";
import { clampedClass } from "../../problem/generic.js";
import { ENDS } from "../../problem/problem.js";
import { rationalMatrix } from "../../scheme/exhibits.js";
import { defineFamily } from "../family.js";
import { wholeOption, withDefault } from "../../options.js";
import {
  outside,
  requireEndData,
  requireOrder,
  requireSingle,
  requireTwoPoint,
} from "../../problem/requirements.js";
import {
  MOST_CELLS,
  basisScheme,
  endFunctionsExhibit,
  givenValue,
  knotValuesExhibit,
  weakFormExhibit,
  requireQuadrature,
} from "./parts.js";

const FIFTH_ORDER = clampedClass(5, range(0, 3));

export const petrovGalerkin = defineFamily({
  name: "petrov-galerkin",
  summary:
    "Trial B-splines of degree d and test B-splines of degree d + 1, in a weak form: order d + 1",
  fits: "p0(x) u^(5) + p1(x) u^(4) + g(x, u, …, u''') = 0 with u, u', u'' given at the left end and u, u' at the right",
  source: "Viswanadham and Kiranmayi 2017",
  options: {
    degree: withDefault(4, wholeOption(3, 10, "d")),
    "test-degree": wholeOption(4, 11, "must be d + 1, which is the default"),
    "quadrature-points": wholeOption(
      1,
      24,
      "Gauss points in each cell; by default d + 1, and at least 5",
    ),
  },
  typical: () => FIFTH_ORDER,
  derive(
    {
      degree,
      "test-degree": testDegree = degree + 1,
      "quadrature-points": points = Math.max(5, degree + 1),
    },
    problem,
  ) {
    requireSingle(problem);
    requireOrder(problem, "order 5", (order) => order === 5);
    requireTwoPoint(problem);
    requireEndData(problem, () => FIFTH_ORDER);
    if (testDegree !== degree + 1)
      throw outside(
        problem,
        `The test degree must be ${degree + 1}, or the rows and the unknowns differ in number.`,
      );
    requireQuadrature(problem, degree, points);
    const [{ name }, { residual }] = [problem.unknowns[0], problem.equations[0]];
    const [p0, p1] = [5, 4].map((order) => partialInUnknown(residual, name, order));
    if ([p0, p1].some((p) => contains(p, (e) => e.kind === "unknown")))
      throw outside(
        problem,
        "This method needs the two highest derivatives to have coefficients in x alone.",
      );
    const g = substitute(residual, (e) => (e.kind === "unknown" && e.order > 3 ? ZERO : undefined));
    const [left, right] = ENDS.map((end) => endData(problem, end));

    // (p T)^(order) × value, by derivative of T.
    const moved = (p: Expr, order: number, value: Expr = ZERO): Expr[] =>
      range(0, 4).map((t) =>
        t > order
          ? ZERO
          : mul(
              mul(num(binomial(order, t)), derivativeAlong(p, problem.variable, order - t)),
              value,
            ),
      );
    const total = (...parts: Expr[][]): Expr[] =>
      parts.reduce((sum, part) => sum.map((term, t) => add(term, part[t])));
    // T and T' vanish at the ends, so only their terms in W'' and W''' are left.
    const atEnd = (curvature: Expr | undefined, slope: Expr | undefined): Expr[] =>
      total(moved(p0, 2, curvature), moved(neg(p0), 3, slope)).map((term, t) =>
        t < 2 ? ZERO : term,
      );
    const integrand = total(
      moved(p0, 4, unknown(name, 1)),
      moved(p1, 2, unknown(name, 2)),
      moved(ONE, 0, g),
    );
    const boundary = {
      left: [atEnd(left.get(2), left.get(1)).map((term) => sub(ZERO, term))],
      right: [atEnd(unknown(name, 2), right.get(1))],
    };
    return basisScheme(problem, {
      title: `Petrov-Galerkin with B-splines of degrees ${degree} and ${testDegree}`,
      order: degree + 1,
      space: { kind: "b-splines", degree, differences: [] },
      weighting: {
        kind: "integrals",
        points,
        testDegree,
        boundary,
        constraints: ENDS.flatMap((end) =>
          [[ONE], [ZERO, ONE]].map((weights) => ({ equation: 0, end, weights })),
        ),
      },
      integrand: [integrand],
      conditions: [
        givenValue(problem, "left", 0, left.get(0)),
        givenValue(problem, "left", 1, left.get(1)),
        givenValue(problem, "right", 0, right.get(0)),
      ],
      sizes: [2, MOST_CELLS],
      exhibits: [
        knotValuesExhibit(degree),
        endFunctionsExhibit("trial", degree, [0, 1], "S"),
        endFunctionsExhibit("test", testDegree, [0, 1], "R"),
        weakFormExhibit(integrand, boundary),
        rationalMatrix("K", "The interior row for u^(5), times h^4", [
          innerProducts(testDegree, degree, 5, 4),
        ]),
      ],
    });
  },
});
