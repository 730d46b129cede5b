// Problem file → checked Problem.
import { plainName } from "../expression/greek.js";
import { INFINITY } from "../expression/parse.js";
import type { Glossary, Scope } from "../expression/scope.js";
import type { Table } from "../expression/table.js";
import type { Expr } from "../expression/tree.js";
import { InputError, type Snippet, attempt, counted } from "../input-error.js";
import { choiceOption } from "../options.js";
import { termAt } from "../problem/at-point.js";
import type { Problem } from "../problem/problem.js";
import { inRealParts } from "../problem/restate/complex.js";
import { asEigenproblem, lacksNormalisation } from "../problem/restate/eigenproblem.js";
import { withFreedParameter } from "../problem/restate/freed.js";
import { restated } from "../problem/restate/restate.js";
import {
  type Fields,
  type YamlValue,
  asEntries,
  asFields,
  asText,
  asTexts,
  readYaml,
} from "../yaml/read.js";
import { basicGlossary, builtInNames } from "./built-in.js";
import { checked } from "./check.js";
import { namesForStarts, readConstants, readPlain, withListedInterval } from "./constants.js";
import { readDefinitions } from "./definitions.js";
import { readEquations } from "./equations.js";
import { type Roles, countOf, newName, rolesOf } from "./names.js";
import { type FileReader, readTables } from "./tables.js";
import { withOrders } from "./unknowns.js";

export const PROBLEM_KEYS = [
  "name",
  "source",
  "note",
  "variable",
  "values",
  "interval",
  "parameters",
  "unknown-parameters",
  "tables",
  "equations",
  "conditions",
  "guess",
  "exact",
] as const;

type ProblemFields = Fields<(typeof PROBLEM_KEYS)[number]>;

export interface ReadOptions {
  /** They replace the definitions of parameters, or the start values of unknown ones. */
  readonly overrides?: Readonly<Record<string, string>>;
  readonly readFile?: FileReader;
  /** By default, the problem is read for one solution. */
  readonly goal?: Goal;
}

/** "either" is a spectrum if the file is written for one, and else one solution. */
export type Goal = "spectrum" | "all" | "either" | { readonly branch: string };

/** What every reading of a file shares. */
interface Setting {
  readonly origin: string;
  readonly variable: string;
  readonly complex: boolean;
  readonly tables: readonly Table[];
  readonly overrides: Readonly<Record<string, string>>;
  readonly goal: Goal | undefined;
}

function noFiles(name: string): never {
  throw new InputError(`No file can be read here, so list the values of ${name} in the problem.`);
}

/** Where a text has several readings, the first that makes a whole problem wins. Released files take the first. */
export function readProblem(
  text: string,
  origin = "problem",
  { overrides = {}, readFile = noFiles, goal }: ReadOptions = {},
): Problem {
  const fieldsOf = (source: string): ProblemFields =>
    asFields(readYaml(withListedInterval(source), origin), "A problem", PROBLEM_KEYS);
  const fields = fieldsOf(text);
  const [named, kind] = [fields.optional("variable"), fields.optional("values")];
  const variable = named ? newName(asText(named, '"variable"'), []) : "x";
  const setting: Setting = {
    origin,
    variable,
    complex:
      !!kind && choiceOption(["real", "complex"], "").read(asText(kind, '"values"')) === "complex",
    tables: readTables(fields.optional("tables"), variable, readFile),
    overrides,
    goal,
  };
  // u^{4} and u**(4) are powers, unless the count of conditions shows that they are derivatives.
  const marked = text.replace(/(?<=\w)(?:\^\{\s*(\d+)\s*\}|\s*\*\*\s*\(\s*(\d+)\s*\))/g, "^($1$2)");
  const readings = [
    () => read(fields, setting, false),
    ...(marked === text ? [] : [() => read(fieldsOf(marked), setting, false)]),
    () => read(fields, setting, true),
  ];
  const errors: InputError[] = [];
  for (const reading of readings) {
    const result = attempt(reading);
    if (!(result instanceof InputError)) return result;
    errors.push(result);
  }
  throw errors[0];
}

