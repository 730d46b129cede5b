import { readFileSync, readdirSync } from "node:fs";
import { basename } from "node:path";
import type Handlebars from "handlebars";
import { packagePath, requirePackage } from "../package-files.js";

/** Templates lay text out and nothing more: values arrive escaped, and a missing one is an error. */
const OPTIONS = { noEscape: true, strict: true };

let environment: typeof Handlebars | undefined;

function loadTemplates(): typeof Handlebars {
  const handlebars = (requirePackage("handlebars") as typeof Handlebars).create();
  for (const file of readdirSync(packagePath("templates")).filter((name) =>
    name.endsWith(".hbs"),
  )) {
    handlebars.registerPartial(
      basename(file, ".hbs"),
      handlebars.compile(readFileSync(packagePath("templates", file), "utf8"), OPTIONS),
    );
  }
  return handlebars;
}

/** `{{use "name"}}` prints a name of splinegen/numerics, and adds it to the imports. */
export function render(template: string, context: object, imports = new Set<string>()): string {
  environment ??= loadTemplates();
  const use = (name: string): string => {
    imports.add(name);
    return name;
  };
  return (environment.partials[template] as Handlebars.TemplateDelegate)(context, {
    helpers: { use },
  });
}
