// The sizes that docs/limits.md says fit in 2 GB do.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { LIMITS } from "../../generator/limits.js";
import { BIN, scratch } from "../support/cli.js";

const BRATU = "examples/bratu.yaml";
const TWO_GB = 2e9;
const TELL_PEAK = `data:text/javascript,process.on("exit", () => console.error(1024 * process.resourceUsage().maxRSS))`;

/** In bytes, with the output going into a pipe. */
function peakOf(flags, ...args) {
  const command = [process.execPath, ...flags, "--import", TELL_PEAK, BIN, ...args];
  const script = ["-o", "pipefail", "-c", '"$@" | wc -l', "bash", ...command];
  const { status, stdout, stderr } = spawnSync("bash", script, { encoding: "utf8" });
  expect(status, stderr).toBe(0);
  return { lines: Number(stdout), bytes: Number(stderr.trim().split("\n").at(-1)) };
}

function statedSize(family) {
  const rows = readFileSync("docs/limits.md", "utf8").split("## The size of a mesh")[1].split("\n");
  return rows
    .find((row) => row.includes(`\`${family}\``))
    .split("|")[2]
    .replace(/\D/g, "");
}

test.each(["compact", "parametric-spline", "gauss-collocation", "bspline-galerkin"])(
  "%s on its largest mesh",
  (family) => {
    const mesh = ["--scheme", family, "--n", statedSize(family)];
    expect(peakOf([], "solve", BRATU, ...mesh, "--at", "0.5").bytes).toBeLessThan(TWO_GB);
  },
);

test.each(["table", "csv", "json"])(
  "as %s, a solve prints more than its heap could hold",
  (format) => {
    const mesh = ["--scheme", "midknot-spline", "--n", "500000"];
    const { lines } = peakOf(
      ["--max-old-space-size=48"],
      "solve",
      BRATU,
      ...mesh,
      "--format",
      format,
    );
    expect(lines).toBeGreaterThan(500_000);
  },
);

test("the longest sweep, with its page", () => {
  const over = ["--param", `eta=0.1:3:${LIMITS.sweepCount}`, "--workers", "2", "--format", "csv"];
  const page = scratch()("sweep.html");
  const { lines, bytes } = peakOf([], "sweep", BRATU, ...over, "--report", page);
  expect([lines, bytes < TWO_GB]).toEqual([LIMITS.sweepCount + 1, true]);
  expect(readFileSync(page, "utf8")).toContain("This page shows one row in 500.");
});
