// COLNEW, from Scilab's library, with compiled C callbacks.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { packagePath } from "../src/package-files.js";
import type { Case, Contender } from "./cases.js";
import { foreignProblem } from "./foreign.js";
import { BATCHES, BATCH_SECONDS } from "./timing.js";

export const COLNEW_INSTALL = "apt-get install --no-install-recommends scilab-minimal-bin gcc";
const LIBRARIES = ["scilab-cli", "scicompletion", "scixml", "sciexternal_objects", "m"];

/** For each k, a contender; undefined if COLNEW or a C compiler is missing. */
export function buildColnew(
  cases: readonly Case[],
  folder: string,
): ((k: number) => Contender) | undefined {
  const library = spawnSync("dpkg", ["-L", "scilab-minimal-bin"], { encoding: "utf8" })
    .stdout?.split("\n")
    .find((path) => path.endsWith("/libscilab-cli.so.6"));
  if (!library || spawnSync("gcc", ["--version"]).error) return undefined;
  for (const item of cases) {
    const own = join(folder, item.name);
    mkdirSync(own);
    writeFileSync(join(own, "problem.h"), header(item));
    const links = [
      `-L${dirname(library)}`,
      `-Wl,-rpath,${dirname(library)}`,
      "-Wl,--no-as-needed",
      ...LIBRARIES.map((name) => `-l${name}`),
    ];
    execFileSync("gcc", [
      "-O2",
      `-I${own}`,
      packagePath("bench", "colnew.c"),
      "-o",
      join(own, "colnew"),
      ...links,
    ]);
  }
  return (k) => (item, tolerance, target) => {
    const output = execFileSync(
      join(folder, item.name, "colnew"),
      [k, tolerance, target, BATCHES, BATCH_SECONDS].map(String),
      { encoding: "utf8" },
    );
    const [error, seconds] = output.trim().split(" ").map(Number);
    return { error, seconds };
  };
}

function header({ problem, interval: [a, b], samples }: Case): string {
  const { order, linear, f, partials, start, given } = foreignProblem(problem);
  return [
    ...Object.entries({ ORDER: order, LINEAR: Number(linear), A: `(${a})`, B: `(${b})` }).map(
      ([name, value]) => `#define ${name} ${value}`,
    ),
    `static double right_side(double x, double *z) { return ${f}; }`,
    `static void partials(double x, double *z, double *row) { ${partials.map((partial, j) => `row[${j}] = ${partial};`).join(" ")} }`,
    `static void start(double x, double *z) { z[0] = ${start[0]}; z[1] = ${start[1]}; }`,
    `static double given_at[] = {${given.map(({ at }) => at)}}, given_value[] = {${given.map(({ value }) => value)}};`,
    `static int given_order[] = {${given.map((value) => value.order)}};`,
    `static double samples[][2] = {${samples.map((sample) => `{${sample}}`)}};`,
  ].join("\n");
}
