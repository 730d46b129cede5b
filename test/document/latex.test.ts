// test/long/latex.test.ts compiles all of this.
import { expect, test } from "vitest";
import { range } from "../../generator/lists.js";
import { latexText } from "../../src/document/latex-text.js";
import { asLatex } from "../../src/document/latex.js";
import { brokenFormula } from "../../src/document/line-breaks.js";
import { run } from "../support/cli.js";

test.each([
  ["ε = 10⁻³, λ ≤ 1", "$\\varepsilon$ = 10$^{-3}$, $\\lambda$ $\\le$ 1"],
  ["Bratu's u' and u''", "Bratu's u$'$ and u$''$"],
  ["--digits", "-{}-digits"],
  ["Erdős, Hölder", 'Erd\\H{o}s, H\\"{o}lder'],
  ["梁", "[U+6881]"],
])("%s is written %s", (text, latex) => {
  expect(latexText(text)).toBe(latex);
});

test("a derivation is plain ASCII, with its wide matrix in parts", async () => {
  const { out } = await run("derive", "reproducing-kernel", "--format", "latex");
  expect(out).toMatch(/^[\n -~]*$/);
  expect(out).toMatch(/\$\\le\$[^]*columns 0 to \d+[^]*columns \d+ to 11\b/);
});

test("a long table is cut into pages, and keeps every row", () => {
  const rows = range(1, 70).map((i) => [`row${i}`]);
  const latex = asLatex("", [{ kind: "table", columns: ["head"], rows }]);
  expect([latex.match(/head/g).length, latex.match(/row\d+/g)]).toEqual([3, rows.flat()]);
});

test.each([
  ["a + b - c", ["a + b", "{} - c"]],
  ["\\frac{a + b}{c} = d", ["\\frac{a + b}{c}", "{} = d"]],
  ["h \\left(a + b\\right)", ["h \\Bigl(a", "{} + b\\Bigr)"]],
  ["{\\left(a + b\\right)}^2", ["{\\left(a + b\\right)}^2"]],
  ["\\begin{cases} a + b \\end{cases} + c", ["\\begin{cases} a + b \\end{cases}", "{} + c"]],
  ["a + b \\over c", ["a + b \\over c"]],
])("%s breaks into %j", (latex, pieces) => {
  expect(brokenFormula(latex, 5)).toEqual(pieces);
});
