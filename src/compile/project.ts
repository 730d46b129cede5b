// The TypeScript compiler's view of an emitted module and of numerics/.
import { existsSync, readFileSync } from "node:fs";
import type * as TsMorph from "ts-morph";
import type { ts } from "ts-morph";
import { packagePath, requirePackage } from "../package-files.js";

const MODULE_PATH = "/module.ts";
/** Where ts-morph keeps the standard library. */
const LIB_FOLDER = "/node_modules/typescript/lib";

/** The compiler itself: ts-morph's wrappers and language service would double the time. */
export function typescript(): typeof ts {
  return tsMorph().ts;
}

function tsMorph(): typeof TsMorph {
  return requirePackage("ts-morph") as typeof TsMorph;
}

export interface Compiled {
  readonly program: ts.Program;
  readonly file: ts.SourceFile;
}

/** What `tsc --init` sets, and the checks for unused names. */
function strictOptions(): ts.CompilerOptions {
  const { ScriptTarget, ModuleKind, ModuleResolutionKind, NewLineKind } = typescript();
  return {
    target: ScriptTarget.ES2022,
    module: ModuleKind.ESNext,
    moduleResolution: ModuleResolutionKind.Bundler,
    newLine: NewLineKind.LineFeed,
    // Without the DOM and Node, which also makes the check five times faster.
    lib: ["lib.es2022.d.ts"],
    types: [],
    skipLibCheck: true,
    strict: true,
    noUncheckedIndexedAccess: true,
    exactOptionalPropertyTypes: true,
    noUnusedLocals: true,
    noUnusedParameters: true,
    verbatimModuleSyntax: true,
    paths: { "splinegen/numerics": ["/dist/numerics/index.d.ts"] },
  };
}

/** A module, with the declarations of splinegen/numerics. */
export function compiled(text: string, options: ts.CompilerOptions = {}): Compiled {
  const file = parsed(MODULE_PATH, text);
  return { program: programOf([MODULE_PATH], options, file), file };
}

/** The sources of numerics/, from its index. */
export function compiledNumerics({ fileName }: ts.SourceFile): ts.Program {
  return programOf([fileName], { noUncheckedIndexedAccess: false });
}

export function typeErrors(text: string): string[] {
  const { program, file } = compiled(text);
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
    ({ start = 0, messageText }) =>
      `line ${file.getLineAndCharacterOfPosition(start).line + 1}: ${typescript().flattenDiagnosticMessageText(messageText, " ")}`,
  );
}

/** The root folder is the package's. */
function programOf(
  roots: readonly string[],
  options: ts.CompilerOptions,
  own?: ts.SourceFile,
): ts.Program {
  return typescript().createProgram(
    roots,
    { ...strictOptions(), ...options },
    {
      getSourceFile: (path) => (path === own?.fileName ? own : packagedFile(path)),
      fileExists: (path) => path.endsWith(".ts") && existsSync(packagePath(path)),
      readFile: () => undefined,
      writeFile: () => undefined,
      getDefaultLibFileName: () => `${LIB_FOLDER}/lib.d.ts`,
      getCurrentDirectory: () => "/",
      getCanonicalFileName: (path) => path,
      useCaseSensitiveFileNames: () => true,
      getNewLine: () => "\n",
    },
  );
}

const packagedFiles = new Map<string, ts.SourceFile>();
let libHost: ts.ModuleResolutionHost | undefined;

/** Parsed once, and shared by every program. */
export function packagedFile(path: string): ts.SourceFile {
  const read = (): string => {
    if (!path.startsWith(LIB_FOLDER)) return readFileSync(packagePath(path), "utf8");
    libHost ??= new (tsMorph().Project)({ useInMemoryFileSystem: true }).getModuleResolutionHost();
    return libHost.readFile(path) ?? "";
  };
  const file = packagedFiles.get(path) ?? parsed(path, read());
  packagedFiles.set(path, file);
  return file;
}

function parsed(path: string, text: string): ts.SourceFile {
  const { createSourceFile, ScriptTarget, JSDocParsingMode } = typescript();
  return createSourceFile(path, text, {
    languageVersion: ScriptTarget.ES2022,
    jsDocParsingMode: JSDocParsingMode.ParseNone,
  });
}
