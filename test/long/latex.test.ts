// What --format latex prints compiles with nothing but LaTeX itself and amsmath.
import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { range } from "../../generator/lists.js";
import { asLatex } from "../../src/document/latex.js";
import { problemStatement } from "../../src/document/statement.js";
import { list } from "../../src/index.js";
import { loadProblemTo } from "../../src/input/load.js";
import { run, scratch } from "../support/cli.js";
import { exampleProblems } from "../support/corpus.js";

function expectToCompile(fragments) {
  const source = String.raw`\documentclass{article}
\usepackage{amsmath}
\begin{document}
${fragments.join("\n")}
\end{document}`;
  const path = scratch({ "paper.tex": source });
  const { error, status } = spawnSync(
    "pdflatex",
    ["-interaction=nonstopmode", "-no-shell-escape", "paper.tex"],
    { cwd: path(), stdio: "ignore" },
  );
  if (error) throw new Error("pdflatex is missing. Install it: apt-get install texlive-latex-base");
  const log = readFileSync(path("paper.log"), "utf8");
  expect(log.match(/^(?:!|Missing character).*\n.*\n.*/gm) ?? []).toEqual([]);
  expect([status, /Output written/.test(log)]).toEqual([0, true]);
}

async function printed(commands) {
  const fragments = [];
  for (const args of commands) {
    const { out, err } = await run(...args, "--format", "latex");
    expect(out, `${args.join(" ")}\n${err}`).toContain("\\section*");
    fragments.push(out);
  }
  return fragments;
}

const filesIn = (folder, name = /./) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => name.test(file))
    .map((file) => `${folder}/${file}`);

test("the derivation of every family and example scheme", async () => {
  const schemes = [...list().families.map(({ name }) => name), ...filesIn("examples/schemes")];
  expectToCompile(await printed(schemes.map((scheme) => ["derive", scheme, "--steps"])));
});

test("the audits of the papers' formulas, of a manuscript and of a scheme", async () => {
  const subjects = [
    ...filesIn("examples/papers", /formulas\.json$/),
    "test/inputs/manuscript/beam.tex",
    "exponential-fd-spline",
  ];
  expectToCompile(await printed(subjects.map((subject) => ["audit", subject])));
});

test("the tables of verify and reproduce", async () => {
  const layer = ["verify", "examples/methods/problems/reaction-layer.yaml", "--n", "16,32,64"];
  expectToCompile(
    await printed([
      ["verify", "test/inputs/reports/greek.yaml", "--scheme", "compact"],
      [...layer, "--scheme", "shishkin-mesh", "--param", "eps=2^-4,1e-3"],
      ["reproduce", "examples/papers/ding-wong-2018", "--table", "3"],
    ]),
  );
});

test("the statement of every example problem", () => {
  expectToCompile(
    exampleProblems().map((path) => asLatex(path, problemStatement(loadProblemTo("either", path)))),
  );
});

test("any character, in a title, a sentence, a label and a cell", () => {
  const texts = range(0, 0x2fff / 16)
    .map((row) => String.fromCodePoint(...range(16 * row, 16 * row + 15)))
    .concat("中文 😀 \ud800");
  expectToCompile(
    texts.map((text) =>
      asLatex(text, [
        { kind: "paragraph", text },
        { kind: "source", text },
        { kind: "formula", label: text, formula: { text: "x", latex: "x" } },
        { kind: "table", columns: [text], rows: [[text], [{ text, mark: "bad" }]] },
      ]),
    ),
  );
});
