// A flag that is given twice loses no value in silence.
import { expect, test } from "vitest";
import { COMMANDS } from "../../src/cli/commands.js";
import { run, runJson, scratch } from "../support/cli.js";

const BRATU = "examples/bratu.yaml";

test("points and meshes add up", async () => {
  const { x } = await runJson("solve", BRATU, "--at", "0.2", "--at", "0.4,1/2");
  expect(x).toEqual(["0.2", "0.4", "0.5"]);
  const meshes = ["--n", "8", "--n", "16,32"];
  const { schemes } = await runJson("verify", BRATU, "--scheme", "midknot-spline", ...meshes);
  expect(schemes[0].meshes.map(({ n }) => n)).toEqual([8, 16, 32]);
});

test.each([
  [["--n", "4"], ["--n", "8"], '--n is given more than once: "8" is used, not "4"'],
  [["--tol", "1e-3"], ["--tol=1e-9"], '"1e-9" is used, not "1e-3"'],
  [["--param", "eta=3"], ["--param", "eta=2"], '--param eta is given more than once: "2"'],
  [["--param", "η=3"], ["--param", "eta=2"], '--param eta is given more than once: "2"'],
  [["--set", "k=3"], ["--set", "k=4"], '--set k is given more than once: "4"'],
  [["--format", "json"], ["--format", "csv"], '"csv" is used, not "json"'],
])("after %j, %j counts, with a warning", async (first, last, warning) => {
  const [both, alone] = [
    await run("solve", BRATU, ...first, ...last),
    await run("solve", BRATU, ...last),
  ];
  expect(both).toEqual({ status: 0, out: alone.out, err: expect.stringContaining(warning) });
});

test("the same value twice, or two names, need no warning", async () => {
  const flags = ["--n", "4", "--n", "4", "--param", "eta=2", "--param", "theta=1"];
  expect(await run("solve", BRATU, ...flags)).toMatchObject({ status: 0, err: "" });
});

test("a scheme's own setting and a problem are not dropped in silence either", async () => {
  const scheme = ["--scheme", "compact order=6 order=4", "--n", "8,16"];
  expect((await run("verify", BRATU, ...scheme)).err).toContain('"4" is used, not "6"');
  expect((await run("list", BRATU, "--problem", "other.yaml")).err).toContain('not "other.yaml"');
});

test("every flag with a value either keeps both or warns", async () => {
  const samples = {
    "--report": ["a.html", "b.html"],
    "--set": ["a=1", "a=2"],
    "--param": ["a=1", "a=2"],
  };
  const missing = scratch()("missing.yaml");
  for (const { usage, options } of COMMANDS) {
    for (const option of options().filter(({ required }) => required)) {
      const [first, last] = option.argChoices ?? samples[option.long] ?? ["11", "12"];
      const kept = option.parseArg?.(last, option.parseArg(first, undefined));
      if (Array.isArray(kept)) expect(kept).toEqual([first, last]);
      else {
        const { err } = await run(
          usage.split(" ")[0],
          missing,
          option.long,
          first,
          option.long,
          last,
        );
        expect(err, `${usage} ${option.long}`).toContain("is given more than once");
      }
    }
  }
});
