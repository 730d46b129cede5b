// Scheme file → its keys, checked for their shape. What the formulas mean depends on the settings.
import type { GridKind } from "../../numerics/stencil/mesh.js";
import { type SplineSpace, readSplineSpace } from "../derive/spline-space.js";
import { derivativeName } from "../expression/print.js";
import { tokenize } from "../expression/tokens.js";
import { InputError, type Snippet, counted } from "../input-error.js";
import { LIMITS } from "../limits.js";
import { ascending } from "../lists.js";
import { type Option, choiceOption, wholeOption } from "../options.js";
import { ENDS, type End } from "../problem/problem.js";
import { type YamlValue, asEntries, asFields, asText, asTexts } from "../yaml/read.js";
import { HIGHEST_ORDER, type Solves, orderOf, readSolves } from "./solves.js";

/** The keys that state one scheme. */
export const ROW_KEYS = [
  "name",
  "solves",
  "conditions",
  "split",
  "grid",
  "mesh",
  "least-intervals",
  "parameters",
  "unknowns",
  "exact-for",
  "order",
  "interior",
  "spline",
  "where",
  "left",
  "right",
  "afterwards",
] as const;
export type RowKey = (typeof ROW_KEYS)[number];
export const ORDER_OPTION = wholeOption(1, 40, "the order at which cancelling stops");

export interface WrittenRow {
  readonly place: Snippet;
  readonly where: readonly Snippet[];
  /** For an end row that is the interior row, with its point 0 here and estimates of its own. */
  readonly interiorAt?: number;
}

export interface SchemeFile {
  readonly title: string;
  readonly place: Snippet;
  readonly solves: Solves;
  /** If the file is for these derivatives at the ends, and no others. */
  readonly conditions?: Readonly<Record<End, readonly number[]>>;
  /** If it also takes a multiple of its order: how many components the typical problem has. */
  readonly split?: number;
  readonly leastIntervals?: number;
  readonly afterwards: readonly {
    readonly at: "interior" | "ends" | "left";
    readonly place: Snippet;
  }[];
  readonly grid: GridKind;
  readonly mesh?: Snippet;
  readonly parameters: readonly { readonly name: Snippet; readonly value: Snippet }[];
  /** The derivatives that are unknowns at every node, rising from 0. */
  readonly unknowns: readonly number[];
  readonly exactFor?: readonly Snippet[];
  readonly order?: number;
  /** Empty if there is a spline. */
  readonly interior: readonly WrittenRow[];
  readonly spline?: WrittenRow & { readonly space: SplineSpace };
  readonly left?: readonly WrittenRow[];
  readonly right?: readonly WrittenRow[];
}

/** `place` is that of the whole file. */
export function schemeFileOf(
  valueOf: (key: RowKey) => YamlValue | undefined,
  place: Snippet,
  origin: string,
): SchemeFile {
  const read = <Value>(
    key: RowKey,
    reader: (value: YamlValue, what: string) => Value,
  ): Value | undefined => {
    const value = valueOf(key);
    return value && reader(value, `"${key}"`);
  };
  const chosen = <Value>(key: RowKey, option: Option<Value>): Value | undefined =>
    read(key, (value, what) => option.read(asText(value, what)));
  const equation = read("solves", asText);
  if (!equation) throw new InputError('A scheme file needs "solves".', place);
  const solves = readSolves(equation);
  if (!valueOf("spline") === !valueOf("interior"))
    throw new InputError('A scheme file needs either "interior" or "spline", and not both.', place);
  const where = read("where", asTexts) ?? [];
  const unknowns = ascending([
    0,
    ...(read("unknowns", asTexts) ?? []).map((item) => unknownIn(item, solves)),
  ]);
  const interior = read("interior", (value) => rowsIn(nonEmpty(value), where)) ?? [];
  if (interior.length > 0) checkRowCount(interior, unknowns, solves);
  const pieces = read("spline", (value) => asTexts(nonEmpty(value), "A piece"));
  const exactFor = read("exact-for", (value) => asTexts(nonEmpty(value), "A function"));
  if (solves.operator && (!exactFor || pieces))
    throw new InputError(
      `With an operator on the left, give the rows in "interior", and in "exact-for" the functions that they are exact for. Otherwise write ${derivativeName(solves.unknown, solves.m)} = ${solves.rightSide}.`,
      solves.place,
    );
  const file: SchemeFile = {
    title: read("name", asText)?.text ?? "Scheme file",
    place: { text: "", origin },
    solves,
    grid: chosen("grid", choiceOption(["knots", "midpoints", "knots-open"], "")) ?? "knots",
    conditions: read("conditions", (value, what) => conditionsIn(value, what, solves)),
    split: chosen("split", wholeOption(1, Math.floor(HIGHEST_ORDER / solves.m), "")),
    leastIntervals: chosen("least-intervals", wholeOption(1, 1000, "")),
    afterwards: read("afterwards", afterwardsIn) ?? [],
    mesh: read("mesh", asText),
    parameters: (read("parameters", asEntries) ?? []).map(([name, value]) => ({
      name,
      value: asText(value, `"${name.text}"`),
    })),
    unknowns,
    exactFor,
    order: chosen("order", ORDER_OPTION),
    interior,
    spline: pieces && { space: readSplineSpace(pieces), place: { ...pieces[0], text: "" }, where },
    left: read("left", (value) => rowsIn(value, [])),
    right: read("right", (value) => rowsIn(value, [])),
  };
  checkCombination(file, (key) => valueOf(key)?.place ?? place);
  return file;
}

