// Solves seeded problems as a user would, and measures each result against the exact solution.
import { expect } from "vitest";
import { solve } from "../../../src/index.js";
import { arithmeticFor } from "../../../src/compile/solver.js";
import { loadProblem } from "../../../src/input/load.js";
import { ExactSolution } from "../../../src/study/exact.js";
import { drawProblems } from "./draw.js";
import { ILL_POSED } from "./ill-posed.js";
import { WELL_POSED } from "./well-posed.js";

/** Each family is named with its kind. */
const FAMILIES = Object.fromEntries(
  Object.entries({ ...WELL_POSED, ...ILL_POSED }).flatMap(([kind, families]) =>
    Object.entries(families).map(([name, make]) => [
      `${kind}: ${name}`,
      (draw) => ({ kind, ...make(draw) }),
    ]),
  ),
);
export const FAMILY_COUNT = Object.keys(FAMILIES).length;

const SHARES = [
  0, 0.001, 0.02, 0.07, 0.13, 0.19, 0.26, 0.31, 0.38, 0.43, 0.5, 0.57, 0.61, 0.68, 0.74, 0.83, 0.89,
  0.94, 0.999, 1,
];
const FAR_POINTS = [0, 0.01, 0.3, 1, 2.5, 7, 30, 200, 1e4, 1e7, 1e12];
/** Enough for the exact solutions that cancel most. */
const wide = arithmeticFor(70);

const parsed = (text) => wide.from(Number(text) === 0 ? 0 : text);

/** The largest error in the measure of the tolerance, divided by the tolerance. */
function errorRatio(source, { x, values }, tol, digits) {
  const exact = new ExactSolution(loadProblem(source), undefined, wide);
  // A printed double stands for its binary value.
  const points = x.map((text) => (digits ? wide.from(text) : wide.fromDouble(Number(text))));
  const ratios = Object.entries(values).flatMap(([name, column]) => {
    const pairs = points
      .map((point, i) => [exact.at(name, point), parsed(column[i])])
      .filter(([value]) => value);
    const floor = Math.min(1, Math.max(...pairs.map(([value]) => Math.abs(value.toNumber()))));
    return pairs.map(
      ([value, ours]) =>
        Math.abs(wide.sub(ours, value).toNumber()) /
        Math.max(floor, Math.abs(value.toNumber())) /
        tol,
    );
  });
  return ratios.length > 0 ? Math.max(...ratios) : NaN;
}

export function attempt({ kind, family, file, at, tol }) {
  const source = { text: JSON.stringify(file) };
  const [a, b] = file.interval;
  const spread = b === "inf" ? FAR_POINTS : SHARES.map((t) => `(${a}) + ${t}*((${b}) - (${a}))`);
  const result = solve(source, { tol, at: [...spread, ...at] });
  const label = `${family}, at ${tol}: ${source.text}`;
  if (result.status === "failed")
    return { kind, label: `${label}: ${result.reason}`, refused: true };
  const widened = result.warnings.some((warning) => warning.includes("--digits"));
  return {
    kind,
    label,
    widened,
    ratio: kind in ILL_POSED ? Infinity : errorRatio(source, result, tol, widened),
  };
}

export const studyProblems = (count, seed) => drawProblems(FAMILIES, count, seed);

/** None far over its tolerance, few over it, no ill-posed one accepted, and few of the others refused. */
export function expectTrustworthy(results) {
  const labels = (list) => list.map(({ label }) => label);
  const wellPosed = results.filter(({ kind }) => kind in WELL_POSED);
  const [over, refused] = [
    wellPosed.filter(({ ratio }) => ratio > 1),
    wellPosed.filter((result) => result.refused),
  ];
  expect(labels(results.filter((result) => !result.refused && !(result.ratio <= 3)))).toEqual([]);
  expect(over.length, labels(over).join("\n")).toBeLessThanOrEqual(0.002 * wellPosed.length);
  expect(refused.length, labels(refused).join("\n")).toBeLessThanOrEqual(0.02 * wellPosed.length);
}

export function summaryOf(results) {
  return [...new Set(results.map(({ kind }) => kind))].map((kind) => {
    const own = results.filter((result) => result.kind === kind);
    const solved = own.filter(({ refused }) => !refused);
    return {
      kind,
      problems: own.length,
      refused: own.length - solved.length,
      "more digits": solved.filter(({ widened }) => widened).length,
      over: solved.filter(({ ratio }) => ratio > 1).length,
      worst: Number(Math.max(0, ...solved.map(({ ratio }) => ratio)).toPrecision(2)),
    };
  });
}
