// A mesh for the modes at a trial eigenvalue, before any is known: it follows the frozen waves.
import { type Vector, vectorOf } from "../arithmetic.js";
import { meshFromField, mostIntervals } from "../collocation/mesh.js";
import { ratesAt } from "../collocation/modes.js";
import { WAVE_REACH, type Waves, wavesAmong } from "../collocation/waves.js";
import type { Workspace } from "../collocation/workspace.js";
import { type IndexOrder, ODD_SHARE } from "./model.js";
import { type EigenProblem, coefficientsAt } from "./pencil.js";

/** The first mesh has so many intervals. On a half-line they grow by this ratio, from this share of the first cut. */
const BARE_MESH = { intervals: 3, ratio: 3, least: 1 / 16 };
/** Each pass cuts an interval into so many at most, and aims at this share of the reach. */
const WAVE_PASSES = { count: 16, parts: 8, aim: 0.85 };
/** Beside a wave or a station, an interval may span so many powers of e. A singular end always has more, so only the first passes look. */
const DECAY_REACH = { powers: 10, passes: 4 };
/** The far ends of the spectrum are looked for at this eigenvalue, on so many intervals: a weight may change its sign in a short stretch. */
const REMOTE = { value: 1e60, intervals: 60 };
/** To find the waves in an interval takes as long as to cross it so many times. */
const SURVEY_WORK = 4;
/** Steps towards an eigenvalue of unknown size grow by this factor, which goes from 1 to any double in so many. */
export const OUTWARD = { factor: 4, steps: 1200 };

/** The waves at these shares of interval i of the mesh x. */
export function wavesAt<T>(w: Workspace<T>, x: Vector<T>, i: number, shares: Vector<T>): Waves[] {
  const { real, sizes, linearised, slotScales: partials } = w;
  coefficientsAt(w, i, w.domain.p, x, shares, shares.length);
  const waves: Waves[] = [];
  for (let r = 0; r < shares.length; r++) {
    for (let entry = 0; entry < sizes.entries; entry++)
      partials[entry] = real.toNumber(linearised[r * (sizes.entries + sizes.equations) + entry]);
    waves.push(wavesAmong(w, ratesAt(w, partials, 0)));
  }
  return waves;
}

export class WaveMesh<T, P> {
  readonly #problem: EigenProblem<T, P>;
  readonly #ends: Vector<T>;
  readonly #middle: Vector<T>;
  readonly #firstLength: number;

  constructor(problem: EigenProblem<T, P>) {
    const { real, domain } = problem.w;
    this.#problem = problem;
    this.#ends = vectorOf(real, [0, 1]);
    this.#middle = vectorOf(real, [0.5]);
    this.#firstLength = domain.length;
  }

  /** Poses the value and lays out its mesh. Returns the waves' whole phase; or infinity, and no mesh, if that is above `most`. */
  lay(value: number, most: number): number {
    this.layBare();
    return this.refineFor(value, most);
  }

  /** The same from the current mesh, which then serves both. */
  refineFor(value: number, most: number): number {
    const { w } = this.#problem;
    this.#problem.pose(w.real.fromDouble(value));
    for (let pass = 0; ; pass++) {
      const { phase, least, isFollowed } = this.#survey(pass < DECAY_REACH.passes);
      if (!(least <= most)) return Infinity;
      if (isFollowed || pass === WAVE_PASSES.count) return phase;
      meshFromField(w, mostIntervals(w));
    }
  }

