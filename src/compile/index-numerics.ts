// Finds what each declaration of numerics/ uses. The build runs this.
import { posix } from "node:path";
import type { ts } from "ts-morph";
import type { NumericsIndex } from "./numerics-index.js";
import { compiledNumerics, packagedFile, typescript } from "./project.js";
import { declarationsOf, declarationsOfSymbol, referencesIn } from "./references.js";
import { strictestStatement } from "./strictest.js";

export function indexNumerics(): NumericsIndex {
  const { isImportDeclaration, isExportDeclaration } = typescript();
  const entry = packagedFile("/numerics/index.ts");
  const program = compiledNumerics(entry);
  const checker = program.getTypeChecker();
  const files = program.getSourceFiles().filter((file) => !file.isDeclarationFile);
  const statements = files
    .flatMap((file) => file.statements)
    .filter((each) => !isImportDeclaration(each) && !isExportDeclaration(each));
  const numbers = new Map(statements.map((statement, i) => [statement, i]));
  // The standard library's declarations have no number.
  const numbered = (declarations: readonly ts.Declaration[]): number[] => [
    ...new Set(declarations.flatMap((each) => numbers.get(topLevel(each)) ?? [])),
  ];
  return {
    exports: exportsOf(entry).map(({ specifier, file }) => ({
      name: specifier.name.text,
      file,
      declaredBy: numbered(
        declarationsOfSymbol(checker, checker.getSymbolAtLocation(specifier.name) as ts.Symbol),
      ),
    })),
    imports: Object.fromEntries(files.map((file) => [file.fileName, importsOf(file)])),
    declarations: statements.map((statement) => ({
      file: statement.getSourceFile().fileName,
      text: strictestStatement(checker, statement, documentedStart(statement)).replace(
        /^export /m,
        "",
      ),
      uses: numbered(referencesIn(statement).flatMap((name) => declarationsOf(checker, name))),
    })),
  };
}

/** Through the indexes of its folders. */
function exportsOf(index: ts.SourceFile): { specifier: ts.ExportSpecifier; file: string }[] {
  const { isExportDeclaration, isNamedExports } = typescript();
  return index.statements.filter(isExportDeclaration).flatMap((each) => {
    const { exportClause: clause } = each;
    const file = targetOf(each);
    return clause && isNamedExports(clause)
      ? clause.elements.map((specifier) => ({ specifier, file }))
      : exportsOf(packagedFile(file));
  });
}

function importsOf({ statements }: ts.SourceFile): string[] {
  const { isImportDeclaration, isExportDeclaration } = typescript();
  const references = [
    ...statements.filter(isImportDeclaration),
    ...statements.filter(isExportDeclaration),
  ].filter(({ moduleSpecifier }) => moduleSpecifier);
  const values = references.filter((reference) =>
    isImportDeclaration(reference) ? !reference.importClause?.isTypeOnly : !reference.isTypeOnly,
  );
  return [...new Set([...values, ...references].map(targetOf))];
}

function targetOf(reference: ts.ImportDeclaration | ts.ExportDeclaration): string {
  const { text } = reference.moduleSpecifier as ts.StringLiteral;
  return posix.join(posix.dirname(reference.getSourceFile().fileName), text.replace(/js$/, "ts"));
}

function documentedStart(statement: ts.Statement): number {
  const { text } = statement.getSourceFile();
  const comment = typescript().getLeadingCommentRanges(text, statement.pos)?.at(-1);
  return comment && text.startsWith("/**", comment.pos) ? comment.pos : statement.getStart();
}

function topLevel(node: ts.Node): ts.Statement {
  return typescript().isSourceFile(node.parent) ? (node as ts.Statement) : topLevel(node.parent);
}
