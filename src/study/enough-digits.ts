// Solves in the arithmetic that was asked for, or with more digits where float64 falls short.
import { LIMITS } from "../../generator/limits.js";
import { approximate } from "../../generator/problem/constants.js";
import type { Problem } from "../../generator/problem/problem.js";
import { isLinear, pinnedBy } from "../../generator/problem/structure.js";
import { type Scheme, isAdaptive } from "../../generator/scheme/scheme.js";
import { DEFAULT_TOLERANCE } from "../../numerics/collocation/solver.js";
import type { Outcome, Solution } from "../../numerics/outcome.js";
import type { Real, Solver } from "../compile/solver.js";
import { type MeshOptions, checkedSolve, requestFor, withRemedy } from "./checked-solve.js";
import { type SolveOptions, pointsOf, prepare } from "./prepare.js";
import { converted } from "./solutions.js";

export interface Attempt {
  readonly scheme: Scheme;
  readonly solver: Solver;
  /** Those of the options, if they have any. */
  readonly points: readonly Real[] | undefined;
  readonly outcome: Outcome<Real>;
}

/** The tightest tolerance that float64 meets on a well-conditioned problem. */
const FLOAT64_TOLERANCE = 1e-14;
const FLOAT64_DIGITS = 16;
const RESCUE_DIGITS = 32;
/** With more round-off than this, float64 has not seen enough of a solution to start from. */
const SCOUTING_TOLERANCE = 1e-3;
/**
 * Multiples of a big-float module's limit on its work. A vain search would take a minute, so the work is
 * brief unless float64 has seen a solution. Most problems that look singular are, and get the least.
 */
const EFFORT = { seen: 4, brief: 0.025, singular: 0.005 };
/** In intervals times the square of the unknowns: the brief effort ends before Newton's method does on a larger problem. */
const BRIEFLY_SOLVED = 1500;

export function solveWithEnoughDigits(problem: Problem, options: SolveOptions): Attempt {
  const { tol = DEFAULT_TOLERANCE, digits, n } = options;
  const asked = prepared(problem, options);
  if (n !== undefined || !isAdaptive(asked.scheme)) return asked.solve();
  if (digits !== undefined) {
    const scout = prepared(problem, { ...options, digits: undefined, derivatives: 0 });
    const seen = scout.solver.solve({ ...scout.request, tol: Math.max(tol, DEFAULT_TOLERANCE) });
    const attempt = afterScouting(asked, scout, seen, EFFORT.seen);
    // A search that was cut short says less than float64's whole one.
    const isFuller =
      seen.status === "failed" && ["no-convergence", "unresolved"].includes(seen.cause);
    return attempt.outcome.status === "failed" && isFuller
      ? { ...attempt, outcome: withRemedy(seen, problem) }
      : attempt;
  }

  const first = asked.solve();
  const { outcome } = first;
  const lost = tol < FLOAT64_TOLERANCE ? undefined : digitsLost(problem, first);
  if (lost === undefined) return first;
  const size = outcome.status === "solved" ? outcome.intervals * problem.unknowns.length ** 2 : 0;
  if (size > BRIEFLY_SOLVED && !isLinear(problem)) return first;
  const enough = Math.min(LIMITS.digits, Math.max(RESCUE_DIGITS, FLOAT64_DIGITS + lost));
  // A solution with raised floors is good enough not to wait long for a better one.
  const effort = outcome.status === "solved" ? EFFORT.brief : EFFORT.seen;
  const wider = afterScouting(
    prepared(problem, { ...options, digits: enough }),
    asked,
    outcome,
    effort,
  );
  if (wider.outcome.status === "failed") {
    // More digits may show that a linear problem has no solution to be precise about.
    return isLinear(problem) && wider.outcome.cause === "singular" && outcome.status === "failed"
      ? wider
      : first;
  }
  const note = `float64 cannot meet the tolerance on this problem, so it was solved as with --digits ${enough}.`;
  return { ...wider, outcome: { ...wider.outcome, warnings: [note, ...wider.outcome.warnings] } };
}

interface Prepared extends Pick<Attempt, "scheme" | "solver"> {
  readonly request: MeshOptions;
  solve(hints?: object): Attempt;
}

function prepared(problem: Problem, options: SolveOptions): Prepared {
  const { scheme, solver } = prepare(problem, options);
  const pointsOn = (outcome?: Outcome<Real>): Real[] | undefined =>
    options.at && pointsOf(options.at, problem, solver, outcome);
  // Bad input shows before anything is solved.
  pointsOn();
  const request = requestFor(scheme, problem, options);
  return {
    scheme,
    solver,
    request,
    solve(hints) {
      const outcome = checkedSolve(solver, scheme, problem, { ...request, ...hints });
      return { scheme, solver, outcome, points: pointsOn(outcome) };
    },
  };
}

/** Lets float64 do the searching, which is hundreds of times faster. `seen` is what it has found so far. */
function afterScouting(
  wide: Prepared,
  scout: Prepared,
  seen: Outcome<Real>,
  effort: number,
): Attempt {
  const isWithinReach = seen.status === "failed" && (seen.attainable ?? 1) < SCOUTING_TOLERANCE;
  const found = isWithinReach
    ? scout.solver.solve({ ...scout.request, tol: SCOUTING_TOLERANCE, derivatives: 0 })
    : seen;
  if (found.status === "solved")
    return wide.solve({ start: widened(found, wide.solver), continue: undefined, effort });
  const brief = found.cause === "singular" ? EFFORT.singular : EFFORT.brief;
  return wide.solve({ effort: brief * Math.min(1, RESCUE_DIGITS / (wide.solver.digits ?? 1)) });
}

export function widened(solution: Solution<Real>, { real }: Solver): Solution<Real> {
  return converted(
    solution,
    (value) => real.fromDouble(value as number),
    (x) => real.toNumber(real.from(x)),
  );
}

/** Undefined unless round-off may be why it failed, or keeps a reported value from the tolerance. */
function digitsLost(
  problem: Problem,
  { outcome, solver: { real }, points }: Attempt,
): number | undefined {
  if (outcome.status === "failed")
    return outcome.cause === "precision" ||
      (outcome.cause === "singular" && outcome.near === undefined)
      ? 0
      : undefined;
  const given = problem.conditions.flatMap((condition) => pinnedBy(condition)?.sample ?? []);
  const reached = Object.entries(outcome.floors ?? {}).flatMap(([name, floor = 1]) => {
    const isBelow = (point: Real): boolean => {
      const isGiven = given.some(
        (sample) =>
          sample.name === name &&
          sample.order === 0 &&
          approximate(problem.parameters, sample.at) === point,
      );
      return !isGiven && Math.abs(real.toNumber(outcome.evaluate(name, point))) < floor;
    };
    return floor > 1 && (points ?? outcome.nodes()).some(isBelow) ? [floor] : [];
  });
  return reached.length > 0 ? Math.ceil(Math.log10(Math.max(...reached))) : undefined;
}
