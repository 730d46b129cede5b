// What reaches the terminal, and how.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { range } from "../../generator/lists.js";
import { present } from "../../src/cli/output.js";
import { progressLine } from "../../src/cli/terminal.js";
import { jsonPieces } from "../../src/document/json.js";
import { mapped } from "../../src/document/sequence.js";
import { BIN, scratch } from "../support/cli.js";

test("on a terminal, progress rewrites one line and then clears it", () => {
  let shown = "";
  const progress = progressLine({ err: (text) => (shown += text), interactive: true });
  progress(1, 4, "n = 8");
  progress.clear();
  expect(shown).toBe("\r\x1b[K1 of 4 done; n = 8\r\x1b[K");
});

test("JSON in pieces is JSON.stringify's", () => {
  fc.assert(
    fc.property(fc.jsonValue(), (value) => {
      const whole = { value, absent: undefined, list: [undefined, NaN] };
      expect([...jsonPieces(whole)].join("")).toBe(JSON.stringify(whole, undefined, 2));
    }),
    { seed: 17 },
  );
});

test.each(["table", "csv", "json"])(
  "as %s, rows are made only as they are read",
  async (format) => {
    let [made, printed] = [0, 0];
    const rows = mapped(range(1, 200_000), (i) => [`${(made = i)}`]);
    const report = {
      ok: true,
      title: "",
      lazyResult: { rows },
      blocks: () => [{ kind: "table", columns: ["i"], rows }],
    };
    const reader = { out: (text) => (printed += text.length), drained: async () => false };
    await present(report, { format }, reader);
    expect(made).toBeLessThan(20_000);
    expect(printed).toBeGreaterThan(made);
  },
);

const inShell = (script, ...args) =>
  spawnSync("bash", ["-o", "pipefail", "-c", script, "bash", process.execPath, ...args], {
    encoding: "utf8",
  });

test("a reader that leaves early does not cost the page", () => {
  const page = scratch()("page.html");
  const long = ["solve", "examples/bratu.yaml", "--scheme", "midknot-spline", "--n", "6000"];
  const { status } = inShell('"$@" 2>&1 | head -1', BIN, ...long, "--report", page);
  expect([status, readFileSync(page, "utf8")]).toEqual([0, expect.stringContaining("</html>")]);
});

test.runIf(existsSync("/dev/full"))("a full disk is an error with its cause", () => {
  expect(inShell('"$@" > /dev/full', BIN, "show", "half-step")).toMatchObject({
    status: 2,
    stderr: "error: Cannot write standard output: the disk is full.\n",
  });
});
