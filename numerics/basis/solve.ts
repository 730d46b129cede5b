import type { Arithmetic } from "../arithmetic.js";
import { solveFixedMesh } from "../fixed-mesh.js";
import type { Outcome, Solution } from "../outcome.js";
import { evaluationTarget, requireInterval, requireSize } from "../request.js";
import type { Interval } from "./polynomials.js";
import { type BasisLayout, BasisSystem, type Discretisation, applied } from "./system.js";

/** A warning comes when a dense basis's conditioning leaves fewer digits than this. */
const SAFE_DIGITS = 6;
const DIGITS_WANTED = 16;
/** A big float takes some twenty times the memory of a float64. */
const BIG_SIZE_LIMIT = 200_000;

export function solveBasis<T, Unknown extends string>(
  real: Arithmetic<T>,
  layout: BasisLayout<Unknown>,
  interval: Interval<T>,
  n: number,
  discretise: (n: number) => Discretisation<T>,
): Outcome<T, Unknown> {
  const [least, most] = layout.sizes;
  requireSize(n, least, real.bits > 53 ? Math.min(most, BIG_SIZE_LIMIT) : most);
  requireInterval(real, ...interval);
  const first = solveOnce(real, layout, interval, n, discretise(n));
  if (layout.correction === 0 || first.status === "failed") return first;

  // The equation for the correction, with its nonlinear terms kept, is the larger basis's own.
  const start = (unknown: number, x: T): T => first.evaluate(layout.unknowns[unknown], x);
  const corrected = solveOnce(real, layout, interval, n, {
    ...discretise(n + layout.correction),
    start,
  });
  if (corrected.status === "failed") return corrected;
  const changes = layout.unknowns.flatMap((name) =>
    first
      .nodes()
      .map((x) =>
        Math.abs(real.toNumber(real.sub(corrected.evaluate(name, x), first.evaluate(name, x)))),
      ),
  );
  return {
    ...corrected,
    iterations: first.iterations + corrected.iterations,
    errorEstimate: Math.max(...changes),
  };
}

function solveOnce<T, Unknown extends string>(
  real: Arithmetic<T>,
  layout: BasisLayout<Unknown>,
  interval: Interval<T>,
  n: number,
  parts: Discretisation<T>,
): Outcome<T, Unknown> {
  const { space } = parts;
  const { unknowns } = layout;
  const system = new BasisSystem(real, layout, interval, parts);
  const z = real.vector(system.size);
  for (let i = 0; i < unknowns.length && !layout.linear; i++)
    space.fit((x) => parts.start(i, x)).forEach((value, j) => (z[j * unknowns.length + i] = value));
  const result = solveFixedMesh(real, system, z, layout.variable);
  const factored =
    result.status !== "failed" || result.cause === "precision" || result.cause === "no-convergence";
  const advice = space.dense && factored ? conditioningAdvice(real, system.condition()) : undefined;
  if (result.status === "failed")
    return advice ? { ...result, reason: `${result.reason} ${advice}` } : result;

  const evaluate: Solution<T, Unknown>["evaluate"] = (unknown, point, derivative = 0) => {
    const x = real.from(point);
    const index = evaluationTarget(
      real,
      unknowns,
      unknown,
      [interval[0], x, interval[1]],
      derivative,
    );
    const value = applied(real, space.at(x, derivative)[derivative], z, index, unknowns.length);
    return derivative === 0 ? real.add(value, space.shift ?? real.zero) : value;
  };
  const warnings = advice ? [advice] : result.warnings;
  return {
    status: "solved",
    intervals: n,
    iterations: result.iterations,
    parameters: {},
    warnings,
    evaluate,
    nodes: (derivative = 0) => parts.weighting.nodes(derivative),
  };
}

function conditioningAdvice<T>(real: Arithmetic<T>, condition: number): string | undefined {
  const [lost, carried] = [Math.ceil(Math.log10(condition)), -Math.log10(real.epsilon)];
  if (!(lost > carried - SAFE_DIGITS && lost < Infinity)) return undefined;
  // An estimate near 1/ε is itself round-off, and the truth may be far larger.
  const needed = (lost > carried - 2 ? 2 * lost : lost) + DIGITS_WANTED;
  return `This basis is ill-conditioned at this size: its condition number is 1e${lost} or more, so in ${real.name} the last digits are noise. Use --digits ${needed}, or a Chebyshev or Legendre basis.`;
}
