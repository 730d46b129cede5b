import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { asCsv } from "../../src/document/csv.js";
import { asLatex } from "../../src/document/latex.js";
import { problemText, run, scratch } from "../support/cli.js";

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
