// What all figures share. Plot sets text through the DOM, so users' names stay text.
import * as Plot from "@observablehq/plot";
import type { Curve, Mark } from "./document.js";

/** A browser's own `document`, or a stand-in for it. */
export type Dom = Plot.PlotOptions["document"];

export interface Drawing {
  readonly svg: string;
  readonly legend: readonly Key[];
}

/** How the curves of one name and style look. */
export interface Key extends Pick<Curve, "name" | "style"> {
  readonly colour: string;
  readonly dashes?: string;
}

/** In pixels. */
export const WIDTHS = { wide: 760, narrow: 360 };
export const FONT_SIZE = 13;

/** Okabe and Ito's colours, which colour-blind readers can tell apart, on light paper and on dark. */
export const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
export const MARK_COLOURS: Readonly<Record<Mark, string>> = {
  good: COLOURS[2],
  doubtful: COLOURS[4],
  bad: COLOURS[1],
};
export const GREY = "#858585";

export function svgOf(dom: Dom, options: Plot.PlotOptions & { style?: object }): string {
  const style = { fontSize: `${FONT_SIZE}px`, ...options.style };
  return Plot.plot({ document: dom, width: WIDTHS.wide, ...options, style }).outerHTML;
}
