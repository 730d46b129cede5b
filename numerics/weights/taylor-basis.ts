import { type FitSite, type RecordedFit, fallingFactor } from "./fit.js";
import type { FloatBasis } from "./float-basis.js";
import { type BoundedDoubles, ROUNDING_UNIT } from "./float-tape.js";
import type { Tape } from "./tape.js";
import { type SizedSeries, TAYLOR_LENGTH_LIMIT, TaylorTape, sizedSeries } from "./taylor-tape.js";

/** The terms that matter after a smaller leading term might have underflowed. */
const LEAST_LEADING_TERM = 1e-280;

/**
 * Over a short row the functions are nearly dependent. Their Taylor series are not, once they are
 * combined into tʲ + higher terms, since each coefficient keeps its relative accuracy.
 */
export class TaylorBasis implements FloatBasis {
  private readonly tape: TaylorTape;
  /** In τ = t / reach, so that |τ| ≤ 1. Their `sizes` bound the errors. */
  private readonly basis: SizedSeries[];
  private readonly hasKnots: boolean;
  /** [d][n]: what d derivatives bring down from τⁿ. */
  private readonly falling: readonly Float64Array[];
  private readonly shortest: number;
  /** It follows the need from row to row. */
  private length: number;
  /** The terms that tell in this row. */
  private needed = 0;
  private reach = 1;

  constructor({ count, samples, knots }: RecordedFit, functions: Tape) {
    this.tape = new TaylorTape(functions);
    this.basis = Array.from({ length: count }, sizedSeries);
    this.hasKnots = knots.length > 0;
    const highest = Math.max(...samples.map(({ derivative }) => derivative));
    this.falling = Array.from({ length: highest + 1 }, (_, d) =>
      Float64Array.from({ length: TAYLOR_LENGTH_LIMIT }, (_, n) => fallingFactor(n, d)),
    );
    this.length = this.shortest = Math.max(count, highest + 1) + this.tape.longestGap;
  }

  moveTo({ x, h, points, inputs }: FitSite<number>): boolean {
    if (this.shortest > TAYLOR_LENGTH_LIMIT) return false;
    let least = 0;
    let most = 0;
    for (let s = 0; s < points.length; s++) {
      least = Math.min(least, points[s]);
      most = Math.max(most, points[s]);
    }
    this.reach = Math.max(most, -least) || 1;
    for (;;) {
      if (!this.tape.run(x, h * this.reach, inputs, this.length)) return false;
      const needed = this.triangularise() ? this.termsNeeded() : Infinity;
      const spare = this.length - needed - this.tape.longestGap;
      if (spare >= 0) {
        this.length = Math.max(this.shortest, this.length - spare);
        this.needed = needed;
        return true;
      }
      if (this.length === TAYLOR_LENGTH_LIMIT) return false;
      this.length = Math.min(TAYLOR_LENGTH_LIMIT, Math.ceil(1.5 * this.length));
    }
  }

  derivatives(t: number, d: number, into: BoundedDoubles): void {
    this.sumFrom(0, t, d, into);
  }

  /** The last function starts with the highest power. A knot's shorter side is within the reach. */
  green(t: number, d: number, into: BoundedDoubles): void {
    this.sumFrom(this.basis.length - 1, t, d, into);
  }

  private sumFrom(first: number, t: number, d: number, { values, errors }: BoundedDoubles): void {
    const { basis, reach } = this;
    const falling = this.falling[d];
    const tau = t / reach;
    const distance = Math.abs(tau);
    const needed = t === 0 ? d + 1 : this.needed;
    let scale = 1;
    for (let i = 0; i < d; i++) scale /= reach;
    for (let i = first; i < basis.length; i++) {
      const { terms, sizes, length } = basis[i];
      let value = 0;
      let error = 0;
      for (let n = Math.min(needed, length) - 1; n >= d; n--) {
        value = value * tau + falling[n] * terms[n];
        error = error * distance + falling[n] * sizes[n];
      }
      values[i - first] = scale * value;
      errors[i - first] = scale * error;
    }
  }

  private triangularise(): boolean {
    const { basis, length } = this;
    const { series, doubles } = this.tape;
    for (let i = 0; i < basis.length; i++) {
      const output = doubles.tape.outputs[i];
      const { terms: fromTerms, sizes: fromSizes, length: stored } = series[output];
      const { terms, sizes } = basis[i];
      basis[i].length = stored;
      for (let n = 0; n < stored; n++) {
        terms[n] = fromTerms[n];
        sizes[n] = fromSizes[n];
      }
      for (let n = stored; n < length; n++) terms[n] = sizes[n] = 0;
      sizes[0] = doubles.errors[output];
    }
    let done = 0;
    for (let n = 0; n < length && done < basis.length; n++) {
      const pivot = this.purestLeader(done, n);
      if (pivot >= 0) this.eliminate(done++, pivot, n);
      // A power may be missing from the space, but not through cancellation, and not in a spline.
      else if (this.hasKnots || !this.isAbsent(done, n)) return false;
    }
    return done === basis.length;
  }

  private isAbsent(first: number, n: number): boolean {
    return this.basis.slice(first).every(({ sizes }) => sizes[n] === 0);
  }

  /** The function, from `first` on, in which term n is largest beside the later ones; or −1. */
  private purestLeader(first: number, n: number): number {
    const { basis } = this;
    let purest = -1;
    for (let i = first, best = Infinity; i < basis.length && best > 0; i++) {
      const { terms, length } = basis[i];
      const leading = Math.abs(terms[n]);
      if (!(leading > LEAST_LEADING_TERM && leading < Infinity)) continue;
      let later = 0;
      for (let k = n + 1; k < length; k++) later += Math.abs(terms[k]);
      if (later < best * leading) {
        best = later / leading;
        purest = i;
      }
    }
    return purest;
  }

  /** Moves the pivot to its place, scales its term n to 1, and clears that term from the rest. */
  private eliminate(place: number, pivot: number, n: number): void {
    const { basis } = this;
    const leader = basis[pivot];
    basis[pivot] = basis[place];
    basis[place] = leader;
    const { terms: leaderTerms, sizes: leaderSizes, length } = leader;
    const scale = 1 / leaderTerms[n];
    for (let k = n; k < length; k++) {
      leaderTerms[k] *= scale;
      leaderSizes[k] *= Math.abs(scale);
    }
    for (let i = place + 1; i < basis.length; i++) {
      const { terms, sizes } = basis[i];
      const share = terms[n];
      const doubt = sizes[n] + Math.abs(share) * leaderSizes[n];
      if (share === 0 && doubt === 0) continue;
      terms[n] = sizes[n] = 0;
      basis[i].length = Math.max(basis[i].length, length);
      for (let k = n + 1; k < length; k++) {
        terms[k] -= share * leaderTerms[k];
        sizes[k] += Math.abs(share) * leaderSizes[k] + doubt * Math.abs(leaderTerms[k]);
      }
    }
  }

  /** From this term on, none tells in the highest derivative. */
  private termsNeeded(): number {
    const falling = this.falling[this.falling.length - 1];
    const { basis } = this;
    for (let n = this.length - 1; n >= this.falling.length; n--) {
      for (let i = 0; i < basis.length; i++)
        if (!(basis[i].sizes[n] * falling[n] <= ROUNDING_UNIT)) return n + 1;
    }
    return this.falling.length;
  }
}
