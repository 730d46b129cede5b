import type { Elementary } from "../../numerics/arithmetic.js";
import type { BigFloat } from "../../numerics/big-float.js";

export type Wide = Elementary<BigFloat>;

/** `LinearSystem` for numbers that are not rational. An entry below 2^negligible is zero. */
export class WideSystem {
  private readonly real: Wide;
  private readonly negligible: number;
  private rows: { readonly pivot: number; readonly entries: readonly BigFloat[] }[] = [];

  constructor(real: Wide, negligible: number) {
    this.real = real;
    this.negligible = negligible;
  }

  /** The unknowns that are determined. The earliest ones stay free. */
  get pivots(): number[] {
    return this.rows.map(({ pivot }) => pivot).sort((p, q) => p - q);
  }

  /** Requires Σ row[j] × unknown j + row[last] to vanish. */
  add(row: readonly BigFloat[]): "added" | "implied" | "contradictory" {
    const { real } = this;
    const reduced = this.rows.reduce((rest, other) => eliminated(real, rest, other), row);
    const counts = (entry: BigFloat): boolean => entry.top > this.negligible;
    const pivot = reduced.slice(0, -1).findLastIndex(counts);
    if (pivot < 0) return counts(reduced[row.length - 1]) ? "contradictory" : "implied";
    const added = { pivot, entries: reduced.map((entry) => real.div(entry, reduced[pivot])) };
    this.rows = [
      ...this.rows.map((other) => ({ ...other, entries: eliminated(real, other.entries, added) })),
      added,
    ];
    return "added";
  }
}

function eliminated(
  real: Wide,
  row: readonly BigFloat[],
  { pivot, entries }: { readonly pivot: number; readonly entries: readonly BigFloat[] },
): readonly BigFloat[] {
  if (row[pivot].mantissa === 0n) return row;
  return row.map((entry, j) =>
    j === pivot ? real.zero : real.sub(entry, real.mul(row[pivot], entries[j])),
  );
}

/** The solution of a square system of such rows, with partial pivoting. */
export function solveWide(real: Wide, rows: readonly (readonly BigFloat[])[]): BigFloat[] {
  const matrix = [...rows];
  for (let k = 0; k < rows.length; k++) {
    const best = matrix.slice(k).reduce((p, q) => (q[k].top > p[k].top ? q : p));
    matrix[matrix.indexOf(best)] = matrix[k];
    const entries = best.map((entry) => real.div(entry, best[k]));
    matrix.forEach((row, i) => {
      matrix[i] = i === k ? entries : eliminated(real, row, { pivot: k, entries });
    });
  }
  return matrix.map((row) => real.neg(row[rows.length]));
}
