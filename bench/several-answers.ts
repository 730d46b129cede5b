// Spectra, branches and searches: warm times of the modules, and cold ones of the commands.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { range } from "../generator/lists.js";
import type { Goal } from "../generator/problem-file/read.js";
import type { Solution } from "../numerics/index.js";
import { asText } from "../src/document/text.js";
import { DEFAULT_FAMILY, deriveScheme, loadMethod, loadProblemTo } from "../src/input/load.js";
import { packagePath } from "../src/package-files.js";
import { type Driven, compileDrivers } from "../src/study/drivers.js";
import { hardware, secondsOf, warmSeconds } from "./timing.js";

const WARM_UP_SECONDS = 1.5;

interface Reference {
  readonly eigenvalues: readonly { readonly index: number }[];
  readonly parameter: string;
  readonly range: readonly string[];
  readonly measure: { readonly unknown: string; readonly derivative: number; readonly x: string };
  readonly start: { readonly parameter: string };
  readonly end: { readonly by: string; readonly value: string };
}

function driverOf(goal: Goal, ...path: string[]): Driven {
  const problem = loadProblemTo(goal, packagePath("examples", ...path));
  return compileDrivers(deriveScheme(loadMethod(DEFAULT_FAMILY), {}, problem), problem);
}

function warmRow(what: string, work: () => { readonly status: string }): string[] {
  if (work().status !== "solved") throw new Error(`${what} is not solved`);
  return [what, `${(1000 * warmSeconds(work, WARM_UP_SECONDS)).toPrecision(2)} ms`];
}

function commandRows(folder: string, argumentsFor: (reference: Reference) => string[]): string[][] {
  const text = readFileSync(packagePath("examples", folder, "reference.json"), "utf8");
  return Object.entries(JSON.parse(text) as Record<string, Reference>).map(([name, reference]) => {
    const [command, ...flags] = argumentsFor(reference);
    const args = [
      packagePath("dist/bin/splinegen.js"),
      command,
      packagePath("examples", folder, `${name}.yaml`),
      ...flags,
    ];
    let status: number | null = null;
    const seconds = secondsOf(() => ({ status } = spawnSync(process.execPath, args)));
    return [
      `${command} ${folder}/${name}`,
      `${seconds.toFixed(1)} s${status === 0 ? "" : `, exit status ${status}`}`,
    ];
  });
}

function branchArguments({ parameter, range: bounds, measure, start, end }: Reference): string[] {
  const text = `${measure.unknown}${"'".repeat(measure.derivative)}(${measure.x})`;
  const to = bounds.find((bound) => bound !== start.parameter);
  const until = end.by === "value" ? ["--until", `${text} = ${end.value}`] : [];
  return [
    "branch",
    "--param",
    `${parameter}=${start.parameter}:${to}`,
    "--measure",
    text,
    "--sides",
    ...until,
  ];
}

const paine = driverOf("spectrum", "spectra", "paine.yaml");
const bratu = driverOf({ branch: "lambda" }, "branches", "bratu-slab.yaml");
const measure = (solution: Solution<number>): number => solution.evaluate("u", 0.5);
const rows = [
  warmRow("Paine's first ten eigenvalues, warm", () => paine.spectrum({ index: range(0, 9) })),
  warmRow("Paine's index 100, warm", () => paine.spectrum({ index: [100] })),
  warmRow("Bratu's branch from 0.1 round to 0.1, warm", () =>
    bratu.branch({ from: 0.1, to: 4, measure }),
  ),
  ...commandRows("spectra", ({ eigenvalues }) => [
    "spectrum",
    "--index",
    eigenvalues.map(({ index }) => index).join(),
  ]),
  ...commandRows("branches", branchArguments),
  ...commandRows("several", () => ["solve", "--all"]),
];
console.log(asText(hardware(), [{ kind: "table", columns: ["what", "time"], rows }]));
