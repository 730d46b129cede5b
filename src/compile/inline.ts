// Replaces a module's import by just the declarations of numerics/ that it uses.
import indexJson from "#built/numerics";
import type { NumericsIndex } from "./numerics-index.js";

/** As templates/module.hbs writes it. Every line above it is a comment. */
const IMPORT = /^import \{\n([^}]*)\} from "splinegen\/numerics";/m;

let index: NumericsIndex | undefined;

/** The declarations compile under the strictest settings. The module's own code is left as it is. */
export function inlined(text: string): string {
  const { 0: statement, 1: list, index: start } = IMPORT.exec(text) as RegExpExecArray;
  index ??= JSON.parse(indexJson) as NumericsIndex;
  return [
    text.slice(0, start),
    "// From splinegen/numerics.\n",
    `${declarationsFor(new Set(list.match(/\w+(?=,)/g)), index).join("\n\n")}\n`,
    `// The solver.${text.slice(start + statement.length)}`,
  ].join("\n");
}

function declarationsFor(
  names: ReadonlySet<string>,
  { exports, imports, declarations }: NumericsIndex,
): string[] {
  const wanted = exports.filter(({ name }) => names.has(name));
  const needed = new Set(wanted.flatMap(({ declaredBy }) => declaredBy));
  // A set's loop also visits what is added meanwhile.
  for (const user of needed) for (const used of declarations[user].uses) needed.add(used);
  const kept = declarations.filter((_, i) => needed.has(i));

  // Each file after those that it imports, since constants and classes must be defined before their use.
  const seen = new Set<string>();
  const inLoadOrder = (file: string): string[] => {
    if (seen.has(file)) return [];
    seen.add(file);
    return [...imports[file].flatMap(inLoadOrder), file];
  };
  return wanted
    .flatMap(({ file }) => inLoadOrder(file))
    .flatMap((file) => kept.filter((declaration) => declaration.file === file))
    .map(({ text }) => text);
}
