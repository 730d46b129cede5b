// A problem's parameters and its interval.
import { simplify } from "../expression/build.js";
import { multipliedOut } from "../expression/derivative.js";
import { plainName } from "../expression/greek.js";
import { INFINITY, parseExpression, withPlace } from "../expression/parse.js";
import type { Glossary, Scope } from "../expression/scope.js";
import { type Expr, findAll } from "../expression/tree.js";
import { InputError, type Snippet, suggestion } from "../input-error.js";
import { LIMITS } from "../limits.js";
import type { Definition, Problem } from "../problem/problem.js";
import { type Fields, type YamlValue, asEntries, asText, asTexts } from "../yaml/read.js";
import { newName } from "./names.js";

export interface Constants extends Pick<Problem, "parameters" | "unknownParameters" | "interval"> {
  /** Where the interval's are written. */
  readonly ends: readonly Snippet[];
}

export function readConstants(
  fields: Pick<Fields<"parameters" | "unknown-parameters" | "interval">, "optional" | "required">,
  taken: readonly string[],
  glossary: Glossary,
  overrides: { readonly origin: string; readonly values: Readonly<Record<string, string>> },
): Constants {
  const given = Object.entries(overrides.values);
  const replaced = new Map(given.map(([name, value]) => [plainName(name), value]));
  if (replaced.size < given.length)
    throw new InputError("A parameter is given twice, by its Greek letter and by its name.");
  const values: string[] = [];
  const definitionsIn = (block: YamlValue | undefined): Definition[] =>
    (block ? asEntries(block, "Parameters") : []).map(([key, item], i) => {
      if (i === LIMITS.parameters)
        throw new InputError(`The limit is ${LIMITS.parameters} parameters.`, key);
      const name = newName(key, [...taken, ...values]);
      const override = replaced.get(name);
      const snippet =
        override === undefined
          ? asText(item, `"${name}"`)
          : { text: override, origin: `--param ${name}` };
      const value = readPlain(snippet, { values: [...values], root: name, glossary });
      values.push(name);
      return { name, value };
    });
  const parameters = definitionsIn(fields.optional("parameters"));
  const unknownParameters = definitionsIn(fields.optional("unknown-parameters"));
  for (const name of replaced.keys()) {
    if (values.includes(name)) continue;
    const remedy = suggestion(name, values) || ` It has: ${values.join(", ") || "none"}.`;
    const { origin } = overrides;
    throw new InputError(`The problem has no parameter "${name}".${remedy}`, { text: "", origin });
  }

  const block = fields.required("interval");
  const ends = asTexts(block, "An end of the interval");
  if (ends.length !== 2) {
    const remedy = ends.length > 2 ? " Decimals take a point, as in 0.5, not a comma." : "";
    throw new InputError(
      `The interval needs two ends, as in [0, 1], but has ${ends.length}.${remedy}`,
      block.place,
    );
  }
  const scope = {
    values: [...namesForStarts({ parameters, unknownParameters }), INFINITY],
    glossary: {
      ...glossary,
      afterHint: ' An end that is to be found needs a start value under "unknown-parameters".',
    },
  };
  const [a, b] = ends.map((end) =>
    readPlain({ ...end, text: end.text.replace(/^([-+]?)\.inf$/i, `$1${INFINITY}`) }, scope),
  );
  return { parameters, unknownParameters, interval: [a, b], ends };
}

const INTERVAL_LINE = /^(interval *: +)[[(]([^#\n]*)[\])](?= *(?:#.*)?\r?$)/im;

/** A file with its [0, inf) or (0, 1) as the list that YAML knows. Every place in it stays as it is. */
export function withListedInterval(text: string): string {
  return text.replace(INTERVAL_LINE, (line, key: string, ends: string) =>
    ends.includes(",") && isBalanced(ends) ? `${key}[${ends}]` : line,
  );
}

/** In "(a + 1)/2, (b + 1)", the outer brackets are no pair. */
function isBalanced(text: string): boolean {
  let depth = 0;
  for (const letter of text) {
    depth += Number("([".includes(letter)) - Number(")]".includes(letter));
    if (depth < 0) return false;
  }
  return depth === 0;
}

/** For the interval and a guess. In the first release these knew no unknown parameter, and so a built-in name wins. */
export function namesForStarts({
  parameters,
  unknownParameters,
}: Pick<Problem, "parameters" | "unknownParameters">): string[] {
  const found = unknownParameters.filter(({ name }) => !["e", "min", "max"].includes(name));
  return [...parameters, ...found].map(({ name }) => name);
}

/** An expression that reads no solution. */
export function readPlain(snippet: Snippet, scope: Scope): Expr {
  const written = parseExpression(snippet, scope);
  const [integral] = findAll("integral", written);
  if (integral)
    throw new InputError("An integral can stand only in a condition.", snippet, integral.offset);
  const isForeign = (name: string): boolean => !scope.values?.includes(name);
  const bound = findAll("root", written).map(({ name }) => name);
  const [read] = [
    ...findAll("unknown", written),
    ...findAll("sample", written),
    ...findAll("symbol", written).filter(({ name }) => isForeign(name) && !bound.includes(name)),
  ];
  if (read)
    throw new InputError(
      `A definition here reads ${read.name}, which is yet to be found.`,
      snippet,
    );
  return withPlace(snippet, () => multipliedOut(simplify(written), scope.variable ?? ""));
}
