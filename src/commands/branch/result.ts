// What branch returns: the points of each branch, as text with all their digits.
import type {
  BranchEvent,
  BranchOutcome,
  BranchPoint,
  SideBranch,
} from "../../../numerics/index.js";
import type { Real } from "../../compile/solver.js";
import { type Driven, printedEstimate } from "../../study/drivers.js";
import type { NotSolved } from "../solve/result.js";

export interface ListedPoint {
  readonly parameter: string;
  readonly value: string;
  /** Relative to max(1, |value|). */
  readonly errorEstimate: string;
}

export interface ListedEvent extends ListedPoint {
  readonly kind: BranchEvent<unknown>["kind"];
}

/** One that has stopped early is a failure, and still has its points. The events are among those. */
export type ListedBranch = (
  { readonly status: "solved"; readonly end: "range" | "until" | "joined" } | NotSolved
) & {
  readonly points: readonly ListedPoint[];
  readonly events: readonly ListedEvent[];
};

export type BranchResult = ListedBranch & {
  /** `from` is the branch point that a side leaves. */
  readonly sides: readonly (ListedBranch & { readonly from: ListedEvent })[];
  readonly warnings: readonly string[];
};

export function branchResult(outcome: BranchOutcome<Real>, driver: Driven): BranchResult {
  const { real } = driver;
  const point = ({ parameter, value, errorEstimate }: BranchPoint<Real>): ListedPoint => ({
    parameter: real.format(parameter),
    value: real.format(value),
    errorEstimate: printedEstimate(errorEstimate, driver),
  });
  const event = (own: BranchEvent<Real>): ListedEvent => ({ kind: own.kind, ...point(own) });
  const listed = (branch: BranchOutcome<Real> | SideBranch<Real>): ListedBranch => ({
    ...(branch.status === "solved"
      ? { status: "solved", end: branch.end }
      : { status: "failed", cause: branch.cause, reason: branch.reason }),
    points: branch.points.map(point),
    events: branch.events.map(event),
  });
  const sides = outcome.sides.map((side) => ({ from: event(side.from), ...listed(side) }));
  return { ...listed(outcome), sides, warnings: outcome.warnings };
}
