import { readFileSync } from "node:fs";
import { DEFAULT_FAMILY, deriveScheme, loadMethod, loadProblemTo } from "../../src/input/load.js";
import { compileDrivers } from "../../src/study/drivers.js";

/** The module that the commands would run, for a goal such as "spectrum". */
export function driverFor(goal, source, { scheme = DEFAULT_FAMILY, set = {}, digits } = {}) {
  const problem = loadProblemTo(goal, source);
  return compileDrivers(deriveScheme(loadMethod(scheme), set, problem, digits), problem, digits);
}

/** Each problem of a folder of examples, as its name, its path and its reference figures. */
export const referencesIn = (folder) =>
  Object.entries(JSON.parse(readFileSync(`examples/${folder}/reference.json`, "utf8"))).map(
    ([name, reference]) => [name, `examples/${folder}/${name}.yaml`, reference],
  );

export const relativeError = (value, expected) =>
  Math.abs(Number(value) - Number(expected)) / Math.max(1, Math.abs(Number(expected)));

export const measureText = ({ unknown, derivative, x }) =>
  `${unknown}${"'".repeat(derivative)}(${x})`;
