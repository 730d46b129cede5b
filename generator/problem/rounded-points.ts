// The points of a problem whose rounding could matter.
import { sub, valueOf } from "../expression/build.js";
import { type Expr, findAll } from "../expression/tree.js";
import { accurateValue, approximate } from "./constants.js";
import type { Problem } from "./problem.js";
import type { SeparatedProblem } from "./separated.js";
import { breakpointsOf, isHalfLine } from "./structure.js";

/** A point's rounding is far below any tolerance while the point is within this many widths of 0. */
const HARMLESS_WIDTHS = 64;
/** Breakpoints closer than this share of their size may be one and the same number in float64. */
const CROWDED = 1e-12;
/** A multiple of 1 over this is exact in every arithmetic. */
const EXACT_FRACTION = 1024;

export interface RoundedPoints {
  readonly breakpoints: readonly Expr[];
  readonly ofConditions: readonly Expr[];
  readonly crowded: readonly (readonly [Expr, Expr])[];
}

function isRounded(e: Expr): boolean {
  const scaled = valueOf(e)?.mul(EXACT_FRACTION);
  return !(scaled?.isInteger && Number.isSafeInteger(scaled.toNumber()));
}

export function roundedPointsOf(
  problem: Problem,
  { stations, conditions }: SeparatedProblem,
): RoundedPoints {
  const { parameters } = problem;
  const value = (e: Expr): number => approximate(parameters, e);
  const [a, b] = problem.interval;
  const length = isHalfLine(problem) ? 1 : value(b) - value(a);
  const breakpoints = breakpointsOf(problem);
  const neighbours = [...breakpoints, ...(isHalfLine(problem) ? [a] : [a, b])];
  const closeTo = (point: Expr, share: number): Expr[] =>
    neighbours.filter(
      (other) =>
        Math.abs(value(other) - value(point)) <= share * Math.abs(value(point)) &&
        accurateValue(parameters, sub(other, point), 1)?.isZero === false,
    );
  return {
    breakpoints: breakpoints
      .filter(
        (point) =>
          findAll("symbol", point).length > 0 || closeTo(point, 1 / HARMLESS_WIDTHS).length > 0,
      )
      .filter(isRounded),
    ofConditions: stations.filter(
      (point, station) =>
        conditions.some((condition) => condition.station === station) &&
        Number.isFinite(value(point)) &&
        Math.abs(value(point)) > HARMLESS_WIDTHS * length &&
        isRounded(point),
    ),
    crowded: breakpoints.flatMap((point, i) =>
      closeTo(point, CROWDED).flatMap((other) =>
        neighbours.indexOf(other) > i ? [[point, other] as const] : [],
      ),
    ),
  };
}