function read(fields: ProblemFields, setting: Setting, liberal: boolean): Problem {
  const { origin, variable, complex } = setting;
  const tables = setting.tables.map(({ name }) => name);
  const basic = basicGlossary(complex, setting.tables, variable);
  const { parameters, unknownParameters, interval, ends } = readConstants(
    fields,
    [variable, ...tables],
    basic,
    { origin, values: setting.overrides },
  );
  const values = [...parameters, ...unknownParameters].map(({ name }) => name);
  const lines = asTexts(fields.required("equations"), "An equation");
  const roles = rolesOf(
    lines,
    { variable, values, tables, builtIn: builtInNames(complex) },
    liberal,
  );
  const names = [...roles.differentiated, ...roles.plain];
  const bare = {
    values: [variable, ...values],
    unknowns: names,
    variable,
    operator: true,
    glossary: withCountHint(basic, roles),
    atPoint: (term, point) => termAt({ variable, interval }, term, point),
  } satisfies Scope;
  refuseUndifferentiated(roles, lines[0] ?? fields.required("equations").place);
  const { glossary, columns } = readDefinitions(roles.definitions, bare);
  const scope = { ...bare, glossary };
  const equations = roles.equations.flatMap(({ snippet }) =>
    readEquations(snippet, scope, "equation"),
  );
  const written = withOrders(
    {
      name: fields.text("name"),
      source: fields.text("source"),
      variable,
      interval,
      parameters,
      unknownParameters,
      unknowns: [],
      equations,
      definitions: columns,
      conditions: [],
      guess: new Map(),
      exact: new Map(),
      coincidences: [],
    },
    roles,
    fields.required("equations").place,
  );
  if (liberal && written.unknowns.some(({ order }) => order === 0))
    throw new InputError("A name that is differentiated is no definition beside a constraint.");

  const stated = asTexts(fields.required("conditions"), "A condition");
  const conditions = stated.flatMap((snippet) =>
    readEquations(snippet, { ...scope, values: [...scope.values, INFINITY] }, "condition"),
  );
  const inX = { ...scope, unknowns: [] };
  const constants = [variable, ...parameters.map(({ name }) => name)];
  const whole: Problem = {
    ...written,
    conditions,
    guess: readFunctions(fields.optional("guess"), "guess", names, {
      ...inX,
      values: [variable, ...namesForStarts(written)],
    }),
    exact: readFunctions(
      fields.optional("exact"),
      "exact",
      names,
      { ...inX, values: constants },
      columns,
    ),
  };
  const real = complex ? inRealParts(whole, fields.required("equations").place) : whole;
  const places = { ends, conditions: fields.required("conditions").place };
  return restated(checked(forGoal(real, setting), places, complex), [...lines, ...stated]);
}

function forGoal(problem: Problem, { goal, origin, complex }: Setting): Problem {
  const file = { text: "", origin };
  if (typeof goal === "object") return withFreedParameter(problem, goal.branch, file);
  if (goal === "all") return { ...problem, purpose: { kind: "all" } };
  if (goal === "spectrum" && complex)
    throw new InputError(
      'A spectrum is found only if it is real, and this problem has complex values. "solve" finds a complex eigenvalue near a start.',
      file,
    );
  const isSpectrum = goal === "either" ? lacksNormalisation(problem) : goal === "spectrum";
  return isSpectrum ? asEigenproblem(problem, file) : problem;
}

function refuseUndifferentiated(
  { definitions, equations, differentiated }: Roles,
  place: Snippet,
): void {
  const hasPrimes = [...definitions, ...equations].some(({ tokens }) =>
    tokens.some(({ kind }) => kind === "primes"),
  );
  if (differentiated.length > 0 || hasPrimes) return;
  throw new InputError(
    "Nothing is differentiated here, so there is no unknown function. Write derivatives as u', u'' or u^(4); u^4, u**(4) and u^{4} are powers.",
    place,
  );
}

/** Beside an algebraic unknown, another undeclared name may be one too, and lack its equation. */
function withCountHint(glossary: Glossary, { equations, differentiated, plain }: Roles): Glossary {
  if (plain.length === 0) return glossary;
  const names = [...differentiated, ...plain].join(", ");
  return {
    ...glossary,
    afterHint: ` If it is one more unknown, add its equation: so far ${counted(countOf(equations), "equation")} determine ${names}.`,
  };
}

/** `others` may be given too, but a single formula is the one unknown's. */
function readFunctions(
  block: YamlValue | undefined,
  key: string,
  unknowns: readonly string[],
  scope: Scope,
  others: readonly { readonly name: string }[] = [],
): Map<string, Expr> {
  if (!block) return new Map();
  if (block.kind === "text" && unknowns.length === 1)
    return new Map([[unknowns[0], readPlain(block.place, scope)]]);
  return new Map(
    asEntries(block, `"${key}"`, plainName).map(([written, item]) => {
      const name = plainName(written.text);
      if (!unknowns.includes(name) && !others.some((other) => other.name === name))
        throw new InputError(
          `"${name}" is not an unknown function. They are: ${unknowns.join(", ")}.`,
          written,
        );
      return [name, readPlain(asText(item, `The ${key} for ${name}`), scope)];
    }),
  );
}
