// The TypeScript compiler's view of an emitted module and of numerics/.
import { readFileSync, readdirSync } from "node:fs";
import type * as TsMorph from "ts-morph";
import { packagePath, requirePackage } from "../package-files.js";

let project: TsMorph.Project | undefined;

export function tsMorph(): typeof TsMorph {
  return requirePackage("ts-morph") as typeof TsMorph;
}

function createProject(): TsMorph.Project {
  const { Project, ts } = tsMorph();
  const created = new Project({
    useInMemoryFileSystem: true,
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      // Without the DOM and Node, which also makes the check five times faster.
      lib: ["lib.es2022.d.ts"],
      types: [],
      skipLibCheck: true,
      strict: true,
      noUnusedLocals: true,
      verbatimModuleSyntax: true,
      paths: { "splinegen/numerics": ["/numerics/index.ts"] },
    },
  });
  for (const file of readdirSync(packagePath("numerics"), { recursive: true, encoding: "utf8" })) {
    if (file.endsWith(".ts"))
      created.createSourceFile(
        `/numerics/${file}`,
        readFileSync(packagePath("numerics", file), "utf8"),
      );
  }
  return created;
}

export function sourceFileOf(text: string): TsMorph.SourceFile {
  project ??= createProject();
  return project.createSourceFile("/module.ts", text, { overwrite: true });
}

export function typeErrors(text: string): string[] {
  const { ts } = tsMorph();
  return sourceFileOf(text)
    .getPreEmitDiagnostics()
    .map(
      (error) =>
        `line ${error.getLineNumber()}: ${ts.flattenDiagnosticMessageText(error.compilerObject.messageText, " ")}`,
    );
}
