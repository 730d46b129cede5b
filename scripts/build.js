// Builds dist/, installing the dependencies first in a fresh clone.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, rmSync } from "node:fs";
import { writeAssets } from "./assets.js";

const COMPILER = "node_modules/typescript/bin/tsc";

function run(command, args, options = {}) {
  // Standard output is left to the caller: `npm pack` prints the tarball's name there.
  const { status } = spawnSync(command, args, { stdio: ["ignore", 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

/** The command loads a few files instead of some three hundred. Heavy packages stay outside. */
async function bundleCommand() {
  const { build } = await import("esbuild");
  rmSync("dist/bin", { recursive: true, force: true });
  await build({
    entryPoints: { splinegen: "dist/src/cli/bin.js" },
    outdir: "dist/bin",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    mainFields: ["module", "main"],
    external: ["@observablehq/plot", "linkedom", "temml", "tinypool"],
    banner: {
      js: 'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url);',
    },
    logLevel: "warning",
  });
  chmodSync("dist/bin/splinegen.js", 0o755);
}

if (!existsSync(COMPILER)) {
  const flags = ["--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
  run("npm", ["ci", ...flags], { shell: process.platform === "win32" });
}
run(process.execPath, [COMPILER, "-p", "tsconfig.build.json"]);
await writeAssets();
// It needs esbuild, which may only just have been installed.
const { buildPlayground } = await import("./playground.js");
await Promise.all([bundleCommand(), buildPlayground()]);
