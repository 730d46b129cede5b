// Figures as SVG. Plot sets text through the DOM, so users' names stay text.
import * as Plot from "@observablehq/plot";
import type { Axis, Figure, StencilPoint } from "./document.js";

/** A browser's own `document`, or a stand-in for it. */
export type Dom = Plot.PlotOptions["document"];

export interface Drawing {
  readonly svg: string;
  readonly legend: readonly { readonly name: string; readonly colour: string }[];
}

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const GREY = "#777";
const WIDTH = 760;
/** A longer weight would run into its neighbour. */
const LABEL_LENGTH = 12;

/** Undefined if there is nothing to draw. */
export function draw(figure: Figure, dom: Dom): Drawing | undefined {
  if (figure.kind === "plot") return drawPlot(figure, dom);
  if (figure.kind === "stencil") return { svg: drawStencil(figure.points, dom), legend: [] };
  const { size, entries } = figure;
  const cells = Plot.rect(entries, {
    x1: ([, j]) => j + 0.08,
    x2: ([, j]) => j + 0.92,
    y1: ([i]) => i + 0.08,
    y2: ([i]) => i + 0.92,
    fill: COLOURS[0],
  });
  const side = { domain: [0, size], axis: null };
  return {
    svg: svgOf(dom, {
      width: 360,
      height: 360,
      margin: 4,
      x: side,
      y: { ...side, reverse: true },
      marks: [Plot.frame(), cells],
    }),
    legend: [],
  };
}

function svgOf(dom: Dom, options: Plot.PlotOptions): string {
  return Plot.plot({ document: dom, width: WIDTH, style: { fontSize: "13px" }, ...options })
    .outerHTML;
}

function drawPlot(
  { x, y, curves, ticks = [] }: Extract<Figure, { kind: "plot" }>,
  dom: Dom,
): Drawing | undefined {
  const fits = (value: number, { log }: Axis): boolean =>
    Number.isFinite(value) && (!log || value > 0);
  const drawn = curves
    .map((curve) => ({
      ...curve,
      points: curve.points.filter(([p, q]) => fits(p, x) && fits(q, y)),
    }))
    .filter(({ points }) => points.length > 0);
  if (drawn.length === 0) return undefined;
  const solid = drawn.filter(({ style }) => style !== "dashed");
  const legend = drawn.map((curve) => ({
    name: curve.name,
    colour: solid.includes(curve) ? COLOURS[solid.indexOf(curve) % COLOURS.length] : GREY,
  }));
  const marks = drawn.flatMap(({ style, points }, i) => {
    const { colour } = legend[i];
    const line = Plot.line(points as [number, number][], {
      stroke: colour,
      strokeDasharray: style === "dashed" ? "5 4" : undefined,
    });
    const dots = Plot.dot(points as [number, number][], { fill: colour, r: 3 });
    return style === "dots" ? [dots] : style === "joined dots" ? [line, dots] : [line];
  });
  const scale = ({ label, log }: Axis): Plot.ScaleOptions => ({
    label,
    labelArrow: "none",
    grid: true,
    nice: !log,
    type: log ? "log" : "linear",
    ticks: 7,
  });
  const mesh = Plot.dot(ticks as number[], {
    x: (tick: number) => tick,
    frameAnchor: "bottom",
    symbol: "plus",
    r: 2.5,
    stroke: GREY,
    strokeWidth: 1,
  });
  const [across, up] = [
    { ...scale(x), nice: false, inset: 8, tickFormat: x.label === "n" ? "d" : tickFormat(x) },
    { ...scale(y), inset: 8, tickFormat: tickFormat(y) },
  ];
  return {
    svg: svgOf(dom, {
      height: 380,
      marginLeft: 72,
      marginBottom: 44,
      marginTop: 30,
      x: across,
      y: up,
      marks: [...marks, mesh],
    }),
    legend,
  };
}

function tickFormat({ log }: Axis): string {
  return log ? ".0e" : "~g";
}

function drawStencil(points: readonly StencilPoint[], dom: Dom): string {
  const rows = [...new Set(points.map(({ row }) => row))];
  const places = [...new Set(points.map(({ at }) => at))];
  const data = points as StencilPoint[];
  const colour = ({ wrong }: StencilPoint): string => (wrong ? COLOURS[1] : COLOURS[0]);
  const label = ({ weight, wrong }: StencilPoint): string =>
    wrong || (weight.length <= LABEL_LENGTH && places.length <= 10) ? weight : "";
  return svgOf(dom, {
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
      Plot.text(data, { x: "at", y: "row", text: label, fill: colour, dy: -14, fontSize: 11 }),
    ],
  });
}
