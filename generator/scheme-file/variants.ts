// A file that holds a family of schemes: its options, and the cases that they choose between.
import { isZero } from "../expression/build.js";
import { InputError, type Snippet, suggestion } from "../input-error.js";
import {
  type Option,
  type Settings,
  choiceOption,
  settingSnippet,
  withDefault,
} from "../options.js";
import { readConstant } from "../problem/constants.js";
import {
  type Fields,
  type YamlValue,
  asEntries,
  asFields,
  asText,
  asTexts,
  readYaml,
} from "../yaml/read.js";
import { ROW_KEYS, type RowKey, type SchemeFile, schemeFileOf } from "./read.js";

const FAMILY_KEYS = ["summary", "fits", "source", "note", "options", "cases"] as const;
export const SCHEME_KEYS = [...ROW_KEYS, ...FAMILY_KEYS] as const;

/** What a case can ask of an option that has no choices. */
const STATES = ["given", "unset", "nonzero"];

export interface DeclaredOption {
  readonly about: string;
  /** If it only picks cases. Otherwise it is a coefficient or a parameter. */
  readonly choice?: Option<string>;
}

export interface SchemeFamily {
  readonly origin: string;
  readonly summary?: string;
  readonly fits?: string;
  readonly source?: string;
  /** If the file lists its options, there are no others. */
  readonly options?: ReadonlyMap<string, DeclaredOption>;
  /** The file with every case applied that these settings meet, later ones last. */
  variant(settings: Settings): SchemeFile;
}

interface Case {
  /** Any one of them will do. */
  readonly when: readonly (readonly (readonly [option: string, wanted: string])[])[];
  readonly fields: Fields<RowKey | "when" | "refuse">;
}

export function readSchemeFamily(text: string, origin: string): SchemeFamily {
  const root = readYaml(text, origin);
  const fields = asFields(root, "A scheme file", SCHEME_KEYS);
  const [declared, listed] = [fields.optional("options"), fields.optional("cases")];
  const options =
    declared &&
    new Map(asEntries(declared, '"options"').map(([name, value]) => [name.text, optionIn(value)]));
  const cases = (listed ? itemsOf(listed) : []).map((item) => caseIn(item, options ?? new Map()));
  const holds = (settings: Settings, name: string, wanted: string): boolean => {
    const choice = options?.get(name)?.choice;
    const setting = Object.hasOwn(settings, name) ? settings[name] : choice?.fallback;
    if (setting === undefined) return wanted === "unset";
    const snippet = settingSnippet(name, setting);
    if (choice) return [choice.read(snippet), "given"].includes(wanted);
    return wanted === "given" || (wanted === "nonzero" && !isZero(readConstant(snippet)));
  };
  return {
    origin,
    summary: fields.text("summary"),
    fits: fields.text("fits"),
    source: fields.text("source"),
    options,
    variant(settings) {
      const met = cases
        .filter(({ when }) =>
          when.some((all) => all.every(([name, wanted]) => holds(settings, name, wanted))),
        )
        .map((each) => each.fields);
      const refusal = met.map((each) => each.text("refuse")).find(Boolean);
      if (refusal) throw new InputError(refusal);
      // "interior" and "spline" replace each other.
      const rivals = (key: RowKey): RowKey[] =>
        key === "interior" || key === "spline" ? ["interior", "spline"] : [key];
      const valueOf = (key: RowKey): YamlValue | undefined =>
        (
          met.findLast((each) => rivals(key).some((rival) => each.optional(rival))) ?? fields
        ).optional(key);
      return schemeFileOf(valueOf, root.place, origin);
    },
  };
}

function itemsOf(value: YamlValue): readonly YamlValue[] {
  return value.kind === "list" ? value.items : [value];
}

function optionIn(value: YamlValue): DeclaredOption {
  if (value.kind !== "map") return { about: asText(value, "An option").text };
  const fields = asFields(value, "An option", ["about", "choices", "default"]);
  const about = fields.text("about") ?? "";
  const choices = asTexts(fields.required("choices"), "A choice").map(({ text }) =>
    text.toLowerCase(),
  );
  const [choice, fallback] = [choiceOption(choices, about), fields.optional("default")];
  return {
    about,
    choice: fallback ? withDefault(choice.read(asText(fallback, '"default"')), choice) : choice,
  };
}

function caseIn(value: YamlValue, options: ReadonlyMap<string, DeclaredOption>): Case {
  const fields = asFields(value, "A case", [...ROW_KEYS, "when", "refuse"]);
  const test = (name: Snippet, wanted: Snippet): readonly [string, string] => {
    const option = options.get(name.text);
    if (!option)
      throw new InputError(
        `"${name.text}" is not listed under "options".${suggestion(name.text, options.keys())}`,
        name,
      );
    const isState = STATES.includes(wanted.text);
    return [
      name.text,
      isState ? wanted.text : (option.choice ?? choiceOption(STATES, "")).read(wanted),
    ];
  };
  const when = itemsOf(fields.required("when")).map((all) =>
    asEntries(all, '"when"').map(([name, wanted]) => test(name, asText(wanted, `"${name.text}"`))),
  );
  return { when, fields };
}
