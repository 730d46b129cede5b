// Densities, concentrations and fields may span many decades and keep their sign. Newton's method
// then overshoots 0, and settles on nothing. This is the way for them, where the usual ones fail.
import type { Failure } from "../../outcome.js";
import { solveToTolerance } from "../adapt.js";
import { keeping } from "../budget.js";
import { DEFECT_NOISE_UNITS, measureDefects } from "../defects.js";
import { converge, ownIterate } from "../iterate.js";
import { adaptMesh } from "../mesh.js";
import { effortFor } from "../resolve.js";
import { begin } from "../start.js";
import type { Part, Reached, Start, Workspace } from "../workspace.js";
import { confinerOf, keepsSigns } from "./mirror-images.js";
import { polynomialStart } from "./own-start.js";
import type { KeptSign } from "./signed-iterate.js";
import { type Gait, approachBySigns } from "./signed-steps.js";

/** An unknown whose sign some term needs, with the values at which its terms come into play. */
export type GuardedUnknown<T> = readonly [component: number, typical: readonly T[]];

/** Given values of one unknown that are this factor apart leave a polynomial start little hope. */
const WIDE_SPAN = 1e6;
/** The usual ways then have this share of the work first, which is ample where they succeed at once. */
const USUAL_SHARE = 1 / 256;
/** This way may add such a share to the work. */
const SIGNED_SHARE = 1 / 2;
/** Each try's gait, and its factor on the start of an unknown that no condition gives a size. */
const SIGNED_TRIES: readonly (readonly [Gait, number])[] = [
  ["paced", 1],
  ["bold", 1],
  ["paced", 4],
  ["bold", 1 / 4],
];
const SIGNED_INTERVALS = 32;
/** From a solution that is so near, Newton's method needs few steps, and the mesh few more intervals. */
const FINISH = { steps: 30, blindIntervals: 100 };
/**
 * Corrections can use a mesh whose defects are this share of a unit of round-off. Such defects are too noisy
 * to be chased one by one, so the mesh is just laid out for them a few times.
 */
const POLISH = { units: 0.1, passes: 2, growth: 2 };

export function keptSigns<T, P>(guardedFor: (p: P) => GuardedUnknown<T>[]): Part<T, P> {
  return {
    around: (w, solve) => (tolerance, start) => {
      const { work } = w;
      const guarded = guardedFor(w.domain.p);
      const signs = signsToKeep(w, guarded);
      if (signs.length === 0) return solve(tolerance, start);
      const allowance = SIGNED_SHARE * work.budget;
      const usually = (share: number): Reached<T> | Failure => {
        w.remedy = undefined;
        return keeping(work, (1 - share) * work.budget, () => solve(tolerance, start));
      };
      const bySigns = (): Reached<T> | Failure | undefined =>
        keeping(work, work.budget - allowance, () =>
          solveBySigns(w, tolerance, signs, guarded, start),
        );
      // An outer part solves again, so what has worked is tried first.
      if (w.remedy) return bySigns() ?? usually(1);
      const isWide = signs.some(([j]) => spanOf(givenValues(w, j)) > WIDE_SPAN);
      const first = usually(isWide ? USUAL_SHARE : 1);
      if (first.status === "solved") return first;
      return bySigns() ?? (isWide ? usually(1) : first);
    },
  };
}

function givenValues<T>({ real, kernel, domain }: Workspace<T>, component: number): number[] {
  return kernel
    .given(domain.p)
    .flatMap(([[j, derivative], , value]) =>
      j === component && derivative === 0 ? real.toNumber(value) : [],
    )
    .filter((value) => value !== 0);
}

function spanOf(values: readonly number[]): number {
  return Math.max(...values.map(Math.abs)) / Math.min(...values.map(Math.abs));
}

