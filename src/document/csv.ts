import { type Block, type Table, cellText } from "./document.js";

/** The tables alone, with a blank line between them. */
export function asCsv(blocks: readonly Block[]): string {
  const tables = blocks.filter((block): block is Table => block.kind === "table");
  return tables
    .map(({ columns, rows }) =>
      [columns, ...rows.map((row) => row.map(cellText))].map(csvRow).join(""),
    )
    .join("\n");
}

export function csvRow(cells: readonly string[]): string {
  return `${cells.map(csvCell).join(",")}\n`;
}

function csvCell(text: string): string {
  // A spreadsheet would run such a cell as a formula, unless it is a plain number.
  const inert =
    /^\s*[=+\-@]/.test(text) && !/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text)
      ? `'${text}`
      : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
