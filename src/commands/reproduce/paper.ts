// A paper's folder: results.json with its printed figures, and problems/ with its examples.
import { statSync } from "node:fs";
import { join } from "node:path";
import { type Settings, choiceOption, wholeOption } from "../../../generator/options.js";
import { InputError, type Snippet } from "../../../generator/input-error.js";
import { LIMITS } from "../../../generator/limits.js";
import { type YamlValue, asFields, asText, readYaml } from "../../../generator/yaml/read.js";
import { decimalQuotient } from "../../../numerics/decimal.js";
import { readSettings } from "../../input/settings.js";
import { readSource } from "../../input/text-file.js";

const MEASURES = ["max-error-at-nodes", "max-error-on-grid", "error-at", "value-at"] as const;
const PRECISIONS = ["single", "double", "extended"] as const;
const CASE_KEYS = [
  "table",
  "problem",
  "parameters",
  "method",
  "n",
  "unknown",
  "derivative",
  "measure",
  "x",
  "grid",
  "printed",
  "computed",
  "verdict",
  "note",
] as const;

/** One cell of a table. */
export interface PrintedCell {
  readonly table: string;
  readonly problem: string;
  readonly parameters: Readonly<Record<string, string>>;
  /** A family's name, or a scheme file in the folder. */
  readonly family: string;
  readonly set: Settings;
  readonly n: number;
  readonly unknown: string;
  readonly derivative: number;
  readonly measure: (typeof MEASURES)[number];
  readonly x?: string;
  /** The number of equally spaced points. */
  readonly grid?: number;
  readonly printed: string;
}

export interface Paper {
  readonly title: string;
  /** The arithmetic that the authors used, if the file says. */
  readonly precision?: (typeof PRECISIONS)[number];
  readonly cells: readonly PrintedCell[];
  problemPath(cell: PrintedCell): string;
  scheme(cell: PrintedCell): string;
}

export function readPaper(folder: string): Paper {
  const path = join(folder, "results.json");
  if (isMissing(path))
    throw new InputError(
      `${folder} has no results.json. A paper's folder holds that file and problems/.`,
    );
  const fields = asFields(readYaml(readSource(path, "results").text, path), "results.json", [
    "paper",
    "precision",
    "cases",
    "reference",
  ]);
  const [cases, precision] = [fields.required("cases"), fields.optional("precision")];
  if (cases.kind !== "list") throw new InputError('"cases" must be a list.', cases.place);
  return {
    title: fields.text("paper") ?? folder,
    precision: precision && choiceOption(PRECISIONS, "").read(asText(precision, '"precision"')),
    cells: cases.items.map(readCell),
    problemPath: ({ problem }) => join(folder, "problems", `${problem}.yaml`),
    scheme: ({ family }) => (family.includes(".") ? join(folder, family) : family),
  };
}

/** A folder that cannot be entered may well hold the file, and reading will say so. */
function isMissing(path: string): boolean {
  try {
    statSync(path);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "EACCES";
  }
}

function readCell(item: YamlValue): PrintedCell {
  const fields = asFields(item, "A case", CASE_KEYS);
  const text = (key: (typeof CASE_KEYS)[number]): Snippet =>
    asText(fields.required(key), `"${key}"`);
  const measure = choiceOption(MEASURES, "").read(text("measure"));
  const { family, ...set } = readSettings(fields.required("method"), '"method"');
  if (family === undefined)
    throw new InputError('"method" needs "family".', fields.required("method").place);
  if (!decimalQuotient(text("printed").text) || !Number.isFinite(Number(text("printed").text)))
    throw new InputError("The printed figure must be a number.", text("printed"));
  return {
    table: text("table").text,
    problem: text("problem").text,
    parameters: readSettings(fields.optional("parameters"), '"parameters"'),
    family,
    set,
    n: wholeOption(1, 1e7, "").read(text("n")),
    unknown: text("unknown").text,
    derivative: fields.optional("derivative")
      ? wholeOption(0, LIMITS.derivativeOrder, "").read(text("derivative"))
      : 0,
    measure,
    x: measure.endsWith("-at") ? text("x").text : undefined,
    grid: measure === "max-error-on-grid" ? wholeOption(2, 1e5, "").read(text("grid")) : undefined,
    printed: text("printed").text,
  };
}
