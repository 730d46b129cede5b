// Hard problems, reached from easy ones.
import { type Failure, failed, roughly } from "../outcome.js";
import { type Effort, resolve, solveToTolerance } from "./adapt.js";
import { DISTURBANCES, type Start, begin, ownStart, startFromCurrent } from "./start.js";
import type { Workspace } from "./workspace.js";

/** Enough to show a smooth solution's shape; a guess is followed more closely. */
const FIRST_INTERVALS = 2;
const GUESS_INTERVALS = 16;
/** On the coarsest mesh, slow convergence mostly means that the mesh is at fault. */
const QUICK_STEPS = 10;
/** On the way, solutions need only be good starts. */
const PATH_DEFECT = 1e-5;
const PATH_TOLERANCE = 1e-3;
const PATH_STEPS = 2000;
const SHORTEST_STRIDE = 1e-5;
/** The homotopy tries these factors on the highest derivatives, until one makes the problem easy. */
const VISCOSITIES = [10, 1e3, 1e6, 1e10];

export function effortFor<T>(w: Workspace<T>, steps: number, blindIntervals: number): Effort {
  // The columns take most of the memory: some 200 MB at this limit.
  const intervals = Math.floor((w.real.bits > 53 ? 2e5 : 6e6) / (w.columnSize * w.columnCount));
  return { steps, blindIntervals: Math.min(blindIntervals, intervals), intervals };
}

/** The direct way first, then a homotopy, then other starts. A failure is the most telling one. */
export function solveSomehow<T>(
  w: Workspace<T>,
  tolerance: number,
  start?: Start<T>,
): number | Failure {
  const first = w.kernel.guess && !w.linear ? GUESS_INTERVALS : FIRST_INTERVALS;
  const attempt = (
    from: Start<T>,
    intervals: number,
    blindIntervals: number,
    steps = 100,
  ): number | Failure => {
    const caps = w.caps.length;
    w.viscosity = w.real.one;
    begin(w, from, intervals);
    const outcome = solveToTolerance(w, tolerance, effortFor(w, steps, blindIntervals));
    w.caps.length = caps;
    return outcome;
  };
  const direct = attempt(
    start ?? ownStart(w),
    first,
    600,
    first === FIRST_INTERVALS ? QUICK_STEPS : undefined,
  );
  if (isFinal(w, direct)) return direct;

  const own = start ?? ownStart(w, []);
  const retried = w.linear ? direct : attempt(own, 8 * first, 600);
  if (isFinal(w, retried)) return retried;
  // A linear problem may just need a very fine mesh, so half of the work is kept for that.
  const kept = w.linear ? w.budget / 2 : 0;
  w.budget -= kept;
  const blocked = byHomotopy(w, own);
  const reached = blocked ?? attempt(startFromCurrent(w), FIRST_INTERVALS, Infinity);
  if (!blocked && isFinal(w, reached)) return reached;
  w.budget += kept;
  if (w.linear) return attempt(own, first, Infinity);
  for (const disturbance of start ? [[], ...DISTURBANCES] : DISTURBANCES) {
    const outcome = w.budget > 0 ? attempt(ownStart(w, disturbance), GUESS_INTERVALS, 600) : direct;
    if (isFinal(w, outcome)) return outcome;
  }
  if (!blocked) return reached;
  const { cause, reason, near } = direct as Failure;
  return failed(
    cause,
    `${reason} ${blocked.reason} There may be no solution; if there is one, give a guess or use --continue.`,
    near,
  );
}

/** No other start would mend a lack of precision, or anything but the mesh in a linear problem. */
function isFinal<T>(w: Workspace<T>, outcome: number | Failure): boolean {
  return (
    typeof outcome === "number" ||
    outcome.cause === "precision" ||
    (w.linear && outcome.cause !== "unresolved")
  );
}

/**
 * With its highest derivatives multiplied by a large factor, a problem has wide layers and a weak
 * nonlinearity. Bringing the factor down to 1 is continuation in a small parameter, named or not.
 */
function byHomotopy<T>(w: Workspace<T>, start: Start<T>): Failure | undefined {
  const effort = effortFor(w, 30, 100);
  const top = VISCOSITIES.find((viscosity) => {
    w.viscosity = w.real.fromDouble(viscosity);
    begin(w, start, 2 * FIRST_INTERVALS);
    return !resolve(w, PATH_DEFECT, PATH_TOLERANCE, effort);
  });
  if (!top) return failed("no-convergence", "A homotopy found no easier problem to start from.");
  const stuck = follow(w, Math.log(3) / Math.log(top), (share) => {
    w.viscosity = w.real.fromDouble(top ** (1 - share));
  });
  if (stuck === undefined) return undefined;
  return failed(
    "no-convergence",
    `A homotopy stopped with the highest derivatives still multiplied by ${roughly(top ** (1 - stuck))}, as at a fold.`,
  );
}

/**
 * From the solved problem at share 0 to the one at share 1, which `moveTo` sets up. Returns the
 * share at which it got stuck, if it did.
 */
export function follow<T>(
  w: Workspace<T>,
  stride: number,
  moveTo: (share: number) => void,
): number | undefined {
  let [reached, start, intervals] = [0, startFromCurrent(w), w.current.n];
  for (let step = 0; reached < 1; step++) {
    if (step === PATH_STEPS || stride < SHORTEST_STRIDE || w.budget < 0) return reached;
    const [share, before] = [Math.min(1, reached + stride), w.iterations];
    moveTo(share);
    begin(w, start, FIRST_INTERVALS);
    if (resolve(w, PATH_DEFECT, PATH_TOLERANCE, effortFor(w, 12, 4 * intervals + 40))) {
      stride = (share - reached) / 3;
      continue;
    }
    [reached, start, intervals] = [share, startFromCurrent(w), w.current.n];
    stride *= w.iterations - before <= 12 ? 1.6 : 1;
  }
  return undefined;
}
