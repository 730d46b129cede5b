// Which of the names in the equations are definitions, and which are unknown functions.
import { FUNCTIONS } from "../expression/functions.js";
import { plainName } from "../expression/greek.js";
import { nameHint } from "../expression/hints.js";
import { withoutLeibniz } from "../expression/leibniz.js";
import { RESERVED_NAMES } from "../expression/parse.js";
import { TokenStream } from "../expression/token-stream.js";
import type { Token } from "../expression/tokens.js";
import { InputError, type Snippet } from "../input-error.js";
import { groupBy } from "../lists.js";

export function newName(snippet: Snippet, taken: readonly string[]): string {
  const name = plainName(snippet.text);
  if (!/^[A-Za-z]\w{0,63}$/.test(name)) {
    throw new InputError(
      "A name is a letter, then up to 63 letters, digits or underscores.",
      snippet,
    );
  }
  if (taken.includes(name) || RESERVED_NAMES.includes(name)) {
    throw new InputError(`The name "${name}" already has a meaning. Choose another.`, snippet);
  }
  return name;
}

export interface Line {
  readonly snippet: Snippet;
  readonly tokens: readonly Token[];
}

/** name = body, or name(formals) = body */
export interface DefiningLine extends Line {
  readonly name: string;
  readonly formals: readonly string[];
  readonly body: readonly Token[];
}

export interface Declared {
  readonly variable: string;
  readonly values: readonly string[];
  readonly tables: readonly string[];
  /** The built-in functions and values that give way to a name of the user's. */
  readonly builtIn: { readonly functions: readonly string[]; readonly values: readonly string[] };
}

export interface Roles {
  readonly definitions: readonly DefiningLine[];
  readonly equations: readonly Line[];
  /** Those that carry primes. */
  readonly differentiated: readonly string[];
  /** The other unknown functions: as many as there are equations for. Any further name is a slip. */
  readonly plain: readonly string[];
}

/**
 * In the first release, `e` on the left was Euler's number, and whatever carries primes an unknown.
 * Only a `liberal` reading lets those be definitions.
 */
export function rolesOf(snippets: readonly Snippet[], declared: Declared, liberal: boolean): Roles {
  const { variable, values, tables } = declared;
  const taken = [variable, ...values, ...tables, ...RESERVED_NAMES];
  const lines = snippets.map((snippet) => ({
    snippet,
    tokens: withoutLeibniz(snippet, variable, [variable, ...values]),
  }));
  const marked = [...new Set(lines.flatMap(markedNames))].filter((name) => !taken.includes(name));
  const definitions: DefiningLine[] = [];
  const defines = ({ name, formals, body }: DefiningLine): boolean => {
    if (taken.includes(name) || definitions.some((earlier) => earlier.name === name)) return false;
    if (!marked.includes(name)) return liberal || name !== "e";
    // No unknown function takes an argument other than the variable.
    return liberal
      ? !mentions(body, name)
      : formals.some((formal) => formal !== variable && mentions(body, formal));
  };
  const equations: Line[] = [];
  for (const line of lines) {
    const found = asDefinition(line);
    if (found && defines(found) && !appliesBuiltIn(found, lines, declared)) definitions.push(found);
    else equations.push(line);
  }
  const defined = definitions.map(({ name }) => name);
  const differentiated = marked.filter((name) => !defined.includes(name));
  const known = [...taken, ...defined, ...differentiated, ...declared.builtIn.values, "e"];
  const strangers = [...equations, ...definitions].flatMap((line) =>
    strangersIn(line, known, declared),
  );
  const named = [variable, ...values, ...defined, ...differentiated];
  return {
    definitions,
    equations,
    differentiated,
    plain: likeliest(strangers, countOf(equations) - differentiated.length, named),
  };
}

/** a = b = c is two. */
export function countOf(equations: readonly Line[]): number {
  return equations.reduce(
    (count, { tokens }) => count + Math.max(1, tokens.filter(({ text }) => text === "=").length),
    0,
  );
}

export function mentions(tokens: readonly Token[], name: string): boolean {
  return tokens.some(({ kind, text }) => kind === "name" && text === name);
}

/** With primes, or with an order in brackets. */
function markedNames({ snippet, tokens }: Line): string[] {
  const stream = new TokenStream(snippet, tokens);
  const names: string[] = [];
  for (let token = stream.next(); token.kind !== "end"; token = stream.next()) {
    const raised = stream.bracketedOrder() !== undefined && token.text !== "e";
    if (token.kind === "name" && (stream.peek().kind === "primes" || raised))
      names.push(token.text);
  }
  return names;
}

export function asDefinition(line: Line): DefiningLine | undefined {
  const { tokens } = line;
  const split = tokens.findIndex(({ text }) => text === "=");
  const head = tokens.slice(0, Math.max(0, split));
  const shape = head.map(({ kind, text }) => (kind === "name" ? "n" : text)).join("");
  if (!/^n(?:\(n(?:,n)*\))?$/.test(shape) || countOf([line]) > 1) return undefined;
  const [name, ...formals] = head.filter(({ kind }) => kind === "name").map(({ text }) => text);
  return { ...line, name, formals, body: tokens.slice(split + 1) };
}

/** cbrt(y) = u is an equation. sign(s) = tanh(s/d), with sign used elsewhere, is the user's own function. */
function appliesBuiltIn(
  found: DefiningLine,
  lines: readonly Line[],
  { builtIn }: Declared,
): boolean {
  const { name, formals, body, snippet } = found;
  if (formals.length === 0 || !builtIn.functions.includes(name)) return false;
  return (
    ["min", "max"].includes(name) ||
    body.some(({ kind }) => kind === "primes") ||
    !formals.every((formal) => mentions(body, formal)) ||
    !lines.some((line) => line.snippet !== snippet && mentions(line.tokens, name))
  );
}

/** The undeclared names that could stand for functions of the variable, as often as they occur. */
function strangersIn(
  line: Line | DefiningLine,
  known: readonly string[],
  { variable, builtIn }: Declared,
): string[] {
  const [tokens, formals] = "body" in line ? [line.body, line.formals] : [line.tokens, []];
  return tokens.flatMap(({ kind, text }, i) => {
    if (kind !== "name" || [...known, ...formals, "and", "or"].includes(text)) return [];
    const next = tokens[i + 1];
    const opens = ["name", "number"].includes(next.kind) || /^[([|^]/.test(next.text);
    const hasPoint = tokens[i + 2]?.text === variable && tokens[i + 3]?.text === ")";
    return (builtIn.functions.includes(text) ? opens : next.text === "(" && !hasPoint) ? [] : text;
  });
}

/** So many of the strangers, in their order. A name that is rare, or near another, is likelier a slip. */
function likeliest(
  strangers: readonly string[],
  count: number,
  named: readonly string[],
): string[] {
  const uses = groupBy(strangers, String);
  const names = [...uses.keys()];
  const merit = (name: string): number => {
    const others = [...named, ...names.filter((other) => other !== name)];
    const isNear = [false, true].some((isApplied) =>
      nameHint(name, others, FUNCTIONS, isApplied).includes("Did you mean"),
    );
    return (uses.get(name)?.length ?? 0) - Number(isNear) * strangers.length;
  };
  if (names.length <= count || count <= 0) return count > 0 ? names : [];
  const merits = new Map(names.map((name) => [name, merit(name)]));
  const best = names.toSorted((p, q) => (merits.get(q) ?? 0) - (merits.get(p) ?? 0));
  return names.filter((name) => best.slice(0, count).includes(name));
}
