// Uniform B-splines. Cell i carries the coefficients i … i + degree.
import type { Arithmetic } from "../arithmetic.js";
import { type Interval, equalShares, horner, pointAt } from "./polynomials.js";
import { FORMS, type Functional, type Space, type Weighting } from "./space.js";

/** pieces[q][j]: on [0, 1], the cardinal B-spline of degree q that goes with the cell's coefficient j. */
export type SplinePieces<T> = readonly (readonly (readonly T[])[])[];

/** A derivative that the spline lacks, at a knot, as weights on that difference of the coefficients. */
export interface DifferenceRule<T> {
  readonly derivative: number;
  /** Each from the first coefficient that it reads, counted from the knot's cell. */
  readonly central: readonly [first: number, weights: readonly T[]];
  readonly forward: readonly [first: number, weights: readonly T[]];
  readonly backward: readonly [first: number, weights: readonly T[]];
}

export class BSplines<T> implements Space<T> {
  readonly size: number;
  readonly dense = false;
  readonly n: number;
  readonly h: T;
  readonly degree: number;
  readonly interval: Interval<T>;
  private readonly real: Arithmetic<T>;
  private readonly pieces: SplinePieces<T>;
  private readonly rules: readonly DifferenceRule<T>[];

  constructor(
    real: Arithmetic<T>,
    interval: Interval<T>,
    n: number,
    pieces: SplinePieces<T>,
    degree: number,
    rules: readonly DifferenceRule<T>[] = [],
  ) {
    this.real = real;
    this.interval = interval;
    this.n = n;
    this.pieces = pieces;
    this.degree = degree;
    this.rules = rules;
    this.size = n + degree;
    this.h = real.div(real.sub(interval[1], interval[0]), real.from(n));
  }

  /** In cell 0, at t in [0, 1]. The derivative of order d is a spline of Δ^d c, of degree d less. */
  inCell(t: T, highest: number): Functional<T>[] {
    return Array.from({ length: highest + 1 }, (_, d) =>
      this.functional(
        0,
        d,
        (this.pieces[this.degree - d] ?? []).map((piece) => horner(this.real, piece, t)),
      ),
    );
  }

  /** Counted from the knot's own cell, with the difference rules for the high derivatives. */
  atKnot(i: number, highest: number): Functional<T>[] {
    const { degree, n } = this;
    // At a knot, the last of a cell's B-splines has only just begun.
    const own = this.inCell(this.real.zero, Math.min(highest, degree - 1)).map(
      ({ weights, order }) => this.functional(0, order, weights.slice(0, -1), false),
    );
    const differenced = this.rules
      .filter(({ derivative }) => derivative <= highest)
      .map(({ derivative, central, forward, backward }) => {
        const fits = ([first, weights]: DifferenceRule<T>["central"]): boolean =>
          i + first >= 0 && i + first + weights.length + derivative <= n + degree;
        const [first, weights] = [central, forward].find(fits) ?? backward;
        return this.functional(first, derivative, weights);
      });
    return [...own, ...differenced];
  }

  at(x: T, highest: number): Functional<T>[] {
    const { real, n } = this;
    const steps = real.div(real.sub(x, this.interval[0]), this.h);
    const cell = Math.max(0, Math.min(n - 1, Math.floor(real.toNumber(steps) + 1e-9)));
    const t = real.sub(steps, real.from(cell));
    const functionals = this.inCell(t, highest);
    // Between two knots, a differenced derivative is the straight line between theirs.
    const ends =
      highest >= this.degree && this.rules.length > 0
        ? [this.atKnot(cell, highest), this.atKnot(cell + 1, highest)]
        : [];
    for (let d = this.degree; d < (ends[0]?.length ?? 0); d++) {
      const first = Math.min(ends[0][d].first, ends[1][d].first + 1);
      const weights: T[] = [];
      ends.forEach((jet, side) => {
        const share = side === 0 ? real.sub(real.one, t) : t;
        jet[d].weights.forEach((weight, j) => {
          const at = jet[d].first + side + j - first;
          weights[at] = real.add(weights[at] ?? real.zero, real.mul(share, weight));
        });
      });
      functionals[d] = this.functional(
        first,
        d,
        Array.from(weights, (weight) => weight ?? real.zero),
        false,
      );
    }
    return functionals.map((functional) => ({ ...functional, first: functional.first + cell }));
  }

  /** Schoenberg's: each coefficient is the value at the middle of its B-spline. */
  fit(f: (x: T) => T): T[] {
    const { real, n, degree } = this;
    return Array.from({ length: this.size }, (_, j) =>
      f(
        pointAt(
          real,
          this.interval,
          real.fromDouble(Math.max(0, Math.min(1, (j - (degree - 1) / 2) / n))),
        ),
      ),
    );
  }

  private functional(
    first: number,
    order: number,
    unscaled: readonly T[],
    perStep = true,
  ): Functional<T> {
    const { real } = this;
    let [weights, direct] = [unscaled, unscaled];
    for (let d = 0; d < order && perStep; d++)
      direct = weights = weights.map((weight) => real.div(weight, this.h));
    for (let d = 0; d < order && weights.length > 0; d++)
      direct = [...direct, real.zero].map((weight, j, all) =>
        real.sub(all[j - 1] ?? real.zero, weight),
      );
    return { first, order, weights, direct };
  }
}

/** The equations at the listed knots near the left end, and then at all from `from` to n − `margin`. */
export function knotCollocation<T>(
  real: Arithmetic<T>,
  space: BSplines<T>,
  highest: number,
  extra: readonly number[],
  from: number,
  margin: number,
): Weighting<T> {
  const { n, interval } = space;
  // Beyond this distance from the ends, every knot has the same table.
  const reach = highest + 2;
  const interior = space.atKnot(Math.floor(n / 2), highest);
  return {
    visit(each) {
      for (let row = 0; row < extra.length + n - margin - from + 1; row++) {
        const i = row < extra.length ? extra[row] : from + row - extra.length;
        const x = pointAt(real, interval, real.div(real.from(i), real.from(n)));
        const trial = i < reach || i > n - reach ? space.atKnot(i, highest) : interior;
        each({
          form: FORMS.interior,
          x,
          trial,
          offset: i,
          shares: [{ row, output: 0, weight: real.one }],
        });
      }
    },
    nodes: (derivative) =>
      knotsOf(real, space).slice(
        derivative < space.degree ? 0 : 1,
        derivative < space.degree ? undefined : -1,
      ),
  };
}

export function knotsOf<T>(real: Arithmetic<T>, { n, interval }: BSplines<T>): T[] {
  return equalShares(real, n).map((t) => pointAt(real, interval, t));
}
