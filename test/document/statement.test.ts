// A page says what was solved, and by what command.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { typesetLines } from "../../generator/problem-file/as-written.js";
import { commandLine } from "../../src/cli/page.js";
import { deriveReport } from "../../src/commands/derive/derive.js";
import { problemStatement } from "../../src/document/statement.js";
import { loadProblem, loadProblemTo } from "../../src/input/load.js";
import { problemText } from "../support/cli.js";
import { exampleProblems } from "../support/corpus.js";
import { pageOf } from "../support/pages.js";
import { quickOrLong } from "../support/size.js";

const BRATU = "examples/bratu.yaml";
const latexOf = (...problem) =>
  problemStatement(loadProblem(problemText(...problem))).flatMap(
    ({ formula }) => formula?.latex ?? [],
  );

test("definitions, decimals and parameters stand as they were written", () => {
  const more = { parameters: { eps: "1e-6", c: "1/16", d: 0.25e-1 } };
  expect(
    latexOf(["k(T) = 1 + 0.002*T", "eps*(k(T)*T')' = max(c, d*x)"], "T(0) = 1, T^2(1) = 4", more),
  ).toEqual([
    "k(T) = 1 + 0.002 T",
    "\\mathit{eps}\\, (k(T) T')' = \\operatorname{max}(c, d x)",
    "0 < x < 1",
    "T(0) = 1,\\quad {T(1)}^{2} = 4",
    "\\mathit{eps} = 10^{-6},\\quad c = \\frac{1}{16},\\quad d = 0.025",
  ]);
});

test("a restated problem is shown in the user's terms", () => {
  const more = { interval: ["-inf", 0], values: "complex" };
  expect(latexOf("H^(2) = i*H", "H(-inf) = 0, H(0) = 1", more)).toEqual([
    "H'' = i H",
    "-\\infty < x < 0",
    "H(-\\infty) = 0,\\quad H(0) = 1",
  ]);
});

test("a scheme that is derived for no problem states its class", () => {
  const blocks = deriveReport("midknot-spline").statement();
  expect(blocks.flatMap(({ formula }) => formula?.latex ?? [])).toEqual([
    "u'' = f(x, u)",
    "a < x < b",
    "u(a),\\quad u(b)",
  ]);
});

test("every line of the examples is typeset, on its own side of the divide", () => {
  const paths = exampleProblems().filter((path) => quickOrLong(/trades|field/, /./).test(path));
  for (const path of paths) {
    const { equations, conditions } = typesetLines(loadProblemTo("either", path));
    const file = parse(readFileSync(path, "utf8"));
    for (const [lines, written] of [
      [equations, file.equations],
      [conditions, file.conditions],
    ]) {
      const squeezed = (texts) => texts.join().replace(/\s/g, "");
      expect(squeezed(lines.map(({ text, latex }) => latex && text)), path).toBe(
        squeezed([written].flat()),
      );
    }
  }
});

test.each([
  [["solve", BRATU, "--param", "eta=2"], "η=2"],
  [["solve", BRATU, "--param", "eta=4"], "η=4"],
  [["derive", "midknot-spline", "--problem", BRATU], "η=1"],
  [["audit", "midknot-spline", "--problem", BRATU], "η=1"],
  [["verify", BRATU, "--scheme", "midknot-spline", "--n", "8,16"], "η=1"],
  [["verify", BRATU, "--scheme", "midknot-spline", "--n", "8,16", "--param", "eta=1,2"], "whereθ="],
])("the page of %j has the command and the problem", async (args, parameters) => {
  const text = (await pageOf(...args)).body.textContent;
  expect(text).toContain(`splinegen ${args.join(" ")} --report`);
  expect(text).toMatch(/u′′\+η.*exp.*\(u\)=0\nfor0<x<1\nwithu\(0\)=0,u\(1\)=0/);
  expect(text).toContain(parameters);
});

test("a page repeats the warnings", async () => {
  const page = await pageOf("audit", "u[1] - u[0] = h*u'[0]", "--set", "k=2");
  expect(page.querySelector(".doubtful").textContent).toContain("--set has no effect");
});

test("a shell reads the command back as the same arguments", () => {
  const args = ["u'' = 1", "a\"b'c", "$HOME `x` \\ !", "", "*", "~", "two\nlines", "θ=1"];
  const script = `splinegen() { printf '%s\\0' "$@"; }; ${commandLine(args)}`;
  expect(execFileSync("sh", ["-c", script], { encoding: "utf8" }).split("\0")).toEqual([
    ...args,
    "",
  ]);
});
