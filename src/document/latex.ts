// A fragment to paste into a paper. It needs amsmath.
import { type Block, type Cell, cellText } from "./document.js";

export function asLatex(title: string, blocks: readonly Block[]): string {
  return `${[`\\section*{${escaped(title)}}`, ...blocks.flatMap(paragraphsOf)].join("\n\n")}\n`;
}

function paragraphsOf(block: Block): string[] {
  switch (block.kind) {
    case "heading":
      return [`\\subsection*{${escaped(block.text)}}`];
    case "paragraph":
      return [escaped(block.text)];
    case "formula": {
      const lines = brokenFormula(
        (block.label ? `\\text{${escaped(block.label)}: } ` : "") + block.formula.latex,
      );
      const name = lines.length > 1 ? "multline*" : "equation*";
      return [`\\begin{${name}}\n${lines.join(" \\\\\n")}\n\\end{${name}}`];
    }
    case "matrix":
      return [`\\begin{equation*}\n${matrixLatex(block)}\n\\end{equation*}`];
    case "table": {
      const [head, ...rows] = [block.columns, ...block.rows].map(
        (row) => `${row.map(tableCell).join(" & ")} \\\\`,
      );
      const table = [
        `\\begin{tabular}{${"l".repeat(block.columns.length)}}`,
        "\\hline",
        head,
        "\\hline",
        ...rows,
        "\\hline",
        "\\end{tabular}",
      ];
      return [...(block.caption ? [escaped(block.caption)] : []), table.join("\n")];
    }
    case "finding":
      return [`\\textbf{${escaped(`${block.place}: ${block.title}:`)}} ${escaped(block.text)}`];
    case "source":
      return block.text.split("\n").map((line) => `\\texttt{${escaped(line)}}`);
    case "printed":
    case "figure":
      return [];
  }
}

export function matrixLatex({ name, rows, continues }: Extract<Block, { kind: "matrix" }>): string {
  const cells = rows.map((row) => [
    ...row.map(({ latex }) => latex),
    ...(continues ? ["\\cdots"] : []),
  ]);
  if (continues) cells.push([...rows[0].map(() => "\\vdots"), "\\ddots"]);
  const body = cells.map((row) => row.join(" & ")).join(" \\\\\n");
  return `\\text{${escaped(name)}} = \\left(\\begin{array}{${"c".repeat(cells[0].length)}}\n${body}\n\\end{array}\\right)`;
}

/** About the characters of source that fill a line. */
const LINE_SOURCE = 170;

/** Lines that break before a sign. Brackets get a fixed size, since \left cannot span lines. */
export function brokenFormula(latex: string): string[] {
  if (latex.length <= LINE_SOURCE || latex.includes("\\begin")) return [latex];
  const lines = [""];
  let depth = 0;
  for (const piece of latex
    .replace(/\\left\b/g, "\\Bigl")
    .replace(/\\right\b/g, "\\Bigr")
    .split(/(?= [-+=] )/)) {
    if (
      depth === 0 &&
      lines[lines.length - 1] &&
      lines[lines.length - 1].length + piece.length > LINE_SOURCE
    )
      lines.push("{}");
    lines[lines.length - 1] += piece;
    depth += piece.split("{").length - piece.split("}").length;
  }
  return lines;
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
  const text = numberLatex(cellText(cell)) ?? escaped(cellText(cell)).replace(/^[[*]/, "{}$&");
  return typeof cell !== "string" && cell.mark === "bad" ? `\\textbf{${text}}` : text;
}

const SPECIALS: Readonly<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  "^": "\\textasciicircum{}",
  "~": "\\textasciitilde{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  "…": "\\dots{}",
  "−": "$-$",
  θ: "$\\theta$",
};

function escaped(text: string): string {
  return text
    .replace(/\p{Cc}+/gu, " ")
    .replace(/[\\^~<>|…−θ{}$&#_%]/g, (letter) => SPECIALS[letter] ?? `\\${letter}`);
}
