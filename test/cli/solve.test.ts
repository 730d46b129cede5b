import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { BIN, problemText, runJson } from "../support/cli.js";

const BRATU = "examples/bratu.yaml";
const FIXED = ["--scheme", "parametric-spline", "--n", "16"];

test("solve gives the keys of the contract, with numbers as strings", async () => {
  const result = await runJson(
    "solve",
    "examples/field/notched-column.yaml",
    "--at",
    "10/4,pi",
    "--derivatives",
    "4",
  );
  expect(result).toMatchObject({
    status: "solved",
    intervals: expect.any(Number),
    errorEstimate: expect.stringMatching(/e-\d+$/),
    x: ["2.5", `${Math.PI}`],
  });
  expect(result.parameters.lambda).toMatch(/^1\.6137583/);
  expect(Object.keys(result.values)).toEqual(["u", "u'", "u''", "u'''", "u^(4)"]);
  expect((await runJson("solve", BRATU, ...FIXED, "--digits", "50", "--at", "1/3")).x).toEqual([
    `0.${"3".repeat(50)}`,
  ]);
  expect((await runJson("solve", BRATU, "--scheme", "midknot-spline", "--n", "4")).x).toEqual([
    "0.125",
    "0.375",
    "0.625",
    "0.875",
  ]);
});

test("a fixed mesh's estimate is near its true error", async () => {
  const { errorEstimate, errors } = await runJson(
    "solve",
    BRATU,
    "--scheme",
    "compact",
    "--set",
    "order=4",
    "--n",
    "16",
  );
  expect(errorEstimate / errors.u).toBeCloseTo(1, 0);
});

test("a problem can come from flags, as text, or on standard input", async () => {
  const expected = (await runJson("solve", BRATU)).values;
  const inline = await runJson(
    "solve",
    "--equation",
    "u'' + eta*exp(u) = 0",
    "--condition",
    "u(0) = u(1) = 0",
    "--interval",
    "0,1",
    "--param",
    "eta=1",
  );
  const asText = await runJson("solve", problemText("u'' + exp(u) = 0", "u(0) = u(1) = 0").text);
  const piped = spawnSync(process.execPath, [BIN, "solve", "-", "--format", "json"], {
    input: readFileSync(BRATU),
    encoding: "utf8",
  });
  for (const { values } of [inline, asText, JSON.parse(piped.stdout)])
    expect(values).toEqual(expected);
});
