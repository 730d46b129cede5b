// Curves on two axes. Points are joined in their own order, so a curve may turn back on itself.
import * as Plot from "@observablehq/plot";
import { uniqueBy } from "../../generator/lists.js";
import type { Axis, Curve, Figure } from "./document.js";
import {
  COLOURS,
  type Dom,
  type Drawing,
  FONT_SIZE,
  GREY,
  type Key,
  MARK_COLOURS,
  svgOf,
} from "./svg.js";
import { type Ticks, ticksFor } from "./ticks.js";

type Point = Curve["points"][number];

const DASHES = ["6 4", "2 3", "10 3 2 3", "12 6"];
/** So few dots on their own are points of note, such as folds, and are drawn larger. */
const FEW_DOTS = 12;
/** Pixels for each tick: along x, with a short label, and up y. */
const TICK_ROOM = { x: 90, y: 55 };
/** Of a digit, as a share of the font's size. */
const DIGIT_WIDTH = 0.62;

/** Undefined if no point can be drawn. */
export function drawPlot(
  { x, y, curves, ticks = [] }: Extract<Figure, { kind: "plot" }>,
  dom: Dom,
  width: number,
): Drawing | undefined {
  const isOnAxes = ([p, q]: Point): boolean => isOn(x, p) && isOn(y, q);
  const drawn = curves.filter(({ points }) => points.some(isOnAxes));
  if (drawn.length === 0) return undefined;
  const all = drawn.flatMap(({ points }) => points.filter(isOnAxes));
  const height = Math.round(200 + width / 4);
  const up = ticksFor(
    all.map(([, q]) => q),
    Math.round(height / TICK_ROOM.y),
    y.log,
  );
  const marginLeft = labelWidth(up) + FONT_SIZE;
  const across = ticksAcross(
    [...all.map(([p]) => p), ...ticks.filter((tick) => isOn(x, tick))],
    width - marginLeft,
    x,
  );
  const keys = keysOf(drawn);
  const marks = drawn.map(({ points }, i) =>
    // A point that has no value leaves a gap. A zero on a logarithmic axis is passed over.
    marksOf(
      points.filter((point) => isOnAxes(point) || point.some(Number.isNaN)),
      keys[i],
    ),
  );
  const svg = svgOf(dom, {
    width,
    height,
    marginLeft,
    marginRight: labelWidth(across) / 2,
    marginBottom: 44,
    marginTop: 30,
    x: scaleOf(x, across),
    y: scaleOf(y, up),
    marks: [
      Plot.gridX(across.values),
      Plot.gridY(up.values),
      Plot.axisX(across.values, axisOf(x, across)),
      Plot.axisY(up.values, axisOf(y, up)),
      marks.map(({ line }) => line),
      marks.map(({ dots }) => dots),
      meshMark(ticks),
    ],
  });
  return {
    svg,
    legend: uniqueBy(keys, ({ name, style }) => `${style} ${name}`).filter(({ name }) => name),
  };
}

function isOn({ log }: Axis, value: number): boolean {
  return Number.isFinite(value) && (!log || value > 0);
}

function labelWidth({ values, label }: Ticks): number {
  return DIGIT_WIDTH * FONT_SIZE * Math.max(...values.map((value) => label(value).length));
}

/** Long labels leave room for fewer ticks. */
function ticksAcross(values: readonly number[], width: number, { log }: Axis): Ticks {
  const ticks = ticksFor(values, Math.max(2, Math.round(width / TICK_ROOM.x)), log);
  const stride = Math.ceil((ticks.values.length * (labelWidth(ticks) + FONT_SIZE)) / width);
  return { ...ticks, values: ticks.values.filter((_, i) => i % stride === 0) };
}

function scaleOf({ log }: Axis, { domain }: Ticks): Plot.ScaleOptions {
  return { type: log ? "log" : "linear", domain, inset: 8, axis: null };
}

/** As a tick format, a label would be dropped on a logarithmic scale unless it is a round number. */
function axisOf({ label }: Axis, ticks: Ticks): Plot.AxisXOptions & Plot.AxisYOptions {
  return { label: label || null, labelArrow: "none", text: ticks.label };
}

/** Curves of one name have one colour. A dashed one with a name of its own is a guide, and is grey. */
function keysOf(curves: readonly Curve[]): Key[] {
  const namesOf = (some: readonly Curve[]): string[] => [...new Set(some.map(({ name }) => name))];
  const coloured = namesOf(curves.filter(({ style, mark }) => style !== "dashed" && !mark));
  const guides = namesOf(
    curves.filter(({ name }) => !coloured.includes(name)).filter(({ style }) => style === "dashed"),
  );
  return curves.map(({ name, style, mark }) => {
    const colour = coloured.includes(name)
      ? colourOf(coloured.indexOf(name), coloured.length)
      : GREY;
    const dashes = DASHES[Math.max(0, guides.indexOf(name)) % DASHES.length];
    return {
      name,
      style,
      colour: mark ? MARK_COLOURS[mark] : colour,
      dashes: style === "dashed" ? dashes : undefined,
    };
  });
}

/** Many curves are a family, such as eigenfunctions: their hue runs from violet to red, light and dark in turn. */
function colourOf(index: number, count: number): string {
  if (count <= COLOURS.length) return COLOURS[index];
  const hue = Math.round(280 * (1 - index / (count - 1)));
  return `hsl(${hue}, 65%, ${index % 2 === 0 ? 42 : 58}%)`;
}

/** Each shows its name under the pointer. */
function marksOf(
  points: Point[],
  { name, style, colour, dashes }: Key,
): { line?: Plot.Markish; dots?: Plot.Markish } {
  const title = (): string => name;
  const isOfNote = style === "dots" && points.length <= FEW_DOTS;
  const hasDots = style === "dots" || style === "joined dots" || points.length === 1;
  return {
    line:
      style === "dots"
        ? undefined
        : Plot.line(points, { stroke: colour, strokeDasharray: dashes, title }),
    dots: hasDots ? Plot.dot(points, { fill: colour, r: isOfNote ? 4.5 : 3, title }) : undefined,
  };
}

function meshMark(nodes: readonly number[]): Plot.Markish {
  return Plot.dot(nodes, {
    x: (node: number) => node,
    frameAnchor: "bottom",
    symbol: "plus",
    r: 2.5,
    stroke: GREY,
    strokeWidth: 1,
  });
}
