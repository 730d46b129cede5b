// splinegen/browser: the core, which needs nothing of Node. Besides each command's result, a page
// can have its report, and render that as the command line does.
import type { Block } from "./document/document.js";
import * as html from "./document/html.js";
import type { Dom } from "./document/svg.js";

export * from "./api.js";

export { auditReport } from "./commands/audit/audit.js";
export { branchReport } from "./commands/branch/branch.js";
export { deriveReport } from "./commands/derive/derive.js";
export { solveReport } from "./commands/solve/solve.js";
export { solveAllReport } from "./commands/solve/all.js";
export { spectrumReport } from "./commands/spectrum/spectrum.js";
export { verifyReport } from "./commands/verify/verify.js";
export {
  type StandaloneOptions,
  type StandaloneResult,
  standaloneModule,
} from "./commands/generate/standalone-module.js";

export { type Sketch, solutionSketch } from "./commands/solve/sketch.js";
export { decode } from "./input/decode.js";
export { type Constant, type Outline, outlineOf } from "./input/outline.js";

export { asCsv } from "./document/csv.js";
export { asLatex } from "./document/latex.js";
export { DOCUMENT_STYLE } from "./document/style.js";
export { asText } from "./document/text.js";

export type { Block, Figure, Mark } from "./document/document.js";
export type { Report } from "./report.js";

/**
 * A fragment for an element of the class "document", which `DOCUMENT_STYLE` lays out. Figures are drawn in
 * `document`, a page's own or a stand-in. Its type is loose, since Plot's would make users install d3's.
 */
export function asHtml(blocks: readonly Block[], document: object, screenWidth?: number): string {
  return html.asHtml(blocks, document as Dom, screenWidth);
}
