// Documents as HTML: MathML for formulas, inline SVG for figures, and no script.
import temml from "temml";
import { type Block, type Cell, cellText } from "./document.js";
import { type Dom, draw } from "./drawing.js";
import { brokenFormula, matrixLatex } from "./latex.js";
import { firstOf } from "./sequence.js";

/** A longer table would make the page slow, and nobody reads it there. */
const ROW_LIMIT = 2000;

/** A fragment for an element of the class "document", which `DOCUMENT_STYLE` lays out. */
export function asHtml(blocks: readonly Block[], dom: Dom): string {
  return blocks.map((block) => sectionOf(block, dom)).join("\n");
}

function sectionOf(block: Block, dom: Dom): string {
  switch (block.kind) {
    case "heading":
      return `<h2>${escaped(block.text)}</h2>`;
    case "paragraph":
      return `<p class="${block.mark ?? "plain"}${block.text.includes("\n") ? " lines" : ""}">${escaped(block.text)}</p>`;
    case "formula": {
      const label = block.label ? `<span class="label">${escaped(block.label)}</span>` : "";
      return `<div class="formula">${label}<div>${brokenFormula(block.formula.latex).map(math).join("")}</div></div>`;
    }
    case "finding": {
      const { place, title, text, mark } = block;
      const head = `${escaped(place)}: ${escaped(title)}`;
      return mark
        ? `<h2 class="${mark}">${head}</h2><p>${escaped(text)}</p>`
        : `<p class="label">${head}: ${escaped(text)}</p>`;
    }
    case "printed":
      return `<div class="formula"><div>${usersMath(block.latex)}</div></div>`;
    case "source":
      return `<p class="lines">${escaped(block.text)}</p>`;
    case "matrix":
      return `<div class="formula"><div>${math(matrixLatex(block))}</div></div>`;
    case "table": {
      const rows = firstOf(block.rows, ROW_LIMIT).map(tableRow);
      const head = block.columns.map((column) => `<th>${escaped(column)}</th>`).join("");
      const more =
        block.rows.length > ROW_LIMIT
          ? `<p>These are the first ${ROW_LIMIT} of ${block.rows.length} rows; --format csv gives them all.</p>`
          : "";
      return `<div class="table">${block.caption ? `<h3>${escaped(block.caption)}</h3>` : ""}<table><tr>${head}</tr>\n${rows.join("")}</table>${more}</div>`;
    }
    case "figure": {
      const drawing = draw(block.figure(), dom);
      if (!drawing) return "";
      const legend = drawing.legend.map(
        ({ name, colour }) =>
          `<span class="key"><i style="background:${colour}"></i>${escaped(name)}</span>`,
      );
      return `<figure>${drawing.svg}<figcaption>${escaped(block.caption)} ${legend.join(" ")}</figcaption></figure>`;
    }
  }
}

function math(latex: string): string {
  return temml.renderToString(latex, { displayMode: true, throwOnError: true });
}

/** What Temml cannot set is shown as its source. */
function usersMath(latex: string): string {
  try {
    return brokenFormula(latex).map(math).join("");
  } catch {
    return `<p class="lines">${escaped(latex)}</p>`;
  }
}

export function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);
}

/** Sentences in the last cell, such as the reason for a failure, spread over the empty cells before it. */
function tableRow(row: readonly Cell[]): string {
  const isSentence = cellText(row[row.length - 1]).includes(". ");
  const kept = isSentence
    ? row.slice(0, -1).findLastIndex((item) => item !== "") + 1
    : row.length - 1;
  const cell = (item: Cell, span = 1): string => {
    const mark = typeof item === "string" ? "" : ` class="${item.mark}"`;
    return `<td${mark}${span > 1 ? ` colspan="${span}"` : ""}>${escaped(cellText(item))}</td>`;
  };
  const cells = row.slice(0, kept).map((item) => cell(item));
  return `<tr>${cells.join("")}${cell(row[row.length - 1], row.length - kept)}</tr>\n`;
}
