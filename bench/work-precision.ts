import { range } from "../generator/lists.js";
import type { Curve } from "../src/document/document.js";
import { drawFigure } from "../src/document/figures.js";
import type { Case, Contender } from "./cases.js";
import { geometricMean } from "./timing.js";

const TOLERANCES = range(0, 4).map((i) => 10 ** (-2 - 2 * i));

/** Geometric means of the true error and of the time, over the problems that all solve at every tolerance. */
export function workPrecisionPlot(
  solvers: readonly { name: string; contender: Contender }[],
  cases: readonly Case[],
): string {
  const runs = solvers.map(({ contender }) =>
    TOLERANCES.map((tolerance) => cases.map((item) => contender(item, tolerance, 1))),
  );
  const shared = cases.flatMap((_, i) =>
    runs.flat().every((row) => row[i].seconds !== undefined) ? [i] : [],
  );
  const curves = solvers.map(({ name }, s): Curve => {
    const mean = (values: readonly number[]): number => geometricMean(shared.map((i) => values[i]));
    const points = runs[s].map(
      (row) =>
        [
          mean(row.map(({ error }) => Math.max(error, Number.EPSILON))),
          mean(row.map(({ seconds = NaN }) => 1e6 * seconds)),
        ] as const,
    );
    return { name, style: "joined dots", points };
  });
  const x = { label: `true error (mean over ${shared.length} problems)`, log: true };
  const { svg = "", legend = [] } =
    drawFigure({ kind: "plot", x, y: { label: "microseconds per solve", log: true }, curves }) ??
    {};
  const keys = legend.map(
    ({ name, colour }, i) =>
      `<text x="${330 + 150 * i}" y="16" fill="${colour}" font-weight="bold">${name}</text>`,
  );
  return `${svg
    .replace(
      /<svg([^>]*)>/,
      '<svg xmlns="http://www.w3.org/2000/svg" color="#1c1c1c"$1><rect width="100%" height="100%" fill="white"/>',
    )
    .replace("</svg>", `${keys.join("")}</svg>`)}\n`;
}
