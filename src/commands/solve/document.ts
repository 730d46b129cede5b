import type { Problem } from "../../../generator/problem/problem.js";
import { writtenOf } from "../../../generator/problem/structure.js";
import type { Scheme } from "../../../generator/scheme/scheme.js";
import { thinned } from "../../../numerics/checks/compare.js";
import type { Solution } from "../../../numerics/outcome.js";
import type { Real, Solver } from "../../compile/solver.js";
import { type Block, type Curve, figure, paragraph } from "../../document/document.js";
import { type Sequence, rowsOf } from "../../document/sequence.js";
import { ExactSolution } from "../../study/exact.js";
import { pointsAlong } from "./overlay.js";
import type { Solved } from "./result.js";

/** Enough for a smooth curve at the width of a page. */
const PLOTTED_POINTS = 400;

export function solutionBlocks(
  result: Solved<Sequence<string>>,
  solution: Solution<Real>,
  problem: Problem,
  scheme: Scheme,
  solver: Solver,
): Block[] {
  const { real } = solver;
  const { variable, unknowns } = writtenOf(problem);
  const x = { label: variable };
  const nodes = (): number[] => thinned(solution.nodes(), PLOTTED_POINTS).map(real.toNumber);
  const curves = (valueAt: (name: string, point: Real) => number | undefined): Curve[] => {
    const points = pointsAlong(nodes(), PLOTTED_POINTS);
    return unknowns.map(({ name }) => ({
      name,
      style: "line",
      points: points.map((point) => [point, valueAt(name, real.from(point)) ?? NaN]),
    }));
  };
  const errorCurves = (): Curve[] => {
    const exact = new ExactSolution(problem, solver.digits);
    return curves((name, point) => exact.largestError(solution, name, [point]));
  };
  const errors = Object.entries(result.errors);
  return [
    paragraph(
      `Solved with n = ${result.intervals} (${scheme.title}, ${real.name}). Estimated error ${result.errorEstimate}.`,
      "good",
    ),
    ...Object.entries(result.derivativeErrorEstimates).map(([name, error]) =>
      paragraph(`Estimated error of ${name}: ${error}.`),
    ),
    ...errors.map(([name, error]) =>
      paragraph(`Largest error of ${name} at these points, against the exact solution: ${error}.`),
    ),
    ...Object.entries(result.parameters).map(([name, value]) => paragraph(`${name} = ${value}`)),
    figure("The solution. Ticks mark the mesh.", () => ({
      kind: "plot",
      x,
      y: { label: "" },
      ticks: nodes(),
      curves: curves((name, point) => real.toNumber(solution.evaluate(name, point))),
    })),
    ...(errors.length > 0
      ? [
          figure("The error against the exact solution.", () => ({
            kind: "plot",
            x,
            y: { label: "error", log: true },
            ticks: nodes(),
            curves: errorCurves(),
          })),
        ]
      : []),
    {
      kind: "table",
      columns: [variable, ...Object.keys(result.values)],
      rows: rowsOf([result.x, ...Object.values(result.values)]),
    },
  ];
}
