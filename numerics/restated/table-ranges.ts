// A table says nothing beyond its ends, so a solution that reads it there is none.
import type { Scalars } from "../arithmetic.js";
import type { Interpolant } from "../interpolant.js";
import { type Failure, type Solution, failed, placeName, roughly } from "../outcome.js";
import { type Restatement, type TermsAt, pointsAtShares, valuesIn } from "./restating.js";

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
  /** Without a solution, only arguments that do not depend on it are judged. */
  const firstBeyond = (p: P, points: readonly T[], solution?: Solution<T>): Failure | undefined => {
    const error = solution?.errorEstimate;
    const ranges = uses().map(([name, { knots }, moves]) => {
      const [low, high] = [knots[0], knots[knots.length - 1]].map(real.toNumber);
      const size = Math.max(-low, high);
      const drift =
        error === undefined ? UNESTIMATED * (high - low) : OVERSHOOT.errors * error * size;
      const slack = OVERSHOOT.roundings * Number.EPSILON * size + (moves ? drift : 0);
      return { name, low, high, slack, isJudged: !moves || solution !== undefined };
    });
    for (const x of points) {
      const valueOf = solution ? valuesIn(solution, x) : () => real.from(NaN);
      const readings = argumentsAt(p, x, valueOf).map(real.toNumber);
      const j = ranges.findIndex(
        ({ low, high, slack, isJudged }, i) =>
          isJudged && (readings[i] < low - slack || readings[i] > high + slack),
      );
      if (j < 0) continue;
      const { name, low, high } = ranges[j];
      const near = real.toNumber(x);
      return failed(
        "undefined-term",
        `The table ${name} covers ${roughly(low)} to ${roughly(high)}, but at ${placeName(variable, near)} it is read at ${roughly(readings[j])}. Extend the table, or say with piecewise what holds beyond it.`,
        near,
      );
    }
    return undefined;
  };
  return {
    refuse(p) {
      const [a, b] = p.interval;
      const { points, ratio, nearest } = PRELIMINARY;
      const inner = Array.from({ length: points }, (_, i) =>
        isHalfLine
          ? real.from(nearest * ratio ** i)
          : real.mul(real.sub(b, a), real.from(i / points)),
      );
      return firstBeyond(p, [a, b, ...inner.map((offset) => real.add(a, offset))]);
    },
    convert(p, solution) {
      const nodes = solution.nodes();
      const points = [nodes[0], ...pointsAtShares(real, nodes, READ_SHARES)];
      return firstBeyond(p, points, solution) ?? solution;
    },
  };
}
