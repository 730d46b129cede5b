import { execFileSync } from "node:child_process";
import { expect, test, vi } from "vitest";
import { LIMITS } from "../../generator/limits.js";
import { solvedRows } from "../../src/commands/sweep/pool.js";
import { sweep } from "../../src/index.js";
import { problemText, run } from "../support/cli.js";

const BRATU = "examples/bratu.yaml";
const FIXED = ["--scheme", "parametric-spline", "--n", "16"];

const over = { parameter: "eta", from: 1, to: 3, count: 9 };

test("a sweep gives each value's own solution, in order, and its shards make up the whole", async () => {
  const seen = [];
  const { rows } = await sweep(BRATU, {
    over,
    at: [0.5],
    tol: 1e-10,
    onRow: ({ value }) => seen.push(value),
  });
  expect(seen).toEqual(["1", "1.25", "1.5", "1.75", "2", "2.25", "2.5", "2.75", "3"]);
  expect(Number(rows[4].values.u[0])).toBeCloseTo(0.3289524213411, 10);
  const shards = await Promise.all(
    [1, 2].map((index) => sweep(BRATU, { over, shard: { index, of: 2 }, workers: 1 })),
  );
  expect(shards.flatMap((shard) => shard.rows.map(({ value }) => value))).toEqual(seen);
});

test("it stays on the branch of its first solution", async () => {
  const upper = problemText("u'' + eta*exp(u) = 0", "u(0) = u(1) = 0", {
    parameters: { eta: 1 },
    guess: "8*x*(1 - x)",
  });
  const { rows } = await sweep(upper, { over: { ...over, from: 3, to: 0.2 }, at: [0.5] });
  const heights = rows.map(({ values }) => Number(values.u[0]));
  expect(heights).toEqual(heights.toSorted((p, q) => p - q));
});

test("it marks a failure in its row and goes on, with a fixed mesh too", async () => {
  const { status, out } = await run(
    "sweep",
    BRATU,
    "--param",
    "eta=5:1:3",
    ...FIXED,
    "--at",
    "1/2",
    "--format",
    "csv",
  );
  expect([
    status,
    ...out
      .trim()
      .split("\n")
      .map((line) => line.split(",").slice(0, 2).join()),
  ]).toEqual([1, "eta,status", "5,failed", "3,solved", "1,solved"]);
});

test("under --input-type=module, what onRow throws ends the sweep and reaches its caller", () => {
  const input = `import { sweep } from "splinegen";
    const onRow = ({ status }) => { console.log(status); throw new Error("enough"); };
    const options = { over: ${JSON.stringify(over)}, workers: 1, onRow };
    await sweep("${BRATU}", options).catch(({ message }) => console.log(message));`;
  const printed = execFileSync(process.execPath, ["--input-type=module"], {
    input,
    encoding: "utf8",
  });
  expect(printed).toBe("solved\nenough\n");
});

test("only a few runs of a long sweep are ahead of its reader", async () => {
  const job = { problem: BRATU, options: { at: [0.5] }, parameter: "eta", origin: "1" };
  const at = vi.fn(() => "1");
  const rows = solvedRows(job, { first: 0, end: LIMITS.sweepCount, at }, 1);
  expect((await rows.next()).value.status).toBe("solved");
  await rows.return(undefined);
  expect(at.mock.calls.length).toBeLessThan(2500);
});

test("a fault in a thread reaches the reader", async () => {
  const job = { problem: "missing.yaml", options: { at: [] }, parameter: "eta", origin: "1" };
  const rows = solvedRows(job, { first: 0, end: 4, at: String }, 1);
  await expect(rows.next()).rejects.toThrow("no such file");
});
