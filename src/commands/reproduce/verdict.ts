// Whether a printed figure is ours, ours plus the authors' round-off, or something else.
import type { Problem } from "../../../generator/problem/problem.js";
import type { Scheme } from "../../../generator/scheme/scheme.js";
import type { Paper, PrintedCell } from "./paper.js";
import { compareDigits } from "./printed-digits.js";
import type { Computed } from "./recompute.js";

export type CellVerdict = "reproduced" | "round-off" | "different";

/** Tables print errors to two or three digits. A value of the solution must match every digit printed. */
const AGREEMENT = 0.03;
const UNIT_ROUND_OFF = { single: 2 ** -24, double: 2 ** -53, extended: 2 ** -64 };
/** Units of round-off that any computation may gather. Programs in single precision are older, and gather more. */
const PLAIN_NOISE = { single: 2000, double: 200, extended: 200 };

export function cellVerdict(
  paper: Paper,
  cell: PrintedCell,
  { value, text, size }: Computed,
  scheme: Scheme,
  problem: Problem,
): CellVerdict {
  const isValue = cell.measure === "value-at";
  // Our errors are absolute, and a table may print them with a sign.
  const figure = isValue ? cell.printed : cell.printed.replace(/^-/, "");
  const [printed, computed] = [Math.abs(Number(figure)), Math.abs(value)];
  const { rounds, cuts, excess } = compareDigits(figure, text);
  const gap = isValue ? excess : Math.abs(printed - computed);
  const agrees = isValue
    ? rounds || cuts
    : gap <= AGREEMENT * Math.max(computed, printed) || (rounds && printed > 0);
  if (agrees) return "reproduced";
  const scale = Math.max(1, size);
  // Where a condition fixes the value, an error can only be round-off, in however poor a basis.
  if (computed === 0 && cell.measure === "error-at")
    return gap <= PLAIN_NOISE.single * UNIT_ROUND_OFF.single * scale ? "round-off" : "different";
  const precision = paper.precision ?? (looksSingle(paper) ? "single" : "double");
  const unit = UNIT_ROUND_OFF[precision] * (isValue ? Math.max(size, computed) : scale);
  // A figure far below one unit was computed with more digits, so it cannot be this noise.
  const visible =
    printed * computed === 0 || Math.max(printed, computed) > unit / PLAIN_NOISE[precision];
  const units = Math.max(PLAIN_NOISE[precision], unitsLost(cell, scheme, problem) / 2);
  return visible && gap <= unit * units ? "round-off" : "different";
}

/**
 * A plain solve on n intervals loses about (n/π)^m units of round-off for an equation of order m,
 * and each derivative taken from it a further n/π. This is a heuristic, and can err either way.
 */
function unitsLost({ n, derivative }: PrintedCell, scheme: Scheme, problem: Problem): number {
  if (scheme.order === undefined || scheme.kind === "element") return 0;
  const m = Math.max(...problem.unknowns.map(({ order }) => order));
  return (n / Math.PI) ** (Math.min(m, 5) + derivative);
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
