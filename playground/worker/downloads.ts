import { InputError, type Progress, asCsv, asLatex, standaloneModule } from "splinegen/browser";
import type { Download } from "../protocol.js";
import type { State } from "../state.js";
import type { DownloadName, PanelName } from "../views.js";
import { solveOptionsOf, sourceOf } from "./options.js";
import { PANEL_OF } from "./panels.js";

export function download(
  panel: PanelName,
  format: DownloadName,
  state: State,
  progress: Progress,
): Download {
  if (format === "javascript" || format === "typescript") return solver(format, state, progress);
  const { report } = PANEL_OF[panel](state, progress);
  const text = format === "csv" ? asCsv(report.blocks()) : asLatex(report.title, report.blocks());
  if (!text) throw new InputError("This result has no table.");
  return { text };
}

function solver(language: "javascript" | "typescript", state: State, progress: Progress): Download {
  const { scheme, set, digits } = solveOptionsOf(state);
  const problem = sourceOf(state, "problem");
  const module = standaloneModule({ scheme, set, problem, digits, progress });
  if (module.status === "failed") throw new InputError(`The solver is unfit: ${module.detail}`);
  return {
    text: module[language],
    remark: [`Tested: ${module.detail}.`, ...module.warnings].join(" "),
  };
}
