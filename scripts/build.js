// Builds dist/, installing the dependencies first in a fresh clone.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync } from "node:fs";

const COMPILER = "node_modules/typescript/bin/tsc";

function run(command, args, options = {}) {
  // Standard output is left to the caller: `npm pack` prints the tarball's name there.
  const { status } = spawnSync(command, args, { stdio: ["ignore", 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

if (!existsSync(COMPILER)) {
  const flags = ["--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
  run("npm", ["ci", ...flags], { shell: process.platform === "win32" });
}
run(process.execPath, [COMPILER, "-p", "tsconfig.build.json"]);
chmodSync("dist/src/cli/bin.js", 0o755);
