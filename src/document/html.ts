// Documents as HTML: MathML for formulas, inline SVG for figures, and no script.
import temml from "temml";
import { type Block, type Cell, type Table, cellText } from "./document.js";
import { draw } from "./drawing.js";
import { matrixLatex } from "./latex.js";
import { brokenFormula, listedFormulas } from "./line-breaks.js";
import { firstOf } from "./sequence.js";
import { NARROW_SCREEN } from "./style.js";
import { type Dom, type Key, WIDTHS } from "./svg.js";

/** A longer table would make the page slow, and nobody reads it there. */
const ROW_LIMIT = 2000;
/** A formula wraps between pieces of so many characters of source, which the narrowest screen holds. */
const PIECE_SOURCE = 40;
/** A line would break at the sign in 1e-8, -0.5 or --tol. */
const WORD_WITH_SIGN =
  /(?<![\w.])(?:\d[\d.]{0,24}[e^]-\d+|-\d[\d.]{0,24}(?:e-\d+)?|--[a-z]{1,24})/g;
/** A longer cell wraps at its spaces. */
const CELL_LENGTH = 30;

/**
 * A fragment for an element of the class "document", which `DOCUMENT_STYLE` lays out. Unless the
 * screen's width is known, each plot is drawn twice, wide and narrow, and the style shows one.
 */
export function asHtml(
  blocks: readonly Block[],
  dom: Dom,
  screenWidth: number | undefined = dom?.documentElement.clientWidth,
): string {
  const { wide, narrow } = WIDTHS;
  const plotWidths = screenWidth ? [screenWidth > NARROW_SCREEN ? wide : narrow] : [wide, narrow];
  return blocks
    .map((block) => (block.kind === "figure" ? figureOf(block, dom, plotWidths) : sectionOf(block)))
    .join("\n");
}

export function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);
}

function prose(text: string): string {
  return escaped(text).replace(WORD_WITH_SIGN, '<span class="whole">$&</span>');
}

function sectionOf(block: Exclude<Block, { kind: "figure" }>): string {
  switch (block.kind) {
    case "heading":
      return `<h2>${prose(block.text)}</h2>`;
    case "paragraph":
      return `<p class="${block.mark ?? "plain"}${block.text.includes("\n") ? " lines" : ""}">${prose(block.text)}</p>`;
    case "formula":
      return display(wrappingMath(block.formula.latex), block.label);
    case "finding": {
      const { place, title, text, mark } = block;
      const head = `${escaped(place)}: ${escaped(title)}`;
      return mark
        ? `<h2 class="${mark}">${head}</h2><p>${prose(text)}</p>`
        : `<p class="label">${head}: ${prose(text)}</p>`;
    }
    case "printed":
      return usersMath(block.latex);
    case "source":
      return sourceOf(block.text);
    case "matrix":
      return display(math(matrixLatex(block)));
    case "table":
      return tableOf(block);
  }
}

function sourceOf(text: string): string {
  return `<p class="lines">${prose(text)}</p>`;
}

function display(mathml: string, label?: string): string {
  const before = label ? `<span class="label">${escaped(label)}</span>` : "";
  return `<div class="formula">${before}<div>${mathml}</div></div>`;
}

function math(latex: string): string {
  return temml.renderToString(latex, { displayMode: true, throwOnError: true });
}

/** MathML breaks no lines, so each piece is an element that the page can wrap. */
function wrappingMath(latex: string): string {
  return listedFormulas(latex)
    .map((member) => `<span>${brokenFormula(member, PIECE_SOURCE).map(math).join("")}</span>`)
    .join("");
}

/** What Temml cannot set is shown as its source. */
function usersMath(latex: string): string {
  for (const set of [wrappingMath, math]) {
    try {
      return display(set(latex));
    } catch {
      continue;
    }
  }
  return sourceOf(latex);
}

function tableOf({ caption, columns, rows }: Table): string {
  const head = columns.map((column) => `<th>${escaped(column)}</th>`).join("");
  const body = firstOf(rows, ROW_LIMIT).map(tableRow).join("");
  const more = `<p>These are the first ${ROW_LIMIT} of ${rows.length} rows; --format csv gives them all.</p>`;
  return [
    caption ? `<h3>${prose(caption)}</h3>` : "",
    `<div class="table"><table><tr>${head}</tr>\n${body}</table></div>`,
    rows.length > ROW_LIMIT ? more : "",
  ].join("");
}

/** Sentences in the last cell, such as the reason for a failure, spread over the empty cells before it. */
function tableRow(row: readonly Cell[]): string {
  const last = row.length - 1;
  const kept = cellText(row[last]).includes(". ")
    ? row.slice(0, last).findLastIndex((cell) => cell !== "") + 1
    : last;
  const cells = row.slice(0, kept).map((cell) => tableCell(cell));
  return `<tr>${cells.join("")}${tableCell(row[last], row.length - kept)}</tr>\n`;
}

function tableCell(cell: Cell, span = 1): string {
  const text = cellText(cell);
  const wraps = text.length > CELL_LENGTH && text.includes(" ");
  const classes = [...(typeof cell === "string" ? [] : [cell.mark]), ...(wraps ? ["prose"] : [])];
  const attributes =
    (classes.length > 0 ? ` class="${classes.join(" ")}"` : "") +
    (span > 1 ? ` colspan="${span}"` : "");
  return `<td${attributes}>${wraps ? prose(text) : escaped(text)}</td>`;
}

function figureOf(
  { caption, figure: compute }: Extract<Block, { kind: "figure" }>,
  dom: Dom,
  plotWidths: readonly number[],
): string {
  const figure = compute();
  const widths = figure.kind === "plot" ? plotWidths : [WIDTHS.wide];
  const drawings = widths.flatMap((width) => draw(figure, dom, width) ?? []);
  if (drawings.length === 0) return "";
  const svgs = drawings.map(({ svg }) => svg).join("");
  const legend = drawings[0].legend.map(keyOf).join(" ");
  return `<figure><div class="${figure.kind}">${svgs}</div><figcaption>${prose(caption)} ${legend}</figcaption></figure>`;
}

function keyOf({ name, style, colour, dashes }: Key): string {
  const line = `<path d="M0 5h26" stroke="${colour}" stroke-width="2"${dashes ? ` stroke-dasharray="${dashes}"` : ""}/>`;
  const dot = `<circle cx="13" cy="5" r="4" fill="${colour}"/>`;
  const sample = (style === "dots" ? "" : line) + (style.endsWith("dots") ? dot : "");
  return `<span class="key"><svg width="26" height="10" aria-hidden="true">${sample}</svg>${escaped(name)}</span>`;
}
