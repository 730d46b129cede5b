// The classical methods of the catalogue: time for each interval and Newton step, as the mesh grows.
import { readPaper } from "../src/commands/reproduce/paper.js";
import { compileSolver } from "../src/compile/solver.js";
import { asText } from "../src/document/text.js";
import { deriveScheme, loadMethod, loadProblem } from "../src/input/load.js";
import { packagePath } from "../src/package-files.js";
import { hardware, median, secondsOf } from "./timing.js";

const SIZES = [1e3, 1e4, 1e5];
const RUNS = 7;

const paper = readPaper(packagePath("examples", "methods"));
const cells = paper.cells.filter(
  (cell, i, all) => all.findIndex(({ family }) => family === cell.family) === i,
);

const rows = cells.map((cell) => {
  const problem = loadProblem(paper.problemPath(cell));
  const solver = compileSolver(deriveScheme(loadMethod(cell.family), {}, problem), problem);
  // A whole solve is timed: the mesh, the weights and the second mesh's check, as well as the steps.
  const measured = SIZES.toReversed().map((n) => {
    const solve = (): ReturnType<typeof solver.solve> => solver.solve({ n, check: true });
    const outcome = solve();
    if (outcome.status === "failed") throw new Error(`${cell.family}, n = ${n}: ${outcome.reason}`);
    const seconds = median(Array.from({ length: RUNS }, () => secondsOf(solve)));
    return { steps: outcome.iterations, each: (1e6 * seconds) / (n * outcome.iterations) };
  });
  return [
    cell.family,
    cell.problem,
    `${measured[0].steps}`,
    ...measured.toReversed().map(({ each }) => each.toFixed(2)),
  ];
});
console.log(
  asText(`Microseconds for each interval and Newton step. ${hardware()}`, [
    {
      kind: "table",
      columns: ["method", "problem", "steps", ...SIZES.map((n) => `n = ${n}`)],
      rows,
    },
  ]),
);
