// The files of one module, and the stamp that tells whether each is current, stale or edited by hand.
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { InputError } from "../../../generator/input-error.js";
import { fileError } from "../../input/text-file.js";
import { MARKER } from "./emit.js";

const STAMP = /^\/\/ Stamp: sources (\w+), contents (\w+)\n/m;
/** 64 bits, which no edit keeps by chance. */
const HASH_LENGTH = 16;

export interface ModulePaths {
  readonly module: string;
  readonly test: string;
  /** For JavaScript. */
  readonly declarations?: string;
  /** How the test imports the module. */
  readonly specifier: string;
}

export function pathsOf(out: string): ModulePaths {
  const [, stem, m, language] = /^(.*[^/\\])\.(m?)([jt]s)$/s.exec(out) ?? [];
  if (!stem || /\.(test|d)$/.test(stem)) {
    throw new InputError(
      `The module's name must end in .ts, .js or .mjs, as in solver.ts, but is "${out}".`,
    );
  }
  return {
    module: out,
    test: `${stem}.test.${m}${language}`,
    declarations: language === "js" ? `${stem}.d.${m}ts` : undefined,
    specifier: `./${basename(stem)}.${m}js`,
  };
}

export function hashOf(...texts: readonly string[]): string {
  return createHash("sha256").update(texts.join("\0")).digest("hex").slice(0, HASH_LENGTH);
}

/** `sources` is the hash of all that the file follows from. */
export function stamped(text: string, sources: string): string {
  return `${text}// Stamp: sources ${sources}, contents ${hashOf(text)}\n`;
}

/** "unstamped" may have been edited or not. "foreign" was not generated, or has lost its first line. */
export type FileState = "missing" | "foreign" | "unstamped" | "edited" | "outdated" | "current";

export interface ExistingFile {
  readonly path: string;
  readonly state: FileState;
  readonly text: string;
}

export function existingFile(path: string, sources: string): ExistingFile {
  if (!existsSync(path)) return { path, state: "missing", text: "" };
  try {
    const text = readFileSync(path, "utf8");
    return { path, state: stateOf(text.replaceAll("\r\n", "\n"), sources), text };
  } catch (error) {
    throw fileError("write", path, error);
  }
}

function stateOf(text: string, sources: string): FileState {
  if (!text.startsWith(`// ${MARKER}`)) return "foreign";
  const [stamp, from, contents] = STAMP.exec(text) ?? [];
  if (!stamp) return "unstamped";
  if (contents !== hashOf(text.replace(stamp, ""))) return "edited";
  return from === sources ? "current" : "outdated";
}

/** Where a file that may hold edits is kept, with a word about it. No earlier copy is replaced. */
export function backupOf({
  path,
  state,
}: ExistingFile): { path: string; notice: string } | undefined {
  if (state !== "edited" && state !== "unstamped") return undefined;
  let copy = `${path}.bak`;
  for (let count = 2; existsSync(copy); count++) copy = `${path}.bak${count}`;
  const finding = state === "edited" ? "was edited by hand" : "has no stamp, and may hold edits";
  return { path: copy, notice: `${basename(path)} ${finding}. It is kept as ${basename(copy)}.` };
}
