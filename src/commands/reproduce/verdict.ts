// Whether a printed figure is ours, ours plus the authors' round-off, or something else.
import type { Problem } from "../../../generator/problem/problem.js";
import type { Scheme } from "../../../generator/scheme/scheme.js";
import type { Paper, PrintedCell } from "./paper.js";

export type CellVerdict = "reproduced" | "round-off" | "different";

/** Tables print errors to two or three digits. */
const AGREEMENT = 0.03;
const UNIT_ROUND_OFF = { single: 2 ** -24, double: 2 ** -53, extended: 2 ** -64 };
/** Units of round-off that any computation may gather. Programs in single precision are older, and gather more. */
const PLAIN_NOISE = { single: 2000, double: 200, extended: 200 };

/**
 * A plain solve on n intervals loses about (n/π)^m units of round-off for an equation of order m,
 * and each derivative taken from it a further n/π. This is a heuristic, and can err either way.
 */
export function cellVerdict(
  paper: Paper,
  cell: PrintedCell,
  computed: number,
  size: number,
  scheme: Scheme,
  problem: Problem,
): CellVerdict {
  const printed = Number(cell.printed);
  const gap = Math.abs(printed - computed);
  if (gap <= AGREEMENT * Math.max(Math.abs(computed), Math.abs(printed))) return "reproduced";
  // Where a condition fixes the value, any error at all is round-off.
  if (computed === 0 && cell.measure === "error-at") return "round-off";
  const precision = paper.precision ?? (looksSingle(paper) ? "single" : "double");
  const unit = UNIT_ROUND_OFF[precision] * Math.max(1, size);
  const m = Math.max(...problem.unknowns.map(({ order }) => order));
  const growth =
    scheme.order === undefined || scheme.kind === "element"
      ? 0
      : (cell.n / Math.PI) ** (Math.min(m, 5) + cell.derivative);
  // A figure far below one unit was computed with more digits, so it cannot be this noise.
  const visible =
    printed * computed === 0 || Math.max(printed, computed) > unit / PLAIN_NOISE[precision];
  return visible && gap <= unit * Math.max(PLAIN_NOISE[precision], growth / 2)
    ? "round-off"
    : "different";
}

/** Differences of single-precision numbers are multiples of a power of two, to all the digits printed. */
function looksSingle({ cells }: Paper): boolean {
  const long = cells
    .filter(({ printed, measure }) => measure === "error-at" && /^\d\.\d{6,}e/i.test(printed))
    .map(({ printed }) => Number(printed));
  const isMultiple = (value: number): boolean => {
    const unit = 2 ** (Math.floor(Math.log2(value)) - 12);
    return value === 0 || Math.abs(Math.round(value / unit) * unit - value) <= 1e-6 * value;
  };
  return long.length >= 10 && long.filter(isMultiple).length > 0.9 * long.length;
}
