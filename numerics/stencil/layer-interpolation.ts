// Values between the nodes where the solution has layers. The equation's values are never
// integrated, since a stiff problem multiplies their errors by h²/ε.
import { type Arithmetic, type Vector, gapOf, sizeOf } from "../arithmetic.js";
import { firstIndexWhere } from "./graded-mesh.js";
import { type NodalData, type NodalSeries, interpolatingPolynomial } from "./interpolation.js";
import { type NodalPiece, smoothestNodes } from "./smoothest-nodes.js";

export interface LayeredData<T> extends NodalData<T> {
  readonly knots: Vector<T>;
}

/**
 * Nodes closer together than this share of the interval around x count as one. From a cluster, a
 * polynomial would carry the layer's slope, and the errors of the values, far beyond it.
 */
const CLUSTER_SHARE = 1 / 8;
/** The first thinning, in steps: it takes every other node of an even mesh, clear of any tie. */
const FIRST_THINNING = 1.9;

/** From the nearest known derivative at or below the one wanted, on the nodes where it is smoothest. */
export function interpolateBesideLayers<T>(
  real: Arithmetic<T>,
  data: LayeredData<T>,
  x: T,
  derivative: number,
): T {
  const series = data.series.filter((known) => known.derivative <= derivative).slice(-1)[0];
  const differences = derivative - series.derivative;
  const piece = pieceAround(real, data, series, x);
  const { nearest, core, step } = bracketIn(real, piece, x);
  if (differences === 0 && real.compare(piece.nodes[nearest], x) === 0) return piece.value(nearest);

  const count = data.order + Math.max(differences, 1);
  const fit = (around: readonly number[], spacing: number): LayerFit<T> =>
    fitOn(real, piece, smoothestNodes(real, piece, x, around, count, spacing), x, differences);
  let best = fit(core, CLUSTER_SHARE * step);
  // A derivative needs so many nodes, even if only a cluster has them.
  if (best.count <= differences) best = fit(core, 0);
  // Differences on a fine mesh drown in round-off, so the nodes are thinned for as long as that
  // changes the result by less than the round-off (Lepski's rule).
  for (let spacing = FIRST_THINNING * step; differences > 0 && spacing > 0; spacing *= 2) {
    const thinned = fit([nearest], spacing);
    if (thinned.count < count || !(gapOf(real, thinned.value, best.value) <= best.roundOff)) break;
    best = thinned;
  }
  return best.value;
}

/** The part of a series between the breakpoints on either side of x. */
function pieceAround<T>(
  real: Arithmetic<T>,
  { mesh, knots, breaks }: LayeredData<T>,
  series: NodalSeries<T>,
  x: T,
): NodalPiece<T> {
  const next = firstIndexWhere(0, breaks.length - 1, (k) => real.compare(knots[breaks[k]], x) > 0);
  const start = next === 0 ? 0 : breaks[next - 1] + (series.midpoints ? 1 : 0);
  const to = Math.min(series.to, breaks[next] ?? Infinity);
  return {
    nodes: series.midpoints ? mesh.x : knots,
    from: Math.min(Math.max(series.from, start), to),
    to,
    value(i) {
      let value = series.values[series.offset + series.stride * i];
      for (let k = 0; k < Math.abs(series.power); k++)
        value = series.power > 0 ? real.div(value, mesh.h) : real.mul(value, mesh.h);
      return value;
    },
  };
}

interface NodalBracket {
  readonly nearest: number;
  /** The nodes on either side of x, or the last two if x lies beyond them. */
  readonly core: readonly number[];
  readonly step: number;
}

function bracketIn<T>(real: Arithmetic<T>, { nodes, from, to }: NodalPiece<T>, x: T): NodalBracket {
  if (from === to) return { nearest: from, core: [from], step: 0 };
  const stepTo = (i: number): number => gapOf(real, nodes[i], nodes[i - 1]);
  let right = firstIndexWhere(from + 1, to - 1, (i) => real.compare(nodes[i], x) >= 0);
  // At a node, the finer side knows more of the derivatives.
  if (right < to && real.compare(nodes[right], x) === 0 && stepTo(right + 1) < stepTo(right))
    right++;
  const left = right - 1;
  const nearest = gapOf(real, nodes[left], x) < gapOf(real, nodes[right], x) ? left : right;
  return { nearest, core: [left, right], step: stepTo(right) };
}

interface LayerFit<T> {
  readonly value: T;
  readonly roundOff: number;
  /** Of the nodes used. */
  readonly count: number;
}

/** A derivative at x of the polynomial through the chosen nodes, which rise. */
function fitOn<T>(
  real: Arithmetic<T>,
  { nodes, value: valueAt }: NodalPiece<T>,
  chosen: readonly number[],
  x: T,
  differences: number,
): LayerFit<T> {
  const count = chosen.length;
  if (count <= differences) return { value: real.zero, roundOff: 0, count };
  if (count === 1) return { value: valueAt(chosen[0]), roundOff: 0, count };
  // Nearest first keeps Newton's form stable, and the unit keeps powers of a thin layer's step in range.
  const sorted = [...chosen].sort((i, j) => gapOf(real, nodes[i], x) - gapOf(real, nodes[j], x));
  const unit = real.sub(nodes[sorted[1]], nodes[sorted[0]]);
  const t = sorted.map((i) => real.div(real.sub(nodes[i], x), unit));
  const y = sorted.map(valueAt);
  let value = interpolatingPolynomial(real, t, y)[differences];
  const size = Math.max(...y.map((sample) => sizeOf(real, sample)));
  let roundOff = 2 * real.epsilon * size * sumOfWeights(t.map(real.toNumber), differences);
  for (let k = 1; k <= differences; k++) {
    value = real.div(real.mul(value, real.from(k)), unit);
    roundOff *= k / sizeOf(real, unit);
  }
  return { value, roundOff, count };
}

/** Σ |weight| of the values at t in the interpolant's coefficient of t^power. */
function sumOfWeights(t: readonly number[], power: number): number {
  return t.reduce((sum, own, i) => {
    const lagrange = Array.from({ length: power + 1 }, (_, k): number => (k === 0 ? 1 : 0));
    for (const other of t.filter((_, j) => j !== i)) {
      for (let k = power; k >= 0; k--)
        lagrange[k] = ((k > 0 ? lagrange[k - 1] : 0) - other * lagrange[k]) / (own - other);
    }
    return sum + Math.abs(lagrange[power]);
  }, 0);
}
