// `generate` for one module or for a project.
import { InputError } from "../../generator/input-error.js";
import { generateModule } from "../commands/generate/generate.js";
import { type ProjectModule, generateProject, watchProject } from "../commands/generate/project.js";
import type { Progress } from "../report.js";
import type { SchemeFlags } from "./flags.js";
import { EXIT, type Terminal, progressLine } from "./terminal.js";

interface GenerateFlags extends SchemeFlags {
  readonly out?: string;
  readonly standalone?: boolean;
  readonly spectrum?: boolean;
  readonly branch?: string;
  readonly all?: boolean;
  readonly config?: string;
  readonly check?: boolean;
  readonly watch?: boolean;
}

export function runGenerate(
  scheme: string | undefined,
  { config, check, watch, ...single }: GenerateFlags,
  terminal: Terminal,
): number | Promise<number> {
  const progress = progressLine(terminal);
  const show = (modules: readonly ProjectModule[]): number => {
    progress.clear();
    for (const { out, status, detail, warnings } of modules) {
      if (status === "invalid") terminal.err(`error: ${out}: ${detail}\n`);
      else
        terminal.out(
          `${out}: ${status === "current" ? detail : `${status === "failed" ? "not written" : status}, ${detail}`}\n`,
        );
      for (const warning of warnings) terminal.err(`${out}: ${warning}\n`);
    }
    if (modules.some(({ status }) => status === "stale"))
      terminal.err('Run "splinegen generate" to bring the stale modules up to date.\n');
    if (modules.some(({ status }) => status === "invalid")) return EXIT.badInput;
    return modules.every(({ status }) => status === "written" || status === "current")
      ? EXIT.success
      : EXIT.finding;
  };

  if (scheme !== undefined || Object.keys(single).length > 0) {
    if (single.out === undefined)
      throw new InputError("Name the module to write, as in --out solver.ts.");
    if (watch || config)
      throw new InputError(
        "--watch and --config are for the modules of splinegen.yaml. List this one there.",
      );
    return show([
      generateModule({
        ...single,
        out: single.out,
        scheme,
        parameters: single.param,
        check,
        progress,
      }),
    ]);
  }
  if (!watch) return show(generateProject({ config, check, progress }));
  return new Promise((resolve) => {
    const finish = (): void => {
      stop();
      resolve(EXIT.success);
    };
    // A listener could not run before a round's end. Without one, Ctrl-C ends the process at once.
    const working: Progress = (...state) => {
      process.off("SIGINT", finish);
      progress(...state);
    };
    const stop = watchProject(
      (outcome) => {
        process.off("SIGINT", finish).once("SIGINT", finish);
        if (outcome instanceof InputError) terminal.err(`error: ${outcome.message}\n`);
        else show(outcome);
        terminal.err("Watching for edits. Ctrl-C stops.\n");
      },
      { config, check, progress: working },
    );
  });
}
