// splinegen/browser: the core, which needs nothing of Node. Besides each command's result, a page
// can have its report, and render that as the command line does.
export * from "./api.js";

export { auditReport } from "./commands/audit/audit.js";
export { deriveReport } from "./commands/derive.js";
export { solveReport } from "./commands/solve.js";
export { verifyReport } from "./commands/verify.js";
export {
  type StandaloneOptions,
  type StandaloneResult,
  standaloneModule,
} from "./commands/generate/standalone-module.js";

export { type Sketch, solutionSketch } from "./commands/sketch.js";
export { decode } from "./input/decode.js";
export { type Constant, type Outline, outlineOf } from "./input/outline.js";

export { asCsv } from "./document/csv.js";
export { asHtml } from "./document/html.js";
export { asLatex } from "./document/latex.js";
export { DOCUMENT_STYLE } from "./document/style.js";
export { asText } from "./document/text.js";

export type { Block, Figure, Mark } from "./document/document.js";
export type { Report } from "./report.js";
