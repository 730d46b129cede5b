// Single figures: derivation, big floats, a million intervals, commands and size.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { range } from "../generator/lists.js";
import { asText } from "../src/document/text.js";
import { derive, generate, solve } from "../src/index.js";
import { packagePath } from "../src/package-files.js";
import { inFreshProcess } from "./fresh-process.js";
import { SCIPY_INSTALL, pythonWithScipy } from "./scipy.js";
import { hardware, median, secondsOf } from "./timing.js";

const BRATU = packagePath("examples", "bratu.yaml");
const SCIPY_SCRIPT = `
import numpy as np
from scipy.integrate import solve_bvp
slope = lambda x, y: np.vstack((y[1], -np.exp(y[0])))
print(solve_bvp(slope, lambda a, b: np.array([a[0], b[0]]), np.linspace(0, 1, 5), np.zeros((2, 5)), tol=1e-8).sol(0.5))`;

const medianSeconds = (work: () => unknown, runs: number): number =>
  median(range(1, runs).map(() => secondsOf(work)));
const seconds = (value: number): string => `${value.toPrecision(2)} s`;

function splinegen(...args: readonly string[]): void {
  execFileSync(process.execPath, [packagePath("dist/bin/splinegen.js"), ...args], {
    stdio: "pipe",
  });
}

function startUp(): string {
  const python = pythonWithScipy();
  if (!python) return `SciPy is missing: ${SCIPY_INSTALL}`;
  const pairs = range(1, 11).map(() => [
    secondsOf(() => splinegen("solve", BRATU)),
    secondsOf(() => execFileSync(python, ["-c", SCIPY_SCRIPT])),
  ]);
  const [ours, theirs] = [0, 1].map((i) => median(pairs.map((pair) => pair[i])));
  return `${seconds(ours)} against ${seconds(theirs)}: ${(ours / theirs).toFixed(2)}`;
}

function withModulePath<Result>(use: (out: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), "splinegen-bench-"));
  try {
    return use(join(folder, "solver.ts"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function minifiedSize(scheme: string): string {
  const text = withModulePath((out) => {
    generate({ scheme, problem: BRATU, standalone: true, out });
    return readFileSync(out, "utf8");
  });
  const { code } = transformSync(text, { loader: "ts", format: "esm", minify: true });
  return `${(code.length / 1000).toFixed(1)} kB`;
}

function generating(problem: string): string {
  const once = (): unknown =>
    withModulePath((out) => splinegen("generate", "--problem", problem, "--out", out));
  return seconds(medianSeconds(once, 3));
}

const linear = packagePath("examples/papers/sarvari-2023/problems/example-1.yaml");
const deriving = range(1, 9).map(() =>
  secondsOf(() => derive("parametric-spline", { set: { k: 12 } })),
);
const million = inFreshProcess({ problem: BRATU, scheme: "parametric-spline", n: 1e6 });
const rows = [
  ["derive k = 12, with all truncation errors", seconds(median(deriving))],
  ["  the first call, before the engine has compiled", seconds(deriving[0])],
  [
    "solve k = 7, n = 1024, 120 digits, with its estimate",
    seconds(
      medianSeconds(
        () => solve(linear, { scheme: "parametric-spline", set: { k: 7 }, n: 1024, digits: 120 }),
        3,
      ),
    ),
  ],
  ["Bratu, k = 2, n = 10^6: time", seconds(million.seconds)],
  ["  peak memory of the process", `${Math.round(million.peakBytes / 1e6)} MB`],
  ["  error", million.error.toExponential(1)],
  ["splinegen solve on Bratu, against a SciPy script", startUp()],
  ["splinegen generate on Bratu", generating(BRATU)],
  ["  on 20 equations", generating(packagePath("examples/systems/chain-20.yaml"))],
  ...["parametric-spline", "gauss-collocation"].map((scheme) => [
    `standalone Bratu, minified: ${scheme}`,
    minifiedSize(scheme),
  ]),
];
console.log(
  asText(`Medians. ${hardware()}`, [{ kind: "table", columns: ["what", "measured"], rows }]),
);
