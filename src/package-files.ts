import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** Loads a heavy package when it is first needed, so that other commands start fast. */
export const requirePackage = createRequire(import.meta.url);

/** The same from src/ and from dist/. */
function findRoot(folder: string): string {
  return existsSync(join(folder, "templates", "module.hbs")) || dirname(folder) === folder
    ? folder
    : findRoot(dirname(folder));
}

const ROOT = findRoot(dirname(fileURLToPath(import.meta.url)));

export function packagePath(...parts: readonly string[]): string {
  return join(ROOT, ...parts);
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { version: string })
    .version;
}
