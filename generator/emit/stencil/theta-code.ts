import type { Polynomial } from "../../algebra/polynomial.js";
import { THETA } from "../../derive/taylor.js";
import { fromPolynomial, mul, symbol } from "../../expression/build.js";
import { toSeries } from "../../expression/to-series.js";
import type { ThetaWeights } from "../../scheme/stencil.js";
import type { Statement } from "../code/nodes.js";
import { define, returning } from "../code/statements.js";
import { REAL, arrowOver, invoke, runtime } from "../code/values.js";
import type { ProblemCode } from "../problem-code.js";

/** More terms than any denominator of a spline's weights cancels. */
const CANCELLATION_BOUND = 40;

/** Computes the array w of the weights that depend on θ, in the wider arithmetic that they need. */
export function thetaCode(
  { wavenumber, weights }: ThetaWeights,
  used: readonly Polynomial[],
  problemCode: ProblemCode,
): Statement[] {
  const cancellations = weights.map(({ closedForm }) => {
    const denominator = closedForm.kind === "negate" ? closedForm.operand : closedForm;
    if (denominator.kind !== "binary" || denominator.operator !== "/") return 0;
    for (let below = 8; ; below *= 2) {
      const [lowest] = toSeries(denominator.right, THETA, below).powersOf(THETA);
      if (lowest !== undefined || below > CANCELLATION_BOUND) return lowest ?? below;
    }
  });
  const body = [
    ...weights.map(({ name, closedForm }) => define(name, closedForm)),
    returning(used.map(fromPolynomial)),
  ];
  // Differences of the weights cancel too, by no more than their denominators do.
  const cancellation = 2 * Math.max(...cancellations);
  const theta = mul(problemCode.bind(wavenumber), symbol("h"));
  return [
    define(
      "w",
      invoke(
        runtime("weightsAtTheta"),
        REAL,
        theta,
        cancellation,
        arrowOver("wide", [THETA], body),
      ),
    ),
  ];
}
