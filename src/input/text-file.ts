// The one place where users' files become text.
import { host } from "#host";
import { InputError } from "../../generator/input-error.js";
import { LIMITS } from "../../generator/limits.js";
import { decode } from "./decode.js";

/** A file's path, "-" for standard input, or the text itself. */
export type Source =
  | string
  | {
      readonly text: string;
      readonly name?: string;
      /** The text of each table's file, by the name that a problem gives it. Others are looked for beside `name`. */
      readonly files?: Readonly<Record<string, string>>;
    };

export interface SourceText {
  readonly text: string;
  readonly origin: string;
}

const FILE_TROUBLES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of its path is not a folder",
  EEXIST: "a part of its path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  ENAMETOOLONG: "the name is too long",
};

export function fileError(verb: "read" | "write", path: string, error: unknown): InputError {
  const { code = "", message } = error as Error & { code?: string };
  return new InputError(`Cannot ${verb} ${path}: ${FILE_TROUBLES[code] ?? message}.`);
}

export function isMissing(path: string): boolean {
  return host.files.kindOf(path) === "missing";
}

export function readSource(source: Source, what: string): SourceText {
  if (typeof source !== "string") return { text: source.text, origin: source.name ?? what };
  return source === "-"
    ? readText("standard input", LIMITS.fileBytes, host.files.readStandardInput)
    : readText(source, LIMITS.fileBytes);
}

/** Where a file that a problem names lies: beside the problem's own. */
export function pathBeside(source: Source, name: string): string {
  const own = typeof source === "string" ? source : (source.name ?? "");
  return host.files.beside(own, name.replaceAll("\\", "/"));
}

export function tableReader(source: Source): (name: string) => SourceText {
  const { files = {} } = typeof source === "string" ? {} : source;
  return (name) => {
    const origin = pathBeside(source, name);
    return Object.hasOwn(files, name)
      ? { text: files[name], origin }
      : readText(origin, LIMITS.tableBytes);
  };
}

function readText(
  origin: string,
  limit: number,
  read = (count: number) => host.files.read(origin, count),
): SourceText {
  let bytes: Uint8Array;
  try {
    bytes = read(limit + 1);
  } catch (error) {
    throw fileError("read", origin, error);
  }
  if (bytes.length > limit)
    throw new InputError(`${origin} is larger than ${limit} bytes, which is the limit.`);
  return { text: decode(bytes, origin), origin };
}

/** For a problem that is loaded again, or by workers: standard input gives its text once, and a file may change. */
export function readOnce(source: Source): Exclude<Source, string> {
  const { text, origin } = readSource(source, "problem");
  return { text, name: origin };
}
