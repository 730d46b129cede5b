import { range } from "../generator/lists.js";
import type { Curve } from "../src/document/document.js";
import { drawFigure } from "../src/document/figures.js";
import type { Case } from "./cases.js";
import { type Contender, type Schedule, type Values, errorOf, race } from "./contest.js";
import { geometricMean } from "./timing.js";

const TOLERANCES = range(0, 4).map((i) => 10 ** (-2 - 2 * i));
const SCHEDULE: Schedule = { warmUpSeconds: 0.01, batches: 3, batchSeconds: 0.004 };

type Run = readonly [error: number, seconds: number];

/** For each tolerance, each solver's run; undefined if any fails. */
async function runsOn(
  item: Case,
  reference: Values,
  solvers: readonly Contender[],
): Promise<Run[][] | undefined> {
  const runs: Run[][] = [];
  for (const tolerance of TOLERANCES) {
    const errors: number[] = [];
    for (const solver of solvers)
      errors.push(errorOf(await solver.values(item, tolerance), reference));
    if (errors.some((error) => error > 1)) return undefined;
    const entries = solvers.map((contender) => ({ contender, tolerance }));
    const times = await race(item, entries, SCHEDULE);
    runs.push(errors.map((error, s) => [Math.max(error, Number.EPSILON), times[s] ?? NaN]));
  }
  return runs;
}

/** Geometric means of the true error and of the time, over the problems that all solve at every tolerance. */
export async function workPrecisionPlot(
  solvers: readonly Contender[],
  references: ReadonlyMap<Case, Values>,
): Promise<string> {
  const shared: Run[][][] = [];
  for (const [item, reference] of references) {
    const runs = await runsOn(item, reference, solvers);
    if (runs) shared.push(runs);
  }
  const curves = solvers.map(({ name }, s): Curve => {
    const mean = (t: number, part: 0 | 1): number =>
      geometricMean(shared.map((runs) => runs[t][s][part]));
    const points = TOLERANCES.map((_, t) => [mean(t, 0), 1e6 * mean(t, 1)] as const);
    return { name, style: "joined dots", points };
  });
  const x = { label: `true error (mean over ${shared.length} problems)`, log: true };
  const { svg = "", legend = [] } =
    drawFigure({ kind: "plot", x, y: { label: "microseconds per solve", log: true }, curves }) ??
    {};
  const keys = legend.map(
    ({ name, colour }, i) =>
      `<text x="${70 + 210 * i}" y="16" fill="${colour}" font-weight="bold">${name}</text>`,
  );
  return `${svg
    .replace(
      /<svg([^>]*)>/,
      '<svg xmlns="http://www.w3.org/2000/svg" color="#1c1c1c"$1><rect width="100%" height="100%" fill="white"/>',
    )
    .replace("</svg>", `${keys.join("")}</svg>`)}\n`;
}
