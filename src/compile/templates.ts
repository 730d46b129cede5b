import type Handlebars from "handlebars";
import runtime from "handlebars/runtime.js";
import templates from "#built/templates";

let environment: typeof Handlebars | undefined;

function loadTemplates(): typeof Handlebars {
  const handlebars = (runtime as unknown as typeof Handlebars).create();
  for (const [name, specification] of Object.entries(templates))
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
