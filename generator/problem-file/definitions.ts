// Definitions are put in where they are used. Equal terms are one node, so a chain of them stays small.
import { primed, rebuild, substitute, substituteSymbols, symbol } from "../expression/build.js";
import { isBracket, multipliedOut, partialInSymbol } from "../expression/derivative.js";
import { parseSides, withPlace } from "../expression/parse.js";
import type { Glossary, Meaning, Scope } from "../expression/scope.js";
import {
  type Expr,
  children,
  contains,
  findAll,
  interner,
  memoised,
  nodesOf,
} from "../expression/tree.js";
import { InputError, counted } from "../input-error.js";
import { LIMITS } from "../limits.js";
import { range } from "../lists.js";
import type { Definition } from "../problem/problem.js";
import { checkEquationSide } from "./equations.js";
import { type DefiningLine, mentions } from "./names.js";

type ProblemScope = Scope & Required<Pick<Scope, "variable" | "glossary" | "values" | "unknowns">>;

export interface Definitions {
  /** The scope's own, with the definitions before it. */
  readonly glossary: Glossary;
  /** Those that have a value at each point, in the order written. */
  readonly columns: readonly Definition[];
}

export function readDefinitions(lines: readonly DefiningLine[], scope: ProblemScope): Definitions {
  if (lines.length > LIMITS.definitions)
    throw new InputError(
      `The limit is ${LIMITS.definitions} definitions.`,
      lines[LIMITS.definitions].snippet,
    );
  const meanings = new Map<string, Meaning>();
  const columns = new Map<string, Expr>();
  const { names, meaningOf } = scope.glossary;
  const glossary: Glossary = {
    ...scope.glossary,
    names: { ...names, values: [...names.values, ...lines.map(({ name }) => name)] },
    meaningOf: (name) => meanings.get(name) ?? meaningOf(name),
  };
  const intern = interner();
  // A place in a definition would mislead in the equation that uses it.
  const settled = memoised<Expr>((e, recur) =>
    intern(rebuild({ ...e, offset: undefined }, children(e).map(recur))),
  );
  const bareValueOf = (name: string): Expr | undefined => {
    if (scope.unknowns.includes(name)) return { kind: "unknown", name, order: 0 };
    return scope.values.includes(name) ? symbol(name) : columns.get(name);
  };

  for (const line of inOrderOfUse(lines)) {
    const { name, snippet } = line;
    const isOfPoint = line.formals.join() === scope.variable;
    const formals = isOfPoint ? [] : line.formals;
    const [written] = parseSides(snippet, withFormals({ ...scope, glossary }, formals), [
      ...line.body,
    ]);
    checkEquationSide(written, snippet);
    const body = withPlace(snippet, () => settled(overFormals(written, formals)));
    if (nodesOf(body).length > LIMITS.tokens)
      throw new InputError(
        `Written out, this has more than ${LIMITS.tokens} different terms, which is the limit.`,
        snippet,
      );
    const own = formals.map(bareValueOf);
    const value = own.every((e) => e !== undefined) ? applied(body, own) : undefined;
    if (value) columns.set(name, formals.length > 0 ? settled(value) : body);
    meanings.set(
      name,
      formals.length > 0
        ? functionMeaning(line, body, columns.get(name), scope.variable)
        : { kind: "quantity", value: body, takesAnyPoint: isOfPoint },
    );
  }
  return {
    glossary,
    columns: lines.flatMap(({ name }) => {
      const value = columns.get(name);
      return value ? { name, value } : [];
    }),
  };
}

/** No name of the user's holds a space. */
function formalName(index: number): string {
  return `argument ${index + 1}`;
}

/** In k(T) = 2*k0, the T that k0 reads is the argument too. */
function overFormals(body: Expr, formals: readonly string[]): Expr {
  if (formals.length === 0) return body;
  return substitute(body, (e) => {
    const index = e.kind === "unknown" || e.kind === "symbol" ? formals.indexOf(e.name) : -1;
    return index < 0
      ? undefined
      : primed(symbol(formalName(index)), e.kind === "unknown" ? e.order : 0);
  });
}

