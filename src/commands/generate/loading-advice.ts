// What would keep a module from loading where it is written.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

export function loadingAdvice(out: string, standalone: boolean): string[] {
  const folders = upFrom(resolve(dirname(out)));
  const manifests = folders
    .map((folder) => join(folder, "package.json"))
    .filter(existsSync)
    .map((path) => readFileSync(path, "utf8"));
  const canImport =
    manifests.some((text) => /"name":\s*"splinegen"/.test(text)) ||
    folders.some((folder) => existsSync(join(folder, "node_modules", "splinegen")));
  const advice: string[] = [];
  if (!standalone && !canImport)
    advice.push(
      'It imports "splinegen/numerics". Install splinegen in that project, or use --standalone.',
    );
  if (out.endsWith(".js") && /"type":\s*"commonjs"/.test(manifests[0] ?? ""))
    advice.push('Its package.json says "type": "commonjs", so Node needs the name to end in .mjs.');
  return advice;
}

function upFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...upFrom(dirname(folder))];
}
