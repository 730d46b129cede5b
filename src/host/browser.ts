import { parseMinimal } from "@unified-latex/unified-latex-util-parse";
import * as mlMatrix from "ml-matrix";
import nerdamer from "nerdamer";
import "nerdamer/Calculus.js";
import type { Host, Nerdamer } from "./host.js";

function unreadable(): never {
  throw new Error("there are no files here, so its text must be given");
}

export const host: Host = {
  files: {
    kindOf: () => "missing",
    read: unreadable,
    readStandardInput: unreadable,
    beside: (_path, name) => name,
    sharesFolder: () => false,
  },
  libraries: {
    mlMatrix: () => mlMatrix,
    nerdamer: () => nerdamer as unknown as Nerdamer,
    unifiedLatex: () => ({ parseMinimal }),
  },
};
