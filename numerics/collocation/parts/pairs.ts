// Doubled precision: a number as the unevaluated sum of two doubles, by Knuth's and Dekker's exact
// sums and products. It has about 32 digits, at a small share of a big float's cost.
import type { Vector } from "../../arithmetic.js";

/** Its place on a `PairStack`. Objects would take longer to allocate than to compute with. */
export type Pair = number;

/** Each rounding is off by between half of `units` and all of them, with a sign that the irrational `step` scatters. */
export interface PairShake {
  readonly units: number;
  readonly step: number;
}

/** 2^27 + 1 cuts a double into halves whose products are exact. */
const SPLITTER = 134217729;
/** Spreads the values that one rounding meets over the whole range of a shake. */
const VALUE_STIR = 1e3;
const FIRST_PAIRS = 1024;

/** a + b less its rounded value. */
function sumError(a: number, b: number): number {
  const fromB = a + b - a;
  return a - (a + b - fromB) + (b - fromB);
}

/** a × b less its rounded value. */
function productError(a: number, b: number): number {
  const aUpper = SPLITTER * a - (SPLITTER * a - a);
  const bUpper = SPLITTER * b - (SPLITTER * b - b);
  const aLower = a - aUpper;
  const bLower = b - bUpper;
  return aUpper * bUpper - a * b + aUpper * bLower + aLower * bUpper + aLower * bLower;
}

/** Each operation pushes its result. Constants and functions have only a double's precision. */
export class PairStack {
  /** Setting it back to an earlier value drops the pairs that were made since. */
  top = 0;
  private halves = new Float64Array(2 * FIRST_PAIRS);
  private readonly shake: PairShake | undefined;

  constructor(shake?: PairShake) {
    this.shake = shake;
  }

  high(a: Pair): number {
    return this.halves[a];
  }

  low(a: Pair): number {
    return this.halves[a + 1];
  }

  exact(value: number): Pair {
    return this.push(value, 0);
  }

  /** `place` numbers the roundings, so that each is shaken by itself. `error` is in units of ε. */
  rounded(place: number, value: number, error = value): Pair {
    return this.push(value, this.shake ? shakeOf(this.shake, place, value, error) : 0);
  }

  /** As a function's argument. */
  narrowed(place: number, a: Pair): number {
    return this.high(this.rounded(place, this.high(a)));
  }

  neg(a: Pair): Pair {
    return this.push(-this.halves[a], -this.halves[a + 1]);
  }

  add(a: Pair, b: Pair): Pair {
    const v = this.halves;
    return this.push(v[a] + v[b], sumError(v[a], v[b]) + (v[a + 1] + v[b + 1]));
  }

  sub(a: Pair, b: Pair): Pair {
    const v = this.halves;
    return this.push(v[a] - v[b], sumError(v[a], -v[b]) + (v[a + 1] - v[b + 1]));
  }

  mul(a: Pair, b: Pair): Pair {
    const v = this.halves;
    return this.push(v[a] * v[b], productError(v[a], v[b]) + (v[a] * v[b + 1] + v[a + 1] * v[b]));
  }

  div(a: Pair, b: Pair): Pair {
    const v = this.halves;
    const quotient = v[a] / v[b];
    const rest = v[a] - quotient * v[b] - productError(quotient, v[b]);
    return this.push(quotient, (rest + v[a + 1] - quotient * v[b + 1]) / v[b]);
  }

  /** Σ values[from + i] × weights[i], over the first `count` weights. */
  weightedSum(values: Vector<number>, from: number, weights: readonly Pair[], count: number): Pair {
    const v = this.halves;
    let high = 0;
    let low = 0;
    for (let i = 0; i < count; i++) {
      const value = values[from + i];
      const weight = weights[i];
      const term = value * v[weight];
      low += sumError(high, term) + productError(value, v[weight]) + value * v[weight + 1];
      high += term;
    }
    return this.push(high, low);
  }

  /** Beside an infinite term the low part has no value, and is dropped. */
  private push(high: number, low: number): Pair {
    const at = this.top;
    if (at === this.halves.length) this.grow();
    const isKnown = Number.isFinite(low) && Number.isFinite(high);
    this.halves[at] = isKnown ? high + low : high;
    this.halves[at + 1] = isKnown ? sumError(high, low) : 0;
    this.top = at + 2;
    return at;
  }

  private grow(): void {
    const halves = new Float64Array(2 * this.halves.length);
    halves.set(this.halves);
    this.halves = halves;
  }
}

function shakeOf({ units, step }: PairShake, place: number, value: number, error: number): number {
  const turns = (place + VALUE_STIR * Math.log(Math.abs(value) || 1)) * step;
  const turn = turns - Math.floor(turns);
  return (turn < 0.5 ? turn - 1 : turn) * units * Number.EPSILON * error;
}
