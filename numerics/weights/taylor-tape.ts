import { FloatTape } from "./float-tape.js";
import type { Tape, TapeStep } from "./tape.js";

/** Enough for a singularity at thrice a row's reach, or for exp(θt) up to θ = 8 or so. */
export const TAYLOR_LENGTH_LIMIT = 48;

/** A series, with what its coefficients would be if no terms cancelled. That bounds their errors. */
export interface SizedSeries {
  readonly terms: Float64Array;
  readonly sizes: Float64Array;
  /** The terms from this one on are 0, and are not stored. */
  length: number;
}

export function sizedSeries(): SizedSeries {
  const terms = new Float64Array(TAYLOR_LENGTH_LIMIT);
  return { terms, sizes: terms.slice(), length: 1 };
}

/** Replays a tape in truncated Taylor series of its first input. */
export class TaylorTape {
  /** By step. */
  readonly series: readonly SizedSeries[];
  /** The values, which are the series' first terms. */
  readonly doubles: FloatTape;
  /** No output has so many zero terms in a row and then goes on, as exp(x³) does after two. */
  readonly longestGap: number;
  private readonly varying: readonly TapeStep[];
  private readonly spare = [sizedSeries(), sizedSeries()];

  constructor(tape: Tape) {
    this.series = tape.steps.map(sizedSeries);
    this.doubles = new FloatTape(tape);
    this.varying = tape.steps.filter(({ varies, index }) => varies && index > 0);
    const gaps = tape.steps.map(({ index }): number => (index === 0 ? 1 : 0));
    for (const { operation, index, a, b } of this.varying) {
      if (["add", "sub", "neg"].includes(operation)) gaps[index] = Math.max(gaps[a], gaps[b]);
      else gaps[index] = operation === "pow" ? 2 * Math.max(gaps[a], gaps[b]) : gaps[a] + gaps[b];
    }
    this.longestGap = Math.max(2, ...gaps);
  }

  /** Expands in t, at x + step × t. Returns false if an operation has no series here. */
  run(x: number, step: number, inputs: readonly number[], length: number): boolean {
    const { series, doubles, varying } = this;
    if (doubles.run(x, 0, inputs)) series.forEach((y, i) => startSeries(y, doubles.values[i]));
    startSeries(series[0], x);
    series[0].terms[1] = step;
    series[0].sizes[1] = Math.abs(step);
    series[0].length = 2;
    for (let i = 0; i < varying.length; i++) if (!this.expand(varying[i], length)) return false;
    return true;
  }

  private expand(step: TapeStep, length: number): boolean {
    const result = this.series[step.index];
    const a = this.series[step.a];
    const b = this.series[step.b];
    const { operation } = step;
    startSeries(result, this.doubles.values[step.index]);
    if (operation === "add") sumOfSeries(result, 1, a, 1, b);
    else if (operation === "sub") sumOfSeries(result, 1, a, -1, b);
    else if (operation === "neg") sumOfSeries(result, -1, a, 0, a);
    else if (operation === "mul") productOfSeries(result, a, b, length);
    else if (operation === "div") quotientOfSeries(result, a, b, length);
    else if (operation === "sqrt") powerOfSeries(result, a, 0.5, length);
    else if (operation === "pow" && b.length === 1) powerOfSeries(result, a, b.terms[0], length);
    else return this.expandFunction(operation, result, a, b, length);
    return true;
  }

