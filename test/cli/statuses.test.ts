// Exit statuses, and which stream says why.
import { expect, test } from "vitest";
import { COMMANDS } from "../../src/cli/commands.js";
import { run } from "../support/cli.js";

const BRATU = "examples/bratu.yaml";
const FIXED = ["--scheme", "parametric-spline", "--n", "16"];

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
