// What a module's test claims. A run of the module decides which claims apply, but never a bound:
// each is the tolerance asked for, the derived order, or what round-off can do.
import { widerThan } from "../../../../generator/derive/quadrature.js";
import { leastSize } from "../../../../generator/emit/module.js";
import { isHalfLine } from "../../../../generator/problem/structure.js";
import { isAdaptive } from "../../../../generator/scheme/scheme.js";
import { ROUND_OFF_LEVEL } from "../../../../numerics/checks/compare.js";
import type { Solution } from "../../../../numerics/outcome.js";
import type { Real, Solver } from "../../../compile/solver.js";
import { estimatedSolve } from "../../../study/checked-solve.js";
import { orderBetween } from "../../../study/convergence-verdict.js";
import { ORDER_SLACK, meshSeries } from "../../../study/convergence.js";
import { type Subject, Unfit } from "../subject.js";
import { type Reference, type Table, type Witnesses, errorIn } from "./witnesses.js";

/** A request is the code of its members. */
export type Claim = { readonly title: string; readonly table: Table } & (
  | { readonly request: string; readonly bound: number }
  | { readonly coarse: string; readonly fine: string; readonly gain: number }
);

export interface Claims {
  readonly claims: readonly Claim[];
  /** Requests that are cheap to solve, and that use every term between them. */
  readonly probes: readonly string[];
  /** Where the module's own problem shows less than the scheme's order. */
  readonly ownOrder?: { readonly order: number; readonly n: number };
  readonly warnings: readonly string[];
}

interface Run {
  readonly size: number;
  readonly request: string;
  readonly solution: Solution<Real>;
}

const TOLERANCES = [1e-4, 1e-7, 1e-9];
/** So many meshes are tried, until so many are solved; fewer where each is dear. */
const MESHES = { tried: 12, solved: 5, dear: 3 };
/** Big floats cost the cube of a system's size. */
const MOST_TWIN_UNKNOWNS = { element: 3, stencil: 6, basis: 4 };
/** A module has reached a reference if it is within this many of its error estimates. */
const ESTIMATE_SLACK = 10;
/** An error shows an order only if it is this many times the reference's own. */
const CLEAR_OF_REFERENCE = 30;
/** What a spectral method must gain in a step or two. */
const SPECTRAL_GAIN = 100;
/** A gain is claimed only with this much to spare, for another engine's rounding. */
const GAIN_MARGIN = 1.1;
/** On a coarse mesh, round-off leaves more than this share of the digits, if the scheme is well conditioned. */
const KEPT_DIGITS = 0.7;
/** A twin with so many fewer digits has a round-off well above the module's. */
const ROUGH_TWIN_DIGITS = 3;
/** Big floats of so many digits have 53 bits, with their spare ones. */
const DIGITS_LIKE_FLOAT64 = 11;

/** The coarser the mesh, the more each weight matters. */
const COARSE_ELEMENTS = [2, 8];

const WRONG_EXACT =
  "The module does not converge to the problem's exact solution. Check that formula, or give a guess near it.";
const NO_CLAIMS = "Its test compares no values, since no bound is known for them here.";
const UNCONFIRMED = "No other method solved this problem, so its solution is unconfirmed.";

export function claimsFor(solver: Solver, witnesses: Witnesses): Claims {
  const { subject } = witnesses;
  const { runs, reference, warnings } = runsToReference(solver, witnesses);
  const accuracy = isAdaptive(subject.scheme)
    ? { claims: reference ? toleranceClaims(runs, reference) : [] }
    : convergenceClaims(solver, subject, runs, reference);
  const { variant } = witnesses.example;
  const plain = isAdaptive(subject.scheme) ? runs[0].request : `n: ${runs[0].size}`;
  const claims = [...discreteClaims(solver, witnesses), ...accuracy.claims];
  const unclaimed = claims.length > 0 ? [] : [NO_CLAIMS];
  return {
    ...accuracy,
    claims,
    // Without its partials, a callback module's own Jacobian is made of differences.
    probes: [
      ...(subject.problem.generic ? [] : [plain]),
      ...(variant ? [`${plain}, ${variant}`] : []),
    ],
    warnings: [...new Set([...warnings, ...runs[0].solution.warnings, ...unclaimed])],
  };
}