  layBare(intervals = BARE_MESH.intervals): void {
    const { w } = this.#problem;
    const { real, field, domain } = w;
    const [a, b] = domain.stations.map(real.toNumber);
    field.begin(a);
    if (w.hooks.tail) {
      const { least, ratio } = BARE_MESH;
      for (let far = least * this.#firstLength; far < domain.length; far *= ratio)
        field.append(a + far, (far * (1 - 1 / ratio) * BARE_MESH.intervals) / intervals);
    }
    field.append(b, domain.length / intervals);
    meshFromField(w, mostIntervals(w));
  }

  /** Estimates the phase on the current mesh, also from below, and writes the field of a finer one. `least` is NaN if no mesh can follow. */
  #survey(minding: boolean): { phase: number; least: number; isFollowed: boolean } {
    const { w } = this.#problem;
    const { current, field } = w;
    const edges: (readonly [x: number, size: number])[] = [];
    let [phase, least, needed, isFollowed] = [0, 0, 0, true];
    w.work.budget -= SURVEY_WORK * current.n;
    field.begin(current.at(0));
    for (let i = 0; i < current.n; i++) {
      const h = current.width(i);
      const [left, right] = wavesAt(w, current.x, i, this.#ends);
      const [middle] = wavesAt(w, current.x, i, this.#middle);
      const speeds = [left, middle, right].map(({ followed, drift }, at) => {
        const speed = Math.max(followed, drift);
        // At a singular end, the rates are all round-off.
        const isEnd = at !== 1 && (i + at / 2) % current.n === 0;
        return isEnd && speed * h > 1 / Math.sqrt(Number.EPSILON) ? 0 : speed;
      });
      const fastest = Math.max(...speeds);
      phase += h * middle.total;
      least += h * Math.min(left.total, middle.total, right.total);
      needed += (h * Math.min(...speeds)) / WAVE_REACH;
      const isLong = fastest * h > WAVE_REACH;
      const size = Math.max((WAVE_PASSES.aim * WAVE_REACH) / fastest, h / WAVE_PASSES.parts);
      field.append(current.at(i + 1), Math.min(h, size));
      isFollowed &&= !isLong;
      if (!minding || !(middle.steepest * h > DECAY_REACH.powers)) continue;
      for (const [node, { fastest }] of [
        [i, left],
        [i + 1, right],
      ] as const) {
        const isCut = w.hooks.tail && node === current.n;
        if (!isCut && (current.nodeOf.includes(node) || fastest > middle.fastest))
          edges.push([current.at(node), WAVE_REACH / middle.steepest]);
      }
    }
    for (const [x, size] of edges) field.limit(x - size, x + size, size);
    if (Math.max(needed, current.n) >= mostIntervals(w)) least = NaN;
    return { phase, least, isFollowed: isFollowed && edges.length === 0 };
  }

  /** The side or sides on which the eigenvalues go on without end; undefined if on neither. */
  order(): IndexOrder | undefined {
    const [rises, falls] = [1, -1].map((side) => {
      this.layBare(REMOTE.intervals);
      this.#problem.pose(this.#problem.w.real.fromDouble(side * REMOTE.value));
      return this.#survey(false).phase > 1;
    });
    return rises ? (falls ? "nonnegative" : "rising") : falls ? "falling" : undefined;
  }

  /** A value above `floor`, and below `ceiling`, whose waves have about this phase, as far as any has. */
  valueWithPhase(phase: number, floor: number, ceiling: number): number {
    let [low, high] = [floor, ceiling];
    for (let step = 0, stride = ODD_SHARE; step < OUTWARD.steps; step++) {
      const value = trialBetween(low, high, (stride *= OUTWARD.factor));
      if (!(value > low && value < high) || this.#problem.w.work.budget < 0) break;
      const found = this.lay(value, 2 * phase);
      if (found > phase && found < 1.5 * phase) return value;
      if (found > phase) high = value;
      else low = value;
    }
    return Number.isFinite(low) ? low : high;
  }
}

/** The middle, or a stride beyond the one end that is known. */
export function trialBetween(low: number, high: number, stride: number): number {
  if (low === -Infinity)
    return high === Infinity ? stride : high - Math.max(stride, Math.abs(high));
  return high === Infinity ? low + Math.max(stride, Math.abs(low)) : (low + high) / 2;
}
