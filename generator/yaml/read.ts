// YAML as text with places. Every scalar stays text, so no decimal is rounded on the way in.
import { LineCounter, type Node, isAlias, isMap, isScalar, isSeq, parseDocument } from "yaml";
import { splitAtCommas } from "../expression/tokens.js";
import { InputError, type Snippet, suggestion } from "../input-error.js";
import { LIMITS } from "../limits.js";

export type YamlValue = { readonly place: Snippet } & (
  | { readonly kind: "text" }
  | { readonly kind: "list"; readonly items: readonly YamlValue[] }
  | {
      readonly kind: "map";
      readonly entries: readonly (readonly [key: Snippet, value: YamlValue])[];
    }
);

/** The parser is recursive and slows down on very many values; real files have a few hundred. */
const VALUE_LIMIT = 50_000;

export function readYaml(source: string, origin: string): YamlValue {
  const text = asPlainYaml(source);
  refuseExcess(text, origin);
  const lines = new LineCounter();
  const document = parseDocument(text, {
    schema: "failsafe",
    lineCounter: lines,
    prettyErrors: false,
    uniqueKeys: false,
  });
  const placeAt = (offset: number, value = ""): Snippet => {
    const { line, col } = lines.linePos(offset);
    // In a text of one line, as from the command line, the caret says all.
    return text.includes("\n")
      ? { text: value, origin, line, column: col }
      : { text: value, origin };
  };
  const [error] = document.errors;
  if (error) {
    const { line = 1, column = 1 } = placeAt(error.pos[0]);
    const snippet = { text: text.split("\n")[line - 1] ?? "", origin, line, column: 1 };
    const remedy =
      "Check the indentation, and put quotes around text that holds a colon or starts with a bracket or a sign such as * or @.";
    throw new InputError(
      `This is not valid YAML: ${error.message}. ${remedy}`,
      snippet,
      column - 1,
    );
  }

  let values = 0;
  const convert = (node: Node | null, near: number, depth: number): YamlValue => {
    const start = node?.range?.[0] ?? near;
    const place = placeAt(start);
    if (++values > VALUE_LIMIT || depth > LIMITS.nesting)
      throw new InputError("Its aliases expand without end, or beyond the limit.", place);
    const inner = (child: unknown): YamlValue => convert(child as Node | null, start, depth + 1);
    if (isAlias(node)) return inner(node.resolve(document));
    if (isSeq(node)) return { kind: "list", place, items: node.items.map(inner) };
    if (isMap(node)) {
      const entries = node.items.map(({ key, value }) => [inner(key).place, inner(value)] as const);
      return { kind: "map", place, entries };
    }
    const quoted = isScalar(node) && node.type?.startsWith("QUOTE");
    return {
      kind: "text",
      place: placeAt(
        start + (quoted ? 1 : 0),
        isScalar(node) ? String(node.value ?? "").trimEnd() : "",
      ),
    };
  };
  return convert(document.contents, 0, 0);
}

/** Pasted text has other spaces and list dashes than YAML knows, and may keep its Markdown fence. */
function asPlainYaml(text: string): string {
  return text
    .replace(/^\ufeff/, "")
    .replace(/\r\n?/g, "\n")
    .replace(/[\u00a0\u2007\u2009\u202f]/g, " ")
    .replace(/^[ \t]+/gm, (indent) => indent.replaceAll("\t", "  "))
    .replace(/^( *)[–−—•] /gm, "$1- ")
    .replace(/^```\w* *$/gm, "");
}

function refuseExcess(text: string, origin: string): void {
  const refuse = (reason: string): never => {
    throw new InputError(`${reason}, which is the limit.`, { text: "", origin });
  };
  if (text.length > LIMITS.fileBytes) refuse(`This is longer than ${LIMITS.fileBytes} characters`);
  let [depth, marks] = [0, 0];
  for (const [mark] of text.matchAll(/[[\]{},\n]|(?:[-?] +){2,}/g)) {
    depth = Math.max(0, depth + ("[{".includes(mark) ? 1 : "]}".includes(mark) ? -1 : 0));
    if (depth + mark.length / 2 > LIMITS.nesting + 1)
      refuse(`This is nested more than ${LIMITS.nesting} deep`);
    if (++marks > VALUE_LIMIT) refuse(`This has more than ${VALUE_LIMIT} lines and values`);
  }
}

export function isEmpty(value: YamlValue): boolean {
  return value.kind === "text" && ["", "~", "null"].includes(value.place.text);
}

export function asText(value: YamlValue, what: string): Snippet {
  if (value.kind === "text") return value.place;
  throw new InputError(
    `${what} must be text, not a ${value.kind}. Put quotes around it if it holds a colon or starts with a bracket.`,
    value.place,
  );
}

/** The items of a list, or of one line with commas. */
export function asTexts(value: YamlValue, what: string): Snippet[] {
  const items = value.kind === "list" ? value.items : [value];
  const texts = items.filter((item) => !isEmpty(item)).map((item) => asText(item, what));
  return rejoinBrackets(texts).flatMap(splitAtCommas);
}

/** In [a, f(b, c)], YAML splits at the inner comma too. */
function rejoinBrackets(texts: readonly Snippet[]): Snippet[] {
  const joined: Snippet[] = [];
  for (const item of texts) {
    const last = joined.at(-1);
    if (
      last &&
      last.line === item.line &&
      last.text.split("(").length > last.text.split(")").length
    ) {
      const gap = (item.column ?? 0) - (last.column ?? 0) - last.text.length;
      joined[joined.length - 1] = { ...last, text: last.text + ",".padEnd(gap) + item.text };
    } else joined.push(item);
  }
  return joined;
}

export function asEntries(
  value: YamlValue,
  what: string,
): (readonly [key: Snippet, value: YamlValue])[] {
  if (isEmpty(value)) return [];
  if (value.kind !== "map")
    throw new InputError(`${what} must be lines of the form "name: value".`, value.place);
  const seen = new Set<string>();
  for (const [key] of value.entries) {
    if (seen.has(key.text)) throw new InputError(`"${key.text}" is given twice.`, key);
    seen.add(key.text);
  }
  return [...value.entries];
}

export interface Fields<Key extends string> {
  optional(key: Key): YamlValue | undefined;
  required(key: Key): YamlValue;
  text(key: Key): string | undefined;
}

/** A map with known keys, in any letter case and with any of "-", "_" or a space between words. */
export function asFields<Key extends string>(
  value: YamlValue,
  what: string,
  keys: readonly Key[],
): Fields<Key> {
  const folded = (key: string): string => key.toLowerCase().replace(/[-_ ]/g, "");
  const found = new Map<Key, YamlValue>();
  for (const [written, item] of asEntries(value, what)) {
    if (written.text === "$schema") continue;
    const key = keys.find((known) => folded(known) === folded(written.text));
    if (!key) {
      const remedy = suggestion(written.text, keys) || ` The keys are: ${keys.join(", ")}.`;
      throw new InputError(`Unknown key "${written.text}".${remedy}`, written);
    }
    if (found.has(key)) throw new InputError(`"${key}" is given twice.`, written);
    found.set(key, item);
  }
  const optional = (key: Key): YamlValue | undefined => {
    const item = found.get(key);
    return item && !isEmpty(item) ? item : undefined;
  };
  return {
    optional,
    required(key) {
      const item = optional(key);
      if (!item) throw new InputError(`${what} needs "${key}".`, value.place);
      return item;
    },
    text(key) {
      const item = optional(key);
      return item && asText(item, `"${key}"`).text;
    },
  };
}
