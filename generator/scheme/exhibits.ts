import type { BigFloat } from "../../numerics/big-float.js";
import type { RationalLike } from "../algebra/rational.js";
import { toRational } from "../derive/quadrature.js";
import { num } from "../expression/build.js";
import type { Exhibit } from "./scheme.js";

const SHOWN_DIGITS = 17;

export function rationalMatrix(
  name: string,
  caption: string,
  rows: readonly (readonly RationalLike[])[],
): Exhibit {
  return { kind: "matrix", name, caption, rows: rows.map((row) => row.map(num)) };
}

/** For numbers that are not rational. */
export function decimalMatrix(
  name: string,
  caption: string,
  rows: readonly (readonly BigFloat[])[],
): Exhibit {
  return {
    kind: "matrix",
    name,
    caption,
    rows: rows.map((row) =>
      row.map((value) => ({
        kind: "number",
        value: toRational(value),
        shown: value.toString(SHOWN_DIGITS),
      })),
    ),
  };
}
