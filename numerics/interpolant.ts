// A function through a table's points: a cubic on each stretch, given by the slopes at its ends.
import type { Scalars, Vector } from "./arithmetic.js";

export type Interpolation = "cubic" | "linear" | "monotone";

export class Interpolant<T> {
  /** Rising. */
  readonly knots: Vector<T>;
  readonly #real: Scalars<T>;
  /** For each knot, four coefficients of powers of the distance from it. */
  readonly #powers: Vector<T>;
  /** Readings come in runs on one stretch. */
  #latest = 0;

  /** `rows` lists x and y of each point, as decimals, so that they are rounded once in any arithmetic. */
  constructor(real: Scalars<T>, interpolation: Interpolation, rows: string) {
    const { add, sub, mul, div } = real;
    const cells = rows.match(/[^\s,]+/g) ?? [];
    const count = cells.length / 2;
    const [knots, powers] = [real.vector(count), real.vector(4 * count)];
    for (let i = 0; i < count; i++) {
      knots[i] = real.from(cells[2 * i]);
      powers[4 * i] = real.from(cells[2 * i + 1]);
    }
    const widths = Array.from({ length: count - 1 }, (_, i) => sub(knots[i + 1], knots[i]));
    const chords = widths.map((h, i) => div(sub(powers[4 * i + 4], powers[4 * i]), h));
    const slopes =
      interpolation === "linear" || count === 2
        ? undefined
        : (interpolation === "cubic" ? notAKnotSlopes : monotoneSlopes)(real, widths, chords);
    widths.forEach((h, i) => {
      powers[4 * i + 1] = (slopes ?? chords)[i];
      if (!slopes) return;
      const [early, late] = [sub(chords[i], slopes[i]), sub(slopes[i + 1], chords[i])];
      powers[4 * i + 2] = div(sub(add(early, early), late), h);
      powers[4 * i + 3] = div(sub(late, early), mul(h, h));
    });
    powers[4 * count - 3] = slopes ? slopes[count - 1] : chords[count - 2];
    this.#real = real;
    this.#powers = powers;
    this.knots = knots;
  }

  /** The last knot that is not beyond x; 0 if there is none. */
  knotBefore(x: T): number {
    const { knots } = this;
    const { compare } = this.#real;
    const latest = this.#latest;
    const isLast = latest === knots.length - 1;
    if (compare(knots[latest], x) <= 0 && (isLast || compare(x, knots[latest + 1]) < 0))
      return latest;
    let i = 0;
    for (let end = knots.length; end - i > 1;) {
      const middle = (i + end) >> 1;
      if (compare(knots[middle], x) <= 0) i = middle;
      else end = middle;
    }
    return (this.#latest = i);
  }

  /** Beyond the table it goes on straight, so that an iteration may stray there. A solution may not. */
  at(x: T, derivative = 0): T {
    const real = this.#real;
    let i = this.knotBefore(x);
    if (derivative > 1 && i > 0 && real.compare(x, this.knots[this.knots.length - 1]) === 0) i--;
    const distance = real.sub(x, this.knots[i]);
    let sum = real.zero;
    for (let power = real.compare(distance, real.zero) < 0 ? 1 : 3; power >= derivative; power--) {
      let term = this.#powers[4 * i + power];
      for (let d = 0; d < derivative; d++) term = real.mul(term, real.from(power - d));
      sum = real.add(real.mul(sum, distance), term);
    }
    return sum;
  }
}

/** The slope at an end of the parabola through three points, from its two stretches: the nearer first. */
function parabolaSlope<T>(
  real: Scalars<T>,
  [h, next]: readonly T[],
  [chord, other]: readonly T[],
): T {
  return real.add(chord, real.div(real.mul(h, real.sub(chord, other)), real.add(h, next)));
}

function lastTwo<T>(items: readonly T[]): T[] {
  return items.slice(-2).reverse();
}

/** Of the spline with two continuous derivatives, whose first two pieces are one cubic, and so are its last two. */
function notAKnotSlopes<T>(real: Scalars<T>, widths: readonly T[], chords: readonly T[]): T[] {
  const { add, sub, mul, div } = real;
  const n = widths.length;
  const [two, three] = [real.from(2), real.from(3)];
  if (n === 2) {
    const first = parabolaSlope(real, widths, chords);
    const middle = sub(mul(two, chords[0]), first);
    return [first, middle, sub(mul(two, chords[1]), middle)];
  }
  /** The right side of next × (the end's slope) + (h + next) × (its neighbour's). */
  const endSide = ([h, next]: readonly T[], [chord, other]: readonly T[]): T =>
    div(
      add(mul(mul(add(mul(three, h), mul(two, next)), next), chord), mul(mul(h, h), other)),
      add(h, next),
    );
  // A tridiagonal system. Row i is reduced to slopes[i] + above[i] × (the next slope).
  const above = [div(add(widths[0], widths[1]), widths[1])];
  const slopes = [div(endSide(widths, chords), widths[1])];
  const reduce = (below: T, diagonal: T, upper: T, side: T): void => {
    const pivot = sub(diagonal, mul(below, above[above.length - 1]));
    slopes.push(div(sub(side, mul(below, slopes[slopes.length - 1])), pivot));
    above.push(div(upper, pivot));
  };
  for (let i = 1; i < n; i++) {
    const [left, right] = [widths[i - 1], widths[i]];
    const side = mul(three, add(mul(right, chords[i - 1]), mul(left, chords[i])));
    reduce(right, mul(two, add(left, right)), left, side);
  }
  const [h, next] = lastTwo(widths);
  reduce(add(h, next), next, real.zero, endSide([h, next], lastTwo(chords)));
  for (let i = n - 1; i >= 0; i--) slopes[i] = sub(slopes[i], mul(above[i], slopes[i + 1]));
  return slopes;
}

/** Fritsch and Butland's weighted harmonic means of the chords, with which no piece overshoots its ends. */
function monotoneSlopes<T>(real: Scalars<T>, widths: readonly T[], chords: readonly T[]): T[] {
  const { add, mul, div } = real;
  const signOf = (value: T): number => Math.sign(real.compare(value, real.zero));
  const atEnd = (hs: readonly T[], [chord, other]: readonly T[]): T => {
    const slope = parabolaSlope(real, hs, [chord, other]);
    const steepest = mul(real.from(3), chord);
    if (signOf(slope) !== signOf(chord)) return real.zero;
    return signOf(chord) * real.compare(slope, steepest) > 0 ? steepest : slope;
  };
  const inner = chords.slice(1).map((after, i) => {
    const before = chords[i];
    if (signOf(before) * signOf(after) <= 0) return real.zero;
    const both = add(widths[i], widths[i + 1]);
    const [first, second] = [add(both, widths[i + 1]), add(both, widths[i])];
    return div(add(first, second), add(div(first, before), div(second, after)));
  });
  return [atEnd(widths, chords), ...inner, atEnd(lastTwo(widths), lastTwo(chords))];
}