/** Those of the guarded unknowns, and of any that the nonlinear terms read and whose given values have one sign. */
function signsToKeep<T>(w: Workspace<T>, guarded: readonly GuardedUnknown<T>[]): KeptSign[] {
  const { layout, real } = w;
  return layout.slots.slice(0, layout.nonlinearSlots).flatMap(([j, derivative]): KeptSign[] => {
    if (derivative > 0 || j >= layout.unknowns.length) return [];
    const given = givenValues(w, j);
    const typical = guarded.find(([component]) => component === j)?.[1];
    if (given.length === 0) return typical ? [[j, real.toNumber(typical[0]) < 0 ? -1 : 1]] : [];
    return given.every((value) => value > 0 === given[0] > 0) ? [[j, Math.sign(given[0])]] : [];
  });
}

/** Undefined if no try finds a solution. */
function solveBySigns<T>(
  w: Workspace<T>,
  tolerance: number,
  signs: readonly KeptSign[],
  guarded: readonly GuardedUnknown<T>[],
  start?: Start<T>,
): Reached<T> | Failure | undefined {
  const unsized = guarded.filter(([j]) => givenValues(w, j).length === 0);
  const tries = SIGNED_TRIES.filter(([, factor]) => factor === 1 || unsized.length > 0).map(
    ([gait, factor]) => [gait, levelStart(w, signs, unsized, factor)] as const,
  );
  const confined = signs.filter(([j]) => guarded.some(([component]) => component === j));
  const confine = confinerOf(w, confined);
  for (const [gait, from] of start ? [["bold", start] as const, ...tries] : tries) {
    if (w.work.budget <= (from.nodes?.length ?? SIGNED_INTERVALS)) break;
    w.remedy = undefined;
    begin(w, from, SIGNED_INTERVALS);
    if (!approachBySigns(w, signs, gait)) continue;
    // A correction cannot cross the jumps of another part.
    const corrector = w.domain.crossings.length === 0 ? w.hooks.corrector : undefined;
    w.remedy = { confine, corrector };
    const outcome = finishNear(w, tolerance);
    if (outcome.status === "solved" && keepsSigns(w, confined, tolerance)) return outcome;
    // More digits would mend this one, unless it rests on mirror images.
    const lacksDigits = outcome.status === "failed" && outcome.cause === "precision";
    if (lacksDigits && keepsSigns(w, confined, 0)) return outcome;
  }
  w.remedy = undefined;
  return undefined;
}

/** From the current pieces, with all the checks of any other solve. */
function finishNear<T>(w: Workspace<T>, tolerance: number): Reached<T> | Failure {
  ownIterate(w);
  for (let pass = 0; pass < POLISH.passes && w.remedy?.corrector; pass++) {
    const trouble = converge(w, tolerance, FINISH.steps);
    if (trouble) return trouble;
    measureDefects(w, DEFECT_NOISE_UNITS, true);
    const [target, most] = [POLISH.units * w.real.epsilon, POLISH.growth * w.current.n];
    adaptMesh(w, { target, widening: POLISH.growth, most, caps: [] });
  }
  return solveToTolerance(w, tolerance, effortFor(w, FINISH.steps, FINISH.blindIntervals), false);
}

/**
 * The user's guess, where there is one. A signed unknown is fitted to its given values, or else is level at
 * the geometric mean of its typical ones. The others are level, so that the steps bring their drops in by degrees.
 */
function levelStart<T>(
  w: Workspace<T>,
  signs: readonly KeptSign[],
  unsized: readonly GuardedUnknown<T>[],
  factor: number,
): Start<T> {
  const { real, kernel, domain } = w;
  const fitted = polynomialStart(w, []);
  const middle = real.add(domain.stations[0], real.fromDouble(domain.length / 2));
  return {
    value(j, derivative, x) {
      const sign = signs.find(([component]) => component === j)?.[1];
      const typical = unsized.find(([component]) => component === j)?.[1];
      if (kernel.guess?.(domain.p, j, 0, x) !== undefined || (sign && !typical))
        return fitted.value(j, derivative, x);
      if (derivative > 0) return real.zero;
      if (!sign || !typical) return fitted.value(j, 0, middle);
      const logs = typical
        .map((value) => Math.log(Math.abs(real.toNumber(value))))
        .filter(Number.isFinite);
      const mean = logs.reduce((sum, log) => sum + log / logs.length, 0);
      return real.fromDouble(sign * factor * Math.exp(mean));
    },
  };
}
