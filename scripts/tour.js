// `npm start`: derive a scheme, emit a solver for Bratu's problem, and show how it converges.
import { spawnSync } from "node:child_process";

const scheme = ["parametric-spline", "--set", "k=2"];
const problem = "examples/bratu.yaml";
const steps = [
  ["derive", ...scheme],
  ["generate", ...scheme, "--problem", problem, "--out", "dist/tour/bratu.ts"],
  ["verify", problem, "--scheme", ...scheme, "--digits", "40"],
];

for (const args of steps) {
  console.log(`\n$ splinegen ${args.join(" ")}\n`);
  const { status } = spawnSync(process.execPath, ["dist/bin/splinegen.js", ...args], {
    stdio: "inherit",
  });
  if (status !== 0) process.exit(status ?? 1);
}
