// Reports as HTML. Typesetting and plotting take long too, so they are not left to the page.
import { parseHTML } from "linkedom/worker";
import { type Block, type Progress, asHtml } from "splinegen/browser";
import type { Html, PanelContent } from "../protocol.js";
import type { State } from "../state.js";
import type { PanelName } from "../views.js";
import { PANEL_OF } from "./panels.js";

const { document } = parseHTML("<html><body></body></html>");

export function htmlOf(block: Block): Html {
  return asHtml([block], document) as Html;
}

export function panelContent(name: PanelName, state: State, progress: Progress): PanelContent {
  const { report, headline, isPictorial, folds, findings = [] } = PANEL_OF[name](state, progress);
  const [foldedKind, summary = ""] = folds ?? [];
  const blocks = report.blocks();
  const lead = isPictorial ? blocks.find(({ kind }) => kind === "figure") : undefined;
  const folded = blocks.filter(({ kind }) => kind === foldedKind);
  const rest = blocks.filter((block) => block !== lead && block.kind !== foldedKind);
  // The document itself tells of what is unreadable.
  const warnings = (report.messages ?? [])
    .filter((text) => !text.startsWith("error: "))
    .map((text): Block => ({ kind: "paragraph", text, mark: "doubtful" }));
  return {
    headline,
    sections: [...(lead ? [lead] : []), ...warnings, ...rest].map(htmlOf),
    folded: folded.length > 0 ? { summary, sections: folded.map(htmlOf) } : undefined,
    statement: (report.statement?.() ?? []).filter(({ kind }) => kind !== "heading").map(htmlOf),
    findings,
  };
}
