// `vitest run -u` on this file writes the font anew, after a change of the package or of the ranges.
import { readFileSync } from "node:fs";
import subsetFont from "subset-font";
import { expect, test } from "vitest";
import { range } from "../../generator/lists.js";

const PACKAGE = "node_modules/@fontsource/stix-two-math";
const RANGES = {
  ascii: [0x20, 0x7e],
  greek: [0x391, 0x3c9],
  italicLatin: [0x1d434, 0x1d467],
  italicGreek: [0x1d6e2, 0x1d71b],
};
/** The italic h has a place of its own, as Planck's constant. */
const SIGNS = "ℎ\u00a0±∓×·⋅∗−′″‴⁗…⋯⋮⋱∞∂∇∑∏∫√≤≥≠≈≡∼∈→∣‖⟨⟩¯‾ˆ˜˙¨";
/** The record of the font that holds the address of its licence. The copyright is always kept. */
const LICENCE_RECORD = 14;

test("the font of the pages is the package's, cut down to what formulas use", async () => {
  const letters = Object.values(RANGES).flatMap(([first, last]) => range(first, last));
  const font = await subsetFont(
    readFileSync(`${PACKAGE}/files/stix-two-math-latin-400-normal.woff2`),
    String.fromCodePoint(...letters) + SIGNS,
    { targetFormat: "woff2", noHinting: true, preserveNameIds: [LICENCE_RECORD] },
  );
  const licence = readFileSync(`${PACKAGE}/LICENSE`, "utf8")
    .trim()
    .replace(/[ \r]+$/gm, "");
  expect(font.length).toBeLessThan(50_000);
  await expect(
    [
      "// A subset of STIX Two Math. Written by test/document/math-font.test.ts, and never by hand.",
      `/*!\n${licence}\n*/\n`,
      "/** WOFF2, in base 64. */",
      `export const MATH_FONT =\n  "${font.toString("base64")}";\n`,
    ].join("\n"),
  ).toMatchFileSnapshot("../../src/document/math-font.ts");
});
