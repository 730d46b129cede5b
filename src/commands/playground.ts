// The page is made when the package is built, so writing it takes no bundler.
import { readFileSync } from "node:fs";
import { InputError } from "../../generator/input-error.js";
import { writeOwnPage } from "../input/write-file.js";
import { packagePath } from "../package-files.js";

export interface PlaygroundOptions {
  /** The page's path, ending in .html. By default playground.html. */
  readonly out?: string;
}

export interface PlaygroundResult {
  readonly out: string;
  readonly bytes: number;
}

/** As playground/index.html has it. */
const SIGNATURE = 'content="splinegen playground"';

/** Writes one page that runs splinegen in a browser, with no server and no network. */
export function writePlayground({
  out = "playground.html",
}: PlaygroundOptions = {}): PlaygroundResult {
  if (!/\.html?$/i.test(out))
    throw new InputError(`The page's name must end in .html, but is "${out}".`);
  const page = readFileSync(packagePath("dist", "playground.html"), "utf8");
  writeOwnPage(out, page, "playground", SIGNATURE);
  return { out, bytes: Buffer.byteLength(page) };
}
