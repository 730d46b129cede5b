import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { main } from "../../src/cli/main.js";

export const BIN = join(process.cwd(), "dist/bin/splinegen.js");

export async function run(...args) {
  const result = { out: "", err: "" };
  const terminal = {
    out: (text) => (result.out += text),
    err: (text) => (result.err += text),
    interactive: false,
  };
  return Object.assign(result, { status: await main(args, terminal) });
}

export async function runJson(...args) {
  return JSON.parse((await run(...args, "--format", "json")).out);
}

/** A folder with these files, which is removed after the test. Returns the path of a name in it. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "splinegen-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return (name = "") => join(folder, name);
}

export const problemText = (equations, conditions = "u(0) = 0, u(1) = 1", more = {}) => ({
  text: JSON.stringify({ interval: [0, 1], equations, conditions, ...more }),
});
