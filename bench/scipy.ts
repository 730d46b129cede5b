import { execFileSync, spawnSync } from "node:child_process";
import { packagePath } from "../src/package-files.js";
import type { Contender } from "./cases.js";
import { foreignProblem } from "./foreign.js";

export const SCIPY_INSTALL = "apt-get install python3-scipy";

/** The first Python that has SciPy, by its real path: a version manager's shim would add to its time. */
export function pythonWithScipy(): string | undefined {
  const probe = "import scipy, sys; print(sys.executable)";
  return ["python3", "/usr/bin/python3"]
    .map((python) => spawnSync(python, ["-c", probe], { encoding: "utf8" }))
    .find(({ status }) => status === 0)
    ?.stdout.trim();
}

export function scipyContender(python: string): Contender {
  return ({ problem, interval, samples }, tolerance, target) => {
    const input = JSON.stringify({
      ...foreignProblem(problem),
      interval,
      samples,
      tolerance,
      target,
    });
    const output = execFileSync(python, [packagePath("bench", "scipy_runner.py")], {
      input,
      encoding: "utf8",
      stdio: ["pipe", "pipe", "ignore"],
    });
    const [error, seconds] = output.trim().split(" ").map(Number);
    return { error, seconds };
  };
}
