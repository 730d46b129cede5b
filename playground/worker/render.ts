// Reports as HTML. Typesetting and plotting take long too, so they are not left to the page.
import { parseHTML } from "linkedom/worker";
import { type Block, type Progress, asHtml } from "splinegen/browser";
import type { Html, PanelContent } from "../protocol.js";
import type { State } from "../state.js";
import type { PanelName } from "../views.js";
import { PANEL_OF } from "./panels.js";

const { document } = parseHTML("<html><body></body></html>");

/** Without a width, a plot is drawn both wide and narrow, and so suits a window that is resized. */
export function htmlOf(block: Block, width?: number): Html {
  return asHtml([block], document, width) as Html;
}

function sectionsOf(blocks: readonly Block[]): Html[] {
  return blocks.map((block) => htmlOf(block));
}

export function panelContent(name: PanelName, state: State, progress: Progress): PanelContent {
  const { report, headline, isPictorial, folds, findings = [] } = PANEL_OF[name](state, progress);
  const blocks = report.blocks();
  const lead = isPictorial ? blocks.filter(({ kind }) => kind === "figure").slice(0, 1) : [];
  const rest = blocks.filter((block) => !lead.includes(block));
  const isFolded = ({ kind }: Block): boolean => folds?.kinds.includes(kind) ?? false;
  // The document itself tells of what is unreadable.
  const warnings = (report.messages ?? [])
    .filter((text) => !text.startsWith("error: "))
    .map((text): Block => ({ kind: "paragraph", text, mark: "doubtful" }));
  return {
    headline,
    sections: sectionsOf([...lead, ...warnings, ...rest.filter((block) => !isFolded(block))]),
    folded: folds && { summary: folds.summary, sections: sectionsOf(rest.filter(isFolded)) },
    statement: sectionsOf((report.statement?.() ?? []).filter(({ kind }) => kind !== "heading")),
    findings,
  };
}
