// A file of formulas: one a line, or a list in JSON or YAML.
import type { Claim } from "../../../generator/audit/verdict.js";
import { InputError, type Snippet, suggestion } from "../../../generator/input-error.js";
import { asPlainYaml } from "../../../generator/yaml/parse.js";
import {
  type YamlValue,
  asFields,
  asText,
  foldedKey,
  isEmpty,
  readYaml,
} from "../../../generator/yaml/read.js";

export interface FormulaItem {
  readonly label: string;
  /** Throws if this item cannot be read, which leaves the others to be audited. */
  read(): { snippet: Snippet; own?: Claim };
}

export interface FormulaFile {
  readonly items: readonly FormulaItem[];
  readonly warnings: readonly string[];
}

const KEYS = ["formula", "label", "claimed", "claimedConstant"] as const;
/** Keys that record a source or an earlier audit. They are left unread without a warning. */
const NOTE_KEYS = /^(?:about|note|source|verdict|corrected|leading(?:power|derivative|constant))$/;
/** Other words for a claim. To pass over one would let a false claim hold. */
const CLAIM_WORDS = [
  [/^(?:claim(?:ed)?)?(?:error)?const(?:ant)?$/, "claimedConstant"],
  [/^(?:claims?|power|claim(?:ed)?(?:power|order))$/, "claimed"],
] as const;

const isRemark = (line: string): boolean => /^\s*(?:[#%]|(?:```\w*|---)?$)/.test(line.trimEnd());

export function readFormulaFile(text: string, origin: string): FormulaFile {
  const lines = asPlainYaml(text)
    .split("\n")
    .filter((line) => !isRemark(line));
  const start = lines.slice(0, 2).join("").trimStart();
  // In a text file, a leading dash is a minus sign.
  const dashed = lines.length > 0 && lines.every((line) => line.trimStart().startsWith("- "));
  if (/^\[\s*[{"]|^\{\s*"|^- *[\w <]+:/.test(start) || (dashed && /\.ya?ml$/i.test(origin)))
    return listedFormulas(readYaml(text, origin));
  const items = text.split(/\r\n?|\n/).flatMap((line, i) => {
    const snippet = { text: line, origin, line: i + 1, column: 1 };
    return isRemark(line) ? [] : [{ label: `Line ${i + 1}`, read: () => ({ snippet }) }];
  });
  const asMinus = `${origin}: every line starts with a dash, which is read as a minus sign.`;
  return { items, warnings: dashed && lines.length > 1 ? [asMinus] : [] };
}

function listedFormulas(list: YamlValue): FormulaFile {
  if (list.kind !== "list") throw new InputError("This must be a list of formulas.", list.place);
  const unread = new Set<string>();
  const items = list.items.map((item, i): FormulaItem => {
    if (item.kind !== "map")
      return { label: `Entry ${i + 1}`, read: () => ({ snippet: asText(item, "A formula") }) };
    const valueOf = (key: string): YamlValue | undefined =>
      item.entries.find(([{ text }]) => foldedKey(text) === foldedKey(key))?.[1];
    const known = item.entries.filter(([{ text }]) =>
      KEYS.some((key) => foldedKey(key) === foldedKey(text)),
    );
    const others = item.entries.filter((entry) => !known.includes(entry)).map(([key]) => key);
    for (const { text } of others) if (!NOTE_KEYS.test(foldedKey(text))) unread.add(`"${text}"`);
    const read = (): { snippet: Snippet; own: Claim } => {
      for (const key of others) {
        const meant = meantBy(key.text);
        if (meant && !valueOf(meant))
          throw new InputError(`Unknown key "${key.text}". Did you mean "${meant}"?`, key);
      }
      const fields = asFields({ ...item, entries: known }, "This entry", KEYS);
      const [claimed, constant] = (["claimed", "claimedConstant"] as const).map((key) => {
        const value = fields.optional(key);
        return value && asText(value, `"${key}"`);
      });
      if (claimed && !/^-?\d+$/.test(claimed.text))
        throw new InputError("The claimed power must be a whole number.", claimed);
      return {
        snippet: asText(fields.required("formula"), '"formula"'),
        own: { power: claimed && Number(claimed.text), constant },
      };
    };
    const label = valueOf("label");
    return { label: (label && !isEmpty(label) && label.place.text) || `Entry ${i + 1}`, read };
  });
  const warning = `${list.place.origin}: nothing is read from ${[...unread].join(", ")}. The keys are: ${KEYS.join(", ")}.`;
  return { items, warnings: unread.size > 0 ? [warning] : [] };
}

/** The key of a formula or a claim for which this one is a slip. */
function meantBy(written: string): string | undefined {
  return (
    CLAIM_WORDS.find(([words]) => words.test(foldedKey(written)))?.[1] ??
    KEYS.find((key) => key !== "label" && suggestion(foldedKey(written), [key]))
  );
}
