// The interface of the first release, for the modules that it generated. It must never change.
import type { Arithmetic } from "../arithmetic.js";
import { type Outcome, failed } from "../outcome.js";
import { intervalBudget } from "./budget.js";
import type {
  CollocationRequest,
  CollocationTables,
  ElementKernel,
  ElementLayout,
  ProblemConstants,
  Terms,
  Tie,
} from "./model.js";
import { checkedValues } from "./parts/checked-values.js";
import { coupledScales } from "./parts/coupled-scales.js";
import { type Feature, features } from "./parts/features.js";
import { halfLine } from "./parts/half-line.js";
import { hiddenJumps } from "./parts/hidden-jumps.js";
import { interfaces } from "./parts/interfaces.js";
import { nearestParameters } from "./parts/nearest-parameters.js";
import { newtonMethod } from "./parts/newton.js";
import { pivoting } from "./parts/pivoting.js";
import { poles } from "./parts/poles.js";
import { systemModes } from "./parts/system-modes.js";
import { elementSolver } from "./solver.js";
import type { Part } from "./workspace.js";

export interface CollocationLayout<Unknown extends string = string> extends Omit<
  ElementLayout<Unknown>,
  "budget"
> {
  /** So many of the first given values stand at singular ends. They are not imposed, but checked. */
  readonly redundantValues: number;
  readonly jumps: readonly Tie[];
  /** On a half-line: for each component, the degree of the polynomial that it tends to. */
  readonly tails?: readonly number[];
}

export interface CollocationKernel<T, P> extends ElementKernel<T, P> {
  features?(p: P): Feature<T>[];
  divisors?(...args: Parameters<Terms<T, P>>): T[];
}

export function collocationSolver<
  T,
  P extends ProblemConstants<T>,
  Unknown extends string,
  Request extends CollocationRequest<T>,
>(
  real: Arithmetic<T>,
  layout: CollocationLayout<Unknown>,
  tables: CollocationTables<T>,
  kernel: CollocationKernel<T, P>,
  constantsOf: (request: Request) => P,
  parameterOf?: (p: P, name: string) => T | undefined,
): (request: Request) => Outcome<T, Unknown> {
  const { redundantValues, tails, jumps, unknowns, parameters } = layout;
  const featuresOf = (p: P): Feature<T>[] => kernel.features?.(p) ?? [];
  const nearest = nearestParameters<T, P>();
  const parts: (Part<T, P> | false | undefined)[] = [
    checkedValues((p) => kernel.given(p).slice(0, redundantValues)),
    tails && halfLine(tails, (p) => featuresOf(p).map(([centre]) => centre)),
    parameters.length > 0 && {
      around(w, solve) {
        const { p, stations } = w.domain;
        const guessed = unknowns.some((_, j) => kernel.guess?.(p, j, 0, stations[0]) !== undefined);
        return (!guessed && nearest.around?.(w, solve)) || solve;
      },
    },
    hiddenJumps(),
    features(featuresOf),
    kernel.divisors && poles(kernel.divisors.bind(kernel)),
    interfaces(jumps),
    coupledScales(),
    systemModes(),
    (layout.nonlinearSlots > 0 || !layout.linearConditions) && newtonMethod(),
    pivoting(real),
  ];
  const solve = elementSolver<T, P, Unknown, Request>({
    real,
    layout: { ...layout, budget: intervalBudget(layout, tables.points.length - 2, real.bits > 53) },
    tables,
    kernel,
    parts: parts.flatMap((part) => part || []),
    constantsOf,
    parameterOf,
  });
  return (request) => {
    const outcome = solve(request);
    // These modules promise max(1, |value|) with no exception.
    return outcome.status === "solved" && outcome.floors
      ? failed("precision", outcome.warnings.join(" "))
      : outcome;
  };
}
