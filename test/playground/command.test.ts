// The page itself is tried in test/browser.
import { readFileSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { outlineOf, solutionSketch, solveReport } from "../../src/browser.js";
import { run, runJson, scratch } from "../support/cli.js";

test("playground writes one page of at most 3 MB, and may write it again", async () => {
  const out = scratch()("site/page.html");
  expect(await run("playground", "--out", out)).toMatchObject({
    status: 0,
    out: expect.stringContaining("file://"),
  });
  const { bytes } = await runJson("playground", out);
  expect(bytes).toBe(statSync(out).size);
  expect(bytes).toBeLessThanOrEqual(3e6);
});

test("playground replaces no other file", async () => {
  const path = scratch({ "index.html": "<p>Mine</p>" });
  for (const [name, cause] of [
    ["index.html", "is not a playground"],
    ["page.txt", "must end in .html"],
    ["index.html/page.html", "not a folder"],
  ]) {
    expect(await run("playground", "--out", path(name))).toMatchObject({
      status: 2,
      err: expect.stringContaining(cause),
    });
  }
  expect(readFileSync(path("index.html"), "utf8")).toBe("<p>Mine</p>");
});

test("an outline has the free constants where they are written, and the tables' files", () => {
  const text = [
    "Parameters: {a: 1/4, b: '2e-3', c: 2*a, d: [1], e: 1/0}",
    "tables:",
    "  M: moment.csv",
    "  k: {file: k.csv}",
    "  q: {x: [0, 1], y: [1, 2]}",
  ].join("\n");
  const { constants, tableFiles } = outlineOf(text);
  expect(constants.map(({ name, value, from, to }) => [name, value, text.slice(from, to)])).toEqual(
    [
      ["a", 0.25, "1/4"],
      ["b", 0.002, "2e-3"],
    ],
  );
  expect(tableFiles).toEqual(["moment.csv", "k.csv"]);
  expect(outlineOf("a: [")).toBeUndefined();
});

test.each([{}, { scheme: "compact", n: 16 }])("a sketch is the figure of solve: %j", (options) => {
  const sketch = solutionSketch("examples/bratu.yaml", options);
  const blocks = solveReport("examples/bratu.yaml", {
    ...options,
    parameters: { eta: 3 },
  }).blocks();
  expect(sketch({ η: "3" }).figure()).toEqual(blocks.find(({ figure }) => figure).figure());
  expect(sketch({ eta: "4" })).toBeUndefined();
});
