// One job at a time, each to its end. To cancel one, the page ends the worker.
import { InputError, type Progress, decode, outlineOf } from "splinegen/browser";
import type { Job, Reply, Tasks } from "../protocol.js";
import { download } from "./downloads.js";
import { gallery } from "./gallery.js";
import { panelContent } from "./render.js";
import { sketch } from "./sketch.js";

const reply = (message: Reply): void => self.postMessage(message);
const progress: Progress = (_done, _total, step) => reply({ kind: "progress", step });

const tasks: Tasks = {
  panel: ({ state, panel }) => panelContent(panel, state, progress),
  sketch: ({ state, parameters, width }) => sketch(state, parameters, width),
  download: ({ state, panel, format }) => download(panel, format, state, progress),
  outline: ({ text }) => outlineOf(text),
  decode: ({ bytes, name }) => decode(bytes, name),
  gallery,
};

self.onmessage = ({ data: { task, request } }: MessageEvent<Job>) => {
  try {
    reply({ kind: "result", result: tasks[task](request as never) });
  } catch (error) {
    const message =
      error instanceof InputError
        ? error.message
        : `This is a fault in splinegen. Please report it, with this page's link.\n${error}`;
    reply({ kind: "error", message });
  }
};
reply({ kind: "ready" });
