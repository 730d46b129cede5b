// YAML as text with places. Every scalar stays text, so no decimal is rounded on the way in.
import { LineCounter, type Node, isAlias, isMap, isScalar, isSeq, parseAllDocuments } from "yaml";
import { InputError, type Snippet } from "../input-error.js";
import { LIMITS } from "../limits.js";

export type YamlEntry = readonly [key: Snippet, value: YamlValue];

export type YamlValue = { readonly place: Snippet } & (
  | {
      readonly kind: "text";
      /** As it stands in the file, if YAML has folded its lines into one. */
      readonly unfolded?: Snippet;
    }
  | { readonly kind: "list"; readonly items: readonly YamlValue[] }
  | { readonly kind: "map"; readonly entries: readonly YamlEntry[] }
);

/** The parser is recursive and slows down on very many values; real files have a few hundred. */
const VALUE_LIMIT = 50_000;
/** These only say what a value looks like. Any other tag asks for something that is not done. */
const PLAIN_TAG = /^(?:!|tag:yaml\.org,2002:(?:str|int|float|bool|null|seq|map))$/;
/** One after a value counts only if it holds no quote, which might show that it is none. */
const COMMENT = /^ *#.*| #[^"'#\n]*$/gm;
const MERGE_KEY = "<<";

type PlaceAt = (offset: number, text?: string) => Snippet;

export function readYaml(source: string, origin: string): YamlValue {
  const text = asPlainYaml(source);
  refuseExcess(text, origin);
  const lines = new LineCounter();
  const documents = parseAllDocuments(text, {
    schema: "failsafe",
    lineCounter: lines,
    prettyErrors: false,
    uniqueKeys: false,
  });
  const placeAt: PlaceAt = (offset, value = "") => {
    const { line, col } = lines.linePos(offset);
    // In a text of one line, as from the command line, the caret says all.
    return text.includes("\n")
      ? { text: value, origin, line, column: col }
      : { text: value, origin };
  };
  const [error] = documents.flatMap(({ errors, warnings }) => [
    ...errors,
    ...warnings.filter(({ code }) => code === "BAD_ALIAS"),
  ]);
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
  const [first, second] = documents.filter(
    ({ contents }) => !isScalar(contents) || contents.source !== "",
  );
  if (second)
    throw new InputError(
      'A second document starts here, but a file holds one. Remove the "---", or split the file.',
      placeAt(second.range[0]),
    );
  return converted(first?.contents ?? null, text, placeAt);
}

function converted(root: Node | null, text: string, placeAt: PlaceAt): YamlValue {
  const anchors = new Map<string, { value: YamlValue; size: number }>();
  let values = 0;
  const convert = (node: Node | null, near: number, depth: number): YamlValue => {
    const start = node?.range?.[0] ?? near;
    const place = placeAt(start);
    const target = isAlias(node) ? anchors.get(node.source) : undefined;
    const before = values;
    values += target?.size ?? 1;
    if (values > VALUE_LIMIT || depth > LIMITS.nesting)
      throw new InputError("Its aliases or its nesting go beyond the limit.", place);
    if (target) return target.value;
    if (isAlias(node))
      throw new InputError(
        `"*${node.source}" is an alias, but no value before it is marked "&${node.source}".`,
        place,
      );
    if (node?.tag && !PLAIN_TAG.test(node.tag))
      throw new InputError(
        `The tag ${node.tag.replace("tag:yaml.org,2002:", "!!")} has no meaning here. Remove it, or put quotes around text that starts with "!".`,
        place,
      );
    if (node?.anchor) anchors.delete(node.anchor);
    const inner = (child: unknown): YamlValue => convert(child as Node | null, start, depth + 1);
    const value: YamlValue = isSeq(node)
      ? { kind: "list", place, items: node.items.map(inner) }
      : isMap(node)
        ? {
            kind: "map",
            place,
            entries: merged(node.items.map((pair) => [inner(pair.key).place, inner(pair.value)])),
          }
        : scalar(node, start);
    if (node?.anchor) anchors.set(node.anchor, { value, size: values - before });
    return value;
  };
  const scalar = (node: Node | null, start: number): YamlValue => {
    if (!isScalar(node)) return { kind: "text", place: placeAt(start) };
    const written = text.slice(start, node.range?.[1]);
    const folded = node.type !== "BLOCK_LITERAL" && written.includes("\n");
    const quote = node.type?.startsWith("QUOTE") ? 1 : 0;
    return {
      kind: "text",
      place: placeAt(start + quote, (node.source ?? "").trimEnd()),
      unfolded: folded ? placeAt(start, written) : undefined,
    };
  };
  return convert(root, 0, 0);
}

/** "<<: *base" stands for those entries of base that the map, or an earlier base, does not have. */
function merged(entries: readonly YamlEntry[]): YamlEntry[] {
  const taken = new Set(entries.map(([key]) => key.text));
  return entries.flatMap(([key, value]): YamlEntry[] => {
    if (key.text !== MERGE_KEY) return [[key, value]];
    return (value.kind === "list" ? value.items : [value]).flatMap((base) => {
      if (base.kind !== "map")
        throw new InputError(`"${MERGE_KEY}" takes a map, or a list of maps.`, key);
      const added = base.entries.filter(([name]) => !taken.has(name.text));
      for (const [name] of added) taken.add(name.text);
      return added;
    });
  });
}

/** Pasted text has other spaces, list dashes and comments than YAML knows, and may keep its fence. */
export function asPlainYaml(text: string): string {
  return text
    .replace(/^\ufeff/, "")
    .replace(/\r\n?/g, "\n")
    .replace(/[\u00a0\u2007\u2009\u202f]/g, " ")
    .replace(/^[ \t]+/gm, (indent) => indent.replaceAll("\t", "  "))
    .replace(/^( *)[–−—•] /gm, "$1- ")
    .replace(/^```\w* *$/gm, "")
    .replace(/^( *)\/\//gm, "$1# ");
}

function refuseExcess(text: string, origin: string): void {
  const refuse = (reason: string): never => {
    throw new InputError(`${reason}, which is the limit.`, { text: "", origin });
  };
  if (text.length > LIMITS.fileBytes) refuse(`This is longer than ${LIMITS.fileBytes} characters`);
  let [depth, marks] = [0, 0];
  for (const [mark] of text.replace(COMMENT, "").matchAll(/[[\]{},\n]|(?:[-?] +){2,}/g)) {
    depth = Math.max(0, depth + ("[{".includes(mark) ? 1 : "]}".includes(mark) ? -1 : 0));
    if (depth + mark.length / 2 > LIMITS.nesting + 1)
      refuse(`This is nested more than ${LIMITS.nesting} deep`);
    if (++marks > VALUE_LIMIT) refuse(`This has more than ${VALUE_LIMIT} lines and values`);
  }
}
