// The key "tables": functions that are given by their values.
import type { Interpolation } from "../../numerics/interpolant.js";
import { FIRST_JUMP, type Table } from "../expression/table.js";
import { InputError, type Snippet } from "../input-error.js";
import { LIMITS } from "../limits.js";
import { choiceOption } from "../options.js";
import { type YamlValue, asEntries, asFields, asText, asTexts } from "../yaml/read.js";
import { decimalsOf } from "./cells.js";
import { type Point, type TextFile, type WantedColumns, readCsv } from "./csv.js";
import { newName } from "./names.js";

const TABLE_KEYS = ["x", "y", "file", "interpolation"] as const;

/** Reads a file that a problem names. */
export type FileReader = (name: string) => TextFile;

const INTERPOLATIONS = Object.keys(FIRST_JUMP) as Interpolation[];

export function readTables(
  block: YamlValue | undefined,
  variable: string,
  readFile: FileReader,
): Table[] {
  const tables: Table[] = [];
  for (const [key, item] of block ? asEntries(block, "Tables") : []) {
    const name = newName(key, [variable, ...tables.map((table) => table.name)]);
    const { points, interpolation } = contentOf({ name, variable }, item, readFile);
    tables.push({ name, interpolation, rows: rising(points, key) });
  }
  return tables;
}

function contentOf(
  wanted: WantedColumns,
  item: YamlValue,
  readFile: FileReader,
): { points: Point[]; interpolation: Interpolation } {
  const { name } = wanted;
  const fromFile = (path: Snippet, columns: { x?: Snippet; y?: Snippet } = {}): Point[] => {
    let file: TextFile;
    try {
      file = readFile(path.text);
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.message, path) : error;
    }
    return readCsv(file, { ...wanted, ...columns });
  };
  if (item.kind === "list")
    throw new InputError(
      `A table is a file's name, or two lists as in "${name}: {x: [0, 1, 2], y: [5, 7, 8]}".`,
      item.place,
    );
  if (item.kind === "text" && item.place.text !== "")
    return { points: fromFile(item.place), interpolation: "cubic" };

  const fields = asFields(item, `The table ${name}`, TABLE_KEYS);
  const [file, x, y, kind] = (["file", "x", "y", "interpolation"] as const).map(fields.optional);
  const points = file
    ? fromFile(asText(file, '"file"'), {
        x: x && asText(x, "The column of x"),
        y: y && asText(y, "The column of y"),
      })
    : listedPoints(fields.required("x"), fields.required("y"));
  const interpolation =
    kind && choiceOption(INTERPOLATIONS, "").read(asText(kind, '"interpolation"'));
  return { points, interpolation: interpolation ?? "cubic" };
}

function listedPoints(across: YamlValue, values: YamlValue): Point[] {
  const [xs, ys] = [across, values].map((list) =>
    list.kind === "list"
      ? list.items.map((item) => asText(item, "A value"))
      : asTexts(list, "A value"),
  );
  if (xs.length !== ys.length)
    throw new InputError(
      `x has ${xs.length} values, but y has ${ys.length}. Decimals take a point, as in 0.5, not a comma.`,
      values.place,
    );
  const decimals = decimalsOf([...xs, ...ys], ".");
  return xs.map((place, i) => ({ x: decimals[i], y: decimals[xs.length + i], place }));
}

/** x may rise or fall. To sort any other order would hide a slip, or two curves in one table. */
function rising(points: readonly Point[], key: Snippet): Table["rows"] {
  if (points.length < 2 || points.length > LIMITS.tableRows)
    throw new InputError(
      `A table has from 2 to ${LIMITS.tableRows} rows, but this one has ${points.length}.`,
      key,
    );
  const direction = Math.sign(Number(points[1].x) - Number(points[0].x));
  for (let i = 1; i < points.length; i++) {
    const step = Math.sign(Number(points[i].x) - Number(points[i - 1].x));
    if (step !== 0 && step === direction) continue;
    const earlier = points.slice(0, i).find(({ x }) => Number(x) === Number(points[i].x));
    throw new InputError(
      earlier
        ? `This x is given already, on line ${earlier.place.line}. Keep one of the two; for a jump, join two tables with piecewise.`
        : `x ${direction > 0 ? "rises" : "falls"} up to ${points[i - 1].x}, and turns back here. Sort the rows by x.`,
      points[i].place,
    );
  }
  const rows = points.map(({ x, y }) => [x, y] as const);
  return direction > 0 ? rows : rows.reverse();
}
