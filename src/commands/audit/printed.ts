// The audit of a formula in LaTeX, as data and as a document. Repairs are in the author's own source.
import { type Verdict, withRepairs } from "../../../generator/audit/verdict.js";
import { edited, inWords, patched, withBoxes } from "../../../generator/manuscript/edits.js";
import type { Link } from "../../../generator/manuscript/links.js";
import type { Judgement } from "../../../generator/manuscript/ruling.js";
import type { Block } from "../../document/document.js";
import { type JudgedAudit, describe } from "./formulas.js";

export interface PrintedAudit extends JudgedAudit {
  /** The formula as printed, with the slip of the first repair boxed. */
  picture(): Block;
  /** Each repair as it would be printed, and its source. */
  repairBlocks(): Block[][];
}

/** `isThorough` adds what a verdict does not need: near misses, and the second opinion. */
export function describePrinted(
  label: string,
  link: Link,
  judgement: Judgement,
  isThorough = true,
): PrintedAudit {
  const { standing, mends, reading, context } = judgement;
  const { tokens, range } = link;
  const repairs = mends.map(({ edits, standing: { entries, terms, denominator } }) => ({
    ...{ entries, denominator, leading: terms[0] },
    description: inWords(tokens, edits),
  }));
  const isOpen = standing.holds ? isThorough : mends.length === 0 && context.isAsserted;
  const verdict: Verdict = isOpen
    ? withRepairs(standing)
    : { ...standing, repairs, nearMisses: [] };
  const { result, blocks, series } = describe(label, verdict, isThorough);
  const printed = tokens[0].source.text.slice(...range).trim();
  const repairsInLatex = mends.map(({ edits }) => patched(tokens, edits, range).trim());
  const assumed = [...reading.choices.assumed];
  return {
    result: {
      ...result,
      ...(assumed.length > 0 && { assumed }),
      ...(mends.length > 0 && { printed, repairsInLatex }),
    },
    blocks,
    series,
    picture: () => ({
      kind: "printed",
      latex: withBoxes(tokens, mends[0]?.edits.map(({ within }) => within) ?? []),
    }),
    repairBlocks: () =>
      mends.map(({ edits }, i) => [
        { kind: "printed", latex: withBoxes(edited(tokens, edits), []) },
        { kind: "source", text: repairsInLatex[i] },
      ]),
  };
}
