import { Polynomial } from "./polynomial.js";
import { Rational, gcd, overCommonDenominator } from "./rational.js";

/**
 * Exact Gauss-Jordan elimination, one equation at a time. Rows are kept as coprime integers,
 * which is several times faster than reducing every entry as a fraction.
 */
export class LinearSystem {
  private readonly unknowns: readonly string[];
  /** Each row is Σ row[j] × unknown j + row[last] = 0. */
  private rows: { readonly pivot: number; readonly entries: readonly bigint[] }[] = [];

  /** An equation is solved for the latest unknown that it has, so the earliest ones stay free. */
  constructor(unknowns: readonly string[]) {
    this.unknowns = unknowns;
  }

  get rank(): number {
    return this.rows.length;
  }

  /** Requires a linear form to vanish. If that contradicts the rest, changes nothing and says so. */
  add(form: Polynomial): "added" | "implied" | "contradictory" {
    const values = new Array<Rational>(this.unknowns.length + 1).fill(Rational.ZERO);
    for (const { coefficient, powers } of form.monomials) {
      values[powers.length === 0 ? this.unknowns.length : this.unknowns.indexOf(powers[0][0])] =
        coefficient;
    }
    const entries = this.rows.reduce<readonly bigint[]>(
      (row, other) => eliminate(row, other.entries, other.pivot),
      overCommonDenominator(values).integers,
    );
    const pivot = entries.slice(0, -1).findLastIndex((entry) => entry !== 0n);
    if (pivot < 0) return entries[this.unknowns.length] === 0n ? "implied" : "contradictory";
    this.rows = this.rows.map((row) => ({
      ...row,
      entries: eliminate(row.entries, entries, pivot),
    }));
    this.rows.push({ pivot, entries });
    return "added";
  }

  /** The determined unknowns, in terms of the free ones. */
  solution(): Map<string, Polynomial> {
    const solved = this.rows.toSorted((a, b) => a.pivot - b.pivot);
    return new Map(
      solved.map(({ pivot, entries }) => [
        this.unknowns[pivot],
        Polynomial.of(
          entries.map((entry, j) => ({
            coefficient: j === pivot ? Rational.ZERO : Rational.of(-entry, entries[pivot]),
            powers: j < this.unknowns.length ? [[this.unknowns[j], 1] as const] : [],
          })),
        ),
      ]),
    );
  }
}

function eliminate(
  row: readonly bigint[],
  by: readonly bigint[],
  column: number,
): readonly bigint[] {
  if (row[column] === 0n) return row;
  const combined = row.map((entry, j) => entry * by[column] - by[j] * row[column]);
  const common = combined.reduce((divisor, entry) => gcd(entry, divisor), 0n);
  return common > 1n ? combined.map((entry) => entry / common) : combined;
}

/** The solution of matrix × x = rightSide, or undefined unless there is exactly one. */
export function solveExactly(
  matrix: readonly (readonly Rational[])[],
  rightSide: readonly Rational[],
): Rational[] | undefined {
  const names = matrix[0].map((_, j) => `x${j}`);
  const system = new LinearSystem(names);
  for (const [i, row] of matrix.entries()) {
    const form = Polynomial.sum(row.map((entry, j) => Polynomial.symbol(names[j]).mul(entry)));
    if (system.add(form.sub(rightSide[i])) === "contradictory") return undefined;
  }
  if (system.rank < names.length) return undefined;
  return [...system.solution().values()].map((value) => value.constant ?? Rational.ZERO);
}

/**
 * The weights w with Σ w_j node_j^r = moments[r] for every r below the number of nodes. The
 * inverse of a Vandermonde matrix holds the coefficients of Lagrange's polynomials, so this takes
 * O(N²) operations on integers.
 */
export function solveVandermonde(
  nodes: readonly Rational[],
  moments: readonly Rational[],
): Rational[] {
  const { integers: points, denominator: unit } = overCommonDenominator(nodes);
  const scaled = overCommonDenominator(moments);
  const sums = scaled.integers.map((moment, r) => moment * unit ** BigInt(r));
  // Π (x − point), lowest power first
  const product = points.reduce(
    (factor, point) => [0n, ...factor].map((shifted, r) => shifted - point * (factor[r] ?? 0n)),
    [1n],
  );
  return points.map((point) => {
    let [coefficient, weighted, atPoint] = [0n, 0n, 0n];
    for (let r = points.length - 1; r >= 0; r--) {
      coefficient = product[r + 1] + coefficient * point;
      weighted += coefficient * sums[r];
      atPoint = atPoint * point + coefficient;
    }
    return Rational.of(weighted, atPoint * scaled.denominator);
  });
}
