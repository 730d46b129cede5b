// Problem file → checked Problem.
import { simplify, sub } from "../expression/build.js";
import { plainName } from "../expression/greek.js";
import {
  INFINITY,
  RESERVED_NAMES,
  parseExpression,
  parseSides,
  withPlace,
} from "../expression/parse.js";
import type { Scope } from "../expression/scope.js";
import { TokenStream } from "../expression/token-stream.js";
import { withoutLeibniz } from "../expression/tokens.js";
import { type Expr, findAll, nodesOf } from "../expression/tree.js";
import { InputError, type Snippet, counted, suggestion } from "../input-error.js";
import { LIMITS } from "../limits.js";
import { type YamlValue, asEntries, asFields, asText, asTexts, readYaml } from "../yaml/read.js";
import { checked } from "./check.js";
import { approximate } from "./constants.js";
import type { Definition, Equation, Problem, Unknown } from "./problem.js";

export const PROBLEM_KEYS = [
  "name",
  "source",
  "note",
  "variable",
  "interval",
  "parameters",
  "unknown-parameters",
  "equations",
  "conditions",
  "guess",
  "exact",
] as const;

/** `overrides` replace the definitions of parameters, or the start values of unknown ones. */
export function readProblem(
  text: string,
  origin = "problem",
  overrides: Readonly<Record<string, string>> = {},
): Problem {
  try {
    return readAsWritten(text, origin, overrides);
  } catch (error) {
    // u^{4} and u**(4) are powers, unless the count of conditions shows that they are derivatives.
    const marked = text.replace(
      /(?<=\w)(?:\^\{\s*(\d+)\s*\}|\s*\*\*\s*\(\s*(\d+)\s*\))/g,
      "^($1$2)",
    );
    if (!(error instanceof InputError) || marked === text) throw error;
    try {
      return readAsWritten(marked, origin, overrides);
    } catch {
      throw error;
    }
  }
}

function readAsWritten(
  text: string,
  origin: string,
  overrides: Readonly<Record<string, string>>,
): Problem {
  const fields = asFields(readYaml(text, origin), "A problem", PROBLEM_KEYS);
  const named = fields.optional("variable");
  const variable = named ? newName(asText(named, '"variable"'), []) : "x";
  const replaced = new Map(
    Object.entries(overrides).map(([name, value]) => [plainName(name), value]),
  );
  if (replaced.size < Object.keys(overrides).length)
    throw new InputError("A parameter is given twice, by its Greek letter and by its name.");
  const parameters = readDefinitions(fields.optional("parameters"), variable, [], replaced);
  const unknownParameters = readDefinitions(
    fields.optional("unknown-parameters"),
    variable,
    parameters,
    replaced,
  );
  const constants = parameters.map(({ name }) => name);
  const values = [...constants, ...unknownParameters.map(({ name }) => name)];
  for (const name of replaced.keys()) {
    if (values.includes(name)) continue;
    const remedy = suggestion(name, values) || ` It has: ${values.join(", ") || "none"}.`;
    throw new InputError(`The problem has no parameter "${name}".${remedy}`, { text: "", origin });
  }

  const interval = readInterval(fields.required("interval"), parameters);
  const written = asTexts(fields.required("equations"), "An equation");
  const names = differentiatedNames(written, variable, [variable, ...values]);
  const scope = { values: [variable, ...values], unknowns: names, variable };
  const equations = written.flatMap((snippet) => readEquations(snippet, scope, "equation"));
  const unknowns = names.map((name) => ({ name, order: orderOf(name, equations) }));
  checkUnknowns(unknowns, equations, fields.required("equations").place);
  const conditions = asTexts(fields.required("conditions"), "A condition").flatMap((snippet) =>
    readEquations(snippet, { ...scope, values: [...scope.values, INFINITY] }, "condition"),
  );
  const functions = (key: "guess" | "exact"): Map<string, Expr> =>
    readFunctions(fields.optional(key), key, names, { values: [variable, ...constants] });
  const problem: Problem = {
    name: fields.text("name"),
    source: fields.text("source"),
    variable,
    interval,
    parameters,
    unknownParameters,
    unknowns,
    equations,
    conditions,
    guess: functions("guess"),
    exact: functions("exact"),
    coincidences: [],
  };
  return checked(problem, fields.required("conditions").place);
}

