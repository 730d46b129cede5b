import { type Block, type Cell, cellText } from "./document.js";

export function asCsv(blocks: readonly Block[]): string {
  return [...csvLines(blocks)].join("");
}

/** The tables alone, with a blank line between them. */
export function* csvLines(blocks: readonly Block[]): Generator<string> {
  const tables = blocks.filter((block) => block.kind === "table");
  for (const [i, { columns, rows }] of tables.entries()) {
    yield (i > 0 ? "\n" : "") + csvRow(columns);
    for (const row of rows) yield csvRow(row);
  }
}

export function csvRow(cells: readonly Cell[]): string {
  return `${cells.map((cell) => csvCell(cellText(cell))).join(",")}\n`;
}

function csvCell(text: string): string {
  // A spreadsheet would run such a cell as a formula, unless it is a plain number.
  const inert =
    /^\s*[=+\-@]/.test(text) && !/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text)
      ? `'${text}`
      : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
