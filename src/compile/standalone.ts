// Replaces a module's import by just the declarations of numerics/ that it uses.
import { posix } from "node:path";
import type { ts } from "ts-morph";
import { compiledNumerics, packagedFile, typescript } from "./project.js";
import { declarationsOf, declarationsOfSymbol, referencesIn } from "./references.js";
import { strictest, strictestStatement } from "./strictest.js";

/** As templates/module.hbs writes it. Every line above it is a comment. */
const IMPORT = /^import \{\n([^}]*)\} from "splinegen\/numerics";/m;

/** The result compiles under the strictest settings. */
export function standalone(text: string): string {
  return inlined(strictest(text));
}

/** For a module whose own code is already fit for those settings. */
export function inlined(text: string): string {
  const { 0: statement, 1: list, index: start } = IMPORT.exec(text) as RegExpExecArray;
  const names = new Set(list.match(/\w+(?=,)/g));
  const sources = sourcesOf(names, packagedFile("/numerics/index.ts"));
  const checker = compiledNumerics(sources).getTypeChecker();
  const needed = new Set(
    sources
      .flatMap((file) => checker.getExportsOfModule(checker.getSymbolAtLocation(file) as ts.Symbol))
      .filter(({ name }) => names.has(name))
      .flatMap((symbol) => declarationsOfSymbol(checker, symbol).map(topLevel)),
  );
  // A set's loop also visits what is added meanwhile.
  for (const user of needed) for (const used of pieceOf(checker, user).uses) needed.add(used);
  const seen = new Set<ts.SourceFile>();
  const ordered = sources
    .flatMap((file) => inLoadOrder(file, seen))
    .flatMap((file) => file.statements.filter((each) => needed.has(each)));
  return [
    text.slice(0, start),
    "// From splinegen/numerics.\n",
    `${ordered.map((each) => pieceOf(checker, each).text).join("\n\n")}\n`,
    `// The solver.${text.slice(start + statement.length)}`,
  ].join("\n");
}

/** The files that an index takes these names from. The rest of the library need not be read. */
function sourcesOf(names: ReadonlySet<string>, index: ts.SourceFile): ts.SourceFile[] {
  const { isExportDeclaration, isNamedExports } = typescript();
  return index.statements.filter(isExportDeclaration).flatMap((each) => {
    const { exportClause: clause } = each;
    if (!clause || !isNamedExports(clause)) return sourcesOf(names, targetOf(index, each));
    return clause.elements.some(({ name }) => names.has(name.text)) ? targetOf(index, each) : [];
  });
}

function targetOf(
  { fileName }: ts.SourceFile,
  { moduleSpecifier }: ts.ImportDeclaration | ts.ExportDeclaration,
): ts.SourceFile {
  const { text } = moduleSpecifier as ts.StringLiteral;
  return packagedFile(posix.join(posix.dirname(fileName), text.replace(/js$/, "ts")));
}

interface Piece {
  readonly text: string;
  /** The top-level statements of numerics/ that declare the names in it. */
  readonly uses: readonly ts.Statement[];
}

const pieces = new Map<ts.Statement, Piece>();

function pieceOf(checker: ts.TypeChecker, statement: ts.Statement): Piece {
  const piece = pieces.get(statement) ?? {
    text: strictestStatement(checker, statement, documentedStart(statement)).replace(
      /^export /m,
      "",
    ),
    uses: referencesIn(statement)
      .flatMap((reference) => declarationsOf(checker, reference))
      .map(topLevel)
      .filter((used) => !used.getSourceFile().isDeclarationFile),
  };
  pieces.set(statement, piece);
  return piece;
}

function documentedStart(statement: ts.Statement): number {
  const { text } = statement.getSourceFile();
  const comment = typescript().getLeadingCommentRanges(text, statement.pos)?.at(-1);
  return comment && text.startsWith("/**", comment.pos) ? comment.pos : statement.getStart();
}

/** Each file after those that it imports, since constants and classes must be defined before their use. */
function inLoadOrder(file: ts.SourceFile, seen: Set<ts.SourceFile>): ts.SourceFile[] {
  if (seen.has(file)) return [];
  seen.add(file);
  const { isImportDeclaration, isExportDeclaration } = typescript();
  const references = [
    ...file.statements.filter(isImportDeclaration),
    ...file.statements.filter(isExportDeclaration),
  ];
  const values = references.filter((reference) =>
    isImportDeclaration(reference) ? !reference.importClause?.isTypeOnly : !reference.isTypeOnly,
  );
  const targets = [...values, ...references].filter(({ moduleSpecifier }) => moduleSpecifier);
  return [...targets.flatMap((each) => inLoadOrder(targetOf(file, each), seen)), file];
}

function topLevel(node: ts.Node): ts.Statement {
  return typescript().isSourceFile(node.parent) ? (node as ts.Statement) : topLevel(node.parent);
}
