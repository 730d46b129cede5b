// Which names code reads, and the removal of the definitions that nothing reads.
import { type Expr, nodesOf } from "../../expression/tree.js";
import {
  type Pattern,
  type Routine,
  type Statement,
  constructOf,
  namesOf,
  valuesOf,
} from "./nodes.js";

/** The names that the live statements take from the scopes around them. */
export function freeNames(statements: readonly Statement[]): Set<string> {
  const { kept, read } = liveness(statements);
  for (const statement of kept) {
    if (statement.kind === "procedure") read.delete(statement.name);
    if (statement.kind === "define")
      for (const name of namesOf(statement.pattern)) read.delete(name);
  }
  return read;
}

/** For one scope. The bodies within it are left as they are. */
export function withoutDeadCode(statements: readonly Statement[]): Statement[] {
  return liveness(statements).kept;
}

function liveness(statements: readonly Statement[]): { kept: Statement[]; read: Set<string> } {
  // A declared function may read what is defined below it.
  const read = new Set(statements.filter(({ kind }) => kind === "procedure").flatMap(readBy));
  const kept: Statement[] = [];
  for (const statement of statements.toReversed()) {
    if (statement.kind !== "define") kept.push(statement);
    else if (namesOf(statement.pattern).some((name) => read.has(name)))
      kept.push({ ...statement, pattern: narrowed(statement.pattern, read) });
    else continue;
    if (statement.kind !== "procedure") for (const name of readBy(statement)) read.add(name);
  }
  return { kept: kept.reverse(), read };
}

function narrowed(pattern: Pattern, read: ReadonlySet<string>): Pattern {
  if (typeof pattern === "string") return pattern;
  if ("members" in pattern) return { members: pattern.members.filter((name) => read.has(name)) };
  const items = pattern.items.map((name) => (name && read.has(name) ? name : undefined));
  return { items: items.slice(0, 1 + items.findLastIndex(Boolean)) };
}

function readBy(statement: Statement): string[] {
  switch (statement.kind) {
    case "advance":
      return [statement.name, ...statement.by.factors.keys()];
    case "if":
      return [...readIn([statement.test]), ...freeNames(statement.body)];
    case "scope":
      return [...freeNames(statement.body)];
    case "procedure":
      return readByRoutine(statement.routine);
    case "for": {
      const { start, test, step, body } = statement;
      const values = [test, ...start.map(([, value]) => value)];
      return [...readIn(values), ...step.flatMap(readBy), ...freeNames(body)].filter(
        (name) => !start.some(([own]) => own === name),
      );
    }
    default:
      return readIn(valuesOf(statement));
  }
}

function readByRoutine({ parameters, body }: Routine): string[] {
  const own = parameters.flatMap(({ pattern }) => namesOf(pattern));
  return ("kind" in body ? readIn([body]) : [...freeNames(body)]).filter(
    (name) => !own.includes(name),
  );
}

function readIn(values: readonly Expr[]): string[] {
  const names: string[] = [];
  for (const e of nodesOf(...values)) {
    if (e.kind === "symbol") names.push(e.name);
    if (e.kind !== "code") continue;
    const construct = constructOf(e);
    if (construct.kind === "name") names.push(construct.name);
    else if (construct.kind === "function") names.push(...readByRoutine(construct.routine));
    else if ("index" in construct) names.push(...construct.index.factors.keys());
  }
  return names;
}