/** Whether the same scheme can be afforded in big floats. */
export function hasTwin({ scheme, problem }: Subject): boolean {
  return problem.unknowns.length <= MOST_TWIN_UNKNOWNS[scheme.kind];
}

/** Ever finer. It throws at its end, if too few were solved. */
function* runsOf(solver: Solver, witnesses: Witnesses): Generator<Run> {
  const { scheme, problem } = witnesses.subject;
  const adapts = isAdaptive(scheme);
  const reasons: string[] = [];
  let solved = 0;
  for (const size of adapts ? TOLERANCES : meshSeries(scheme, problem, MESHES.tried)) {
    const request = adapts ? `tol: ${size.toExponential()}` : `n: ${size}`;
    const outcome = estimatedSolve(solver, scheme, problem, witnesses.request(request));
    if (outcome.status === "failed") {
      reasons.push(outcome.reason);
      if (adapts || outcome.cause === "precision") break;
    } else {
      solved++;
      yield { size, request, solution: outcome };
    }
  }
  // On the finest meshes, round-off hides the cause.
  const reason = reasons[(reasons.length - 1) >> 1];
  if (solved < 2) throw new Unfit(`the module does not solve its problem: ${reason}`);
}

/** Runs the module until it has reached a reference, which is the exact solution if it reaches that. */
function runsToReference(
  solver: Solver,
  witnesses: Witnesses,
): { runs: Run[]; reference?: Reference; warnings: string[] } {
  const { scheme, problem, digits } = witnesses.subject;
  const isDear = digits !== undefined || !hasTwin(witnesses.subject);
  const runs: Run[] = [];
  const isReached = (reference: Reference): boolean => {
    const { size, solution } = runs[runs.length - 1];
    const expected = isAdaptive(scheme) ? size : (solution.errorEstimate ?? Infinity);
    const allowed = ESTIMATE_SLACK * expected * floorOf(solution) + noiseOf(solver, reference);
    return errorIn(reference, solver, solution) <= allowed;
  };
  const exactOf = (): Reference | undefined => witnesses.exact(runs[0].solution);
  const chosen = (exact = exactOf()): Reference | undefined =>
    exact && (problem.generic || isReached(exact))
      ? exact
      : witnesses.independent(runs[runs.length - 1].solution);

  for (const run of runsOf(solver, witnesses)) {
    if (runs.push(run) < (isDear ? MESHES.dear : MESHES.solved)) continue;
    const reference = chosen();
    if (!reference || isReached(reference)) break;
  }
  const reference = chosen();
  if (reference && !isReached(reference))
    throw new Unfit(`the module does not converge to ${reference.source}`);
  const warnings = [
    ...(exactOf() && reference !== exactOf() ? [WRONG_EXACT] : []),
    ...(reference ? [] : [UNCONFIRMED]),
  ];
  return { runs, reference, warnings };
}

/** What replaces the 1 in max(1, |value|), if round-off has raised that. */
function floorOf({ floors = {} }: Solution<Real>): number {
  return Math.max(1, ...Object.values(floors).map((floor = 1) => floor));
}

function noiseOf({ real }: Solver, { accuracy }: Reference): number {
  return Math.max(CLEAR_OF_REFERENCE * accuracy, ROUND_OFF_LEVEL * real.epsilon);
}

function toleranceClaims(runs: readonly Run[], table: Reference): Claim[] {
  return runs
    .filter(({ size, solution }) => size > table.accuracy && !solution.floors)
    .map(({ request, size }) => ({
      title: `the error is within the tolerance with ${request}`,
      table,
      request,
      bound: size + table.accuracy,
    }));
}

