// A fragment to paste into a paper. It needs amsmath.
import { range } from "../../generator/lists.js";
import { type Block, type Cell, type Matrix, type Table, cellText } from "./document.js";
import { latexText } from "./latex-text.js";
import { brokenFormula } from "./line-breaks.js";

/** About the characters of source that fill a line. */
const LINE_SOURCE = 170;
/** A tabular cannot break, and its rows beyond the foot of a page would be lost. */
const PAGE_ROWS = 30;
/** Across a page, and between two columns, in the small digits of a matrix's fractions. */
const MATRIX_DIGITS = 56;
const COLUMN_GAP = 3;

export function asLatex(title: string, blocks: readonly Block[]): string {
  return `${[`\\section*{${latexText(title)}}`, ...blocks.flatMap(paragraphsOf)].join("\n\n")}\n`;
}

function paragraphsOf(block: Block): string[] {
  switch (block.kind) {
    case "heading":
      return [`\\subsection*{${latexText(block.text)}}`];
    case "paragraph":
      return [latexText(block.text)];
    case "formula": {
      const lines = brokenFormula(
        (block.label ? `\\text{${latexText(block.label)}: } ` : "") + block.formula.latex,
        LINE_SOURCE,
      );
      const name = lines.length > 1 ? "multline*" : "equation*";
      return [`\\begin{${name}}\n${lines.join(" \\\\\n")}\n\\end{${name}}`];
    }
    case "matrix":
      return columnGroups(block).map((part) => roomy("equation*", matrixLatex(part)));
    case "table":
      return [
        ...(block.caption ? [latexText(block.caption)] : []),
        ...tabulars(block).map((tabular) => roomy("center", tabular)),
      ];
    case "finding":
      return [`\\textbf{${latexText(`${block.place}: ${block.title}:`)}} ${latexText(block.text)}`];
    case "source":
      return block.text.split("\n").map((line) => `\\texttt{${latexText(line)}}`);
    case "printed":
    case "figure":
      return [];
  }
}

/** Rows stand further apart than usual, for the fractions and powers in them. */
function roomy(environment: string, array: string): string {
  return `\\begin{${environment}}\\renewcommand{\\arraystretch}{1.3}\n${array}\n\\end{${environment}}`;
}

/** A matrix that is wider than a page is cut into parts. */
function columnGroups(matrix: Matrix): Matrix[] {
  const { name, rows } = matrix;
  const widthOf = (entry: string): number =>
    Math.max(...entry.split("/").map(({ length }) => length));
  const starts = [0];
  let used = 0;
  for (const j of rows[0].keys()) {
    const width = COLUMN_GAP + Math.max(...rows.map((row) => widthOf(row[j].text)));
    if (j > 0 && used + width > MATRIX_DIGITS) {
      starts.push(j);
      used = 0;
    }
    used += width;
  }
  if (starts.length === 1) return [matrix];
  return starts.map((start, part) => {
    const end = starts[part + 1] ?? rows[0].length;
    const columns = rows.map((row) => row.slice(start, end));
    return { ...matrix, name: `${name}, columns ${start} to ${end - 1}`, rows: columns };
  });
}

function tabulars({ columns, rows }: Table): string[] {
  const [head, ...body] = [columns, ...rows].map((row) => `${row.map(tableCell).join(" & ")} \\\\`);
  return range(0, Math.max(0, Math.ceil(body.length / PAGE_ROWS) - 1)).map((page) =>
    [
      `\\begin{tabular}{${"l".repeat(columns.length)}}`,
      "\\hline",
      head,
      "\\hline",
      ...body.slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS),
      "\\hline",
      "\\end{tabular}",
    ].join("\n"),
  );
}

export function matrixLatex({ name, rows, continues }: Matrix): string {
  const cells = rows.map((row) => [
    ...row.map(({ latex }) => latex),
    ...(continues ? ["\\cdots"] : []),
  ]);
  if (continues) cells.push([...rows[0].map(() => "\\vdots"), "\\ddots"]);
  const body = cells.map((row) => row.join(" & ")).join(" \\\\\n");
  return `\\text{${latexText(name)}} = \\left(\\begin{array}{${"c".repeat(cells[0].length)}}\n${body}\n\\end{array}\\right)`;
}

/** Of a cell such as 1.5e-3 or 2^-10. */
function numberLatex(text: string): string | undefined {
  const [, mantissa, exponent] = /^(-?\d+\.?\d*)e([-+]?\d+)$/i.exec(text) ?? [];
  if (mantissa) return `$${mantissa} \\times 10^{${Number(exponent)}}$`;
  const [, base, bare, bracketed] = /^(\d+)\^(?:(-?\d+)|\((-?\d+)\))$/.exec(text) ?? [];
  return base ? `$${base}^{${bare ?? bracketed}}$` : undefined;
}

function tableCell(cell: Cell): string {
  // The empty group keeps a leading [ or * from joining the \\ before it.
  const text = numberLatex(cellText(cell)) ?? latexText(cellText(cell)).replace(/^[[*]/, "{}$&");
  return typeof cell !== "string" && cell.mark === "bad" ? `\\textbf{${text}}` : text;
}
