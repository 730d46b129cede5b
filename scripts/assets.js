// Writes the package's own files as the modules that the source imports from "#built/".
import { mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { parse, sep } from "node:path";

export async function writeAssets() {
  mkdirSync("dist/built", { recursive: true });
  writeModule("templates", await precompiledTemplates());
  writeModule("catalogue", JSON.stringify(Object.fromEntries(textsIn("catalogue"))));
  writeModule("examples", JSON.stringify(exampleTexts()));
  // This one takes seconds.
  if (isOlderThan("dist/built/numerics.js", ["numerics", "src/compile"])) {
    const { indexNumerics } = await import("../dist/src/compile/index-numerics.js");
    writeModule("numerics", JSON.stringify(JSON.stringify(indexNumerics())));
  }
}

function writeModule(name, expression) {
  writeFileSync(`dist/built/${name}.js`, `export default ${expression};\n`);
}

function textsIn(folder) {
  return readdirSync(folder).map((file) => [
    parse(file).name,
    readFileSync(`${folder}/${file}`, "utf8"),
  ]);
}

function exampleTexts() {
  const paths = readdirSync("examples", { recursive: true }).filter((path) =>
    /\.(yaml|csv)$/.test(path),
  );
  return Object.fromEntries(
    paths
      .sort()
      .map((path) => [path.replaceAll(sep, "/"), readFileSync(`examples/${path}`, "utf8")]),
  );
}

/** Parsing the templates would cost every command more than its own work. */
async function precompiledTemplates() {
  const { default: handlebars } = await import("handlebars");
  // Templates lay text out and nothing more: values arrive escaped, and a missing one is an error.
  const options = { noEscape: true, strict: true };
  const entries = textsIn("templates").map(
    ([name, text]) => `"${name}": ${handlebars.precompile(text, options)}`,
  );
  return `{\n${entries.join(",\n")}\n}`;
}

function isOlderThan(output, folders) {
  const changed = (path) => statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0;
  return folders
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`),
    )
    .some((source) => changed(source) >= changed(output));
}
