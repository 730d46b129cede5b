// A display of LaTeX that is given by itself: on the command line, or in a file of formulas.
import type { Claim } from "../../../generator/audit/verdict.js";
import { InputError, type Snippet } from "../../../generator/input-error.js";
import { auditDisplay } from "../../../generator/manuscript/manuscript.js";
import { UnknownEquation } from "../../../generator/manuscript/skip.js";
import { paragraph } from "../../document/document.js";
import { type FormulaAudit, orUnreadable, skipped } from "./formulas.js";
import { describePrinted } from "./printed.js";

/** It may hold several formulas, as rows or by a ±. Throws if its only one cannot be read. */
export function auditLatex(
  label: string,
  snippet: Snippet,
  claim: Claim,
  lets: readonly Snippet[],
): FormulaAudit[] {
  const { findings } = auditDisplay(snippet, { claim, lets });
  if (findings.length === 0) throw new InputError('This formula has no "=".', snippet);
  const links = [...new Set(findings.map(({ link }) => link))];
  return findings.map(({ link, signs, outcome }) => {
    const part = links.length > 1 ? `, part ${links.indexOf(link) + 1}` : "";
    const name = `${label}${part}${signs ? `, ${signs} signs` : ""}`;
    const audit = (): FormulaAudit => {
      if (outcome instanceof UnknownEquation)
        return skipped(name, `${outcome.reason} Give it as in --let "u'' + g u = 0".`);
      if (outcome instanceof InputError)
        throw outcome.message === outcome.reason
          ? new InputError(outcome.reason, snippet)
          : outcome;
      const { result, blocks, repairBlocks } = describePrinted(name, link, outcome);
      const notes = result.assumed ? [paragraph(`Assumed: ${result.assumed.join("; ")}.`)] : [];
      const [first] = repairBlocks();
      return {
        result,
        blocks: () => [
          ...blocks(),
          ...(first ? [paragraph("The first repair, to paste:"), ...first] : []),
          ...notes,
        ],
      };
    };
    return findings.length === 1 ? audit() : orUnreadable(name, () => [audit()])[0];
  });
}