function applied(body: Expr, args: readonly Expr[]): Expr {
  return substituteSymbols(body, new Map(args.map((argument, i) => [formalName(i), argument])));
}

/** A formal argument hides any other meaning of its name. */
function withFormals(scope: ProblemScope, formals: readonly string[]): Scope {
  const others = (names: readonly string[]): string[] =>
    names.filter((name) => !formals.includes(name));
  const { glossary } = scope;
  return {
    ...scope,
    values: others(scope.values),
    unknowns: others(scope.unknowns),
    glossary: {
      ...glossary,
      names: { ...glossary.names, values: [...formals, ...glossary.names.values] },
      meaningOf: (name) =>
        formals.includes(name)
          ? {
              kind: "quantity",
              value: symbol(formalName(formals.indexOf(name))),
              takesAnyPoint: false,
            }
          : glossary.meaningOf(name),
    },
  };
}

/** `bare` is its value for the names of its own head, as k is for k(T). */
function functionMeaning(
  { name, formals }: DefiningLine,
  body: Expr,
  bare: Expr | undefined,
  variable: string,
): Meaning {
  const head = `${name}(${formals.join(", ")})`;
  const inBrackets = findAll("symbol", ...nodesOf(body).filter(isBracket)).map((e) => e.name);
  const differentiated = [...formals.keys()].filter((i) => inBrackets.includes(formalName(i)));
  return {
    kind: "function",
    apply(args, order) {
      if (order > 0 && (!args || formals.length > 1)) {
        const own =
          formals.length === 1
            ? `${name}'(${formals[0]}) for the derivative in ${formals[0]}, or `
            : "";
        throw new InputError(
          `This is ambiguous. Write ${own}(${head})' for the derivative in ${variable}.`,
        );
      }
      if (!args && bare) return bare;
      if (args?.length !== formals.length)
        throw new InputError(
          `${name} takes ${counted(formals.length, "argument")}, as in ${head}.`,
        );
      const runs = (e: Expr): boolean =>
        e.kind === "unknown" || (e.kind === "symbol" && e.name === variable);
      const fixed = differentiated.find((i) => order > 0 || !contains(args[i], runs));
      if (fixed !== undefined)
        throw new InputError(
          `${head} differentiates ${formals[fixed]} along ${variable}, so a value of it is not enough. For ${name} at a point, write (${head})(0).`,
        );
      const derivative = range(1, order).reduce(
        (e) => partialInSymbol(multipliedOut(e, variable), formalName(0)),
        body,
      );
      return applied(derivative, args);
    },
  };
}

/** Each comes after those that it uses. */
function inOrderOfUse(lines: readonly DefiningLine[]): DefiningLine[] {
  const done = new Set<DefiningLine>();
  const path: DefiningLine[] = [];
  const visit = (line: DefiningLine): void => {
    if (done.has(line)) return;
    if (path.includes(line)) throw circle(path.slice(path.indexOf(line)));
    path.push(line);
    // The head counts too: k(T) has a value by itself if T has one.
    const used = lines.filter((other) =>
      line.formals.includes(other.name)
        ? other.formals.length === 0 && !mentions(other.body, line.name)
        : mentions(line.body, other.name),
    );
    used.forEach(visit);
    path.pop();
    done.add(line);
  };
  lines.forEach(visit);
  return [...done];
}

function circle(lines: readonly DefiningLine[]): InputError {
  const [{ name, snippet }] = lines;
  const links = [...lines, lines[0]].map((line) => line.name).join(" → ");
  return new InputError(
    `These definitions go round in a circle: ${links}. If ${name} is to be solved for, write its line as an equation: 0 = ${name} - (…).`,
    snippet,
  );
}