/** More conditions than the problem needs, for a method that can impose them. */
export function withExtraConditions(problem: Problem, snippets: readonly Snippet[]): Problem {
  const scope = {
    values: problem.parameters.map(({ name }) => name),
    unknowns: problem.unknowns.map(({ name }) => name),
    variable: problem.variable,
  };
  return {
    ...problem,
    conditions: [
      ...problem.conditions,
      ...snippets.flatMap((snippet) => readEquations(snippet, scope, "condition")),
    ],
  };
}

function newName(snippet: Snippet, taken: readonly string[]): string {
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

function readPlain(snippet: Snippet, scope: Scope): Expr {
  const written = parseExpression(snippet, scope);
  const [integral] = findAll("integral", written);
  if (integral)
    throw new InputError("An integral can stand only in a condition.", snippet, integral.offset);
  return withPlace(snippet, () => simplify(written));
}

function readDefinitions(
  block: YamlValue | undefined,
  variable: string,
  earlier: readonly Definition[],
  overrides: ReadonlyMap<string, string>,
): Definition[] {
  const definitions: Definition[] = [];
  for (const [key, item] of block ? asEntries(block, "Parameters") : []) {
    if (definitions.length === LIMITS.parameters)
      throw new InputError(`The limit is ${LIMITS.parameters} parameters.`, key);
    const values = [...earlier, ...definitions].map(({ name }) => name);
    const name = newName(key, [variable, ...values]);
    const override = overrides.get(name);
    const snippet =
      override === undefined
        ? asText(item, `"${name}"`)
        : { text: override, origin: `--param ${name}` };
    definitions.push({ name, value: readPlain(snippet, { values, root: name }) });
  }
  return definitions;
}

function readInterval(block: YamlValue, parameters: readonly Definition[]): [Expr, Expr] {
  const ends = asTexts(block, "An end of the interval");
  if (ends.length !== 2) {
    const remedy = ends.length > 2 ? " Decimals take a point, as in 0.5, not a comma." : "";
    throw new InputError(
      `The interval needs two ends, as in [0, 1], but has ${ends.length}.${remedy}`,
      block.place,
    );
  }
  const values = [...parameters.map(({ name }) => name), INFINITY];
  const [a, b] = ends.map((end) =>
    readPlain({ ...end, text: end.text.replace(/^\+?\.inf$/i, INFINITY) }, { values }),
  );
  const [left, right] = [a, b].map((end) => approximate(parameters, end));
  if (!Number.isFinite(left))
    throw new InputError(
      "The left end must be a finite number. Reflect the variable if need be.",
      ends[0],
    );
  if (right === Infinity && b.kind !== "symbol")
    throw new InputError('This end is not finite. For a half-line, write "inf".', ends[1]);
  if (!(right > left))
    throw new InputError("The right end must be a number above the left end.", ends[1]);
  return [a, b];
}

/** A name that is differentiated is an unknown function. */
function differentiatedNames(
  equations: readonly Snippet[],
  variable: string,
  values: readonly string[],
): string[] {
  const names = new Set<string>();
  for (const snippet of equations) {
    const stream = new TokenStream(snippet, withoutLeibniz(snippet, variable, values));
    for (let token = stream.next(); token.kind !== "end"; token = stream.next()) {
      const known = [...values, ...RESERVED_NAMES].includes(token.text);
      const raised = stream.bracketedOrder() !== undefined && token.text !== "e";
      if (token.kind === "name" && !known && (stream.peek().kind === "primes" || raised))
        names.add(token.text);
    }
  }
  return [...names];
}

/** a = b = c gives a = c and b = c. */
function readEquations(snippet: Snippet, scope: Scope, kind: "equation" | "condition"): Equation[] {
  if (scope.unknowns?.length === 0) {
    throw new InputError(
      "Nothing is differentiated here, so there is no unknown function. Write derivatives as u', u'' or u^(4); u^4, u**(4) and u^{4} are powers.",
      snippet,
    );
  }
  const sides = parseSides(snippet, { ...scope, condition: kind === "condition" });
  if (sides.length < 2)
    throw new InputError(`This ${kind} has no "=".`, snippet, snippet.text.length);
  for (const side of sides)
    (kind === "equation" ? checkEquationSide : checkConditionSide)(side, snippet, scope);
  const last = sides[sides.length - 1];
  return sides.slice(0, -1).map((side) => ({
    residual: withPlace(snippet, () => sub(simplify(side), simplify(last))),
    place: snippet,
  }));
}

function checkEquationSide(side: Expr, snippet: Snippet): void {
  for (const e of nodesOf(side)) {
    if (e.kind === "integral")
      throw new InputError("An integral can stand only in a condition.", snippet, e.offset);
    if (e.kind === "sample") {
      throw new InputError(
        `An equation cannot hold a value at another point. For a product, write ${e.name}*(…).`,
        snippet,
        e.offset,
      );
    }
  }
}

function checkConditionSide(side: Expr, snippet: Snippet, { variable }: Scope): void {
  const integrands = new Set(nodesOf(...findAll("integral", side).map(({ operand }) => operand)));
  for (const e of nodesOf(side)) {
    if (integrands.has(e) && (e.kind === "sample" || e.kind === "integral")) {
      throw new InputError(
        "An integrand cannot hold a value at a point, or another integral.",
        snippet,
        e.offset,
      );
    }
    if (integrands.has(e)) continue;
    if (e.kind === "unknown")
      throw new InputError(
        `In a condition, ${e.name} needs its point, as in ${e.name}(0).`,
        snippet,
        e.offset,
      );
    if (e.kind === "symbol" && e.name === variable) {
      throw new InputError(
        `A condition holds at a point. Put the point in place of ${variable}.`,
        snippet,
        e.offset,
      );
    }
  }
}

function orderOf(name: string, equations: readonly Equation[]): number {
  const occurrences = findAll("unknown", ...equations.map(({ residual }) => residual));
  return Math.max(0, ...occurrences.filter((e) => e.name === name).map((e) => e.order));
}

function checkUnknowns(
  unknowns: readonly Unknown[],
  equations: readonly Equation[],
  place: Snippet,
): void {
  const algebraic = unknowns.find(({ order }) => order === 0);
  if (algebraic)
    throw new InputError(
      `Every derivative of ${algebraic.name} cancels or is multiplied by zero.`,
      place,
    );
  if (unknowns.length === 0 || unknowns.length !== equations.length) {
    const names = unknowns.map(({ name }) => name).join(", ");
    throw new InputError(
      `There must be one equation for each unknown function, but there ${equations.length === 1 ? "is" : "are"} ${counted(equations.length, "equation")} for ${counted(unknowns.length, "function")} (${names}).`,
      place,
    );
  }
  if (unknowns.reduce((total, { order }) => total + order, 0) > LIMITS.totalOrder) {
    throw new InputError(
      `The orders add up to more than ${LIMITS.totalOrder}, which is the limit.`,
      place,
    );
  }
}

function readFunctions(
  block: YamlValue | undefined,
  key: string,
  unknowns: readonly string[],
  scope: Scope,
): Map<string, Expr> {
  if (!block) return new Map();
  if (block.kind === "text" && unknowns.length === 1)
    return new Map([[unknowns[0], readPlain(block.place, scope)]]);
  return new Map(
    asEntries(block, `"${key}"`, plainName).map(([written, item]) => {
      const name = plainName(written.text);
      if (!unknowns.includes(name))
        throw new InputError(
          `"${name}" is not an unknown function. They are: ${unknowns.join(", ")}.`,
          written,
        );
      return [name, readPlain(asText(item, `The ${key} for ${name}`), scope)];
    }),
  );
}
