// Several solutions in one picture, for each unknown.
import { range } from "../../../generator/lists.js";
import type { Problem } from "../../../generator/problem/problem.js";
import { isInfinite, writtenOf } from "../../../generator/problem/structure.js";
import { thinned } from "../../../numerics/checks/compare.js";
import type { Solution } from "../../../numerics/outcome.js";
import type { Real, Solver } from "../../compile/solver.js";
import { type Block, type Curve, figure } from "../../document/document.js";

/** So many curves can still be told apart, and so many points make one smooth. */
const OVERLAY = { curves: 24, unknowns: 6, points: 400, perInterval: 3, nodes: 1000 };
/** On an infinite interval, a picture ends where all have come within this share of their range of their limits. */
const SETTLED_SHARE = 2e-3;

export function overlays(
  caption: string,
  named: readonly (readonly [name: string, solution: Solution<Real>])[],
  problem: Problem,
  { real }: Pick<Solver, "real">,
): Block[] {
  const { variable, unknowns, interval } = writtenOf(problem);
  const shown = thinned(named, OVERLAY.curves);
  const sample =
    shown.length < named.length ? ` ${shown.length} of ${named.length} are drawn.` : "";
  const [openLeft, openRight] = interval.map(isInfinite);
  return (named.length === 0 ? [] : unknowns.slice(0, OVERLAY.unknowns)).map(({ name: unknown }) =>
    figure(`${caption}${sample}`, () => {
      const curves = shown.map(([name, solution]): Curve => {
        const nodes = thinned(solution.nodes(), OVERLAY.nodes).map(real.toNumber);
        const points = pointsAlong(
          nodes,
          Math.max(OVERLAY.points, OVERLAY.perInterval * nodes.length),
        );
        const valueAt = (x: number): number => real.toNumber(solution.evaluate(unknown, x));
        return { name, style: "line", points: points.map((x) => [x, valueAt(x)]) };
      });
      const low = openLeft
        ? Math.min(...curves.map(({ points }) => unsettledEnd(points.toReversed())))
        : -Infinity;
      const high = openRight
        ? Math.max(...curves.map(({ points }) => unsettledEnd(points)))
        : Infinity;
      return {
        kind: "plot",
        x: { label: variable },
        y: { label: unknown },
        curves: curves.map((curve) => ({
          ...curve,
          points: curve.points.filter(([x]) => x >= low && x <= high),
        })),
      };
    }),
  );
}

/** About so many points, which follow the mesh, and so resolve any layer that it does. */
export function pointsAlong(nodes: readonly number[], count: number): number[] {
  const parts = Math.ceil(count / nodes.length);
  return nodes.flatMap((left, i) =>
    i + 1 < nodes.length
      ? range(0, parts - 1).map((j) => left + ((nodes[i + 1] - left) * j) / parts)
      : [left],
  );
}

function unsettledEnd(points: Curve["points"]): number {
  const [end, limit] = points[points.length - 1];
  const spread = points.reduce((most, [, y]) => Math.max(most, Math.abs(y - limit)), 0);
  return points.findLast(([, y]) => Math.abs(y - limit) > SETTLED_SHARE * spread)?.[0] ?? end;
}
