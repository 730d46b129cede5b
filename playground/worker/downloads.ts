import {
  InputError,
  type Progress,
  type StandaloneOptions,
  asCsv,
  asLatex,
  standaloneModule,
} from "splinegen/browser";
import type { Download } from "../protocol.js";
import type { State } from "../state.js";
import type { DownloadName, PanelName } from "../views.js";
import { branchOptionsOf, numberOf, schemeOf, sourceOf } from "./options.js";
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

/** With the function that the view runs. */
function moduleOptionsOf(state: State): StandaloneOptions {
  const digits = numberOf(state, "digits");
  if (state.view === "spectrum")
    return { problem: sourceOf(state, "eigenproblem"), digits, spectrum: true };
  const common = { problem: sourceOf(state, "problem"), digits };
  if (state.view === "method") return { ...common, ...schemeOf(state) };
  if (state.view === "branch") return { ...common, branch: branchOptionsOf(state).parameter };
  return { ...common, all: state.view === "search" };
}

function solver(language: "javascript" | "typescript", state: State, progress: Progress): Download {
  const module = standaloneModule({ ...moduleOptionsOf(state), progress });
  if (module.status === "failed") throw new InputError(`The solver is unfit: ${module.detail}`);
  return {
    text: module[language],
    remark: [`Tested: ${module.detail}.`, ...module.warnings].join(" "),
  };
}
