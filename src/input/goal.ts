import { type Goal, readProblem } from "../../generator/problem-file/read.js";
import type { Problem } from "../../generator/problem/problem.js";
import type { ParameterValues } from "./load.js";
import { type Source, readSource, tableReader } from "./text-file.js";

export function loadProblemTo(
  goal: Goal,
  source: Source,
  parameters: ParameterValues = {},
): Problem {
  const { text, origin } = readSource(source, "problem");
  const given = Object.entries(parameters).map(([name, value]) => [name, String(value)]);
  return readProblem(text, origin, {
    overrides: Object.fromEntries(given),
    readFile: tableReader(source),
    goal,
  });
}
