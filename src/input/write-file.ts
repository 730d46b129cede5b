import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../../generator/input-error.js";
import { fileError } from "./text-file.js";

/** Each file appears whole or not at all, and none is replaced until all are on the disk. */
export function writeFiles(files: readonly (readonly [path: string, text: string])[]): void {
  const drafts: { path: string; draft: string; target: string }[] = [];
  // With a listener in place, Ctrl-C cannot end the process between a write and its rename.
  const wait = (): void => undefined;
  process.on("SIGINT", wait);
  try {
    for (const [path, text] of files) {
      writing(path, () => {
        const target = targetOf(path);
        // The name is short, since the file's own may be as long as a name can be.
        const draft = join(dirname(target), `.splinegen-${process.pid}-${drafts.length}.tmp`);
        drafts.push({ path, draft, target });
        writeDraft(draft, target, text);
      });
    }
    for (const { path, draft, target } of drafts) writing(path, () => renameSync(draft, target));
  } finally {
    for (const { draft } of drafts) if (existsSync(draft)) rmSync(draft);
    process.off("SIGINT", wait);
  }
}

function writing(path: string, step: () => void): void {
  try {
    step();
  } catch (error) {
    throw fileError("write", path, error);
  }
}

/** Where a path leads. A symbolic link is written through, even if its file is yet to come. */
function targetOf(path: string): string {
  if (statSync(path, { throwIfNoEntry: false })) return realpathSync(path);
  if (!lstatSync(path, { throwIfNoEntry: false })) return path;
  return targetOf(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

/** It takes over the permissions of the file that it will replace. */
function writeDraft(draft: string, target: string, text: string): void {
  const old = statSync(target, { throwIfNoEntry: false });
  if (old && !old.isFile()) throw new Error("it is not a plain file");
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(draft, text);
  if (old) chmodSync(draft, old.mode);
}

/** Replaces no file but an earlier page of the same kind, which has this signature. */
export function writeOwnPage(path: string, page: string, kind: string, signature: string): void {
  let existing: string;
  try {
    existing = statSync(path, { throwIfNoEntry: false })?.isFile()
      ? readFileSync(path, "utf8")
      : "";
  } catch (error) {
    throw fileError("write", path, error);
  }
  if (existing && !existing.includes(signature))
    throw new InputError(
      `${path} exists and is not a ${kind} of splinegen, so it is left as it is. Move it, or choose another name.`,
    );
  writeFiles([[path, page]]);
}
