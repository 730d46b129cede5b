import { spawnSync } from "node:child_process";
import { packagePath } from "../src/package-files.js";
import type { Case } from "./cases.js";
import type { Contender } from "./contest.js";
import { foreignProblem } from "./foreign.js";
import { PeerProcess } from "./peer-process.js";

export const SCIPY_INSTALL = "apt-get install python3-scipy";

/** The first Python that has SciPy, by its real path: a version manager's shim would add to its time. */
export function pythonWithScipy(): string | undefined {
  const probe = "import scipy, sys; print(sys.executable)";
  return ["python3", "/usr/bin/python3"]
    .map((python) => spawnSync(python, ["-c", probe], { encoding: "utf8" }))
    .find(({ status }) => status === 0)
    ?.stdout.trim();
}

export function scipyContender(python: string): Contender & { close(): void } {
  const runner = new PeerProcess(python, [packagePath("bench", "scipy_runner.py")]);
  const ask = (item: Case, tolerance: number, solves: number): Promise<number[]> => {
    const { problem, interval, points } = item;
    const job = { ...foreignProblem(problem, 1), interval, points, tolerance, solves };
    return runner.ask(JSON.stringify(job));
  };
  return {
    name: "SciPy",
    async values(item, tolerance) {
      const values = await ask(item, tolerance, 0);
      return values.length > 0 ? values : undefined;
    },
    seconds: async (item, tolerance, solves) => (await ask(item, tolerance, solves))[0],
    close: () => runner.close(),
  };
}
