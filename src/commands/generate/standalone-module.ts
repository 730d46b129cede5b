// `generate --standalone` where there is neither a disk nor a TypeScript compiler.
import { inlined } from "../../compile/inline.js";
import { withoutTypes } from "../../compile/strip-types.js";
import type { Progress } from "../../report.js";
import { CHECKS, runChecks } from "./checks/run-checks.js";
import { type ModuleOptions, emit } from "./emit.js";
import { Unfit } from "./subject.js";

export interface StandaloneOptions extends Omit<ModuleOptions, "standalone"> {
  readonly progress?: Progress;
}

export type StandaloneResult =
  | {
      readonly status: "generated";
      readonly typescript: string;
      readonly javascript: string;
      /** What was checked. */
      readonly detail: string;
      readonly warnings: readonly string[];
    }
  | { readonly status: "failed"; readonly detail: string };

/** The text of a module with no imports, once it has passed every check of `generate` but the type check. */
export function standaloneModule({ progress, ...options }: StandaloneOptions): StandaloneResult {
  const { subject, text } = emit({ ...options, standalone: true });
  try {
    const { order, warnings } = runChecks(text, subject, "./module.js", (check) =>
      progress?.(CHECKS.indexOf(check), CHECKS.length, check),
    );
    const typescript = inlined(text);
    return {
      status: "generated",
      typescript,
      javascript: withoutTypes(typescript),
      detail: order,
      warnings: [...subject.scheme.notes, ...warnings],
    };
  } catch (error) {
    if (error instanceof Unfit) return { status: "failed", detail: error.message };
    throw error;
  }
}
