// The one place where users' files become text.
import { closeSync, openSync, readSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { InputError } from "../../generator/input-error.js";
import { LIMITS } from "../../generator/limits.js";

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
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new InputError(`Cannot ${verb} ${path}: ${FILE_TROUBLES[code] ?? message}.`);
}

export function readSource(source: Source, what: string): SourceText {
  if (typeof source !== "string") return { text: source.text, origin: source.name ?? what };
  const origin = source === "-" ? "standard input" : source;
  return { text: decode(readBytes(source, origin, LIMITS.fileBytes), origin), origin };
}

/** Where a file that a problem names lies: beside the problem's own. */
export function pathBeside(source: Source, name: string): string {
  const path = name.replaceAll("\\", "/");
  const folder = dirname(typeof source === "string" ? source : (source.name ?? ""));
  return isAbsolute(path) ? path : join(folder, path);
}

export function tableReader(source: Source): (name: string) => SourceText {
  const { files = {} } = typeof source === "string" ? {} : source;
  return (name) => {
    const origin = pathBeside(source, name);
    if (Object.hasOwn(files, name)) return { text: files[name], origin };
    return { text: decode(readBytes(resolve(origin), origin, LIMITS.tableBytes), origin), origin };
  };
}

/** Stops at the limit, so that a huge file or an endless pipe costs nothing. */
function readBytes(path: string, origin: string, limit: number): Buffer {
  const buffer = Buffer.allocUnsafe(limit + 1);
  let [length, descriptor] = [0, 0];
  try {
    if (path !== "-") descriptor = openSync(path, "r");
    for (
      let count;
      length < buffer.length && (count = readWaiting(descriptor, buffer, length)) > 0;
    )
      length += count;
  } catch (error) {
    throw fileError("read", origin, error);
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
  if (length > limit)
    throw new InputError(`${origin} is larger than ${limit} bytes, which is the limit.`);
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

/** Bytes 0x80 to 0x9f of Windows-1252. Some releases of Node decode them as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** UTF-16 shows in its mark or its zero bytes; what is not valid UTF-8 is taken as Windows-1252. */
function decode(bytes: Buffer, origin: string): string {
  const [first, second] = bytes;
  const wide =
    (first === 0xff && second === 0xfe) || second === 0
      ? "utf-16le"
      : (first === 0xfe && second === 0xff) || first === 0
        ? "utf-16be"
        : undefined;
  let text: string;
  try {
    text = new TextDecoder(wide ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    text = fromWindows1252(bytes.toString("latin1"), origin);
  }
  if (text.includes("\0")) throw new InputError(`${origin} is not a text file. Save it as UTF-8.`);
  return text;
}

/** The bytes of a UTF-8 letter or sign, which mean that the file is damaged or mixed. */
const UTF8_SEQUENCE = /[\xc2\xc3\xce\xcf][\x80-\xbf]|\xe2[\x80-\xbf]{2}/;
/** Quotes, dashes, spaces, powers, primes and products: Western text has long runs of only these. */
const SIGNS = /[\x91-\x97\xa0\xb2-\xb4\xb7\xd7]/g;

function fromWindows1252(latin1: string, origin: string): string {
  const isForeign = (line: string): boolean =>
    UTF8_SEQUENCE.test(line) || /[\x80-\xff]{4}/.test(line.replace(SIGNS, ""));
  const line = latin1.split("\n").findIndex(isForeign) + 1;
  if (line > 0)
    throw new InputError("This is in neither UTF-8 nor Windows-1252. Save the file as UTF-8.", {
      text: "",
      origin,
      line,
    });
  return latin1.replace(/[\x80-\x9f]/g, (letter) => WINDOWS_1252[letter.charCodeAt(0) - 0x80]);
}
