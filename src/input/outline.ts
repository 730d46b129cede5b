// What an editor can offer for a problem or a scheme file, even before the file makes sense.
import { attempt, InputError, type Snippet } from "../../generator/input-error.js";
import { approximate, readConstant } from "../../generator/problem/constants.js";
import { type YamlValue, foldedKey, readYaml } from "../../generator/yaml/read.js";

export interface Outline {
  readonly name?: string;
  /** The parameters that are real numbers, and follow from no others. */
  readonly constants: readonly Constant[];
  /** The files that its tables name. */
  readonly tableFiles: readonly string[];
}

export interface Constant {
  readonly name: string;
  readonly value: number;
  /** The value is written between these offsets in the text. */
  readonly from: number;
  readonly to: number;
}

/** Undefined if the text is no YAML. */
export function outlineOf(text: string): Outline | undefined {
  const root = attempt(() => readYaml(text, "outline"));
  if (root instanceof InputError) return undefined;
  return {
    name: valueAt(root, "name")?.place.text,
    constants: entriesOf(valueAt(root, "parameters")).flatMap(([name, { kind, place }]) => {
      const value = attempt(() => approximate([], readConstant(place)));
      const from = offsetOf(place, text);
      const isPlain = kind === "text" && text.startsWith(place.text, from);
      return isPlain && typeof value === "number" && Number.isFinite(value)
        ? { name: name.text, value, from, to: from + place.text.length }
        : [];
    }),
    tableFiles: entriesOf(valueAt(root, "tables")).flatMap(([, table]) => {
      const { kind, place } = valueAt(table, "file") ?? table;
      return kind === "text" && place.text ? place.text : [];
    }),
  };
}

function entriesOf(value: YamlValue | undefined): readonly (readonly [Snippet, YamlValue])[] {
  return value?.kind === "map" ? value.entries : [];
}

function valueAt(map: YamlValue, key: string): YamlValue | undefined {
  return entriesOf(map).find(([{ text }]) => foldedKey(text) === key)?.[1];
}

function offsetOf({ line = 1, column = 1 }: Snippet, text: string): number {
  const above = text.split("\n", line - 1);
  return above.reduce((offset, { length }) => offset + length + 1, column - 1);
}
