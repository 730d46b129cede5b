// The package under Node: the commands that run anywhere, and those that need a disk or threads.
import {
  type ReproduceOptions,
  type ReproduceResult,
  reproduceReport,
} from "./commands/reproduce/reproduce.js";
import { type SweepOptions, type SweepResult, planSweep } from "./commands/sweep/sweep.js";
import type { Source } from "./input/text-file.js";

export * from "./api.js";

/** A paper's tables, recomputed. */
export function reproduce(folder: string, options?: ReproduceOptions): ReproduceResult {
  return reproduceReport(folder, options).result;
}

/** One solve for each value of a parameter, on all cores. */
export async function sweep(problem: Source, options: SweepOptions): Promise<SweepResult> {
  return (await planSweep(problem, options).run(options)).result;
}

export {
  type GenerateOptions,
  type GenerateResult,
  generateModule as generate,
} from "./commands/generate/generate.js";
export {
  type ProjectModule,
  type ProjectOptions,
  generateProject,
  watchProject,
} from "./commands/generate/project.js";
export {
  type PlaygroundOptions,
  type PlaygroundResult,
  writePlayground as playground,
} from "./commands/playground.js";

export type { SweepRow } from "./commands/sweep/worker.js";
export type { ReproduceOptions, ReproduceResult, SweepOptions, SweepResult };
