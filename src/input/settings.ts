import { type YamlValue, asEntries, asText, asTexts } from "../../generator/yaml/read.js";

/** A YAML map, with each value as it would be written after --set NAME=. */
export function readSettings(block: YamlValue | undefined, what: string): Record<string, string> {
  const textOf = (value: YamlValue): string =>
    value.kind === "list"
      ? `[${asTexts(value, what)
          .map(({ text }) => text)
          .join(", ")}]`
      : asText(value, what).text;
  return Object.fromEntries(
    (block ? asEntries(block, what) : []).map(([key, value]) => [key.text, textOf(value)]),
  );
}
