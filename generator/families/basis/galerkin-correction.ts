import { LISTED_SIZE, polynomialBasis } from "../../derive/polynomial-bases.js";
import { ONE, ZERO, mul, num, sub, unknown } from "../../expression/build.js";
import type { Expr } from "../../expression/tree.js";
import { range } from "../../lists.js";
import { endData } from "../../problem/end-data.js";
import { clampedClass } from "../../problem/generic.js";
import { ENDS } from "../../problem/problem.js";
import { defineFamily } from "../family.js";
import { choiceOption, wholeOption, withDefault } from "../../options.js";
import {
  outside,
  requireAgreement,
  requireExplicit,
  requireOrder,
  requireSingle,
  requireTwoPoint,
} from "../../problem/requirements.js";
import { basisScheme, givenValue, polynomialExhibits, weakFormExhibit } from "./parts.js";

/** Besides the n functions that vanish at both ends, there is the straight line. */
const LINE = 2;

export const galerkinCorrection = defineFamily({
  name: "galerkin-correction",
  summary:
    "Galerkin with n polynomials that vanish at the ends, then a correction in a larger basis: spectral convergence",
  fits: "u^(m) = F(x, u, …) for m ≥ 2, with u given at both ends and each other condition giving a derivative at an end",
  source: "Sohel, Islam and Islam 2022",
  options: {
    basis: withDefault(
      "legendre",
      choiceOption(
        ["legendre", "chebyshev", "bernstein", "bernoulli"],
        "all span the same polynomials",
      ),
    ),
    correction: withDefault(1, wholeOption(0, 8, "how many more polynomials the correction has")),
    m: wholeOption(2, 24, "the order of the equation; by default the problem's, or 4"),
  },
  typical: ({ m = 4 }) => clampedClass(m, range(0, m - 1)),
  derive({ basis, correction, ...options }, problem) {
    requireSingle(problem);
    const m = requireOrder(problem, "order 2 or more", (order) => order >= 2);
    requireAgreement(problem, "m", options.m, m);
    requireTwoPoint(problem);
    const { name } = problem.unknowns[0];
    const data = ENDS.map((end) => endData(problem, end));
    if (data.some((given) => !given.has(0) || given.has(m))) {
      throw outside(
        problem,
        `This method needs ${name} itself given at both ends, and no condition on its highest derivative.`,
        problem.conditions[0].place,
      );
    }
    // Integrating u^(m) T by parts leaves ±T^(m−1−k) u^(k) at each end; there the datum takes u^(k)'s place.
    const [left, right] = data.map((given, side): Expr[][] => [
      range(0, m - 2).map((t) => {
        const datum = t > 0 ? given.get(m - 1 - t) : undefined;
        return datum
          ? mul(num((side + t) % 2 === 0 ? -1 : 1), sub(datum, unknown(name, m - 1 - t)))
          : ZERO;
      }),
    ]);
    const integrand = [sub(unknown(name, m), requireExplicit(problem)[0])];
    const space = polynomialBasis(basis, problem, LINE);
    if (data.some((given) => given.has(m - 1))) {
      throw outside(
        problem,
        `A condition on the derivative of order ${m - 1} would multiply a test function where that vanishes, so this method cannot impose it.`,
        problem.conditions[0].place,
      );
    }
    return basisScheme(problem, {
      title: `Galerkin in the ${basis} basis${correction > 0 ? ", with a residual correction" : ""}`,
      space,
      weighting: {
        kind: "integrals",
        points: LISTED_SIZE + 4,
        boundary: { left, right },
        constraints: ENDS.map((end) => ({ equation: 0, end, weights: [ONE] })),
      },
      integrand: [integrand],
      conditions: ENDS.map((end, side) => givenValue(problem, end, 0, data[side].get(0))),
      correction,
      sizes: [Math.max(1, m - 2), LISTED_SIZE - LINE - correction],
      exhibits: [weakFormExhibit(integrand, { left, right }), ...polynomialExhibits(space)],
    });
  },
});
