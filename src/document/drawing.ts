// Figures as SVG.
import * as Plot from "@observablehq/plot";
import type { Figure, StencilPoint } from "./document.js";
import { drawPlot } from "./plot.js";
import { COLOURS, type Dom, type Drawing, MARK_COLOURS, WIDTHS, svgOf } from "./svg.js";

/** A longer weight would run into its neighbour. */
const LABEL_LENGTH = 12;
/** In pixels: room for such a weight. */
const PLACE_WIDTH = 76;
const LEAST_SCALE = 0.8;

/** Undefined if there is nothing to draw. Only a plot follows the width. */
export function draw(figure: Figure, dom: Dom, width = WIDTHS.wide): Drawing | undefined {
  if (figure.kind === "plot") return drawPlot(figure, dom, width);
  const svg =
    figure.kind === "stencil" ? drawStencil(figure.points, dom) : drawPattern(figure, dom);
  return { svg, legend: [] };
}

function drawPattern({ size, entries }: Extract<Figure, { kind: "pattern" }>, dom: Dom): string {
  const cells = Plot.rect(entries, {
    x1: ([, j]) => j + 0.08,
    x2: ([, j]) => j + 0.92,
    y1: ([i]) => i + 0.08,
    y2: ([i]) => i + 0.92,
    fill: COLOURS[0],
  });
  const side = { domain: [0, size], axis: null };
  return svgOf(dom, {
    width: WIDTHS.narrow,
    height: WIDTHS.narrow,
    margin: 4,
    x: side,
    y: { ...side, reverse: true },
    marks: [Plot.frame(), cells],
  });
}

function drawStencil(points: readonly StencilPoint[], dom: Dom): string {
  const rows = [...new Set(points.map(({ row }) => row))];
  const places = [...new Set(points.map(({ at }) => at))];
  const data = points as StencilPoint[];
  const colour = ({ wrong }: StencilPoint): string => (wrong ? MARK_COLOURS.bad : COLOURS[0]);
  const label = ({ weight, wrong }: StencilPoint): string =>
    wrong || (weight.length <= LABEL_LENGTH && places.length <= 10) ? weight : "";
  const width = Math.min(WIDTHS.wide, 150 + PLACE_WIDTH * Math.max(3, places.length));
  return svgOf(dom, {
    width,
    // On a screen that is narrower still, it scrolls.
    style: { minWidth: `${Math.round(LEAST_SCALE * width)}px` },
    height: 70 + 46 * rows.length,
    marginLeft: 130,
    marginBottom: 44,
    x: {
      label: "position, in steps",
      labelArrow: "none",
      inset: 40,
      ticks: places.length <= 24 ? places : undefined,
      tickFormat: "~g",
    },
    y: { label: null, domain: rows, type: "point", padding: 0.6, grid: true },
    color: { type: "identity" },
    marks: [
      Plot.dot(data, { x: "at", y: "row", fill: colour, r: 5 }),
      Plot.text(data, {
        x: "at",
        y: "row",
        text: label,
        fill: ({ wrong }: StencilPoint) => (wrong ? MARK_COLOURS.bad : "currentColor"),
        dy: -14,
        fontSize: 11,
      }),
    ],
  });
}
