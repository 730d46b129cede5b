// Values between the nodes, at the scheme's own order.
import type { Arithmetic, Vector } from "../arithmetic.js";
import { type UniformMesh, stepsFromLeft } from "./mesh.js";

/** One derivative of one unknown, at nodes `from` … `to`. */
export interface NodalSeries<T> {
  readonly unknown: number;
  readonly derivative: number;
  /** Whether its nodes are those of the midpoint grid, or the knots. */
  readonly midpoints: boolean;
  readonly from: number;
  readonly to: number;
  /** Node i has h^power times the derivative in values[offset + stride × i]. */
  readonly values: Vector<T>;
  readonly offset: number;
  readonly stride: number;
  readonly power: number;
}

export interface NodalData<T> {
  readonly mesh: UniformMesh<T>;
  /** Of one unknown, by rising derivative. */
  readonly series: readonly NodalSeries<T>[];
  /** How many nodes an interpolant of the scheme's order needs. */
  readonly order: number;
  /** Interpolation does not reach across these knots. */
  readonly breaks: readonly number[];
}

/**
 * The polynomial with the values of the nearest known derivative below, and those of the next
 * known one above. On a fine mesh a differenced value drowns in round-off, so the nodes are
 * thinned for as long as that changes the result by less than the round-off (Lepski's rule).
 */
export function interpolate<T>(
  real: Arithmetic<T>,
  data: NodalData<T>,
  x: T,
  derivative: number,
): T {
  const { mesh, series } = data;
  const index = series.filter((known) => known.derivative <= derivative).length - 1;
  const differences = derivative - series[index].derivative;
  const at = stepsFromLeft(real, mesh, x);
  const estimate = (spacing: number): LocalFit<T> =>
    localFit(real, data, series[index], series[index + 1], at, differences, spacing);

  let best = estimate(1);
  const widest = data.breaks.length > 0 ? 1 : mesh.n / (2 * (data.order + differences));
  for (let spacing = 2; differences > 0 && spacing <= widest; spacing *= 2) {
    const thinned = estimate(spacing);
    if (!(Math.abs(real.toNumber(real.sub(thinned.value, best.value))) <= best.roundOff)) break;
    best = thinned;
  }
  return best.value;
}

interface LocalFit<T> {
  readonly value: T;
  readonly roundOff: number;
}

function localFit<T>(
  real: Arithmetic<T>,
  data: NodalData<T>,
  base: NodalSeries<T>,
  upper: NodalSeries<T> | undefined,
  at: T,
  differences: number,
  spacing: number,
): LocalFit<T> {
  const { h, n } = data.mesh;
  const position = real.toNumber(at);
  const timesStep = (value: T, power: number): T => {
    for (let k = 0; k < Math.abs(power); k++)
      value = power > 0 ? real.mul(value, h) : real.div(value, h);
    return value;
  };
  // Polynomials are in t = (node − x)/h, so the wanted derivative is one of their coefficients.
  const samples = (series: NodalSeries<T>, count: number): [t: T[], y: T[]] => {
    const nodes = nearestNodes(data, series, position, count, spacing);
    const power = series.derivative - base.derivative - series.power;
    return [
      nodes.map((i) => real.sub(real.from(nodePosition(series, i, n)), at)),
      nodes.map((i) => timesStep(series.values[series.offset + series.stride * i], power)),
    ];
  };

  const gap = upper ? upper.derivative - base.derivative : 0;
  const [t, y] = samples(base, upper ? gap : data.order + Math.max(differences, 1));
  const nearest = t.findIndex(
    (offset) => Math.abs(real.toNumber(offset)) <= 4 * real.epsilon * position,
  );
  if (differences === 0 && nearest >= 0) return { value: y[nearest], roundOff: 0 };

  let integral = upper ? interpolatingPolynomial(real, ...samples(upper, data.order)) : [];
  for (let k = 0; k < gap; k++) {
    integral = [real.zero, ...integral.map((c, power) => real.div(c, real.from(power + 1)))];
  }
  const rest = y.map((value, j) =>
    real.sub(
      value,
      integral.reduceRight((sum, c) => real.add(real.mul(sum, t[j]), c), real.zero),
    ),
  );
  // The integral has no terms below t^gap, and `differences` is below the gap.
  let value = interpolatingPolynomial(real, t, rest)[differences] ?? real.zero;
  for (let k = 2; k <= differences; k++) value = real.mul(value, real.from(k));
  const size = Math.max(...y.map((sample) => Math.abs(real.toNumber(sample))));
  return {
    value: timesStep(value, -differences),
    roundOff: 2 * real.epsilon * size * (2 / (spacing * real.toNumber(h))) ** differences,
  };
}

function nodePosition({ midpoints }: NodalSeries<unknown>, i: number, n: number): number {
  return midpoints ? Math.min(Math.max(i - 0.5, 0), n) : i;
}

/** Nearest first, which keeps Newton's form of the interpolant stable. */
function nearestNodes(
  { mesh: { n }, breaks }: NodalData<unknown>,
  series: NodalSeries<unknown>,
  position: number,
  count: number,
  spacing: number,
): number[] {
  const shift = series.midpoints ? 1 : 0;
  const from = Math.max(
    series.from,
    ...breaks.filter((knot) => knot <= position).map((knot) => knot + shift),
  );
  const to = Math.min(series.to, ...breaks.filter((knot) => knot > position));
  const distance = (i: number): number => Math.abs(nodePosition(series, i, n) - position);
  const rough = Math.floor(position + shift / 2);
  const centre = Math.max(
    from,
    Math.min(to, distance(rough + 1) < distance(rough) ? rough + 1 : rough),
  );
  return Array.from({ length: 2 * count - 1 }, (_, k) => centre + (k - count + 1) * spacing)
    .filter((i) => i >= from && i <= to)
    .sort((i, j) => distance(i) - distance(j))
    .slice(0, count);
}

/** Coefficients of 1, t, t², … */
export function interpolatingPolynomial<T>(
  real: Arithmetic<T>,
  t: readonly T[],
  y: readonly T[],
): T[] {
  const c = [...y];
  for (let level = 1; level < c.length; level++) {
    for (let j = c.length - 1; j >= level; j--) {
      c[j] = real.div(real.sub(c[j], c[j - 1]), real.sub(t[j], t[j - level]));
    }
  }
  for (let level = c.length - 2; level >= 0; level--) {
    for (let j = level; j < c.length - 1; j++) c[j] = real.sub(c[j], real.mul(t[level], c[j + 1]));
  }
  return c;
}
