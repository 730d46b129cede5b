// What a reader of a file asks of its YAML: texts, lists, and maps with known keys.
import { splitAtCommas } from "../expression/tokens.js";
import { InputError, type Snippet, suggestion } from "../input-error.js";
import type { YamlEntry, YamlValue } from "./parse.js";

export { type YamlValue, readYaml } from "./parse.js";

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
  items.forEach(refuseFoldedEquations);
  const texts = items.filter((item) => !isEmpty(item)).map((item) => asText(item, what));
  return rejoinBrackets(texts).flatMap(splitAtCommas);
}

/** YAML folds the lines "u(0) = 1" and "- u(1) = 2" into the chain u(0) = 1 - u(1) = 2. */
function refuseFoldedEquations(item: YamlValue): void {
  if (item.kind !== "text" || !item.unfolded) return;
  const { text, origin, line = 1 } = item.unfolded;
  let open = false;
  for (const [i, written] of text.split("\n").entries()) {
    const parts = splitAtCommas({ text: written.replace(/[<>]=/g, "<") });
    const isEquation = (part?: Snippet): boolean => /^[^=]+=+[^=]/.test(part?.text ?? "");
    if (open && isEquation(parts[0]))
      throw new InputError(
        'YAML joins this line to the one before it. Start each with "- ", at the same indentation.',
        { text: written.trim(), origin, line: line + i },
      );
    // After "=" a chain goes on, and after a separator or a blank line a new item starts.
    if (/(?:^|[,;=])\s*$/.test(written)) open = false;
    else open ||= isEquation(parts.at(-1));
  }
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

/** Keys with the same `meaning` are one key. */
export function asEntries(
  value: YamlValue,
  what: string,
  meaning = (key: string): string => key,
): YamlEntry[] {
  if (isEmpty(value)) return [];
  if (value.kind !== "map")
    throw new InputError(`${what} must be lines of the form "name: value".`, value.place);
  const seen = new Set<string>();
  for (const [key] of value.entries) {
    if (seen.has(meaning(key.text))) throw new InputError(`"${key.text}" is given twice.`, key);
    seen.add(meaning(key.text));
  }
  return [...value.entries];
}

export interface Fields<Key extends string> {
  optional(key: Key): YamlValue | undefined;
  required(key: Key): YamlValue;
  text(key: Key): string | undefined;
}

/** A key may be in any letter case, and have any of "-", "_" or a space between its words. */
export function foldedKey(key: string): string {
  return key.toLowerCase().replace(/[-_ ]/g, "");
}

/** A map with known keys. */
export function asFields<Key extends string>(
  value: YamlValue,
  what: string,
  keys: readonly Key[],
): Fields<Key> {
  const found = new Map<Key, YamlValue>();
  for (const [written, item] of asEntries(value, what)) {
    if (written.text === "$schema") continue;
    const key = keys.find((known) => foldedKey(known) === foldedKey(written.text));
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
