// Algebraic unknowns and definitions read derivatives, or magnify errors, and so may be less accurate
// than the components that the driver measures. They are measured here, and the mesh refined for them.
import { gapOf, sizeOf } from "../../arithmetic.js";
import { type TermsAt, pointsAtShares } from "../../restated/restating.js";
import { unknownOn } from "../algebraic.js";
import { place } from "../failures.js";
import { converge } from "../iterate.js";
import { Spline } from "../pieces.js";
import { begin, halved, startAgain } from "../start.js";
import type { Curve, Part, Reached, Workspace } from "../workspace.js";

/** Errors are largest at the ends of an interval, but at a node itself a value may be from either side. */
const REPORTED_SHARES = [1e-4, 0.13, 0.37, 0.81, 1 - 1e-4];
/** Covers the finer solution's own error. */
const REPORTED_SAFETY = 2;
/** A refinement aims at this share of what would just do. There are so many, and each must gain this factor. */
const REFINEMENTS = { aim: 1 / 8, count: 4, gain: 2 };
/** Near its zeros, a large value is not asked for more than so many units of the round-off of its size. */
const REPORTED_ROUND_OFF = 1000;
/** No tolerance is tried below so many units of round-off; and after one that fails, none within this factor of it. */
const TIGHTEST = { units: 1000, retreat: 30 };
const FINER_STEPS = 10;

interface Miss {
  readonly name: string;
  readonly error: number;
  readonly near: number;
  /** The first point at which it has no value, if there is one. */
  readonly undefinedAt?: number;
}

/** `definitions` are listed by `at`. The algebraic unknowns are in the layout. */
export function reportedValues<T, P>(
  definitions: readonly string[] = [],
  at: TermsAt<T, P> = () => [],
): Part<T, P> {
  const missesOf = (w: Workspace<T, P>, found: Reached<T>, tolerance: number): Miss[] => {
    const against = (other: Curve<T>): Miss[] =>
      compared(w, definitions, at, found, other, tolerance);
    // The other mesh of the driver's last pair mostly agrees already, at no cost.
    const first = against(new Spline(w.other.n === found.spline.n ? w.current : w.other));
    if (first.every(({ error }) => error <= tolerance)) return first;
    const start = startAgain(w, found.spline);
    begin(w, { ...start, nodes: halved(halved(start.nodes ?? [])) }, 1);
    return converge(w, tolerance, FINER_STEPS) ? first : against(new Spline(w.current));
  };
  return {
    around: (w, solve) => (tolerance, start) => {
      const first = solve(tolerance, start);
      if (first.status === "failed") return first;
      let [found, misses, wanted] = [first, missesOf(w, first, tolerance), tolerance];
      let least = TIGHTEST.units * w.real.epsilon;
      for (let round = 0; round < REFINEMENTS.count && worstOf(misses) > tolerance; round++) {
        const aim = (REFINEMENTS.aim * Math.min(wanted, found.error) * tolerance) / worstOf(misses);
        const tighter = Math.max(aim, least);
        if (!(tighter < wanted)) break;
        const next = solve(tighter, startAgain(w, found.spline));
        if (next.status === "failed") {
          least = TIGHTEST.retreat * tighter;
          continue;
        }
        const now = missesOf(w, next, tolerance);
        const gain = worstOf(misses) / worstOf(now);
        // What else the first solve said holds for the tolerance that was asked for.
        const error = Math.min(next.error, first.error);
        if (gain > 1)
          [found, misses, wanted] = [{ ...first, spline: next.spline, error }, now, tighter];
        if (!(gain > REFINEMENTS.gain)) break;
      }
      return { ...found, warnings: [...found.warnings, ...warningsOf(w, misses, tolerance)] };
    },
  };
}

function warningsOf<T>(w: Workspace<T>, misses: readonly Miss[], tolerance: number): string[] {
  const [worst, ...others] = misses
    .filter(({ error }) => error > tolerance)
    .sort((p, q) => q.error - p.error);
  const gaps = misses.flatMap(({ name, undefinedAt }) =>
    undefinedAt === undefined ? [] : `${name} has no value near ${place(w, undefinedAt)}.`,
  );
  if (!worst) return gaps;
  const likewise =
    others.length > 0
      ? ` By less, so does each of: ${others.map(({ name }) => name).join(", ")}.`
      : "";
  return [
    ...gaps,
    `${worst.name} misses the tolerance near ${place(w, worst.near)}, where its error is about ${worst.error.toExponential(0)}.${likewise}`,
  ];
}

function worstOf(misses: readonly Miss[]): number {
  return Math.max(...misses.map(({ error }) => error));
}

/** The worst error of each, in the measure of the tolerance. */
function compared<T, P>(
  w: Workspace<T, P>,
  definitions: readonly string[],
  at: TermsAt<T, P>,
  { spline, scales }: Reached<T>,
  other: Curve<T>,
  tolerance: number,
): Miss[] {
  const { real, layout, carriers, sizes, domain } = w;
  const valuesOn = (curve: Curve<T>, x: T): T[] => [
    ...carriers.algebraic.map((j) => unknownOn(real, carriers, curve, j, 0, x)),
    ...at(domain.p, x, (name, derivative) => {
      const parameter = layout.parameters.indexOf(name);
      const j = parameter < 0 ? layout.unknowns.indexOf(name) : sizes.equations + parameter;
      return unknownOn(real, carriers, curve, j, derivative, x);
    }),
  ];
  const points = pointsAtShares(real, spline.nodes(), REPORTED_SHARES);
  const [own, others] = [spline, other].map((curve) => points.map((x) => valuesOn(curve, x)));
  return [...carriers.algebraic.map((j) => layout.unknowns[j]), ...definitions].map((name, q) => {
    const size = own.reduce((most, values) => Math.max(most, sizeOf(real, values[q]) || 0), 0);
    // A small unknown has its own scale. A definition may be small because its terms cancel.
    const scale =
      q < carriers.algebraic.length
        ? Math.max(size, scales[carriers.algebraic[q]] / domain.length)
        : 1;
    const floor = Math.max(
      Math.min(1, scale),
      (REPORTED_ROUND_OFF * real.epsilon * size) / tolerance,
    );
    const errors = own.map(
      (values, i) =>
        (REPORTED_SAFETY * gapOf(real, values[q], others[i][q])) /
        Math.max(floor, sizeOf(real, values[q])),
    );
    const error = errors.reduce((most, each) => Math.max(most, each || 0), 0);
    const gap = own.findIndex((values) => Number.isNaN(real.toNumber(values[q])));
    const pointAt = (i: number): number => real.toNumber(points[Math.max(0, i)]);
    return {
      name,
      error,
      near: pointAt(errors.indexOf(error)),
      undefinedAt: gap < 0 ? undefined : pointAt(gap),
    };
  });
}
