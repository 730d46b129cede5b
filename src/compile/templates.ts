import type Handlebars from "handlebars";
import runtime from "handlebars/runtime.js";
import { packagePath, requirePackage } from "../package-files.js";

let environment: typeof Handlebars | undefined;

/** The build compiles templates/*.hbs into one file. */
function loadTemplates(): typeof Handlebars {
  const handlebars = (runtime as unknown as typeof Handlebars).create();
  const compiled = requirePackage(packagePath("dist", "templates.cjs")) as Record<
    string,
    TemplateSpecification
  >;
  for (const [name, specification] of Object.entries(compiled))
    handlebars.registerPartial(name, handlebars.template(specification));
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
