// An algebraic unknown y is the derivative of its component Y, and so is free to jump at the nodes.
// On a half-line y = Y' + Y, so that Y has a limit wherever y has one.
import type { Scalars } from "../arithmetic.js";
import type { Curve } from "./model.js";

export interface Carriers {
  /** The numbers of the algebraic unknowns. */
  readonly algebraic: readonly number[];
  readonly damped: boolean;
}

/** A derivative of unknown j, from the components. */
export function unknownOn<T>(
  real: Scalars<T>,
  { algebraic, damped }: Carriers,
  curve: Curve<T>,
  j: number,
  derivative: number,
  x: T,
): T {
  if (!algebraic.includes(j)) return curve.value(j, derivative, x);
  const slope = curve.value(j, derivative + 1, x);
  return damped ? real.add(slope, curve.value(j, derivative, x)) : slope;
}

/** Components for a start that gives the unknowns themselves. The equations read Y only beside Y'. */
export function asComponents<T>(
  real: Scalars<T>,
  { algebraic }: Carriers,
  { value }: Curve<T>,
): Curve<T>["value"] {
  if (algebraic.length === 0) return value;
  return (j, derivative, x) =>
    !algebraic.includes(j)
      ? value(j, derivative, x)
      : derivative > 0
        ? value(j, derivative - 1, x)
        : real.zero;
}
