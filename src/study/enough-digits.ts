// Solves in the arithmetic that was asked for, or with more digits where float64 falls short.
import { LIMITS } from "../../generator/limits.js";
import type { Problem } from "../../generator/problem/problem.js";
import { type Scheme, isAdaptive } from "../../generator/scheme/scheme.js";
import { DEFAULT_TOLERANCE } from "../../numerics/collocation/solver.js";
import type { Outcome, Solution } from "../../numerics/outcome.js";
import type { Real, Solver } from "../compile/solver.js";
import { type MeshOptions, checkedSolve, requestFor, withRemedy } from "./checked-solve.js";
import { type SolveOptions, pointsOf, prepare } from "./prepare.js";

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
/** Loose enough for float64 to find most solutions that it cannot give precisely. */
const SCOUTING_TOLERANCE = 1e-3;
/**
 * Multiples of a big-float module's limit on its work. A vain search would take a minute, so the work is
 * brief unless float64 has seen a solution. Most problems that look singular are, and get the least.
 */
const EFFORT = { seen: 4, unseen: 0.03, singular: 0.005 };

export function solveWithEnoughDigits(problem: Problem, options: SolveOptions): Attempt {
  const { tol = DEFAULT_TOLERANCE, digits, n } = options;
  const asked = prepared(problem, options);
  if (n !== undefined || !isAdaptive(asked.scheme)) return asked.solve();
  if (digits !== undefined)
    return scouted(
      problem,
      asked,
      prepared(problem, { ...options, digits: undefined, derivatives: 0 }),
    );

  const first = asked.solve();
  const { outcome } = first;
  const lost = tol < FLOAT64_TOLERANCE ? undefined : digitsLost(first);
  if (lost === undefined) return first;
  const enough = Math.min(LIMITS.digits, Math.max(RESCUE_DIGITS, FLOAT64_DIGITS + lost));
  const wider = scouted(problem, prepared(problem, { ...options, digits: enough }), asked);
  if (wider.outcome.status === "failed") {
    // More digits may show that there is no solution to be precise about.
    return wider.outcome.cause === "singular" && outcome.status === "failed" ? wider : first;
  }
  const note = `float64 cannot meet the tolerance on this problem, so it was solved as with --digits ${enough}.`;
  return { ...wider, outcome: { ...wider.outcome, warnings: [note, ...wider.outcome.warnings] } };
}

interface Prepared extends Omit<Attempt, "outcome"> {
  readonly request: MeshOptions;
  solve(hints?: object): Attempt;
}

function prepared(problem: Problem, options: SolveOptions): Prepared {
  const { scheme, solver } = prepare(problem, options);
  const parts = { scheme, solver, points: options.at && pointsOf(options.at, problem, solver) };
  const request = requestFor(scheme, problem, options);
  return {
    ...parts,
    request,
    solve: (hints) => ({
      ...parts,
      outcome: checkedSolve(solver, scheme, problem, { ...request, ...hints }),
    }),
  };
}

/** Lets float64 do the searching, which is hundreds of times faster. */
function scouted(problem: Problem, wide: Prepared, scout: Prepared): Attempt {
  const outcome = scout.solver.solve({ tol: SCOUTING_TOLERANCE, continue: wide.request.continue });
  if (outcome.status === "solved") {
    const start = widened(outcome, wide.solver);
    return wide.solve({ start, continue: undefined, effort: EFFORT.seen });
  }
  const brief = outcome.cause === "singular" ? EFFORT.singular : EFFORT.unseen;
  const attempt = wide.solve({
    effort: brief * Math.min(1, RESCUE_DIGITS / (wide.solver.digits ?? 1)),
  });
  // A search that was cut short says less than float64's whole one.
  const isFuller =
    attempt.outcome.status === "failed" && ["no-convergence", "unresolved"].includes(outcome.cause);
  return isFuller ? { ...attempt, outcome: withRemedy(outcome, problem) } : attempt;
}

function widened(solution: Solution<Real>, { real }: Solver): Solution<Real> {
  const wide = (value: Real): Real => real.fromDouble(value as number);
  return {
    ...solution,
    parameters: Object.fromEntries(
      Object.entries(solution.parameters).map(([name, value]) => [name, wide(value)]),
    ),
    nodes: () => solution.nodes().map(wide),
    evaluate: (unknown, x, derivative) =>
      wide(solution.evaluate(unknown, real.toNumber(real.from(x)), derivative)),
  };
}

/** Undefined unless round-off may be why it failed, or keeps a reported value from the tolerance. */
function digitsLost({ outcome, solver: { real }, points }: Attempt): number | undefined {
  if (outcome.status === "failed")
    return outcome.cause === "precision" ||
      (outcome.cause === "singular" && outcome.near === undefined)
      ? 0
      : undefined;
  const reached = Object.entries(outcome.floors ?? {}).flatMap(([name, floor = 1]) => {
    const isBelow = (point: Real): boolean => {
      const size = Math.abs(real.toNumber(outcome.evaluate(name, point)));
      // An exact 0 is one that a condition gives.
      return size > 0 && size < floor;
    };
    return floor > 1 && (points ?? outcome.nodes()).some(isBelow) ? [floor] : [];
  });
  return reached.length > 0 ? Math.ceil(Math.log10(Math.max(...reached))) : undefined;
}