function convergenceClaims(
  solver: Solver,
  subject: Subject,
  runs: readonly Run[],
  table: Reference | undefined,
): Pick<Claims, "claims" | "ownOrder"> {
  if (!table) return { claims: [] };
  const order = orderEverywhere(subject);
  const clear = runs
    .map((run) => ({ ...run, error: errorIn(table, solver, run.solution) }))
    .filter(({ error }) => error > noiseOf(solver, table));
  // Over two steps if possible, since the points lie differently on each mesh. The finest come first.
  const spans = [2, 1].flatMap((steps) =>
    clear
      .slice(steps)
      .map((fine, i) => ({ coarse: clear[i], fine }))
      .reverse(),
  );
  const claimed = (title: string, gain: (refinement: number) => number): Claim[] =>
    spans
      .map(({ coarse, fine }) => ({ coarse, fine, least: gain(fine.size / coarse.size) }))
      .filter(({ coarse, fine, least }) => coarse.error / fine.error > GAIN_MARGIN * least)
      .slice(0, 1)
      .map(({ coarse, fine, least }) => ({
        title,
        table,
        coarse: coarse.request,
        fine: fine.request,
        gain: least,
      }));
  if (order === undefined)
    return { claims: claimed("the error falls steeply", () => SPECTRAL_GAIN) };

  const [last] = spans;
  const shown =
    last &&
    orderBetween({ ...last.coarse, n: last.coarse.size }, { ...last.fine, n: last.fine.size });
  // Errors that grow, that stall so low, or that come with a warning are round-off.
  const isTruncation =
    last &&
    shown > 0 &&
    last.fine.error > solver.real.epsilon ** KEPT_DIGITS &&
    last.fine.solution.warnings.length === 0;
  if (isTruncation && !subject.problem.generic && shown < order - 2 * ORDER_SLACK)
    return { claims: [], ownOrder: { order: shown, n: last.fine.size } };
  const gain = (refinement: number): number => refinement ** (order - ORDER_SLACK);
  return { claims: claimed(`the order is ${order}`, gain) };
}

/** An element's order is that at the nodes; between them, its degree limits it. */
function orderEverywhere({ scheme, problem }: Subject): number | undefined {
  if (scheme.kind !== "element") return scheme.order;
  const points = scheme.points(widerThan(undefined, scheme.order)).length;
  return Math.min(scheme.order, ...problem.unknowns.map(({ order }) => points + order));
}

/** On a coarse mesh every weight shows, in the values or in a derivative. */
function discreteClaims(solver: Solver, witnesses: Witnesses): Claim[] {
  const { scheme, problem } = witnesses.subject;
  if (isHalfLine(problem) || !hasTwin(witnesses.subject)) return [];
  const sizes = scheme.kind === "element" ? COARSE_ELEMENTS : meshSeries(scheme, problem, 4);
  // A stencil needs room for interior rows between those at its ends.
  const roomy = sizes.filter(
    (n) => scheme.kind !== "stencil" || n > leastSize(scheme, problem) + 1,
  );
  const unchecked = scheme.kind === "element" ? "" : ", check: false";
  const { variant } = witnesses.example;
  return ["", ...(variant ? [`, ${variant}`] : [])].flatMap((more) => {
    for (const n of roomy.slice(0, 2)) {
      const request = `n: ${n}${unchecked}${more}`;
      if (solver.solve(witnesses.request(request)).status === "failed") continue;
      // A callback's extras change no result, and save its twin the differences.
      const table = witnesses.discrete(
        n,
        problem.generic ? `n: ${n}${unchecked}, ${variant}` : request,
      );
      const bound = table && roundOffBound(solver, witnesses, request, table);
      if (table && bound)
        return { title: `only round-off is lost with ${request}`, table, request, bound };
    }
    return [];
  });
}

/** Undefined if round-off leaves too little to compare. */
function roundOffBound(
  solver: Solver,
  witnesses: Witnesses,
  request: string,
  table: Table,
): number | undefined {
  const usual = solver.real.epsilon ** KEPT_DIGITS;
  if (errorIn(table, solver, solver.solve(witnesses.request(request))) <= usual / 10) return usual;
  // The scheme may be ill conditioned, which a twin with fewer digits shows too.
  const digits = Math.max(1, (solver.digits ?? DIGITS_LIKE_FLOAT64) - ROUGH_TWIN_DIGITS);
  const rough = witnesses.twin(digits);
  const error = errorIn(table, rough, rough.solve(witnesses.request(request, digits)));
  return error < 1 ? Math.max(usual, error) : undefined;
}
