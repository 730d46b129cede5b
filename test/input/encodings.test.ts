// A file means the same however it was saved or pasted.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { derive, solve } from "../../src/index.js";
import { loadProblem } from "../../src/input/load.js";
import { scratch } from "../support/cli.js";

const CLEAN =
  "name: Café’s problem\ninterval: [0, 1]\nequations:\n  - u'' = 2*x*u - 1\nconditions:\n  - u(0) = 0\n  - u(1) = 0\n";
const answer = (source) => Number(solve(source, { at: [0.3] }).values.u[0]);

describe("a file gives the same result", () => {
  const windows1252 = Buffer.from(
    CLEAN.replace("’", "\x92").replace("''", "\x92\x92").replace("- 1", "\x96 1"),
    "latin1",
  );
  test.each(
    Object.entries({
      "with a byte-order mark": `\ufeff${CLEAN}`,
      "in UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le"),
      "in big-endian UTF-16 with no mark": Buffer.from(CLEAN, "utf16le").swap16(),
      "in Windows-1252": windows1252,
      "in a Markdown fence": `\`\`\`yaml\n${CLEAN}\n\`\`\`\n`,
      "with CRLF": CLEAN.replaceAll("\n", "\r\n"),
      "with keys in another case": CLEAN.replace("interval", "Interval").replace(
        "equations",
        "EQUATIONS",
      ),
      "with a single equation": CLEAN.replace("equations:\n  -", "equations:"),
      "with conditions on one line": CLEAN.replace(
        /conditions:[^]*/,
        "conditions: u(0) = 0, u(1) = 0",
      ),
      "with a chain of conditions": CLEAN.replace(/conditions:[^]*/, "conditions: u(0) = u(1) = 0"),
      "with no-break spaces and dashes": CLEAN.replaceAll(" ", "\u00a0").replaceAll("-", "–"),
      "with tabs": CLEAN.replaceAll("  -", "\t-"),
    }),
  )("%s", (_, content) => {
    const path = scratch({ "problem.yaml": content })("problem.yaml");
    expect([answer(path), loadProblem(path).name.replace("\u00a0", " ")]).toEqual([
      answer({ text: CLEAN }),
      "Café’s problem",
    ]);
  });

  test("for a scheme too", () => {
    const beam = readFileSync("examples/schemes/beam.yaml", "utf8");
    const pasted = beam
      .replace("solves", "Solves")
      .replaceAll("h^4", "h⁴")
      .replaceAll("*", "·")
      .replaceAll("[-", "[−")
      .replace("u'", "u′");
    expect(
      derive(scratch({ "beam.yaml": Buffer.from(`\ufeff${pasted}`, "utf16le") })("beam.yaml")),
    ).toEqual(derive("examples/schemes/beam.yaml"));
  });
});

test.each([
  ["Windows-1251", "name: \xc1\xe0\xeb\xea\xe0"],
  ["UTF-8 with a stray byte", "name: Z\xc3\xbcrich \xeb"],
])("a file in %s is refused, not garbled", (_, line) => {
  const path = scratch({ "problem.yaml": Buffer.from(`interval: [0, 1]\n${line}\n`, "latin1") });
  expect(() => solve(path("problem.yaml"))).toThrow(/problem.yaml:2: .*Save the file as UTF-8/);
});
