// Strict TypeScript, made fit for the strictest settings. Only types and unused names change.
import type { ts } from "ts-morph";
import { groupBy } from "../../generator/lists.js";
import { compiled, typescript } from "./project.js";
import { declarationsOf, forEachNode, referencesIn } from "./references.js";

type Insertion = readonly [position: number, text: string];

export function strictest(text: string): string {
  const { program, file } = compiled(text, { noUncheckedIndexedAccess: false });
  const checker = program.getTypeChecker();
  return inserted(file, [0, text.length], insertionsFor(checker, file));
}

/**
 * A statement of numerics/, from `start` on. It may set an optional member to undefined, which
 * `exactOptionalPropertyTypes` allows only if the type says so.
 */
export function strictestStatement(
  checker: ts.TypeChecker,
  statement: ts.Statement,
  start: number,
): string {
  return inserted(
    statement.getSourceFile(),
    [start, statement.end],
    [...insertionsFor(checker, statement), ...optionalMembers(statement)],
  );
}

function inserted(
  { text }: ts.SourceFile,
  [start, end]: readonly [number, number],
  insertions: Insertion[],
): string {
  insertions.sort(([p], [q]) => p - q);
  const pieces = insertions.map(
    ([position, addition], i) => text.slice(insertions[i - 1]?.[0] ?? start, position) + addition,
  );
  return pieces.join("") + text.slice(insertions.at(-1)?.[0] ?? start, end);
}

function insertionsFor(checker: ts.TypeChecker, root: ts.Node): Insertion[] {
  const ts = typescript();
  const byName = groupBy(referencesIn(root), ({ text }) => text);
  const candidates = ({ name }: ts.NamedDeclaration): ts.Identifier[] =>
    (name && ts.isIdentifier(name) && byName.get(name.text)) || [];
  const refersTo = (declaration: ts.Declaration) => (reference: ts.Identifier) =>
    declarationsOf(checker, reference).includes(declaration);

  const insertions: Insertion[] = [];
  forEachNode(root, (node) => {
    // For `noUncheckedIndexedAccess`: an item of an array is there, whether indexed or destructured.
    if (ts.isElementAccessExpression(node) && mustBePresent(node)) insertions.push([node.end, "!"]);
    if (ts.isBindingElement(node) && isArrayItem(checker, node)) {
      if (!ts.isIdentifier(node.name)) insertions.push([node.end, " = undefined!"]);
      for (const use of candidates(node).filter(mustBePresent).filter(refersTo(node))) {
        const isShorthand = ts.isShorthandPropertyAssignment(use.parent);
        insertions.push([use.end, isShorthand ? `: ${use.text}!` : "!"]);
      }
    }
    if (ts.isVariableDeclaration(node)) insertions.push(...ownType(checker, node));
    // For `noUnusedParameters`: a kernel has the signatures that its driver calls.
    if (ts.isParameter(node) && mustBeUsed(node)) {
      const { pos, end } = node.parent;
      const within = candidates(node).filter((use) => use.pos >= pos && use.end <= end);
      if (!within.some(refersTo(node))) insertions.push([node.name.getStart(), "_"]);
    }
  });
  return insertions;
}

/** False where a value is only written, or where the code allows for its absence. */
function mustBePresent(node: ts.Node): boolean {
  const ts = typescript();
  const { parent } = node;
  if (ts.isBinaryExpression(parent) && parent.left === node) {
    const { EqualsToken, QuestionQuestionToken, QuestionQuestionEqualsToken } = ts.SyntaxKind;
    const operators = [EqualsToken, QuestionQuestionToken, QuestionQuestionEqualsToken];
    return !operators.includes(parent.operatorToken.kind);
  }
  if (ts.isArrayLiteralExpression(parent) && ts.isBinaryExpression(parent.parent))
    return parent.parent.left !== parent;
  return !ts.isOptionalChain(node) && !ts.isTypeQueryNode(parent);
}

/** Unlike an item of a tuple, or one with a default. */
function isArrayItem(checker: ts.TypeChecker, element: ts.BindingElement): boolean {
  const ts = typescript();
  const { parent: pattern, initializer, dotDotDotToken } = element;
  if (!ts.isArrayBindingPattern(pattern) || initializer || dotDotDotToken) return false;
  const source = pattern.parent.initializer;
  const isAnnotated = "type" in pattern.parent && pattern.parent.type !== undefined;
  if (source && !isAnnotated && ts.isArrayLiteralExpression(source))
    return source.elements.some(ts.isSpreadElement);
  return !checker.isTupleType(checker.getTypeAtLocation(pattern));
}

/** A variable that starts from `v[i]!` would be a NonNullable<T>, which no T can be assigned to. */
function ownType(checker: ts.TypeChecker, variable: ts.VariableDeclaration): Insertion[] {
  const ts = typescript();
  const { name, type, initializer, parent } = variable;
  if (type || !initializer || !ts.isIdentifier(name) || !(parent.flags & ts.NodeFlags.Let))
    return [];
  if (ts.isCallExpression(initializer) || ts.isLiteralExpression(initializer)) return [];
  const inferred = checker.getTypeAtLocation(name);
  return inferred.isTypeParameter() ? [[name.end, `: ${inferred.symbol.name}`]] : [];
}

function mustBeUsed({ name, parent }: ts.ParameterDeclaration): boolean {
  const hasBody = "body" in parent && parent.body !== undefined;
  return hasBody && typescript().isIdentifier(name) && !/^(_|this$)/.test(name.text);
}

function optionalMembers(root: ts.Node): Insertion[] {
  const ts = typescript();
  const insertions: Insertion[] = [];
  forEachNode(root, (node) => {
    const isMethod = ts.isMethodSignature(node);
    if (!isMethod && !ts.isPropertySignature(node) && !ts.isPropertyDeclaration(node)) return;
    const { questionToken, type } = node;
    if (!questionToken || !type) return;
    // A method stays one, since the parameters of a function are compared more strictly.
    if (isMethod)
      insertions.push([questionToken.end, ": { method"], [type.end, ' }["method"] | undefined']);
    else if (ts.isFunctionTypeNode(type))
      insertions.push([type.getStart(), "("], [type.end, ") | undefined"]);
    else insertions.push([type.end, " | undefined"]);
  });
  return insertions;
}
