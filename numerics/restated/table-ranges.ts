// A table says nothing beyond its ends, so a solution that reads it there is none.
import type { Scalars } from "../arithmetic.js";
import type { Interpolant } from "../interpolant.js";
import { type Failure, failed, placeName, roughly } from "../outcome.js";
import { type Restatement, type TermsAt, type ValueOf, valuesIn } from "./restating.js";

/** A table, and whether its argument depends on the solution. */
export type TableUse<T> = readonly [name: string, table: Interpolant<T>, moves: boolean];

export interface TableReadings<T, P> {
  readonly variable?: string;
  readonly isHalfLine?: boolean;
  uses(): readonly TableUse<T>[];
  /** The argument of each use; undefined in a branch that does not hold. */
  readonly argumentsAt: TermsAt<T, P>;
}

/** Before a solve, arguments are read at so many points: evenly spread, or on a half-line ever further out. */
const PRELIMINARY = { points: 256, ratio: 1.3, nearest: 1e-12 };
/** After it, at the nodes and at these shares of each interval. */
const READ_SHARES = [0, 0.2, 0.4, 0.6, 0.8];
/** An argument may be beyond an end by so many times its error, or its rounding. */
const OVERSHOOT = { errors: 10, roundings: 16 };
/** The error, as a share of the table's range, that is allowed for where there is no estimate. */
const UNESTIMATED = 1e-3;

export function tableRanges<T, P extends { readonly interval: readonly [T, T] }>(
  real: Scalars<T>,
  { variable, isHalfLine, uses, argumentsAt }: TableReadings<T, P>,
): Restatement<T, P> {
  /** `error` is the solution's, or undefined if it has no estimate. */
  const beyond = (
    p: P,
    x: T,
    valueOf: ValueOf<T>,
    error: number | undefined,
    solved: boolean,
  ): Failure | undefined => {
    const readings = argumentsAt(p, x, valueOf).map(real.toNumber);
    for (const [j, [name, { knots }, moves]] of uses().entries()) {
      const [low, high] = [knots[0], knots[knots.length - 1]].map(real.toNumber);
      const size = Math.max(-low, high);
      const drift =
        error === undefined ? UNESTIMATED * (high - low) : OVERSHOOT.errors * error * size;
      const slack = OVERSHOOT.roundings * Number.EPSILON * size + (moves ? drift : 0);
      if ((moves && !solved) || !(readings[j] < low - slack || readings[j] > high + slack))
        continue;
      const near = real.toNumber(x);
      return failed(
        "undefined-term",
        `The table ${name} covers ${roughly(low)} to ${roughly(high)}, but at ${placeName(variable, near)} it is read at ${roughly(readings[j])}. Extend the table, or say with piecewise what holds beyond it.`,
        near,
      );
    }
    return undefined;
  };
  const firstOf = (
    points: readonly T[],
    failureAt: (x: T) => Failure | undefined,
  ): Failure | undefined =>
    points.reduce<Failure | undefined>((failure, x) => failure ?? failureAt(x), undefined);
  return {
    refuse(p) {
      const [a, b] = p.interval;
      const { points, ratio, nearest } = PRELIMINARY;
      const inner = Array.from({ length: points }, (_, i) =>
        isHalfLine
          ? real.from(nearest * ratio ** i)
          : real.mul(real.sub(b, a), real.from(i / points)),
      );
      const spread = [a, b, ...inner.map((offset) => real.add(a, offset))];
      return firstOf(spread, (x) => beyond(p, x, () => real.from(NaN), 0, false));
    },
    convert(p, solution) {
      const nodes = solution.nodes();
      const shares = READ_SHARES.map(real.fromDouble);
      const points = nodes.flatMap((x, i) =>
        i === 0
          ? [x]
          : shares.map((share) => real.sub(x, real.mul(share, real.sub(x, nodes[i - 1])))),
      );
      return (
        firstOf(points, (x) => beyond(p, x, valuesIn(solution, x), solution.errorEstimate, true)) ??
        solution
      );
    },
  };
}
