import { closeSync, existsSync, openSync, readSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { requirePackage } from "../package-files.js";
import type { Host } from "./host.js";

const STANDARD_INPUT = 0;

export const host: Host = {
  files: {
    kindOf(path) {
      if (!existsSync(path)) return "missing";
      return statSync(path).isFile() ? "file" : "other";
    },
    read(path, count) {
      const descriptor = openSync(path, "r");
      try {
        return readUpTo(descriptor, count);
      } finally {
        closeSync(descriptor);
      }
    },
    readStandardInput: (count) => readUpTo(STANDARD_INPUT, count),
    beside: (path, name) => (isAbsolute(name) ? name : join(dirname(path), name)),
    sharesFolder(path, other) {
      const steps = relative(realpathSync(dirname(path)), realpathSync(other));
      return steps.split(sep)[0] !== ".." && !isAbsolute(steps);
    },
  },
  libraries: {
    mlMatrix: () => requirePackage("ml-matrix"),
    nerdamer() {
      requirePackage("nerdamer/Calculus");
      return requirePackage("nerdamer");
    },
    unifiedLatex: () => requirePackage("@unified-latex/unified-latex-util-parse"),
  },
};

function readUpTo(descriptor: number, count: number): Uint8Array {
  const buffer = Buffer.allocUnsafe(count);
  let length = 0;
  for (let more; length < count && (more = readWaiting(descriptor, buffer, length)) > 0;)
    length += more;
  return buffer.subarray(0, length);
}

/** A pipe may be in non-blocking mode, and have nothing yet. */
function readWaiting(descriptor: number, buffer: Buffer, offset: number): number {
  for (;;) {
    try {
      return readSync(descriptor, buffer, offset, buffer.length - offset, null);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
}
