// What commands show, apart from any notation. Text, LaTeX, CSV and HTML each print this.
import type { Typeset } from "../../generator/expression/print.js";
import type { Sequence } from "./sequence.js";

export type Block =
  | { readonly kind: "heading"; readonly text: string }
  | { readonly kind: "paragraph"; readonly text: string; readonly mark?: Mark }
  | { readonly kind: "formula"; readonly formula: Typeset; readonly label?: string }
  | Matrix
  /** A verdict on a line of the user's file. As text it begins "file:line:", which editors can jump to. */
  | {
      readonly kind: "finding";
      readonly place: string;
      readonly title: string;
      readonly text: string;
      readonly mark?: Mark;
    }
  /** The user's own LaTeX, typeset. It is shown only in HTML, where it can do nothing. */
  | { readonly kind: "printed"; readonly latex: string }
  /** Lines of source, exactly. */
  | { readonly kind: "source"; readonly text: string }
  | Table
  /** Drawn only in HTML, and so computed only for it. */
  | { readonly kind: "figure"; readonly caption: string; readonly figure: () => Figure };

export type Mark = "good" | "doubtful" | "bad";
export type Cell = string | { readonly text: string; readonly mark: Mark };

export interface Matrix {
  readonly kind: "matrix";
  readonly name: string;
  readonly rows: readonly (readonly Typeset[])[];
  /** Whether these are only its first rows and columns. */
  readonly continues: boolean;
}

export interface Table {
  readonly kind: "table";
  readonly caption?: string;
  readonly columns: readonly string[];
  readonly rows: Sequence<readonly Cell[]>;
}

export type Figure =
  | {
      readonly kind: "plot";
      readonly x: Axis;
      readonly y: Axis;
      readonly curves: readonly Curve[];
      /** Marked along the x axis. */
      readonly ticks?: readonly number[];
    }
  /** The points that each row uses, for each derivative. */
  | { readonly kind: "stencil"; readonly points: readonly StencilPoint[] }
  /** The entries of a matrix, as [row, column]. */
  | {
      readonly kind: "pattern";
      readonly size: number;
      readonly entries: readonly (readonly [number, number])[];
    };

export interface Axis {
  readonly label: string;
  readonly log?: boolean;
}

/** Curves of one name share a colour and a place in the legend, as the parts of a branch should. */
export interface Curve {
  readonly name: string;
  readonly style: "line" | "dots" | "joined dots" | "dashed";
  /** They are joined in this order, with a gap at a NaN. */
  readonly points: readonly (readonly [x: number, y: number])[];
  /** For a curve that stands for a verdict, and takes its colour. */
  readonly mark?: Mark;
}

export interface StencilPoint {
  readonly row: string;
  readonly at: number;
  readonly weight: string;
  readonly wrong?: boolean;
}

export function heading(text: string): Block {
  return { kind: "heading", text };
}

export function paragraph(text: string, mark?: Mark): Block {
  return { kind: "paragraph", text, mark };
}

export function formula(typeset: Typeset, label?: string): Block {
  return { kind: "formula", formula: typeset, label };
}

export function figure(caption: string, draw: () => Figure): Block {
  return { kind: "figure", caption, figure: draw };
}

export function cellText(cell: Cell): string {
  return typeof cell === "string" ? cell : cell.text;
}
