// What sets a module for a spectrum, a branch or all the solutions apart from one for a single solution.
import { InputError } from "../input-error.js";
import type { Problem } from "../problem/problem.js";
import { HOLDING_CONDITION, firstValueName } from "../problem/restate/freed.js";
import type { SeparatedProblem } from "../problem/separated.js";
import { isFluxName } from "../problem/structure.js";
import { type Scheme, isAdaptive } from "../scheme/scheme.js";

/** Whether the module exports `solve`. */
export function hasSolve({ purpose }: Problem): boolean {
  return !purpose || purpose.kind === "all";
}

/** The names that the templates choose their parts by. */
export function purposeContext(scheme: Scheme, { purpose }: Problem): object {
  const single = { ...namesFor(scheme, "solve", "Outcome"), isSingle: true };
  const spectrum = namesFor(scheme, "spectrum", "SpectrumOutcome");
  if (!purpose) return single;
  if (purpose.kind === "spectrum" && scheme.kind === "stencil")
    return { ...spectrum, parameter: purpose.parameter, meshRequest: "stencil-spectrum-request" };
  if (!isAdaptive(scheme)) {
    const others = purpose.kind === "spectrum" ? ", or name a stencil scheme" : "";
    const task = { spectrum: "A spectrum", branch: "A branch", all: "A search for all solutions" };
    throw new InputError(
      `${task[purpose.kind]} is not found with this scheme. Leave out --scheme${others}.`,
    );
  }
  if (purpose.kind === "all") return { ...single, all: true };
  if (purpose.kind === "spectrum") return { ...spectrum, meshRequest: "spectrum-request" };
  const branch = namesFor(scheme, "branch", "BranchOutcome");
  return { ...branch, parameter: purpose.parameter, meshRequest: false };
}

function namesFor({ kind }: Scheme, entry: string, outcome: string): object {
  const request = `${entry[0].toUpperCase()}${entry.slice(1)}Request`;
  return { entryTemplate: `${kind}-${entry}`, request, outcome, isSingle: false, all: false };
}

/** The parameter that a driver sets itself, and a request does not. */
export function drivenParameter({ purpose }: Problem): string | undefined {
  if (purpose?.kind === "branch") return firstValueName(purpose.parameter);
  return purpose?.kind === "spectrum" ? purpose.parameter : undefined;
}

/** What the collocation drivers must be told of the problem, besides its layout. */
export function driverFacts(problem: Problem, separated: SeparatedProblem): object {
  const { purpose, unknowns } = problem;
  if (purpose?.kind === "branch") {
    const holding = separated.conditions.findIndex(({ text }) => text === HOLDING_CONDITION);
    return { firstValue: drivenParameter(problem), holding };
  }
  if (purpose?.kind !== "spectrum") return {};
  const measured = unknowns.flatMap(({ name, order }, j) =>
    order > 0 && !isFluxName(name) ? j : [],
  );
  return { eigenvalue: purpose.parameter, measured, isSturm: isSturmShaped(separated) };
}

/** One equation of second order, with one condition at each end, and one at each point where the slope jumps. */
function isSturmShaped({ components, conditions, jumps }: SeparatedProblem): boolean {
  const stations = [0, 1, ...jumps.map(([, station]) => station)];
  return (
    components[0].order === 2 &&
    components.length === 1 + jumps.length &&
    jumps.every(([, , [, derivative]]) => derivative === 1) &&
    stations.every((station) => conditions.filter((own) => own.station === station).length === 1)
  );
}
