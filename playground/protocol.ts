// What the page asks of a worker, and what comes back. All of it is plain data.
import type { Mark, Outline } from "splinegen/browser";
import type { Preset, State } from "./state.js";
import type { DownloadName, PanelName } from "./views.js";

export interface Tasks {
  panel(request: { state: State; panel: PanelName }): PanelContent;
  /** The solution's figure, at other values of the problem's parameters, for a panel so many pixels wide. */
  sketch(request: {
    state: State;
    parameters: Record<string, string>;
    width: number;
  }): Html | undefined;
  download(request: { state: State; panel: PanelName; format: DownloadName }): Download;
  outline(request: { text: string }): Outline | undefined;
  decode(request: { bytes: Uint8Array; name: string }): string;
  gallery(request: object): readonly Shelf[];
}

export type TaskName = keyof Tasks;
export type RequestOf<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type ResultOf<Name extends TaskName> = ReturnType<Tasks[Name]>;

export interface Job {
  readonly task: TaskName;
  readonly request: object;
}

/** "started" and "ready", once. Then, for each job, any number of "progress" and one of the last two. */
export type Reply =
  | { readonly kind: "started" | "ready" }
  | { readonly kind: "progress"; readonly step: string }
  | { readonly kind: "result"; readonly result: unknown }
  | { readonly kind: "error"; readonly message: string };

/** Only `asHtml` makes it, and escapes the user's text. All other strings are shown as text. */
export type Html = string & { readonly isHtml: true };

export interface PanelContent {
  readonly headline: Headline;
  /** One for each block of the document. */
  readonly sections: readonly Html[];
  /** Those that are shown on request. */
  readonly folded?: { readonly summary: string; readonly sections: readonly Html[] };
  /** The problem as it was read. */
  readonly statement: readonly Html[];
  /** To mark in the editors, each as "file:line: text". */
  readonly findings: readonly string[];
}

/** The one figure or verdict that a panel comes to. */
export interface Headline {
  readonly text: string;
  readonly mark?: Mark;
}

export interface Download {
  readonly text: string;
  /** What was checked, and any warnings. */
  readonly remark?: string;
}

export interface Shelf {
  readonly title: string;
  readonly examples: readonly Example[];
}

export interface Example extends Preset {
  readonly title: string;
  readonly about: string;
}
