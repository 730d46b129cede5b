// What the far end of a half-line means for a spectrum: where the continuum begins, and how far a mode reaches.
import { vectorOf } from "../arithmetic.js";
import type { Waves } from "../collocation/waves.js";
import { type Failure, failed } from "../outcome.js";
import { ODD_SHARE } from "./model.js";
import type { EigenProblem } from "./pencil.js";
import { OUTWARD, trialBetween, wavesAt } from "./wave-mesh.js";

/** The limits at infinity are read at these multiples of the first cut: at several, since a coefficient may oscillate. */
const INFINITELY_FAR = [1e20, 1.37e22, 2.71e24, 4.19e26, 9.3e28, 1.1e30];
/** Waves have no end if their number times the distance stays above this, as in Euler's equation. */
const ENDLESS_WAVES = 0.5;
/** Edges that differ by less than this, relative to max(1, |edge|), have settled. */
const SETTLED_EDGE = 1e-9;
/** An edge is sought between the negatives and the positives of these two sizes. */
const EDGE_RANGE = { least: 1e-60, most: 1e100 };
/** A tail is walked in steps of this ratio, from and to these multiples of the cut. */
const TAIL_WALK = { ratio: 1.15, from: 1e-6, to: 1e4 };

function wavesAtDistance<T, P>({ w }: EigenProblem<T, P>, distance: number): Waves {
  const { real, domain } = w;
  const x = real.add(domain.stations[0], real.fromDouble(distance));
  return wavesAt(w, vectorOf(real, [x, x]), 0, vectorOf(real, [0]))[0];
}

/** The least value that has waves all the way out; infinite if there is none. */
export function continuumEdge<T, P>(problem: EigenProblem<T, P>): number | Failure {
  const { real, domain } = problem.w;
  const edges = INFINITELY_FAR.map((multiple) => {
    const distance = multiple * domain.length;
    let [low, high] = [-Infinity, Infinity];
    for (let stride = ODD_SHARE; ; stride *= OUTWARD.factor) {
      const value = trialBetween(low, high, stride);
      if (Math.abs(value) > EDGE_RANGE.most) return value * Infinity;
      if (!(value > low && value < high) || high - low < EDGE_RANGE.least) return low;
      problem.pose(real.fromDouble(value));
      if (wavesAtDistance(problem, distance).fastest * distance > ENDLESS_WAVES) high = value;
      else low = value;
    }
  });
  const last = edges[edges.length - 1];
  const slack = SETTLED_EDGE * Math.max(1, Math.abs(last));
  if (!Number.isFinite(last)) return last;
  if (edges.every((edge) => Math.abs(edge - last) <= slack))
    return Math.abs(last) < Math.abs(edges[0] - last) || Math.abs(last) <= EDGE_RANGE.least
      ? 0
      : last;
  const trends = new Set(edges.slice(1).map((edge, i) => Math.sign(edge - edges[i])));
  if (trends.size === 1) return [...trends][0] * Infinity;
  return failed(
    "unresolved",
    "The coefficients have no limit at infinity, so the spectrum may be bands. For a periodic problem, take one period with periodic conditions.",
    Infinity,
  );
}

/** The distance by which a mode has decayed to this share of its last wave; infinite if it does not. */
export function reachOfMode<T, P>(
  problem: EigenProblem<T, P>,
  value: number,
  share: number,
): number {
  const { real, domain } = problem.w;
  const { ratio, from, to } = TAIL_WALK;
  problem.pose(real.fromDouble(value));
  const lastStation = Math.max(
    ...domain.stations.map((x) => real.toNumber(real.sub(x, domain.stations[0])) % domain.length),
  );
  let [reach, depth, before] = [Infinity, 0, 0];
  for (let distance = from * domain.length; distance < to * domain.length; distance *= ratio) {
    const { fastest, gentlest } = wavesAtDistance(problem, distance);
    const rate = gentlest < Infinity ? gentlest : 0;
    if (fastest * distance > ENDLESS_WAVES || distance < lastStation)
      [reach, depth] = [Infinity, 0];
    else depth += Math.min(rate, before) * distance * (1 - 1 / ratio);
    if (depth > -Math.log(share)) reach = Math.min(reach, distance);
    before = rate;
  }
  return reach;
}
