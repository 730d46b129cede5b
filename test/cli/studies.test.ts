// verify and reproduce, as commands.
import { expect, test } from "vitest";
import { run, runJson } from "../support/cli.js";

const BRATU = "examples/bratu.yaml";

test("verify compares schemes, each with its own settings, and looks past round-off", async () => {
  const { status, schemes } = await runJson(
    "verify",
    BRATU,
    "--scheme",
    "parametric-spline k=4",
    "--scheme",
    "compact",
    "--scheme",
    "polynomial-collocation",
    "--set",
    "order=4",
  );
  expect([status, ...schemes.map(({ order }) => order)]).toEqual(["confirmed", 16, 4, null]);
  expect(schemes[0].finding).toContain("--digits");
});

test("verify and reproduce give LaTeX and CSV tables", async () => {
  const table = ["reproduce", "examples/papers/ding-wong-2018", "--table", "3"];
  const [csv, latex] = [
    await run(...table, "--format", "csv"),
    await run("verify", BRATU, "--scheme", "compact", "--format", "latex"),
  ];
  expect(csv.out.split("\n").filter((line) => line.endsWith("different"))).toEqual([
    expect.stringMatching(/9\.74e-06,9\.7385\d{5}e-7/),
  ]);
  expect(csv.err).toMatch(/\d+ of \d+ done/);
  expect(latex.out).toMatch(/\\begin\{tabular\}[^]*\\times 10\^\{-\d+\}/);
  expect((await run(...table)).out).toContain("from the text we read");
});

test("reproduce tells round-off from a difference", async () => {
  const counts = async (paper, table) =>
    (await runJson("reproduce", `examples/papers/${paper}`, "--table", table)).counts;
  expect(await counts("viswanadham-raju", "1")).toMatchObject({ reproduced: 0, different: 0 });
  expect(await counts("khandelwal-khan-2015", "3")).toMatchObject({
    reproduced: 0,
    "round-off": 0,
    different: 20,
  });
});
