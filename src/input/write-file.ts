import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileError } from "./text-file.js";

/** Each file appears whole or not at all, and none is replaced until all are on the disk. */
export function writeFiles(files: readonly (readonly [path: string, text: string])[]): void {
  const draftOf = (path: string): string => `${path}.${process.pid}.tmp`;
  const drafts: string[] = [];
  // With a listener in place, Ctrl-C cannot end the process between a write and its rename.
  const wait = (): void => undefined;
  process.on("SIGINT", wait);
  let current = "";
  try {
    for (const [path, text] of files) {
      mkdirSync(dirname((current = path)), { recursive: true });
      drafts.push(draftOf(path));
      writeFileSync(draftOf(path), text);
    }
    for (const [path] of files) renameSync(draftOf((current = path)), path);
  } catch (error) {
    // A draft whose path is the trouble cannot even be removed.
    for (const draft of drafts.filter(existsSync)) rmSync(draft);
    throw fileError("write", current, error);
  } finally {
    process.off("SIGINT", wait);
  }
}