/** Of the keys that published methods need, not all combine with the others. */
function checkCombination(file: SchemeFile, placeOf: (key: RowKey) => Snippet): void {
  const { grid, solves, split, afterwards, unknowns } = file;
  if (unknowns.length > LIMITS.nodalUnknowns)
    throw new InputError(
      `The limit is ${LIMITS.nodalUnknowns} unknowns at a node.`,
      placeOf("unknowns"),
    );
  if (grid === "knots-open" && !(file.conditions && file.left && file.right))
    throw new InputError(
      'On this grid no end rows are derived. Give "conditions", "left" and "right".',
      placeOf("grid"),
    );
  if (split && solves.operator)
    throw new InputError(
      "An equation with an operator on its left cannot be split.",
      placeOf("split"),
    );
  if (
    afterwards.length > 0 &&
    (grid !== "midpoints" ||
      solves.m !== 2 ||
      solves.uses.length > 1 ||
      split ||
      unknowns.length > 1)
  )
    throw new InputError(
      `"afterwards" is for u'' = f on the midpoints, with u as the only unknown.`,
      placeOf("afterwards"),
    );
  const moved = file.interior.find(({ interiorAt }) => interiorAt !== undefined);
  if (moved) throw new InputError('"interior-at" belongs to a row of an end.', moved.place);
}

function conditionsIn(value: YamlValue, what: string, solves: Solves): SchemeFile["conditions"] {
  const fields = asFields(value, what, ENDS);
  const [left, right] = ENDS.map((end) => {
    const list = fields.optional(end);
    return ascending(
      (list ? asTexts(list, "A derivative") : []).map((item) => unknownIn(item, solves)),
    );
  });
  if (left.length + right.length === solves.m && [...left, ...right].every((d) => d < solves.m))
    return { left, right };
  throw new InputError(
    `An equation of order ${solves.m} takes ${counted(solves.m, "condition")}, on its lower derivatives.`,
    value.place,
  );
}

function afterwardsIn(value: YamlValue): SchemeFile["afterwards"] {
  const places = ["interior", "ends", "left"] as const;
  return (value.kind === "list" ? value.items : [value]).flatMap((item) => {
    const fields = asFields(item, 'A formula under "afterwards"', places);
    return places.flatMap((at) => {
      const formula = fields.optional(at);
      return formula ? [{ at, place: asText(formula, "A formula") }] : [];
    });
  });
}

function nonEmpty(value: YamlValue): YamlValue {
  const items = value.kind === "list" ? value.items : [value];
  if (items.some((item) => item.kind === "map" || asTexts(item, "An item").length > 0))
    return value;
  throw new InputError("This list is empty.", value.place);
}

/** Each is a formula, or {row: …, where: […]}. */
function rowsIn(value: YamlValue, where: readonly Snippet[]): WrittenRow[] {
  const items = value.kind === "list" ? value.items : [value];
  const plain = (list: YamlValue): WrittenRow[] =>
    asTexts(list, "A row").map((place) => ({ place, where }));
  if (items.every(({ kind }) => kind !== "map")) return plain(value);
  return items.flatMap((item) => {
    if (item.kind !== "map") return plain(item);
    const fields = asFields(item, "A row with its own values", ["row", "interior-at", "where"]);
    const own = fields.optional("where");
    const lines = own ? asTexts(own, "A line") : [];
    const moved = fields.optional("interior-at");
    if (!moved)
      return [{ place: asText(fields.required("row"), '"row"'), where: [...where, ...lines] }];
    const place = asText(moved, '"interior-at"');
    const index = /^(?:n\s*(?=-))?(-?\s*\d+)$/.exec(place.text)?.[1].replace(/\s/g, "");
    if (fields.optional("row") || !index || Math.abs(Number(index)) > LIMITS.stencilReach)
      throw new InputError(
        'In place of "row", this takes the index of a knot, such as 2 or n - 2.',
        place,
      );
    return [{ place, where: lines, interiorAt: Number(index) }];
  });
}

function unknownIn(snippet: Snippet, { unknown }: Solves): number {
  const [name, ...rest] = tokenize(snippet).map(({ text }) => text);
  if (name === unknown && /^('*|\^\(\d\d?\))$/.test(rest.join(""))) return orderOf(rest.join(""));
  throw new InputError(`This must be a derivative of ${unknown}, such as ${unknown}'.`, snippet);
}

function checkRowCount(
  rows: readonly WrittenRow[],
  unknowns: readonly number[],
  { unknown }: Solves,
): void {
  if (rows.length === unknowns.length) return;
  const names = unknowns.map((d) => derivativeName(unknown, d)).join(", ");
  const remedy =
    rows.length > unknowns.length
      ? `Remove a row, or list another derivative, as in "unknowns: [${unknown}']".`
      : 'Add a row, or take a derivative out of "unknowns".';
  throw new InputError(
    `A scheme has one interior row for each unknown at a node. This one has ${counted(rows.length, "row")} for ${counted(unknowns.length, "unknown")} (${names}). ${remedy}`,
    (rows[unknowns.length] ?? rows[rows.length - 1]).place,
  );
}

/** Every row with its lines. */
export function rowsOf({ interior, spline, left = [], right = [] }: SchemeFile): WrittenRow[] {
  return [...interior, ...(spline ? [spline] : []), ...left, ...right];
}
