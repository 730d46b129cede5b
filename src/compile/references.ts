// Which declaration a name in TypeScript stands for.
import type { ts } from "ts-morph";
import { typescript } from "./project.js";

export function forEachNode(root: ts.Node, visit: (node: ts.Node) => void): void {
  // A long sum is a deep tree, so this keeps its own stack.
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    visit(node);
    node.forEachChild((child) => void pending.push(child));
  }
}

/** The identifiers that refer to something in scope, and so neither declare it nor name a member. */
export function referencesIn(root: ts.Node): ts.Identifier[] {
  const { isIdentifier, isShorthandPropertyAssignment } = typescript();
  const references: ts.Identifier[] = [];
  forEachNode(root, (node) => {
    if (!isIdentifier(node)) return;
    const { name, propertyName } = node.parent as { name?: ts.Node; propertyName?: ts.Node };
    if (isShorthandPropertyAssignment(node.parent) || (node !== name && node !== propertyName))
      references.push(node);
  });
  return references;
}

/** Through any imports. */
export function declarationsOf(
  checker: ts.TypeChecker,
  reference: ts.Identifier,
): readonly ts.Declaration[] {
  const { isShorthandPropertyAssignment } = typescript();
  const symbol = isShorthandPropertyAssignment(reference.parent)
    ? checker.getShorthandAssignmentValueSymbol(reference.parent)
    : checker.getSymbolAtLocation(reference);
  return symbol ? declarationsOfSymbol(checker, symbol) : [];
}

export function declarationsOfSymbol(
  checker: ts.TypeChecker,
  symbol: ts.Symbol,
): readonly ts.Declaration[] {
  const isAlias = symbol.flags & typescript().SymbolFlags.Alias;
  return (isAlias ? checker.getAliasedSymbol(symbol) : symbol).declarations ?? [];
}
