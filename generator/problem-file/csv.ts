// The two columns of a table, from a file as a spreadsheet or an instrument saves it.
import Papa from "papaparse";
import { InputError, type Snippet, suggestion } from "../input-error.js";
import { range } from "../lists.js";
import { decimalsOf, isNumeral } from "./cells.js";

export interface TextFile {
  readonly text: string;
  readonly origin: string;
}

/** Each is a heading, or a column's number from 1. */
export interface WantedColumns {
  /** The table's, and the problem's variable. A column with either heading needs no other choice. */
  readonly name: string;
  readonly variable: string;
  readonly x?: Snippet;
  readonly y?: Snippet;
}

export interface Point {
  readonly x: string;
  readonly y: string;
  /** Of x. */
  readonly place: Snippet;
}

interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

/** Where several fit equally, the first wins: with any of the others, a comma marks decimals. */
const DELIMITERS = [";", "\t", "|", " ", ","] as const;
type Delimiter = (typeof DELIMITERS)[number];
/** So many characters are enough to tell the delimiter. */
const SAMPLE_LENGTH = 20_000;

export function readCsv({ text, origin }: TextFile, wanted: WantedColumns): Point[] {
  const lines = text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
  const delimiter = delimiterOf(lines.slice(0, SAMPLE_LENGTH));
  const rows = rowsOf(lines, delimiter);
  const firstFull = rows.findIndex(
    (row) => numeralsIn(row) >= 2 && !(delimiter === " " && isWordy(row)),
  );
  if (firstFull < 0)
    throw new InputError(
      "No row has two numbers. A table has x and y side by side, with a comma, a semicolon or a tab between them.",
      { text: rows.at(-1)?.cells.join(delimiter) ?? "", origin, line: rows.at(-1)?.line },
    );
  // Below the last heading, a row with one number is damaged data, and no title.
  const isHeading = (row: Row, i: number): boolean =>
    numeralsIn(row) === 0 || (i === 0 && isWordy(row));
  const start = 1 + rows.slice(0, firstFull).findLastIndex(isHeading);
  const data = rows.slice(start);
  const columns = chosenColumns(rows.slice(0, start), data, wanted, origin);
  const cells = data.flatMap(({ cells, line }) =>
    columns.map((column): Snippet => ({ text: cells[column] ?? "", origin, line })),
  );
  const decimals = decimalsOf(cells, delimiter === ";" ? "," : ".");
  return data.map((_, i) => ({ x: decimals[2 * i], y: decimals[2 * i + 1], place: cells[2 * i] }));
}

/** Without blank rows and comments. */
function rowsOf(text: string, delimiter: Delimiter): Row[] {
  const spaced = delimiter === " " ? text.replace(/^[ \t]+/gm, "").replace(/[ \t]+/g, " ") : text;
  const { data } = Papa.parse<string[]>(spaced, { delimiter, newline: "\n" });
  let next = 1;
  return data.flatMap((cells) => {
    const line = next;
    for (const cell of cells) next += cell.includes("\n") ? cell.split("\n").length - 1 : 0;
    next++;
    const isBlank = cells.every((cell) => cell.trim() === "");
    return isBlank || /^\s*#(?![A-Z/0]+[!?]?$)/.test(cells[0]) ? [] : [{ cells, line }];
  });
}

function isWordy({ cells }: Row): boolean {
  return /^\s*\p{L}{2}/u.test(cells[0]) && !/^\s*(?:nan|inf)\s*$/i.test(cells[0]);
}

function numeralsIn({ cells }: Row): number {
  return cells.filter(isNumeral).length;
}

/** The one that gives the most rows of numbers alone, or else the most with two numbers. */
function delimiterOf(sample: string): Delimiter {
  const scores = DELIMITERS.map((delimiter) => {
    const full = rowsOf(sample, delimiter).filter((row) => numeralsIn(row) >= 2);
    const pure = full.filter(({ cells }) => cells.every((cell) => isNumeral(cell) || !cell.trim()));
    return full.length + pure.length;
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

function chosenColumns(
  headings: readonly Row[],
  data: readonly Row[],
  wanted: WantedColumns,
  origin: string,
): number[] {
  const width = data.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const numeric = range(0, width - 1).filter((j) => data.some(({ cells }) => isNumeral(cells[j])));
  const titlesOf = (j: number): string[] =>
    headings.map(({ cells }) => cells[j]?.trim() ?? "").filter(Boolean);
  // "T (K)" and "T [K]" answer to T.
  const headed = (name: string): number[] =>
    numeric.filter((j) =>
      titlesOf(j).some((title) => [title, title.replace(/\s*[([].*/, "")].includes(name)),
    );
  const listed = numeric.map(
    (j) => `${j + 1}${titlesOf(j).length > 0 ? ` (${titlesOf(j).at(-1)})` : ""}`,
  );
  const find = (choice: Snippet): number => {
    const number = /^\d+$/.test(choice.text)
      ? numeric.filter((j) => j + 1 === Number(choice.text))
      : [];
    const [only, another] = number.length > 0 ? number : headed(choice.text);
    if (only !== undefined && another === undefined) return only;
    const remedy = suggestion(choice.text, numeric.flatMap(titlesOf));
    throw new InputError(
      `${origin} has no single column of numbers by this name.${remedy || ` It has: ${listed.join(", ")}.`}`,
      choice,
    );
  };
  // A data frame is saved with its row numbers, under no heading.
  const isIndexed =
    numeric.length > 2 && titlesOf(numeric[0]).length === 0 && titlesOf(numeric[1]).length > 0;
  const [x, y] = [wanted.x, wanted.y].map((choice) => choice && find(choice));
  const open = numeric.slice(Number(isIndexed)).filter((j) => j !== x && j !== y);
  // Numbers beyond the headings may be the decimals of the column before.
  const isTitled = open.every((j) => titlesOf(j).length > 0);
  const titled = (names: readonly string[], but?: number): number | undefined =>
    isTitled ? names.flatMap(headed).find((j) => open.includes(j) && j !== but) : undefined;
  const named = y ?? titled([wanted.name]);
  const across = x ?? titled([wanted.variable, "x"], named) ?? open.find((j) => j !== named);
  const others = open.filter((j) => j !== across);
  const values = named ?? (others.length === 1 ? others[0] : undefined);
  if (across !== undefined && values !== undefined && across !== values) return [across, values];
  throw new InputError(
    `The columns of numbers are ${listed.join(", ")}. Say which two make the table, as in "${wanted.name}: {file: …, x: 1, y: 2}". With decimal commas, put semicolons between the cells.`,
    { text: "", origin, line: data[0].line },
  );
}
