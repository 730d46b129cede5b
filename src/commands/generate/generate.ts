// Emits a module, checks it, and only then writes it.
import { readFileSync, readdirSync } from "node:fs";
import { basename } from "node:path";
import { toText } from "../../../generator/expression/print.js";
import { findAll, fingerprint } from "../../../generator/expression/tree.js";
import { hasSolve } from "../../../generator/emit/purpose.js";
import { InputError } from "../../../generator/input-error.js";
import { javascriptOf } from "../../compile/javascript.js";
import { inlined } from "../../compile/inline.js";
import { typeErrors } from "../../compile/project.js";
import { strictest } from "../../compile/strictest.js";
import { writeFiles } from "../../input/write-file.js";
import { packagePath } from "../../package-files.js";
import type { Progress } from "../../report.js";
import { CHECKS, runChecks } from "./checks/run-checks.js";
import { MARKER, type ModuleOptions, emit } from "./emit.js";
import {
  type ExistingFile,
  type ModulePaths,
  backupOf,
  existingFile,
  hashOf,
  pathsOf,
  stamped,
} from "./files.js";
import { loadingAdvice } from "./loading-advice.js";
import { type Subject, Unfit } from "./subject.js";

export interface GenerateOptions extends ModuleOptions {
  /** The module's path, ending in .ts, .js or .mjs. Its test, and any declarations, go beside it. */
  readonly out: string;
  /** Write nothing, and report whether the module is up to date. */
  readonly check?: boolean;
  readonly progress?: Progress;
}

export interface GenerateResult {
  readonly out: string;
  readonly status: "written" | "current" | "stale" | "failed";
  /** What was checked, or what is wrong. */
  readonly detail: string;
  readonly warnings: readonly string[];
}

const STEPS = ["emitting", ...CHECKS, "type-checking", "writing"] as const;
type Announce = (step: (typeof STEPS)[number]) => void;

export function generateModule(options: GenerateOptions): GenerateResult {
  const { out, progress } = options;
  const announce: Announce = (step) => progress?.(STEPS.indexOf(step), STEPS.length, step);
  const paths = pathsOf(out);
  announce("emitting");
  const { subject, text } = emit(options);
  const sources = sourcesOf(text, subject, options);
  const existing = (): ExistingFile[] =>
    [paths.module, paths.test, paths.declarations ?? []]
      .flat()
      .map((path) => existingFile(path, sources));
  const stale = existing().find(({ state }) => state !== "current");
  if (!stale) return { out, status: "current", detail: "up to date", warnings: [] };
  if (options.check) return { out, status: "stale", detail: staleness(stale, paths), warnings: [] };
  refuseForeign(existing());

  try {
    const { files, detail, warnings } = checkedFiles(text, subject, paths, options, announce);
    // The checks take a while, in which a file may have been edited.
    const notices = replace(
      existing(),
      files.map(([path, content]) => [path, stamped(content, sources)]),
    );
    const advice = loadingAdvice(out, options.standalone ?? false);
    const all = [...notices, ...subject.scheme.notes, ...warnings, ...advice];
    return { out, status: "written", detail, warnings: all };
  } catch (error) {
    if (error instanceof Unfit)
      return { out, status: "failed", detail: error.message, warnings: [] };
    throw error;
  }
}

type File = readonly [path: string, text: string];

/** Throws Unfit. */
function checkedFiles(
  emitted: string,
  subject: Subject,
  paths: ModulePaths,
  { standalone }: GenerateOptions,
  announce: Announce,
): { files: File[]; detail: string; warnings: readonly string[] } {
  const checked = runChecks(emitted, subject, paths.specifier, announce);
  announce("type-checking");
  const strict = strictest(emitted);
  const errors = typeErrors(strict);
  if (errors.length > 0) throw new Unfit(`the module does not type-check: ${errors.join("; ")}`);

  announce("writing");
  const module = standalone ? inlined(strict) : strict;
  const heading = `// ${MARKER} Do not edit it; it is written with the module beside it.\n`;
  const test = heading + checked.test;
  return {
    files: inLanguage(paths, module, test),
    detail: `type-checked; ${checked.order}`,
    warnings: checked.warnings,
  };
}

function inLanguage(paths: ModulePaths, module: string, test: string): File[] {
  if (!paths.declarations)
    return [
      [paths.module, module],
      [paths.test, test],
    ];
  const { code, declarations } = javascriptOf(module);
  return [
    [paths.module, code],
    [paths.declarations, declarations],
    [paths.test, javascriptOf(test).code],
  ];
}

/** A hash of all that the files follow from, so that telling whether they are current solves nothing. */
function sourcesOf(
  text: string,
  { problem }: Subject,
  { out, standalone }: GenerateOptions,
): string {
  const read = (...path: string[]): string =>
    readFileSync(packagePath(...path), "utf8").replaceAll("\r\n", "\n");
  const library = standalone
    ? readdirSync(packagePath("numerics"), { recursive: true, encoding: "utf8" })
    : [];
  return hashOf(
    text,
    basename(out),
    ...[...problem.exact].map(([name, formula]) => `${name} = ${fingerprint(formula)}`),
    ...findAll("table", ...problem.exact.values()).map(({ table }) => table.rows.join()),
    ...problem.parameters.map(({ name, value }) => `${name} = ${toText(value)}`),
    read("templates", hasSolve(problem) ? "module-test.hbs" : "driver-test.hbs"),
    ...library
      .filter((file) => file.endsWith(".ts"))
      .map((file) => read("numerics", file))
      .sort(),
  );
}

function staleness({ path, state }: ExistingFile, { module, test }: ModulePaths): string {
  const finding =
    state === "missing"
      ? "missing"
      : state === "edited"
        ? "edited by hand"
        : "not what its sources give";
  return path === module
    ? finding
    : `its ${path === test ? "test is" : "declarations are"} ${finding}`;
}

function refuseForeign(existing: readonly ExistingFile[]): void {
  const foreign = existing.find(({ state }) => state === "foreign");
  if (!foreign) return;
  throw new InputError(
    `${foreign.path} exists and was not generated by splinegen, so it is left as it is. Move it, or choose another name.`,
  );
}

/** Keeps a copy of each file that may hold edits, and says so. */
function replace(existing: readonly ExistingFile[], files: readonly File[]): string[] {
  refuseForeign(existing);
  const backups = existing.flatMap((file) => {
    const backup = backupOf(file);
    return backup ? { ...backup, text: file.text } : [];
  });
  writeFiles([...backups.map(({ path, text }): File => [path, text]), ...files]);
  return backups.map(({ notice }) => notice);
}