  /** Each function y of a has y' = a' × (a series that is known one term ahead). */
  private expandFunction(
    operation: TapeStep["operation"],
    y: SizedSeries,
    a: SizedSeries,
    b: SizedSeries,
    length: number,
  ): boolean {
    const slope = this.spare[0];
    const start = a.terms[0];
    switch (operation) {
      case "exp":
        for (let n = 1; n < length; n++) chainTerm(y, a, y, 1, n);
        return true;
      case "log":
        startSeries(slope, 1 / start);
        powerOfSeries(slope, a, -1, length);
        for (let n = 1; n < length; n++) chainTerm(y, a, slope, 1, n);
        return true;
      case "pow": {
        const logarithm = this.spare[1];
        startSeries(logarithm, Math.log(start));
        this.expandFunction("log", logarithm, a, a, length);
        productOfSeries(slope, logarithm, b, length);
        for (let n = 1; n < length; n++) chainTerm(y, slope, y, 1, n);
        return true;
      }
      case "sin":
      case "cos":
      case "sinh":
      case "cosh": {
        const partner = WAVE_SLOPES[operation];
        startSeries(slope, partner(start));
        for (let n = 1; n < length; n++) {
          chainTerm(y, a, slope, 1, n);
          chainTerm(slope, a, y, operation.endsWith("h") ? 1 : -1, n);
        }
        return true;
      }
      case "tan":
      case "tanh": {
        // y' = a' (1 ± y²)
        const sign = operation === "tan" ? 1 : -1;
        const first = (operation === "tan" ? Math.cos(start) : Math.cosh(start)) ** -2;
        for (let n = 1; n < length; n++) {
          productOfSeries(slope, y, y, n);
          startSeries(slope, sign * first);
          chainTerm(y, a, slope, sign, n);
        }
        return true;
      }
      default:
        return false;
    }
  }
}

const WAVE_SLOPES = {
  sin: Math.cos,
  cos: (a: number): number => -Math.sin(a),
  sinh: Math.cosh,
  cosh: Math.sinh,
};

function startSeries(series: SizedSeries, value: number): void {
  series.terms[0] = value;
  series.sizes[0] = Math.abs(value);
  series.length = 1;
}

/** Term n of y, from y' = sign × a' × slope. */
function chainTerm(
  y: SizedSeries,
  a: SizedSeries,
  slope: SizedSeries,
  sign: number,
  n: number,
): void {
  let term = 0;
  let size = 0;
  for (let k = 1; k <= n && k < a.length; k++) {
    term += k * a.terms[k] * slope.terms[n - k];
    size += k * a.sizes[k] * slope.sizes[n - k];
  }
  y.terms[n] = (sign * term) / n;
  y.sizes[n] = size / n;
  y.length = n + 1;
}

function sumOfSeries(y: SizedSeries, p: number, a: SizedSeries, q: number, b: SizedSeries): void {
  y.length = Math.max(a.length, b.length);
  for (let n = 1; n < y.length; n++) {
    const ofA = n < a.length;
    const ofB = n < b.length && q !== 0;
    y.terms[n] = (ofA ? p * a.terms[n] : 0) + (ofB ? q * b.terms[n] : 0);
    y.sizes[n] = (ofA ? a.sizes[n] : 0) + (ofB ? b.sizes[n] : 0);
  }
}

function productOfSeries(y: SizedSeries, a: SizedSeries, b: SizedSeries, length: number): void {
  y.length = Math.min(length, a.length + b.length - 1);
  for (let n = 1; n < y.length; n++) {
    let term = 0;
    let size = 0;
    for (let k = Math.max(0, n - b.length + 1); k <= n && k < a.length; k++) {
      term += a.terms[k] * b.terms[n - k];
      size += a.sizes[k] * b.sizes[n - k];
    }
    y.terms[n] = term;
    y.sizes[n] = size;
  }
}

function quotientOfSeries(y: SizedSeries, a: SizedSeries, b: SizedSeries, length: number): void {
  y.length = b.length === 1 ? a.length : length;
  for (let n = 1; n < y.length; n++) {
    let term = n < a.length ? a.terms[n] : 0;
    let size = n < a.length ? a.sizes[n] : 0;
    for (let k = 1; k <= n && k < b.length; k++) {
      term -= b.terms[k] * y.terms[n - k];
      size += b.sizes[k] * y.sizes[n - k];
    }
    y.terms[n] = term / b.terms[0];
    y.sizes[n] = size / Math.abs(b.terms[0]);
  }
}

/** From a y' = power × a' y. */
function powerOfSeries(y: SizedSeries, a: SizedSeries, power: number, length: number): void {
  const { terms, sizes } = y;
  y.length = length;
  for (let n = 1; n < length; n++) {
    let term = 0;
    let size = 0;
    for (let k = Math.min(n, a.length - 1); k > 0; k--) {
      const factor = power * k - (n - k);
      term += factor * a.terms[k] * terms[n - k];
      size += Math.abs(factor) * a.sizes[k] * sizes[n - k];
    }
    const scale = 1 / (n * a.terms[0]);
    terms[n] = term * scale;
    sizes[n] = size * Math.abs(scale);
  }
}
