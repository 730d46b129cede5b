import { counted } from "../../../generator/input-error.js";
import type { Problem } from "../../../generator/problem/problem.js";
import { thinned } from "../../../numerics/checks/compare.js";
import type { BranchOutcome, BranchPoint, Solution } from "../../../numerics/index.js";
import { roughly } from "../../../numerics/outcome.js";
import type { Real, Solver } from "../../compile/solver.js";
import { type Block, type Curve, figure, paragraph } from "../../document/document.js";
import type { BranchResult, ListedBranch, ListedEvent, ListedPoint } from "./result.js";
import { overlays } from "../solve/overlay.js";

interface Labels {
  readonly parameter: string;
  readonly measure: string;
}

const EVENT_NAMES = { fold: "fold", "branch-point": "branch point" };
const ENDINGS = { range: "leaves the range", until: "stops as asked", joined: "joins another" };
/** Solutions along the main branch that are drawn. */
const PROFILES = 5;
/** A parameter that spans this ratio has a logarithmic axis. */
const WIDE_RANGE = 1000;

export function branchBlocks(
  result: BranchResult,
  outcome: BranchOutcome<Real>,
  problem: Problem,
  { real }: Pick<Solver, "real">,
  labels: Labels,
): Block[] {
  const placeOf = ({ parameter, value }: ListedPoint): string =>
    `${labels.parameter} = ${parameter}, ${labels.measure} = ${value}`;
  const summary = (branch: ListedBranch, subject: string): Block[] => [
    branch.status === "failed"
      ? paragraph(`${subject} is not finished. ${branch.reason}`, "bad")
      : paragraph(
          `${subject} has ${countsIn(branch)}. It ${ENDINGS[branch.end]} at ${placeOf(branch.points[branch.points.length - 1])}.`,
          "good",
        ),
    ...branch.events.map((event) =>
      paragraph(
        `A ${EVENT_NAMES[event.kind]} at ${placeOf(event)}. Estimated error ${event.errorEstimate}.`,
      ),
    ),
  ];
  const [headline, ...events] = summary(result, "The branch");
  if (result.points.length === 0) return [headline];
  const profiles = (points: readonly BranchPoint<Real>[]): [string, Solution<Real>][] =>
    points.flatMap(({ parameter, value, solution }): [string, Solution<Real>][] => {
      const [at, measure] = [parameter, value].map((each) =>
        Number(real.toNumber(each).toPrecision(4)),
      );
      return solution
        ? [[`${labels.parameter} = ${at}, ${labels.measure} = ${measure}`, solution]]
        : [];
    });
  const sideEnds = outcome.sides.flatMap(({ points }) => profiles(points).slice(-1));
  return [
    headline,
    diagram(result, labels),
    ...events,
    ...result.sides.flatMap((side, i) =>
      summary(
        side,
        `Side ${i + 1}, from ${labels.parameter} = ${roughly(Number(side.from.parameter))},`,
      ),
    ),
    ...overlays(
      "Solutions along the branch.",
      thinned(profiles(outcome.points), PROFILES),
      problem,
      { real },
    ),
    ...overlays("The last solution of each side.", sideEnds, problem, { real }),
    pointTable(result, labels),
  ];
}

function countsIn({ points, events }: ListedBranch): string {
  const [folds, crossings] = Object.entries(EVENT_NAMES).map(([kind, name]) => {
    const count = events.filter((event) => event.kind === kind).length;
    return count === 0 ? `no ${name}` : counted(count, name);
  });
  return `${counted(points.length, "point")}, with ${folds} and ${crossings}`;
}

function diagram(result: BranchResult, { parameter, measure }: Labels): Block {
  const pairs = (points: readonly ListedPoint[]): Curve["points"] =>
    points.map((point) => [Number(point.parameter), Number(point.value)]);
  const events = [result, ...result.sides].flatMap((branch) => branch.events);
  const values = result.points.map((point) => Number(point.parameter));
  const least = Math.min(...values);
  // A branch that only tends to 0 is drawn as it is usually seen.
  const log = least > 0 && result.status === "solved" && Math.max(...values) > WIDE_RANGE * least;
  return figure("The bifurcation diagram.", () => ({
    kind: "plot",
    x: { label: parameter, log },
    y: { label: measure },
    curves: [
      { name: "branch", style: "line", points: pairs(result.points) },
      ...result.sides.map(({ points }): Curve => ({
        name: "side branches",
        style: "line",
        points: pairs(points),
      })),
      ...Object.entries(EVENT_NAMES).map(([kind, name]): Curve => ({
        name,
        style: "dots",
        points: pairs(events.filter((event) => event.kind === kind)),
      })),
    ],
  }));
}

function pointTable(result: BranchResult, { parameter, measure }: Labels): Block {
  const hasSides = result.sides.length > 0;
  const rows = [result, ...result.sides].flatMap((branch, number) => {
    const events: readonly ListedEvent[] = [
      ...("from" in branch ? [branch.from] : []),
      ...branch.events,
    ];
    return branch.points.map((point) => [
      ...(hasSides ? [number === 0 ? "main" : `side ${number}`] : []),
      point.parameter,
      point.value,
      point.errorEstimate,
      events.find((event) => event.parameter === point.parameter && event.value === point.value)
        ?.kind ?? "",
    ]);
  });
  return {
    kind: "table",
    columns: [...(hasSides ? ["branch"] : []), parameter, measure, "estimated error", "event"],
    rows,
  };
}
