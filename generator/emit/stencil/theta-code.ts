import type { Polynomial } from "../../algebra/polynomial.js";
import { THETA } from "../../derive/taylor.js";
import { fromPolynomial, mul, symbol } from "../../expression/build.js";
import { toSeries } from "../../expression/to-series.js";
import type { ThetaWeights } from "../../scheme/stencil.js";
import { Printer } from "../printer.js";
import type { ProblemCode } from "../problem-code.js";
import { type Statement, code, define, line } from "../statements.js";

/** More terms than any denominator of a spline's weights cancels. */
const CANCELLATION_BOUND = 40;

/** Computes the array w of the weights that depend on θ, in the wider arithmetic that they need. */
export function thetaCode(
  { wavenumber, weights }: ThetaWeights,
  used: readonly Polynomial[],
  problemCode: ProblemCode,
  printer: Printer,
): Statement[] {
  const cancellations = weights.map(({ closedForm }) => {
    const denominator = closedForm.kind === "negate" ? closedForm.operand : closedForm;
    if (denominator.kind !== "binary" || denominator.operator !== "/") return 0;
    for (let below = 8; ; below *= 2) {
      const [lowest] = toSeries(denominator.right, THETA, below).powersOf(THETA);
      if (lowest !== undefined || below > CANCELLATION_BOUND) return lowest ?? below;
    }
  });
  const wide = new Printer(0, "wide", printer.imports);
  const results = used.map((weight) => wide.expression(fromPolynomial(weight)));
  const body = wide.lines(
    [
      ...weights.map(({ name, closedForm }) => define(name, closedForm)),
      line(`return [${results.join(", ")}];`),
    ],
    1,
  );
  // Differences of the weights cancel too, by no more than their denominators do.
  const cancellation = 2 * Math.max(...cancellations);
  return [
    code`const w = ${printer.use("weightsAtTheta")}(real, ${mul(problemCode.bind(wavenumber), symbol("h"))}, ${cancellation}, (wide, ${THETA}) => {`,
    ...body.map(line),
    line("});"),
  ];
}
