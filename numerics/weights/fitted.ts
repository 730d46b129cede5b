import type { Scalars } from "../arithmetic.js";
import { type Fit, type FitSite, type RecordedFit, recordFit } from "./fit.js";
import { FloatFit } from "./float-fit.js";
import { fitWidely } from "./wide-fit.js";

/** In doubles, steps and points that differ by so little, relatively, are the same. */
const SAME_SITE_GAP = 4 * Number.EPSILON;

type FittedWeights<T> = (
  x: T,
  h: T,
  points: readonly T[],
  factors: readonly T[],
  inputs: readonly T[],
) => readonly T[];

/**
 * Finds a row's weights at each place that it stands: in doubles where they are enough, and else
 * in wide numbers. The last result is remembered, and the next call may overwrite it.
 */
export function fittedWeights<T>(real: Scalars<T>, fit: Fit): FittedWeights<T> {
  const inDoubles = typeof real.zero === "number";
  // The powers of x are the same space at every x and for every h.
  const onlyPointsMatter = !fit.functions && fit.samples.every(({ operator }) => !operator);
  const site = {
    x: real.zero,
    h: real.one,
    points: [] as T[],
    factors: [] as T[],
    inputs: [] as T[],
  };
  let recorded: RecordedFit | undefined;
  let floatFit: FloatFit | undefined;
  let weights: readonly T[] | undefined;

  const isSame = (a: T, b: T, gap: number): boolean =>
    typeof a === "number"
      ? Math.abs(a - (b as number)) <= gap * Math.abs(a)
      : real.compare(a, b) === 0;
  const areSame = (a: readonly T[], b: readonly T[], gap: number): boolean => {
    for (let i = 0; i < a.length; i++) if (!isSame(a[i], b[i], gap)) return false;
    return true;
  };
  const copy = (from: readonly T[], into: T[]): void => {
    for (let i = 0; i < from.length; i++) into[i] = from[i];
  };

  return (x, h, points, factors, inputs) => {
    if (
      weights &&
      (onlyPointsMatter || (isSame(x, site.x, 0) && isSame(h, site.h, SAME_SITE_GAP))) &&
      areSame(site.points, points, SAME_SITE_GAP) &&
      areSame(site.factors, factors, SAME_SITE_GAP) &&
      areSame(site.inputs, inputs, 0)
    )
      return weights;
    // A refusal must not leave the last weights standing for this site.
    weights = undefined;
    site.x = x;
    site.h = h;
    copy(points, site.points);
    copy(factors, site.factors);
    copy(inputs, site.inputs);
    recorded ??= recordFit(fit, inputs.length);
    if (inDoubles) {
      floatFit ??= new FloatFit(recorded);
      weights = floatFit.weightsAt(site as FitSite<unknown> as FitSite<number>) as T[] | undefined;
    }
    return (weights ??= fitWidely(real, recorded, site));
  };
}
