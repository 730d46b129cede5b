// Solutions as other solutions need them.
import type { Scalars } from "../../numerics/arithmetic.js";
import type { Outcome, Solution } from "../../numerics/outcome.js";
import type { Real } from "../compile/solver.js";

/** For a start in another arithmetic. `convert` takes values there, and `back` takes points from there. */
export function converted(
  solution: Solution<Real>,
  convert: (value: Real) => Real,
  back: (x: Real | string) => Real | string = (x) => x,
): Solution<Real> {
  const { parameters, restated } = solution;
  return {
    ...solution,
    parameters: Object.fromEntries(
      Object.entries(parameters).map(([name, value]) => [name, convert(value)]),
    ),
    restated: restated && converted(restated, convert, back),
    nodes: () => solution.nodes().map(convert),
    evaluate: (unknown, x, derivative) => convert(solution.evaluate(unknown, back(x), derivative)),
  };
}

/** A free end moves from mesh to mesh, so one solution is read at its own end where another goes further. */
export function heldAtEnds<Found extends Outcome<Real>>(
  real: Scalars<Real>,
  outcome: Found,
): Found {
  if (outcome.status === "failed" || !outcome.restated) return outcome;
  const nodes = outcome.nodes();
  const [a, b] = [nodes[0], nodes[nodes.length - 1]];
  const held = (x: Real): Real => (real.compare(x, a) < 0 ? a : real.compare(x, b) > 0 ? b : x);
  const evaluate: Solution<Real>["evaluate"] = (unknown, x, derivative) =>
    outcome.evaluate(unknown, held(real.from(x)), derivative);
  return { ...outcome, evaluate };
}
