// COLNEW, from Scilab's library, with compiled C callbacks.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { packagePath } from "../src/package-files.js";
import type { Case } from "./cases.js";
import type { Contender } from "./contest.js";
import { foreignProblem } from "./foreign.js";
import { PeerProcess } from "./peer-process.js";

export const COLNEW_INSTALL = "apt-get install --no-install-recommends scilab-minimal-bin gcc";
const LIBRARIES = ["scilab-cli", "scicompletion", "scixml", "sciexternal_objects", "m"];
/** COLNEW takes no higher order. */
const HIGHEST_ORDER = 4;

export class Colnew {
  private readonly libraryFolder: string;
  private readonly folder = mkdtempSync(join(tmpdir(), "splinegen-bench-"));
  private readonly processes = new Map<Case, PeerProcess>();

  private constructor(libraryFolder: string) {
    this.libraryFolder = libraryFolder;
  }

  /** Undefined if COLNEW or a C compiler is missing. */
  static find(): Colnew | undefined {
    const library = spawnSync("dpkg", ["-L", "scilab-minimal-bin"], { encoding: "utf8" })
      .stdout?.split("\n")
      .find((path) => path.endsWith("/libscilab-cli.so.6"));
    if (!library || spawnSync("gcc", ["--version"]).error) return undefined;
    return new Colnew(dirname(library));
  }

  /** With k Gauss points, from a uniform mesh of so many intervals. */
  contender(k: number, intervals: number): Contender {
    const ask = (item: Case, tolerance: number, solves: number): Promise<number[]> =>
      this.processFor(item).ask(`${k} ${intervals} ${tolerance} ${solves}`);
    return {
      name: `COLNEW (k = ${k}, first mesh ${intervals})`,
      async values(item, tolerance) {
        const values = await ask(item, tolerance, 0);
        return values.length > 0 ? values : undefined;
      },
      seconds: async (item, tolerance, solves) => (await ask(item, tolerance, solves))[0],
    };
  }

  close(): void {
    for (const running of this.processes.values()) running.close();
    rmSync(this.folder, { recursive: true });
  }

  private processFor(item: Case): PeerProcess {
    const running = this.processes.get(item) ?? new PeerProcess(this.compile(item));
    this.processes.set(item, running);
    return running;
  }

  private compile(item: Case): string {
    const program = join(this.folder, item.name);
    writeFileSync(join(this.folder, "problem.h"), header(item));
    execFileSync("gcc", [
      "-O2",
      // Equal calls of exp and the like are then made once, as in our modules.
      "-fno-math-errno",
      `-I${this.folder}`,
      packagePath("bench", "colnew.c"),
      "-o",
      program,
      `-L${this.libraryFolder}`,
      `-Wl,-rpath,${this.libraryFolder}`,
      "-Wl,--no-as-needed",
      ...LIBRARIES.map((name) => `-l${name}`),
    ]);
    return program;
  }
}

function header({ problem, interval: [a, b], points }: Case): string {
  const { orders, linear, sides, partials, start, startSides, valueStates, given } = foreignProblem(
    problem,
    HIGHEST_ORDER,
  );
  const constants = {
    EQUATIONS: orders.length,
    STATES: start.length,
    UNKNOWNS: valueStates.length,
    LINEAR: Number(linear),
    A: `(${a})`,
    B: `(${b})`,
  };
  const stores = (array: string, values: readonly string[]): string =>
    values.map((value, i) => `${array}[${i}] = ${value};`).join(" ");
  const jacobian = partials.map(
    ([equation, state, value]) => `df[${equation + orders.length * state}] = ${value};`,
  );
  return [
    ...Object.entries(constants).map(([name, value]) => `#define ${name} ${value}`),
    `static void right_sides(double x, double *restrict z, double *restrict f) { ${stores("f", sides)} }`,
    `static void partials(double x, double *restrict z, double *restrict df) { ${jacobian.join(" ")} }`,
    `static void start(double x, double *z, double *f) { ${stores("z", start)} ${stores("f", startSides)} }`,
    `static int orders[] = {${orders}}, value_state[] = {${valueStates}};`,
    `static double given_at[] = {${given.map(({ at }) => at)}}, given_value[] = {${given.map(({ value }) => value)}};`,
    `static int given_state[] = {${given.map(({ state }) => state)}};`,
    `static double points[] = {${points}};`,
  ].join("\n");
}
