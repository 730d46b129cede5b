// Figures outside a browser, where there is no DOM to draw them in. A browser never loads this file.
import { parseHTML } from "linkedom";
import type { Figure } from "./document.js";
import { draw } from "./drawing.js";
import type { Dom, Drawing } from "./svg.js";

export function emptyDom(): Dom {
  return (parseHTML("<html><body></body></html>") as unknown as { document: Dom }).document;
}

export function drawFigure(figure: Figure): Drawing | undefined {
  return draw(figure, emptyDom());
}
