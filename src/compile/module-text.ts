import { emitModule } from "../../generator/emit/module.js";
import type { Problem } from "../../generator/problem/problem.js";
import type { Scheme } from "../../generator/scheme/scheme.js";
import * as numerics from "../../numerics/index.js";
import { render } from "./templates.js";

/** The TypeScript of a solver, below a comment with these lines. */
export function moduleText(
  scheme: Scheme,
  problem: Problem,
  digits: number | undefined,
  header: readonly string[] = [],
): string {
  const { template, context, imports } = emitModule(scheme, problem, digits);
  const body = render("body", { ...context, solver: template }, imports).trimEnd();
  const specifiers = [...imports].sort().map((name) => (name in numerics ? name : `type ${name}`));
  return render("module", { header, imports: specifiers, body });
}
