import { type Block, cellText } from "./document.js";

export function asText(title: string, blocks: readonly Block[]): string {
  const lines = [title, ...blocks.flatMap((block, i) => linesOf(block, blocks[i - 1]))];
  // A control character in a user's text could steer the terminal.
  return `${lines.map((line) => line.replace(/[^\P{Cc}\n]/gu, " ").trimEnd()).join("\n")}\n`;
}

function linesOf(block: Block, before: Block | undefined): string[] {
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
      return [
        `  ${block.name} =`,
        ...aligned(rows, true).map((row) => `    ${row}`),
        ...(block.continues ? ["    ..."] : []),
      ];
    }
    case "table":
      return [
        "",
        ...(block.caption ? [block.caption] : []),
        ...aligned([block.columns, ...block.rows.map((row) => row.map(cellText))]),
      ];
    case "finding":
      return [`${block.place}: ${block.title}: ${block.text}`];
    case "source":
      return block.text.split(/\r\n?|\n/).map((line) => `    ${line}`);
    case "printed":
    case "figure":
      return [];
  }
}

function aligned(rows: readonly (readonly string[])[], toRight = false): string[] {
  const widths = rows[0].map((_, j) =>
    rows.reduce((widest, row) => Math.max(widest, row[j]?.length ?? 0), 0),
  );
  return rows.map((row) =>
    row.map((cell, j) => (toRight ? cell.padStart(widths[j]) : cell.padEnd(widths[j]))).join("  "),
  );
}
