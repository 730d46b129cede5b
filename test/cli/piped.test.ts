import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { BIN, runJson } from "../support/cli.js";

test("a branch, which loads its problem twice, takes it from standard input too", async () => {
  const file = "examples/branches/bratu-slab.yaml";
  const range = ["--param", "lambda=1:2"];
  const piped = spawnSync(process.execPath, [BIN, "branch", "-", ...range, "--format", "json"], {
    input: readFileSync(file),
    encoding: "utf8",
  });
  expect([piped.status, piped.stderr]).toEqual([0, ""]);
  expect(JSON.parse(piped.stdout)).toEqual(await runJson("branch", file, ...range));
});
