import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { COMMANDS } from "../src/cli/commands.js";
import { progressLine } from "../src/cli/terminal.js";
import { asCsv } from "../src/document/csv.js";
import { asLatex } from "../src/document/latex.js";
import { sweep } from "../src/index.js";
import { BIN, problemText, run, runJson, scratch } from "./support/cli.js";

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

test.each([
  [["solve", BRATU, "--param", "eta=4"], /Not solved/],
  [["audit", "u[1] - u[0] = 2*h*u'[0]"], /wrong/],
  [
    [
      "verify",
      "--equation",
      "u'' = 1/sqrt(x)",
      "--condition",
      "u(0) = 0, u(1) = 1",
      "--interval",
      "0,1",
      "--scheme",
      "offstep-spline",
      "--n",
      "16,32",
    ],
    /misses the derived order 4/,
  ],
])("%j is a negative finding", async (args, finding) => {
  expect(await run(...args)).toMatchObject({ status: 1, out: expect.stringMatching(finding) });
});

test("a failure's reason goes to standard error when the output is CSV", async () => {
  expect(await run("solve", BRATU, "--param", "eta=4", "--format", "csv")).toMatchObject({
    status: 1,
    out: "",
    err: expect.stringContaining("Newton"),
  });
});

test.each([
  [["solve", "missing.yaml"], "no such file"],
  [["solve", "examples"], "it is a folder"],
  [["solve"], "Name a problem file"],
  [
    ["solve", BRATU, "--scheme", "parametrc-spline", "--n", "8"],
    'Did you mean "parametric-spline"',
  ],
  [["solve", BRATU, ...FIXED, "--set", "kk=2"], 'no option "kk"'],
  [["solve", BRATU, ...FIXED, "--set", "k=0"], "from 1 to 24"],
  [["solve", BRATU, ...FIXED, "--set", "k=5"], "from 19 to"],
  [["solve", BRATU, ...FIXED, "--tol", "1e-6"], "either --n or --tol"],
  [["solve", BRATU, "--scheme", "compact"], "give --n"],
  [["solve", BRATU, "--param", "etta=2"], 'Did you mean "eta"'],
  [["solve", BRATU, "--param", "eta=sqrt(-1)"], "has no value"],
  [["solve", BRATU, "--at", "2"], "outside the interval"],
  [["solve", BRATU, "--tol", "0"], "between 0 and 1"],
  [["solve", BRATU, "--continue", "nu=1"], "must be a parameter"],
  [["solve", BRATU, "--format", "xml"], "Allowed choices"],
  [["solve", BRATU, "--report", "page.txt"], "must end in .html"],
  [["solve", BRATU, "--frobnicate"], "unknown option"],
  [["verify", BRATU], "needs --scheme"],
  [["generate", "compact"], "--out"],
  [["generate", "compact", "--out", "solver.py"], "must end in .ts"],
  [["sweep", BRATU, "--param", "eta=1"], "FROM:TO:COUNT"],
  [["sweep", BRATU, "--param", "eta=1:2:3", "--shard", "0/2"], "from 1 to 2"],
  [["reproduce", "examples"], "no results.json"],
  [["integrate"], "unknown command"],
])("%j is bad input: %s", async (args, cause) => {
  const { status, out, err } = await run(...args);
  expect([status, out, err]).toEqual([2, "", expect.stringContaining(cause)]);
  expect(err).not.toMatch(/\n\s+at /);
});

test.each(COMMANDS.map(({ usage }) => usage.split(" ")[0]))(
  "%s --help has an example",
  async (name) => {
    expect(await run(name, "--help")).toMatchObject({
      status: 0,
      out: expect.stringContaining(`Example:\n  splinegen ${name}`),
    });
  },
);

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

test("on a terminal, progress rewrites one line and then clears it", () => {
  let shown = "";
  const progress = progressLine({ err: (text) => (shown += text), interactive: true });
  progress(1, 4, "n = 8");
  progress.clear();
  expect(shown).toBe("\r\x1b[K1 of 4 done; n = 8\r\x1b[K");
});

test("a user's text stays text in CSV, LaTeX and HTML", async () => {
  const blocks = [
    {
      kind: "table",
      columns: ["=cmd|x", 'a,"b"'],
      rows: [
        ["-1e-3", "@SUM(1)"],
        ["\\input{x} 50% & #1", "-2+3"],
      ],
    },
  ];
  expect(asCsv(blocks)).toBe(`'=cmd|x,"a,""b"""\n-1e-3,'@SUM(1)\n\\input{x} 50% & #1,'-2+3\n`);
  expect(asLatex("$x^_$", blocks)).toContain("\\textbackslash{}input\\{x\\} 50\\% \\& \\#1");
  const path = scratch({ "mine.html": "<p>mine</p>" });
  const problem = problemText("u'' = u", undefined, {
    name: "</script><script>alert(1)</script>",
  }).text;
  expect((await run("solve", problem, "--report", path("page.html"))).status).toBe(0);
  expect(readFileSync(path("page.html"), "utf8")).not.toContain("<script");
  expect((await run("solve", problem, "--report", path("mine.html"))).status).toBe(2);
  expect(readFileSync(path("mine.html"), "utf8")).toBe("<p>mine</p>");
});

describe("sweep", () => {
  const over = { parameter: "eta", from: 1, to: 3, count: 9 };

  test("gives each value's own solution, in order, and its shards make up the whole", async () => {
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

  test("stays on the branch of its first solution", async () => {
    const upper = problemText("u'' + eta*exp(u) = 0", "u(0) = u(1) = 0", {
      parameters: { eta: 1 },
      guess: "8*x*(1 - x)",
    });
    const { rows } = await sweep(upper, { over: { ...over, from: 3, to: 0.2 }, at: [0.5] });
    const heights = rows.map(({ values }) => Number(values.u[0]));
    expect(heights).toEqual(heights.toSorted((p, q) => p - q));
  });

  test("marks a failure in its row and goes on, with a fixed mesh too", async () => {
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
});
