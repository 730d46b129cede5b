// Replaces a module's import by just the declarations of numerics/ that it uses.
import type { Node, SourceFile } from "ts-morph";
import { sourceFileOf, tsMorph } from "./project.js";

export function standalone(text: string): string {
  const module = sourceFileOf(text);
  const [imports] = module.getImportDeclarations();
  const needed = new Set<Node>();
  const visit = (node: Node): void => {
    for (const statement of statementsUsedBy(node).filter((used) => !needed.has(used))) {
      needed.add(statement);
      visit(statement);
    }
  };
  visit(imports);
  const ordered = inLoadOrder(module).flatMap((file) =>
    file.getStatements().filter((statement) => needed.has(statement)),
  );
  const inlined = ordered.map((statement) =>
    statement.getText({ includeJsDocComments: true }).replace(/^export /m, ""),
  );
  return [
    text.slice(0, imports.getStart()),
    "// From splinegen/numerics.\n",
    `${inlined.join("\n\n")}\n`,
    `// The solver.${text.slice(imports.getEnd())}`,
  ].join("\n");
}

/** Each file after those that it imports, since constants and classes must be defined before their use. */
function inLoadOrder(file: SourceFile, seen = new Set<SourceFile>()): SourceFile[] {
  if (seen.has(file)) return [];
  seen.add(file);
  const references = [...file.getImportDeclarations(), ...file.getExportDeclarations()];
  const values = references.filter((reference) => !reference.isTypeOnly());
  return [
    ...[...values, ...references].flatMap((reference) =>
      inLoadOrder(reference.getModuleSpecifierSourceFileOrThrow(), seen),
    ),
    file,
  ];
}

/** The top-level statements of numerics/ that declare the names in a node. */
function statementsUsedBy(node: Node): Node[] {
  const { SyntaxKind } = tsMorph();
  return node.getDescendantsOfKind(SyntaxKind.Identifier).flatMap((identifier) => {
    const statement = declarationOf(identifier.getText(), node.getSourceFile());
    const parent = identifier.getParent();
    const isMember =
      parent.asKind(SyntaxKind.PropertyAccessExpression)?.getNameNode() === identifier;
    return statement && !isMember && refersTo(identifier, statement) ? [statement] : [];
  });
}

function declarationOf(name: string, file: SourceFile): Node | undefined {
  const local = file.getLocal(name);
  const [declaration] =
    (local?.getAliasedSymbol() ?? local?.getExportSymbol())?.getDeclarations() ?? [];
  return declaration && topLevel(declaration);
}

/** A local variable may share its name with a declaration. */
function refersTo(identifier: Node, statement: Node): boolean {
  const shorthand = identifier
    .getParent()
    ?.asKind(tsMorph().SyntaxKind.ShorthandPropertyAssignment);
  const symbol = shorthand?.getValueSymbol() ?? identifier.getSymbol();
  const declarations = (symbol?.getAliasedSymbol() ?? symbol)?.getDeclarations() ?? [];
  return declarations.some((declaration) => topLevel(declaration) === statement);
}

function topLevel(node: Node): Node {
  const parent = node.getParentOrThrow();
  return parent === node.getSourceFile() ? node : topLevel(parent);
}
