// A solution's figure at other values of the parameters, quickly enough to follow a slider.
import { plainName } from "../../../generator/expression/greek.js";
import type { Block } from "../../document/document.js";
import { type ParameterValues, loadProblem } from "../../input/load.js";
import type { Source } from "../../input/text-file.js";
import { requestFor } from "../../study/checked-solve.js";
import { type SolveOptions, prepare } from "../../study/prepare.js";
import { solutionBlocks } from "./document.js";
import { tabulate } from "./result.js";
import { checkOptions } from "./solve.js";

/** Undefined where the module finds no solution. `solve` tries harder, and says why. */
export type Sketch = (parameters: ParameterValues) => Block | undefined;

/** Derives and compiles once. Each sketch is then one solve, with the module's own checks. */
export function solutionSketch(source: Source, options: SolveOptions = {}): Sketch {
  checkOptions(options);
  const problem = loadProblem(source, options.parameters);
  const { scheme, solver } = prepare(problem, options);
  const request = requestFor(scheme, problem, options);
  return (values) => {
    const parameters = Object.fromEntries(
      Object.entries(values).map(([name, value]) => [plainName(name), value]),
    );
    const outcome = solver.solve({ ...request, check: true, parameters });
    if (outcome.status === "failed") return undefined;
    const summary = { ...tabulate(outcome, solver, problem, []), errors: {} };
    return solutionBlocks(summary, outcome, problem, scheme, solver).find(
      ({ kind }) => kind === "figure",
    );
  };
}
