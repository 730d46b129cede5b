// Taylor expansion on unequal steps. Each step is h times a symbol, so the powers of h still count the order.
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import type { ErrorTerm } from "../derive/taylor.js";
import { groupBy } from "../lists.js";

/** ± weight × h^power × u^(derivative) at the distance position × h. */
interface Sample {
  readonly side: "left" | "right";
  readonly derivative: number;
  readonly at: Rational;
  readonly power: number;
  readonly weight: Polynomial;
  readonly position?: Polynomial;
}

/** The symbols of steps begin so. */
export const STEP_PREFIX = "h_";

/** The steps have names of their own, such as h_i, so h is only their scale and is not shown. */
export function hasOwnSteps(samples: readonly Sample[]): boolean {
  return samples.some(({ position }) =>
    position?.symbols.some((name) => name.startsWith(STEP_PREFIX)),
  );
}

export function unequalExpansion(samples: readonly Sample[], count: number): ErrorTerm[] {
  const series = samples.map((sample) => ({
    ...sample,
    distance: sample.position ?? Polynomial.from(sample.at),
    /** weight × distance^k/k!, for the k that the power has reached. */
    term: sample.side === "left" ? sample.weight : sample.weight.neg(),
  }));
  const powers = samples.map(({ power }) => power);
  const points = new Set(samples.map(({ at }) => at.toString())).size;
  // By Hermite interpolation, a form that vanishes this far is zero.
  const bound =
    Math.max(...powers) + points * (Math.max(...samples.map(({ derivative }) => derivative)) + 1);
  const found: ErrorTerm[] = [];
  for (let power = Math.min(...powers); power <= bound + count && found.length < count; power++) {
    const reached = series.filter((each) => each.power <= power);
    for (const each of reached)
      if (each.power < power)
        each.term = each.term.mul(each.distance.mul(Rational.of(1, power - each.power)));
    const parts = [...groupBy(reached, (each) => each.derivative + power - each.power)]
      .map(([derivative, like]) => ({
        derivative,
        coefficient: Polynomial.sum(like.map(({ term }) => term)),
      }))
      .filter(({ coefficient }) => !coefficient.isZero)
      .sort((p, q) => p.derivative - q.derivative);
    if (parts.length > 0) found.push({ power, parts });
  }
  return found;
}
