// The code tree. Real values are expressions, whose symbols are pieces of code such as z[i - 1];
// whole numbers and control flow are plain text, which is the same in both arithmetics.
import { symbol } from "../expression/build.js";
import { type Expr, children, findAll, interner, withChildren } from "../expression/tree.js";

export type Statement =
  /** A constant, which is dropped if nothing reads it. Its value is real, or else plain text. */
  | { readonly kind: "define"; readonly name: string; readonly value: Expr | string }
  | { readonly kind: "assign"; readonly target: string; readonly value: Expr }
  | { readonly kind: "return"; readonly value: Expr }
  /** Text with real values between its pieces. */
  | { readonly kind: "line"; readonly pieces: readonly string[]; readonly values: readonly Expr[] }
  | { readonly kind: "block"; readonly head: string; readonly body: readonly Statement[] };

export function define(name: string, value: Expr | string): Statement {
  return { kind: "define", name, value };
}

export function assign(target: string, value: Expr): Statement {
  return { kind: "assign", target, value };
}

export function returning(value: Expr): Statement {
  return { kind: "return", value };
}

export function returningList(values: readonly Expr[]): Statement {
  const pieces = ["return [", ...values.slice(1).map(() => ", "), "];"];
  return values.length === 0 ? line("return [];") : { kind: "line", pieces, values };
}

export function line(text: string): Statement {
  return { kind: "line", pieces: [text], values: [] };
}

/** A line of text in which each expression is printed as code. */
export function code(
  strings: TemplateStringsArray,
  ...parts: readonly (Expr | string | number)[]
): Statement {
  const [pieces, values]: [string[], Expr[]] = [[strings[0]], []];
  parts.forEach((part, i) => {
    if (typeof part !== "object") pieces[pieces.length - 1] += part + strings[i + 1];
    else {
      values.push(part);
      pieces.push(strings[i + 1]);
    }
  });
  return { kind: "line", pieces, values };
}

/** Returns an array with an item on each line. */
export function returningLines(items: readonly string[]): Statement[] {
  return items.length === 0
    ? [line("return [];")]
    : [line("return ["), ...items.map((item) => line(`  ${item},`)), line("];")];
}

export function comment(text: string): Statement {
  return line(`// ${commentText(text)}`);
}

/** Nothing in it can end a line comment, or read as a directive to a tool. */
export function commentText(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]+/gu, " ")
    .replace(/@(?=ts-|vitest|jest|jsx|__)/g, "(at)")
    .trimEnd();
}

export function block(head: string, body: readonly Statement[]): Statement {
  return { kind: "block", head, body };
}

export function loop(
  index: string,
  from: string | number,
  to: string | number,
  body: readonly Statement[],
): Statement {
  return block(`for (let ${index} = ${from}; ${index} <= ${to}; ${index}++)`, body);
}

/** The members of an object of plain data. */
export function dataLines(data: object): Statement[] {
  const members = Object.entries(data).filter(([, value]) => value !== undefined);
  return members.map(([key, value]) =>
    line(
      `${key}: ${JSON.stringify(value)
        .replaceAll(",", ", ")
        .replace(/"(\w+)":/g, "$1: ")},`,
    ),
  );
}

/** scale × name + constant, as a person would write it. */
export function affine(scale: number, name: string, constant: number): string {
  if (scale === 0 || name === "") return String(constant);
  const product = scale === 1 ? name : `${scale} * ${name}`;
  return constant === 0 ? product : `${product} ${constant > 0 ? "+" : "-"} ${Math.abs(constant)}`;
}

function valuesOf(statement: Statement): readonly Expr[] {
  if (statement.kind === "block") return [];
  if (statement.kind === "line") return statement.values;
  return typeof statement.value === "string" ? [] : [statement.value];
}

export function mapValues(statement: Statement, change: (e: Expr) => Expr): Statement {
  if (statement.kind === "block") return statement;
  if (statement.kind === "line") return { ...statement, values: statement.values.map(change) };
  return typeof statement.value === "string"
    ? statement
    : { ...statement, value: change(statement.value) };
}

/** The identifiers that statements read, and some that they do not. */
export function namesIn(statements: readonly Statement[]): Set<string> {
  const texts = (statement: Statement): string[] => [
    ...findAll("symbol", ...valuesOf(statement)).map(({ name }) => name),
    ...(statement.kind === "block" ? [statement.head, ...namesIn(statement.body)] : []),
    ...(statement.kind === "line" && !statement.pieces[0].startsWith("//") ? statement.pieces : []),
    ...(statement.kind === "assign" ? [statement.target] : []),
    ...(statement.kind === "define" && typeof statement.value === "string"
      ? [statement.value]
      : []),
  ];
  return new Set(
    statements.flatMap(texts).flatMap((text) => text.match(/(?<![.\w])[A-Za-z_]\w*/g) ?? []),
  );
}

export function withoutDeadCode(statements: readonly Statement[]): Statement[] {
  const [kept, needed] = [[] as Statement[], new Set<string>()];
  for (const statement of statements.toReversed()) {
    if (statement.kind === "define" && !needed.has(statement.name)) continue;
    const live =
      statement.kind === "block"
        ? { ...statement, body: withoutDeadCode(statement.body) }
        : statement;
    kept.push(live);
    for (const name of namesIn([live])) needed.add(name);
  }
  return kept.reverse();
}

/**
 * Gives a name to each subexpression that occurs more than once among these statements, just
 * before its first use. A statement must not change what a later, equal expression reads.
 */
export function withSharedValues(
  statements: readonly Statement[],
  freshName: () => string,
): Statement[] {
  const intern = interner();
  const interned = statements.map((statement) => mapValues(statement, intern));
  const uses = new Map<Expr, number>();
  const count = (e: Expr): void => {
    uses.set(e, (uses.get(e) ?? 0) + 1);
    if (uses.get(e) === 1 && e.kind !== "root") children(e).forEach(count);
  };
  interned.flatMap(valuesOf).forEach(count);

  const result: Statement[] = [];
  const names = new Map<Expr, Expr>();
  const rewritten = (e: Expr): Expr =>
    e.kind === "root" ? e : withChildren(e, children(e).map(shared));
  const shared = (e: Expr): Expr => {
    const known = names.get(e);
    if (known) return known;
    const trivial =
      children(e).length === 0 || (e.kind === "negate" && children(e.operand).length === 0);
    if (trivial || uses.get(e) === 1) return rewritten(e);
    const value = rewritten(e);
    const name = freshName();
    result.push(define(name, value));
    names.set(e, symbol(name));
    return symbol(name);
  };
  for (const statement of interned) {
    if (statement.kind !== "define" || typeof statement.value === "string")
      result.push(mapValues(statement, shared));
    else {
      result.push(define(statement.name, names.get(statement.value) ?? rewritten(statement.value)));
      if (children(statement.value).length > 0) names.set(statement.value, symbol(statement.name));
    }
  }
  return result;
}
