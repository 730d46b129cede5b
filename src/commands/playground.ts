// The page is made when the package is built, so writing it takes no bundler.
import { readFileSync, statSync } from "node:fs";
import { InputError } from "../../generator/input-error.js";
import { fileError } from "../input/text-file.js";
import { writeFiles } from "../input/write-file.js";
import { packagePath } from "../package-files.js";

export interface PlaygroundOptions {
  /** The page's path, ending in .html. By default playground.html. */
  readonly out?: string;
}

export interface PlaygroundResult {
  readonly out: string;
  readonly bytes: number;
}

/** As playground/index.html has it. No other file is replaced. */
const SIGNATURE = 'content="splinegen playground"';

/** Writes one page that runs splinegen in a browser, with no server and no network. */
export function writePlayground({
  out = "playground.html",
}: PlaygroundOptions = {}): PlaygroundResult {
  if (!/\.html?$/i.test(out))
    throw new InputError(`The page's name must end in .html, but is "${out}".`);
  const existing = textAt(out);
  if (existing && !existing.includes(SIGNATURE)) {
    throw new InputError(
      `${out} exists and is not a playground of splinegen, so it is left as it is. Move it, or choose another name.`,
    );
  }
  const page = readFileSync(packagePath("dist", "playground.html"), "utf8");
  writeFiles([[out, page]]);
  return { out, bytes: Buffer.byteLength(page) };
}

function textAt(path: string): string {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, "utf8") : "";
  } catch (error) {
    throw fileError("write", path, error);
  }
}
