import { type Block, type Cell, type Table, cellText } from "./document.js";
import { firstOf } from "./sequence.js";

/** To measure all of a longer table would compute it twice. A wider cell further down shifts its row. */
const MEASURED_ROWS = 10_000;

export function asText(title: string, blocks: readonly Block[]): string {
  return [...textLines(title, blocks)].join("");
}

export function* textLines(title: string, blocks: readonly Block[]): Generator<string> {
  yield finished(title);
  for (const [i, block] of blocks.entries())
    for (const line of linesOf(block, blocks[i - 1])) yield finished(line);
}

/** A control character in a user's text could steer the terminal. */
function finished(line: string): string {
  return `${line.replace(/[^\P{Cc}\n]/gu, " ").trimEnd()}\n`;
}

function linesOf(block: Block, before: Block | undefined): Iterable<string> {
  switch (block.kind) {
    case "heading":
      return ["", block.text];
    case "paragraph":
      return [...(before?.kind === "table" ? [""] : []), block.text];
    case "formula":
      return [`  ${block.label ? `${block.label}: ` : ""}${block.formula.text}`];
    case "matrix": {
      const rows = block.rows.map((row) => [
        ...row.map(({ text }) => text),
        ...(block.continues ? ["..."] : []),
      ]);
      const widths = columnWidths(rows[0], rows);
      return [
        `  ${block.name} =`,
        ...rows.map((row) => `    ${row.map((cell, j) => cell.padStart(widths[j])).join("  ")}`),
        ...(block.continues ? ["    ..."] : []),
      ];
    }
    case "table":
      return tableLines(block);
    case "finding":
      return [`${block.place}: ${block.title}: ${block.text}`];
    case "source":
      return block.text.split(/\r\n?|\n/).map((line) => `    ${line}`);
    case "printed":
    case "figure":
      return [];
  }
}

function* tableLines({ caption, columns, rows }: Table): Generator<string> {
  const widths = columnWidths(columns, firstOf(rows, MEASURED_ROWS));
  yield* ["", ...(caption ? [caption] : []), alignedRow(columns, widths)];
  for (const row of rows) yield alignedRow(row, widths);
}

export function alignedRow(row: readonly Cell[], widths: readonly number[]): string {
  return row
    .map((cell, j) => cellText(cell).padEnd(widths[j]))
    .join("  ")
    .trimEnd();
}

function columnWidths(head: readonly string[], rows: Iterable<readonly Cell[]>): number[] {
  const widths = head.map(({ length }) => length);
  for (const row of rows)
    row.forEach((cell, j) => (widths[j] = Math.max(widths[j], cellText(cell).length)));
  return widths;
}
