import type { Slot } from "../model.js";
import type { Workspace } from "../workspace.js";
import type { Pair, PairStack } from "./pairs.js";

/** For each derivative: what each power of τ adds to it at one τ. */
type PowerWeights = readonly (readonly Pair[])[];

/** The current pieces in doubled precision. Their coefficients and nodes count as exact. */
export class PairPieces {
  private readonly w: Workspace<number>;
  private readonly pairs: PairStack;
  private readonly states: readonly Slot[];
  private readonly atPoints: readonly PowerWeights[];
  private readonly atEnds: readonly PowerWeights[];
  /** Of each interval: half its width, and the reciprocal of that. */
  private readonly radii: readonly Pair[];
  private readonly rates: readonly Pair[];

  constructor(w: Workspace<number>, pairs: PairStack) {
    const { orders } = w.layout;
    const { n, x } = w.current;
    const weightsAt = (tau: number): PowerWeights =>
      powerWeights(pairs, tau, Math.max(...orders), w.sizes.k);
    this.w = w;
    this.pairs = pairs;
    this.states = orders.flatMap((order, j) =>
      Array.from({ length: order || 1 }, (_, derivative): Slot => [j, derivative]),
    );
    this.atPoints = Array.from(w.pointTaus, weightsAt);
    this.atEnds = [-1, 1].map(weightsAt);
    this.radii = Array.from({ length: n }, (_, i) =>
      pairs.sub(pairs.exact(x[i + 1] / 2), pairs.exact(x[i] / 2)),
    );
    this.rates = this.radii.map((radius) => pairs.div(pairs.exact(1), radius));
  }

  /** Collocation point r of interval i. */
  point(i: number, r: number): Pair {
    const { pairs } = this;
    const middle = pairs.add(pairs.exact(this.w.current.x[i]), this.radii[i]);
    return pairs.add(middle, pairs.mul(this.radii[i], pairs.exact(this.w.pointTaus[r])));
  }

  slotsAt(i: number, r: number): Pair[] {
    return this.sampled(this.w.layout.slots, i, this.atPoints[r]);
  }

  /** At the left end of interval i, or at its right. */
  statesAt(i: number, end: 0 | 1): Pair[] {
    return this.sampled(this.states, i, this.atEnds[end]);
  }

  private sampled(slots: readonly Slot[], i: number, weights: PowerWeights): Pair[] {
    const { coefficients, coefficientAt } = this.w.sizes;
    const values: Pair[] = [];
    for (const slot of slots) {
      const first = coefficientAt[slot[0]];
      const count = coefficientAt[slot[0] + 1] - first;
      const from = i * coefficients + first;
      let value = this.pairs.weightedSum(
        this.w.current.coefficients,
        from,
        weights[slot[1]],
        count,
      );
      for (let d = 0; d < slot[1]; d++) value = this.pairs.mul(value, this.rates[i]);
      values.push(value);
    }
    return values;
  }
}

function powerWeights(pairs: PairStack, tau: number, order: number, k: number): PowerWeights {
  const weights = [[pairs.exact(1)]];
  for (let power = 1; power < order + k; power++)
    weights[0].push(pairs.mul(weights[0][power - 1], pairs.exact(tau)));
  for (let d = 1; d <= order; d++) {
    const lower = weights[d - 1];
    weights.push(
      lower.map((_, power) => pairs.mul(lower[Math.max(0, power - 1)], pairs.exact(power))),
    );
  }
  return weights;
}
