// Interval arithmetic in doubles. A span holds every value that a term takes on a range of x.
import { erf, erfc } from "./float64-functions.js";

/** Its ends are NaN where the term has no value at all. */
export type Span = readonly [low: number, high: number];

const WHOLE_LINE: Span = [-Infinity, Infinity];

/** The span of some values, widened by their rounding. */
function covering(...values: number[]): Span {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const outwards = (end: number, side: number): number =>
    end * (1 + side * Math.sign(end) * Number.EPSILON);
  return [outwards(low, -1), outwards(high, 1)];
}

export function holdsZero([low, high]: Span): boolean {
  return low <= 0 && high >= 0;
}

/** For a function that is monotone where it is defined, which is from `least` to `most`. */
function monotone(f: (x: number) => number, least = -Infinity, most = Infinity): (a: Span) => Span {
  return ([low, high]) =>
    high < least || low > most
      ? [NaN, NaN]
      : covering(f(Math.max(low, least)), f(Math.min(high, most)));
}

function spanOfSize([low, high]: Span): Span {
  return low >= 0 ? [low, high] : high <= 0 ? [-high, -low] : [0, Math.max(-low, high)];
}

function spanOfProduct([a, b]: Span, [c, d]: Span): Span {
  // An infinite end stands for finite values, so 0 times it is 0.
  const times = (x: number, y: number): number => (x === 0 || y === 0 ? 0 : x * y);
  return covering(times(a, c), times(a, d), times(b, c), times(b, d));
}

function spanOfReciprocal([low, high]: Span): Span {
  if (low < 0 && high > 0) return WHOLE_LINE;
  return covering(low === 0 ? Infinity : 1 / low, high === 0 ? -Infinity : 1 / high);
}

function spanOfSum([a, b]: Span, [c, d]: Span): Span {
  const overflows = (a === -c && !Number.isFinite(a)) || (b === -d && !Number.isFinite(b));
  return overflows ? WHOLE_LINE : covering(a + c, b + d);
}

/** Whether the span holds `at` plus a multiple of `period`. */
function meets([low, high]: Span, at: number, period: number): boolean {
  return Math.ceil((low - at) / period) <= (high - at) / period;
}

function wave(f: (x: number) => number, crest: number): (a: Span) => Span {
  return (a) => {
    const [low, high] = covering(f(a[0]), f(a[1]));
    return [
      meets(a, crest + Math.PI, 2 * Math.PI) ? -1 : low,
      meets(a, crest, 2 * Math.PI) ? 1 : high,
    ];
  };
}

export const spans = {
  /** A constant, which has been rounded. */
  of: (value: number): Span => (Number.isInteger(value) ? [value, value] : covering(value)),
  add: spanOfSum,
  sub: (a: Span, [low, high]: Span): Span => spanOfSum(a, [-high, -low]),
  neg: ([low, high]: Span): Span => [-high, -low],
  mul: spanOfProduct,
  div: (a: Span, b: Span): Span => spanOfProduct(a, spanOfReciprocal(b)),
  pow(base: Span, exponent: Span): Span {
    const [power] = exponent;
    if (power !== exponent[1] || !Number.isInteger(power))
      return monotone(Math.exp)(spanOfProduct(exponent, monotone(Math.log, 0)(base)));
    const whole = monotone((x) => x ** Math.abs(power))(power % 2 === 0 ? spanOfSize(base) : base);
    return power < 0 ? spanOfReciprocal(whole) : whole;
  },
  /** `below` where the test is negative, and else `above`. */
  choose(test: Span, below: Span, above: Span): Span {
    if (test[1] < 0 || Number.isNaN(above[0])) return below;
    return test[0] > 0 || Number.isNaN(below[0]) ? above : covering(...below, ...above);
  },
  sin: wave(Math.sin, Math.PI / 2),
  cos: wave(Math.cos, 0),
  tan: (a: Span): Span => (meets(a, Math.PI / 2, Math.PI) ? WHOLE_LINE : monotone(Math.tan)(a)),
  asin: monotone(Math.asin, -1, 1),
  acos: monotone(Math.acos, -1, 1),
  atan: monotone(Math.atan),
  sinh: monotone(Math.sinh),
  cosh: (a: Span): Span => monotone(Math.cosh)(spanOfSize(a)),
  tanh: monotone(Math.tanh),
  asinh: monotone(Math.asinh),
  acosh: monotone(Math.acosh, 1),
  atanh: monotone(Math.atanh, -1, 1),
  exp: monotone(Math.exp),
  log: monotone(Math.log, 0),
  sqrt: monotone(Math.sqrt, 0),
  abs: spanOfSize,
  erf: monotone(erf),
  erfc: monotone(erfc),
  expm1: monotone(Math.expm1),
  log1p: monotone(Math.log1p, -1),
  cbrt: monotone(Math.cbrt),
};
