// splinegen.yaml: the modules of a project, kept in step with their sources.
import { unwatchFile, watchFile } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { choiceOption, wholeOption } from "../../../generator/options.js";
import { InputError, attempt } from "../../../generator/input-error.js";
import { LIMITS } from "../../../generator/limits.js";
import type { FileReader } from "../../../generator/problem-file/tables.js";
import { asFields, asText, readYaml } from "../../../generator/yaml/read.js";
import { isFamilyName } from "../../input/catalogue.js";
import { loadProblem } from "../../input/load.js";
import { readSettings } from "../../input/settings.js";
import { type Source, pathBeside, readSource, tableReader } from "../../input/text-file.js";
import type { Progress } from "../../report.js";
import { type GenerateOptions, type GenerateResult, generateModule } from "./generate.js";

export const MODULE_KEYS = [
  "out",
  "scheme",
  "set",
  "problem",
  "parameters",
  "digits",
  "standalone",
  "spectrum",
  "branch",
  "all",
] as const;

export interface ProjectOptions {
  /** By default splinegen.yaml in the working folder. Its paths are relative to itself. */
  readonly config?: string;
  /** Write nothing, and report which modules are stale. */
  readonly check?: boolean;
  readonly progress?: Progress;
}

/** "invalid": its sources are bad input. That does not stop the other modules. */
export type ProjectModule =
  GenerateResult | (Omit<GenerateResult, "status"> & { readonly status: "invalid" });

const DEFAULT_CONFIG = "splinegen.yaml";

export function generateProject({
  config = DEFAULT_CONFIG,
  check,
  progress,
}: ProjectOptions = {}): ProjectModule[] {
  return readModules(config).map((module, i, all) => {
    const within: Progress = (_done, _total, step) =>
      progress?.(i, all.length, `${module.out}: ${step}`);
    try {
      return generateModule({ ...module, check, progress: within });
    } catch (error) {
      if (error instanceof InputError)
        return { out: module.out, status: "invalid", detail: error.message, warnings: [] };
      throw error;
    }
  });
}

function readModules(config: string): GenerateOptions[] {
  const { text, origin } = readSource(config, DEFAULT_CONFIG);
  const list = asFields(readYaml(text, origin), DEFAULT_CONFIG, ["modules"]).required("modules");
  if (list.kind !== "list")
    throw new InputError(
      '"modules" must be a list, each item with "out" and a "scheme" or a "problem".',
      list.place,
    );
  const beside = (path: string): string => (isAbsolute(path) ? path : join(dirname(config), path));
  const outputs = new Set<string>();
  return list.items.map((item) => {
    const fields = asFields(item, "A module", MODULE_KEYS);
    const [scheme, problem, digits] = [
      fields.text("scheme"),
      fields.text("problem"),
      fields.optional("digits"),
    ];
    const [standalone, spectrum, all] = (["standalone", "spectrum", "all"] as const).map((key) => {
      const given = fields.optional(key);
      return given && choiceOption([false, true], "").read(asText(given, `"${key}"`));
    });
    const out = beside(asText(fields.required("out"), '"out"').text);
    if (outputs.has(resolve(out)))
      throw new InputError("Two modules have this path.", fields.required("out").place);
    outputs.add(resolve(out));
    return {
      out,
      scheme: scheme && (isFamilyName(scheme, beside(scheme)) ? scheme : beside(scheme)),
      problem: problem && beside(problem),
      set: readSettings(fields.optional("set"), '"set"'),
      parameters: readSettings(fields.optional("parameters"), '"parameters"'),
      digits: digits && wholeOption(1, LIMITS.digits, "").read(asText(digits, '"digits"')),
      branch: fields.text("branch"),
      standalone,
      spectrum,
      all,
    };
  });
}

/** As far as the problem can be read. A file that is missing is followed too. */
function tableFiles(problem: Source | undefined): string[] {
  if (problem === undefined) return [];
  const paths: string[] = [];
  const readFile: FileReader = (name) => {
    paths.push(pathBeside(problem, name));
    return tableReader(problem)(name);
  };
  attempt(() => loadProblem(problem, {}, readFile));
  return paths;
}

/** Polling sees a file that an editor replaces, which a watch on its inode does not. */
const POLL_MILLISECONDS = 200;

/** Regenerates now and after every edit, until the function that it returns is called. */
export function watchProject(
  report: (outcome: ProjectModule[] | InputError) => void,
  options: ProjectOptions = {},
): () => void {
  const { config = DEFAULT_CONFIG } = options;
  const watched = new Set<string>();
  const follow = (path: unknown): void => {
    if (typeof path !== "string" || isFamilyName(path) || watched.has(path)) return;
    watched.add(path);
    watchFile(path, { interval: POLL_MILLISECONDS }, round);
  };
  const followSources = (): void =>
    [
      ...readModules(config).flatMap(({ scheme, problem }) => [
        scheme,
        problem,
        ...tableFiles(problem),
      ]),
      config,
    ].forEach(follow);
  function round(): void {
    try {
      followSources();
      report(generateProject(options));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      report(error);
    }
  }
  followSources();
  // The first look at each file happens in the background, and must come before the first round.
  const start = setTimeout(round, POLL_MILLISECONDS / 4);
  return () => {
    clearTimeout(start);
    for (const path of watched) unwatchFile(path, round);
  };
}
